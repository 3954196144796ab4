// Package scene holds a drawing of shapes and texts, and writes it as SVG, PNG or PDF.
//
// A scene brings its own white ground: Jupyter shows SVG as an image, which cannot see the page's theme.
package scene

import (
	"image/color"
	"math"

	"enpac/internal/drawing"
)

// PageWidth is about the width of a notebook's cell. A wider scene is shown smaller.
const PageWidth = 960.0

// Scene is as large as what is drawn in it. Lengths are in CSS pixels, and y grows downwards.
type Scene struct {
	// Description is the text for those who cannot see the scene.
	Description string

	items  []item
	bounds Box
}

// item is a label if that has text, and otherwise a path.
type item struct {
	path  Path
	style Style
	label Label
}

// Style says how to draw a path. The zero colour draws nothing.
type Style struct {
	Fill, Stroke color.RGBA
	// Width is that of the stroke, and 1 if it is zero.
	Width  float64
	Dashed bool
	// Tip is shown when the pointer rests on the shape.
	Tip string
}

// Anchor is the point of a label that stands at its position, as a fraction of its length.
type Anchor = drawing.Anchor

// The anchors.
const (
	Start  = drawing.Start
	Middle = drawing.Middle
	End    = drawing.End
)

// Label is a line of text, centred across its direction at At.
type Label struct {
	Text   string
	At     Point
	Size   float64
	Anchor Anchor
	// Faint text is of less importance. Upward text reads from bottom to top.
	Faint, Upward bool
}

// TextWidth returns the room that a line needs, also in a viewer whose fonts are wider than ours.
func TextWidth(text string, size float64) float64 {
	return 1.13 * drawing.Width(drawing.Clean(text), size)
}

// Box returns the room that the label takes.
func (l Label) Box() Box {
	length, half := TextWidth(l.Text, l.Size), 0.6*l.Size
	before := float64(l.Anchor) * length
	if l.Upward {
		return Box{l.At.Add(Point{-half, before - length}), l.At.Add(Point{half, before})}
	}
	return Box{l.At.Add(Point{-before, -half}), l.At.Add(Point{length - before, half})}
}

// baseline returns the label's anchor on its baseline.
func (l Label) baseline() Point {
	if l.Upward {
		return l.At.Add(Point{X: 0.35 * l.Size})
	}
	return l.At.Add(Point{Y: 0.35 * l.Size})
}

// Draw adds a path, above all that is there.
func (s *Scene) Draw(path Path, style Style) {
	if style.Width == 0 {
		style.Width = 1
	}
	for _, p := range path.Samples() {
		s.cover(Box{p, p})
	}
	s.items = append(s.items, item{path: path, style: style})
}

// Write adds a label, above all that is there.
func (s *Scene) Write(l Label) {
	if l.Text = drawing.Clean(l.Text); l.Text != "" {
		s.cover(l.Box())
		s.items = append(s.items, item{label: l})
	}
}

// cover makes the scene large enough for b. Its margin also keeps the bounds from being the zero Box.
func (s *Scene) cover(b Box) {
	const margin = 12
	b = b.Grown(margin)
	if s.bounds != (Box{}) {
		b.Min = Point{math.Min(b.Min.X, s.bounds.Min.X), math.Min(b.Min.Y, s.bounds.Min.Y)}
		b.Max = Point{math.Max(b.Max.X, s.bounds.Max.X), math.Max(b.Max.Y, s.bounds.Max.Y)}
	}
	s.bounds = b
}

// Bounds returns the scene's extent, with its margin.
func (s *Scene) Bounds() Box { return s.bounds }
