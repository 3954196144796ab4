package engine

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"enpac/engine/internal/coloured/colouredtest"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/internal/witness"
	"enpac/engine/petri"
)

func TestGreatestValuesAgreeWithReference(t *testing.T) {
	grown := 0
	for seed := range random.Rounds(120) {
		rng := rand.New(rand.NewPCG(seed, 15))
		m := &Model{net: random.Net(rng, random.NetOptions{})}
		if seed%2 == 0 {
			m = &Model{coloured: colouredtest.RandomNet(rng)}
		}
		net, err := m.Net(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		markings, bounded := reference.Markings(net, 200)
		if !bounded {
			continue
		}
		place := func() string { return QuoteName(m.Nodes().Places[rng.IntN(len(m.Nodes().Places))].ID) }
		f, err := m.ParseSum(t.Context(), fmt.Sprintf("3*%s + %s - 2*%s - %d", place(), place(), place(), seed%3))
		if err != nil {
			t.Fatal(err)
		}
		if back := parsed(t, m, f.String(), nil); !back.Numeric() || back.tree.Atom.Key() != f.tree.Atom.Key() {
			t.Fatalf("%s is read back as %s", f, back)
		}
		value := func(marking petri.Marking) int64 {
			sum := -f.tree.Atom.Bound
			for _, term := range f.on(net).Atom.Terms {
				sum += term.Coefficient * marking[term.Place]
			}
			return sum
		}
		want := value(markings[0])
		for _, marking := range markings {
			want = max(want, value(marking))
		}
		got, err := Check(t.Context(), m, f, preset(t, []string{"best", "best", "ori"}[seed%3]))
		if err != nil || got.Verdict != True || got.Value != strconv.FormatInt(want, 10) {
			t.Fatalf("seed %d, %s: got %+v, %v, want %d", seed, f, got, err, want)
		}
		last, enabled := markings[0], true
		for _, step := range witness.Indices(net, got.Witness.Prefix) {
			if last, enabled = reference.Fire(net, last, step); !enabled {
				break
			}
		}
		if !enabled || value(last) != want {
			t.Fatalf("seed %d: %v does not lead to %d", seed, got.Witness, want)
		}
		grown += min(len(got.Witness.Prefix), 1)
	}
	if grown < 10 {
		t.Errorf("only %d sums grew", grown)
	}
}

func TestASumWithoutAKnownBoundIsUnknown(t *testing.T) {
	for net, reason := range map[string]string{"tr t -> p": "at least", "pl p (9223372036854775807)": "64 bits"} {
		m, f := inline(t, net, "bound(2*p)")
		o := preset(t, "enpac")
		o.Memory = 4 << 20
		got, err := Check(t.Context(), m, f, o)
		if err != nil || got.Verdict != Unknown || got.Value != "" || got.Witness != nil || !strings.Contains(got.Reason, reason) {
			t.Errorf("%s: got %+v, %v", net, got, err)
		}
	}
}

func TestGreatestValuesAgreeWithKarpAndMiller(t *testing.T) {
	seen := map[string]int{}
	for seed := range random.Rounds(150) {
		rng := rand.New(rand.NewPCG(seed, 16))
		net := random.Net(rng, random.NetOptions{Shape: random.General, Size: 4})
		tree, finished := reference.Coverability(net, 300)
		if !finished || !slices.ContainsFunc(tree, func(m petri.Marking) bool { return slices.Contains(m, reference.Omega) }) {
			continue
		}
		p, q := rng.IntN(len(net.Places)), rng.IntN(len(net.Places))
		most := int64(0)
		for _, marking := range tree {
			most = max(most, 2*marking[p]+marking[q])
		}
		want := strconv.FormatInt(most, 10)
		if most >= reference.Omega {
			want = Infinite
		}
		m := &Model{net: net}
		got, err := Check(t.Context(), m, parsed(t, m, fmt.Sprintf("bound(2*p%d + p%d)", p, q), nil), preset(t, "best"))
		if err != nil || got.Value != want {
			t.Fatalf("seed %d: got %+v, %v, want %s", seed, got, err, want)
		}
		if want != Infinite {
			want = "finite"
		} else if run := got.Witness; run != nil {
			growth, err := reference.Pumps(net, petri.Run{Prefix: witness.Indices(net, run.Prefix), Cycle: witness.Indices(net, run.Cycle), End: run.End})
			if err != nil || growth[p]+growth[q] == 0 {
				t.Fatalf("seed %d: %+v adds %v: %v", seed, run, growth, err)
			}
		}
		seen[want]++
	}
	if seen[Infinite] < 5 || seen["finite"] < 2 {
		t.Errorf("too few of each kind: %v", seen)
	}
}

// A Latin square is a packing in which nearly every greedy choice ends short of the top.
func TestAClimbFillsALatinSquare(t *testing.T) {
	const n = 7
	var net strings.Builder
	for i := range n {
		for j := range n {
			fmt.Fprintf(&net, "pl cell%[1]d_%[2]d (1)\npl row%[1]d_%[2]d (1)\npl column%[1]d_%[2]d (1)\n", i, j)
			for v := range n {
				fmt.Fprintf(&net, "tr put%[1]d_%[2]d_%[3]d cell%[1]d_%[2]d row%[1]d_%[3]d column%[2]d_%[3]d -> at%[1]d_%[2]d\n", i, j, v)
			}
		}
	}
	var cells []string
	for i := range n * n {
		cells = append(cells, fmt.Sprintf("at%d_%d", i/n, i%n))
	}
	m, f := inline(t, net.String(), "bound("+strings.Join(cells, " + ")+")")
	got, err := Check(t.Context(), m, f, preset(t, "best"))
	if err != nil || got.Value != strconv.Itoa(n*n) || !slices.Contains(got.Techniques, "CLIMB") {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestSumsOnUnboundedNets(t *testing.T) {
	const shop = "pl s (1); tr make s -> s buf; tr stop s -> shop; tr sell shop buf -> shop sold"
	for _, test := range []struct {
		net, sum, want string
		pumps          int
	}{
		{shop, "buf - sold", Infinite, 0},
		{shop, "sold", Infinite, 2},
		{strings.Replace(shop, "shop buf", "shop buf*5000000000000000000", 1), "sold", Infinite, 2},
		{shop, "3*shop - buf", "3", 0},
		{"tr t -> p q", "p - q", "0", 0},
		{"tr t p?-70 -> p; tr u -> q", "p", "70", 0},
	} {
		m, f := inline(t, test.net, "bound("+test.sum+")")
		if got, err := Check(t.Context(), m, f, preset(t, "best")); err != nil || got.Value != test.want || len(got.Pumps) != test.pumps {
			t.Errorf("%s on %s: got %+v, %v", test.sum, test.net, got, err)
		}
	}
}
