// Package drawing holds a picture as a list of strokes, fills and texts, and writes it as PDF, SVG, PNG, EPS or TikZ.
//
// It draws on the canvases of gonum/plot and leaves out that module's root
// package, which parses twelve fonts whenever the process starts.
package drawing

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
)

// Picture is a drawing on white. Lengths are in points, and y grows upwards.
type Picture struct {
	Width, Height float64
	// Description is the text for those who cannot see the picture.
	Description string

	items []item
}

// item is a label if that is set, and otherwise a path, which a pen without width fills.
type item struct {
	path  vg.Path
	pen   Pen
	label *Label
	// spots, if there are any, are the places to which the path is moved from the origin.
	spots []vg.Point
}

// placed returns the path, with a copy for each spot.
func (it *item) placed() vg.Path {
	if it.spots == nil {
		return it.path
	}
	path := make(vg.Path, 0, len(it.spots)*len(it.path))
	for _, spot := range it.spots {
		moved := func(p vg.Point) vg.Point { return At(float64(p.X+spot.X), float64(p.Y+spot.Y)) }
		for _, piece := range it.path {
			piece.Pos = moved(piece.Pos)
			if piece.Type == vg.CurveComp {
				piece.Control = []vg.Point{moved(piece.Control[0]), moved(piece.Control[1])}
			}
			path = append(path, piece)
		}
	}
	return path
}

// Pen draws lines.
type Pen struct {
	Colour color.RGBA
	Width  float64
	Dashes []float64
}

// Anchor is a point on a label's baseline, as a fraction of its length.
type Anchor float64

// The anchors.
const (
	Start  Anchor = 0
	Middle Anchor = 0.5
	End    Anchor = 1
)

// Label is a line of black text with its anchor at X, Y.
type Label struct {
	Text       string
	X, Y, Size float64
	Anchor     Anchor
	// Upward turns the text to read from bottom to top.
	Upward bool
}

// start returns where the text begins, measured from its anchor.
func (l *Label) start() float64 { return -float64(l.Anchor) * Width(l.Text, l.Size) }

var black = color.RGBA{A: 255}

// At returns a point, rounded so that processors that differ in the last bit write the same file.
func At(x, y float64) vg.Point { return vg.Point{X: vg.Length(round(x)), Y: vg.Length(round(y))} }

func round(length float64) float64 { return math.Round(length*100) / 100 }

// Stroke draws along a path of lines and cubic curves.
func (p *Picture) Stroke(path vg.Path, pen Pen) {
	if len(path) > 0 {
		p.items = append(p.items, item{path: path, pen: pen})
	}
}

// Stamp draws a shape, which lies around the origin, at each of the spots.
func (p *Picture) Stamp(shape vg.Path, pen Pen, spots []vg.Point) {
	if len(spots) > 0 {
		p.items = append(p.items, item{path: shape, pen: pen, spots: spots})
	}
}

// Fill paints the inside of a path of lines and cubic curves.
func (p *Picture) Fill(path vg.Path, colour color.RGBA) { p.Stroke(path, Pen{Colour: colour}) }

// Text draws a label.
func (p *Picture) Text(l Label) {
	l.Text, l.X, l.Y, l.Size = Clean(l.Text), round(l.X), round(l.Y), round(l.Size)
	if l.Text != "" {
		p.items = append(p.items, item{label: &l, pen: Pen{Colour: black}})
	}
}

// Segments counts the pieces of all paths, which decides the size of a vector file.
func (p *Picture) Segments() int {
	count := 0
	for _, it := range p.items {
		count += len(it.path) * max(1, len(it.spots))
	}
	return count
}

// Rectangle returns the path around a box.
func Rectangle(left, bottom, right, top float64) vg.Path {
	var path vg.Path
	path.Move(At(left, bottom))
	path.Line(At(right, bottom))
	path.Line(At(right, top))
	path.Line(At(left, top))
	path.Close()
	return path
}

// draw replays the picture on a canvas. Each label goes to write, with the origin at its anchor.
func (p *Picture) draw(c vg.Canvas, write func(*Label)) {
	c.SetColor(color.White)
	c.Fill(Rectangle(0, 0, p.Width, p.Height))
	for _, it := range p.items {
		c.SetColor(it.pen.Colour)
		switch {
		case it.label != nil:
			c.Push()
			c.Translate(At(it.label.X, it.label.Y))
			if it.label.Upward {
				c.Rotate(math.Pi / 2)
			}
			write(it.label)
			c.Pop()
		case it.pen.Width == 0:
			c.Fill(it.placed())
		default:
			var dashes []vg.Length
			for _, dash := range it.pen.Dashes {
				dashes = append(dashes, vg.Length(dash))
			}
			c.SetLineDash(dashes, 0)
			c.SetLineWidth(vg.Length(it.pen.Width))
			c.Stroke(it.placed())
		}
	}
}
