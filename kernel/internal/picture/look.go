package picture

import (
	"image/color"

	"enpac/kernel/internal/layout"
	"enpac/kernel/internal/scene"
)

const (
	textSize, smallText = 12.0, 10.5
	lineHeight          = 15.0
)

// The strong colours differ for colour-blind readers too, and never carry a meaning without a width or a shape.
var (
	white     = color.RGBA{255, 255, 255, 255}
	ink       = color.RGBA{31, 35, 40, 255}
	slate     = color.RGBA{95, 105, 118, 255}
	silver    = color.RGBA{190, 197, 205, 255}
	mist      = color.RGBA{240, 242, 245, 255}
	green     = color.RGBA{0, 120, 90, 255}
	paleGreen = color.RGBA{196, 237, 220, 255}
	red       = color.RGBA{194, 68, 0, 255}
	paleRed   = color.RGBA{253, 228, 211, 255}
	blue      = color.RGBA{37, 110, 190, 255}
	paleBlue  = color.RGBA{208, 227, 248, 255}
)

// tint returns one of a row of pale colours, of which neighbours differ.
func tint(i int) color.RGBA {
	tints := [...]color.RGBA{paleBlue, {253, 232, 180, 255}, {228, 214, 246, 255}, {250, 212, 218, 255},
		{200, 236, 238, 255}, {226, 236, 190, 255}, {232, 219, 204, 255}, {218, 221, 226, 255}}
	return tints[i%len(tints)]
}

// head is what stands at the end of a line.
type head uint8

const (
	noHead head = iota
	arrowHead
	doubleHead
	ringHead
)

// drawLine draws a path with a head at either end.
func drawLine(s *scene.Scene, path scene.Path, style scene.Style, start, end head) {
	s.Draw(path, style)
	drawHead(s, path.Reversed(), style, start)
	drawHead(s, path, style, end)
}

func drawHead(s *scene.Scene, path scene.Path, line scene.Style, kind head) {
	size := 5.5 + 1.5*max(line.Width, 1)
	samples := path.Samples()
	tip, from := samples[len(samples)-1], len(samples)-1
	for from > 0 && samples[from].Sub(tip).Length() < 0.8*size {
		from--
	}
	back := samples[from].Sub(tip).Unit()
	arrow := func(tip scene.Point) {
		base, side := tip.Add(back.Times(size)), back.Across().Times(0.42*size)
		s.Draw(scene.Lines(tip, base.Add(side), base.Sub(side), tip), scene.Style{Fill: line.Stroke})
	}
	switch kind {
	case ringHead:
		s.Draw(scene.Circle(tip.Add(back.Times(4)), 3.5), scene.Style{Fill: white, Stroke: line.Stroke, Width: 1.3})
	case doubleHead:
		arrow(tip.Add(back.Times(0.85 * size)))
		arrow(tip)
	case arrowHead:
		arrow(tip)
	case noHead:
	}
}

// diagram is a graph of boxes with lines of text, such as an automaton or a state space.
type diagram struct {
	boxes  []textBox
	arrows []arrow
}

type textBox struct {
	// lines may be none, for the dot at which the first arrows start. Below them stands the remark.
	lines  []string
	remark string
	style  scene.Style
	double bool
}

type arrow struct {
	from, to int
	label    string
	style    scene.Style
}

func (b *textBox) size() (width, height float64) {
	if len(b.lines) == 0 {
		return 10, 10
	}
	width, height = scene.TextWidth(b.remark, smallText), lineHeight*float64(len(b.lines))+12
	for _, line := range b.lines {
		width = max(width, scene.TextWidth(line, textSize))
	}
	if b.remark != "" {
		height += lineHeight
	}
	return max(width+14, 44), height
}

// draw lays the boxes out in their order. A box has at most one loop.
func (d *diagram) draw(s *scene.Scene) {
	nodes := make([]layout.Node, len(d.boxes))
	for i := range d.boxes {
		nodes[i].Width, nodes[i].Height = d.boxes[i].size()
		nodes[i].Round = len(d.boxes[i].lines) == 0
	}
	var edges []layout.Edge
	for _, a := range d.arrows {
		if width := scene.TextWidth(a.label, smallText); a.from == a.to {
			nodes[a.from].Beside, nodes[a.from].Below = loopWidth+width, loopWidth+lineHeight
		} else {
			edges = append(edges, layout.Edge{From: a.from, To: a.to, LabelWidth: width})
		}
	}
	drawing, next := layout.Layered(nodes, edges), 0
	for _, a := range d.arrows {
		var path scene.Path
		var label scene.Point
		if a.from == a.to {
			path, label = loop(&drawing, nodes[a.from], drawing.Centres[a.from])
		} else {
			path, label, next = drawing.Paths[next], drawing.Labels[next], next+1
		}
		drawLine(s, path, a.style, noHead, arrowHead)
		s.Write(scene.Label{Text: a.label, At: label, Size: smallText})
	}
	for i := range d.boxes {
		d.boxes[i].draw(s, scene.Around(drawing.Centres[i], nodes[i].Width, nodes[i].Height))
	}
}

const loopWidth = 20

// loop returns an arrow from a box to itself, in the room that the drawing has kept, and where its label starts.
func loop(d *layout.Drawing, node layout.Node, centre scene.Point) (path scene.Path, label scene.Point) {
	room := d.Room(node, centre)
	foot, outwards := scene.At(room.Min.X, centre.Y), scene.At(1, 0)
	label = foot.Add(scene.At(loopWidth, 0))
	if d.Sideways {
		foot, outwards = scene.At(centre.X, room.Min.Y), scene.At(0, 1)
		label = scene.At(room.Min.X+loopWidth/2, room.Max.Y-lineHeight/2)
	}
	at := func(out, along float64) scene.Point {
		return foot.Add(outwards.Times(out)).Add(outwards.Turned().Times(along))
	}
	return scene.Path{at(0, -6)}.Curve(at(22, -16), at(22, 16), at(0, 6)), label
}

func (b *textBox) draw(s *scene.Scene, box scene.Box) {
	s.Draw(scene.Rounded(box, min(8, box.Size().Y/2)), b.style)
	if b.double {
		s.Draw(scene.Rounded(box.Grown(-3), 5), scene.Style{Stroke: b.style.Stroke})
	}
	at := scene.At(box.Centre().X, box.Min.Y+6+lineHeight/2)
	for _, line := range b.lines {
		s.Write(scene.Label{Text: line, At: at, Size: textSize, Anchor: scene.Middle})
		at.Y += lineHeight
	}
	s.Write(scene.Label{Text: b.remark, At: at, Size: smallText, Anchor: scene.Middle, Faint: true})
}

// startDot is the box from which a diagram's first arrows come.
func startDot() textBox { return textBox{style: scene.Style{Fill: ink}} }
