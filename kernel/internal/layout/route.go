package layout

import (
	"cmp"
	"math"
	"slices"

	"enpac/kernel/internal/scene"
)

// band is the strip that a layer's nodes take. Edges run upright within a band, and bend between two.
type band struct{ top, bottom float64 }

func (b band) middle() float64 { return (b.top + b.bottom) / 2 }

func (g *graph) bands() []band {
	bands, y := make([]band, len(g.layers)), 0.0
	for i, layer := range g.layers {
		var height, slant float64
		for _, v := range layer {
			height = max(height, v.Height, v.span)
			for _, u := range v.below {
				slant = max(slant, math.Abs(u.x-v.x))
			}
		}
		bands[i] = band{y, y + height}
		gap := 24.0
		if g.labelled[i] || g.labelled[i+1] {
			gap = 14
		}
		// A page has less room across than down.
		most := 70.0
		if g.sideways {
			most = 50
		}
		y += height + gap + min(slant/7, most)
	}
	return bands
}

func (g *graph) route() Drawing {
	bands := g.bands()
	var d Drawing
	for _, v := range g.nodes {
		d.Centres = append(d.Centres, scene.At(v.x, bands[v.layer].middle()))
	}
	starts, ends := g.ports(bands, true), g.ports(bands, false)
	for i, c := range g.chains {
		path := scene.Path{starts[i]}
		upright := func(y float64) {
			if from := path[len(path)-1]; y-from.Y > 4 {
				path = path.Line(scene.At(from.X, y))
			}
		}
		for k, v := range c.vertices[1:] {
			upright(bands[c.vertices[k].layer].bottom)
			from, to := path[len(path)-1], scene.At(v.x, bands[v.layer].top)
			if !v.bend {
				if to.X = ends[i].X; ends[i].Y-to.Y <= 4 {
					to = ends[i]
				}
			}
			// An edge leaves and meets a node at a slant, so that those at one node stay apart.
			half := (to.Y - from.Y) / 2
			lean := max(min((to.X-from.X)/4, half), -half)
			first, second := from.Add(scene.At(0, half)), to.Sub(scene.At(0, half))
			if len(path) == 1 {
				first.X += lean
			}
			if to == ends[i] {
				second.X -= lean
			}
			path = path.Curve(first, second, to)
		}
		upright(ends[i].Y)
		if c.upward {
			path = path.Reversed()
		}
		var label scene.Point
		if c.label != nil {
			label = scene.At(c.label.x+labelGap, bands[c.label.layer].middle())
		}
		d.Paths, d.Labels = append(d.Paths, path), append(d.Labels, label)
	}
	return d
}

// ports returns the upper or the lower end of each edge. Those at one node are spread along its outline.
func (g *graph) ports(bands []band, upper bool) []scene.Point {
	ends := func(i int) (node, towards *vertex) {
		vertices := g.chains[i].vertices
		if upper {
			return vertices[0], vertices[1]
		}
		return vertices[len(vertices)-1], vertices[len(vertices)-2]
	}
	edgesAt := map[*vertex][]int{}
	for i := range g.chains {
		node, _ := ends(i)
		edgesAt[node] = append(edgesAt[node], i)
	}
	ports := make([]scene.Point, len(g.chains))
	for node, edges := range edgesAt {
		towards := func(i int) float64 { _, v := ends(i); return v.x }
		slices.SortStableFunc(edges, func(a, b int) int { return cmp.Compare(towards(a), towards(b)) })
		room := max(node.Width-16, 0.6*node.Width)
		if node.Round {
			room = 0.68 * node.Width
		}
		step := min(room/float64(max(len(edges)-1, 1)), 13)
		for k, i := range edges {
			x, y := step*(float64(k)-float64(len(edges)-1)/2), node.Height/2
			if node.Round {
				y = math.Sqrt(y*y - x*x)
			}
			if !upper {
				y = -y
			}
			ports[i] = scene.At(node.x+x, bands[node.layer].middle()+y)
		}
	}
	return ports
}
