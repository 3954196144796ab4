package layout

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"enpac/kernel/internal/scene"
)

func TestNothingOverlaps(t *testing.T) {
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 1))
		nodes := make([]Node, 2+rng.IntN(14))
		for i := range nodes {
			nodes[i] = Node{Width: 30 + 60*rng.Float64(), Height: 20 + 30*rng.Float64(), Beside: 40 * rng.Float64(), Below: 20 * rng.Float64(), Order: rng.IntN(5)}
		}
		var edges []Edge
		for range rng.IntN(25) {
			pair := rng.Perm(len(nodes))
			edges = append(edges, Edge{pair[0], pair[1], float64(seed%2) * float64(rng.IntN(3)) * 20})
		}
		sideways := seed >= 30
		d := layOut(nodes, edges, sideways)
		if !reflect.DeepEqual(d, layOut(nodes, edges, sideways)) {
			t.Fatalf("seed %d: two layouts differ", seed)
		}
		var boxes []scene.Box
		for i, n := range nodes {
			boxes = append(boxes, scene.Around(d.Centres[i], n.Width, n.Height))
		}
		for i, n := range nodes {
			if room := d.Room(n, d.Centres[i]); min(room.Size().X, room.Size().Y) > 1 {
				boxes = append(boxes, room.Grown(-0.01))
			}
		}
		for i, e := range edges {
			path := d.Paths[i]
			if !boxes[e.From].Grown(5).Has(path[0]) || !boxes[e.To].Grown(5).Has(path[len(path)-1]) {
				t.Fatalf("seed %d: edge %d misses its nodes", seed, i)
			}
			if e.LabelWidth > 0 {
				boxes = append(boxes, scene.Around(d.Labels[i].Add(scene.At(e.LabelWidth/2, 0)), e.LabelWidth, labelHeight))
			}
		}
		for i, box := range boxes {
			for _, other := range boxes[:i] {
				if box.Overlaps(other) {
					t.Fatalf("seed %d: %v overlaps %v", seed, box, other)
				}
			}
			for k, path := range d.Paths {
				for _, p := range path.Samples() {
					if box.Grown(-4).Has(p) {
						t.Fatalf("seed %d: edge %d runs through %v", seed, k, box)
					}
				}
			}
		}
	}
}

func TestCrossings(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	name := rng.Perm(40)
	tree, branches := make([]Node, len(name)), []Edge{}
	for i := 1; i < len(tree); i++ {
		tree[name[i]].Order = i
		branches = append(branches, Edge{From: name[rng.IntN(i)], To: name[i]})
	}
	if got := Layered(tree, branches).Crossings; got != 0 {
		t.Errorf("a tree has %d crossings", got)
	}
	var complete []Edge
	for i := range 9 {
		complete = append(complete, Edge{From: i / 3, To: 3 + i%3})
	}
	if got := Layered(make([]Node, 6), complete).Crossings; got != 9 {
		t.Errorf("three nodes joined to three have %d crossings", got)
	}
}

func TestAWideGraphIsLaidOutSideways(t *testing.T) {
	for leaves, sideways := range map[int]bool{5: false, 40: true} {
		nodes, edges := []Node{{Width: 80, Height: 22}}, []Edge{}
		for i := range leaves {
			nodes, edges = append(nodes, Node{Width: 80, Height: 22, Order: 1}), append(edges, Edge{To: i + 1})
		}
		if d := Layered(nodes, edges); d.Sideways != sideways || d.Width > scene.PageWidth || d.Width < 160 {
			t.Errorf("%d leaves are %.0f wide, and sideways is %v", leaves, d.Width, d.Sideways)
		}
	}
}
