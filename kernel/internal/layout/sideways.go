package layout

import (
	"math"

	"enpac/kernel/internal/scene"
)

// turn exchanges x and y in a drawing that was laid out with its widths and heights exchanged.
// Each label then lies under its edge.
func (d *Drawing) turn(edges []Edge) {
	d.Sideways = true
	for i := range d.Centres {
		d.Centres[i] = d.Centres[i].Turned()
	}
	for i, path := range d.Paths {
		for k := range path {
			path[k] = path[k].Turned()
		}
		d.Labels[i] = d.Labels[i].Turned().Add(scene.At(-edges[i].LabelWidth/2, labelHeight/2-labelGap+1))
	}
}

// Room returns the box that is kept free for what belongs to a node with that centre.
func (d *Drawing) Room(n Node, centre scene.Point) scene.Box {
	if d.Sideways {
		return scene.Around(centre.Add(scene.At(0, (n.Height+n.Below)/2)), n.Beside, n.Below)
	}
	return scene.Around(centre.Add(scene.At((n.Width+n.Beside)/2, 0)), n.Beside, n.Height)
}

func (d *Drawing) measure(nodes []Node) (width float64) {
	left, right := math.Inf(1), math.Inf(-1)
	for i, centre := range d.Centres {
		room := d.Room(nodes[i], centre)
		left, right = min(left, centre.X-nodes[i].Width/2, room.Min.X), max(right, centre.X+nodes[i].Width/2, room.Max.X)
	}
	for _, path := range d.Paths {
		for _, p := range path {
			left, right = min(left, p.X), max(right, p.X)
		}
	}
	return right - left
}
