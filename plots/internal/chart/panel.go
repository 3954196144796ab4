package chart

import (
	"gonum.org/v1/plot/vg"

	"enpac/internal/drawing"
)

func line(path *vg.Path, x0, y0, x1, y1 float64) {
	path.Move(drawing.At(x0, y0))
	path.Line(drawing.At(x1, y1))
}

// frame draws what lies under the data of a panel.
func (d *canvas) frame(x, y scale, leftGutter float64) {
	for _, lane := range [][4]float64{
		{x.start, y.start, x.innerStart, y.end}, {x.innerEnd, y.start, x.end, y.end},
		{x.start, y.start, x.end, y.innerStart}, {x.start, y.innerEnd, x.end, y.end},
	} {
		if lane[0] < lane[2] && lane[1] < lane[3] {
			d.Fill(drawing.Rectangle(lane[0], lane[1], lane[2], lane[3]), shade(0xEB))
		}
	}
	d.axes(x, y, leftGutter)
}

func (d *canvas) data(p *Panel, x, y scale) {
	switch p.Kind {
	case Scatter:
		d.points(p.Series, x, y)
		d.diagonal(x, y)
	case Steps:
		for _, s := range p.Series {
			d.steps(&s, x, y)
		}
	case Lines:
		for _, s := range p.Series {
			d.joined(&s, x, y)
		}
	}
}

func (d *canvas) axes(x, y scale, leftGutter float64) {
	em := d.em
	var grid, marks vg.Path
	length := func(t tick) float64 {
		if t.major || t.label.base != "" {
			return 0.35 * em
		}
		return 0.18 * em
	}
	for _, t := range x.ticks(func(label power) float64 { return label.width(em) }) {
		if line(&marks, t.at, y.start, t.at, y.start-length(t)); t.major {
			line(&grid, t.at, y.innerStart, t.at, y.innerEnd)
		}
		d.power(t.label, min(t.at-t.label.width(em)/2, x.end+rightGutter*em-t.label.width(em)), y.start-1.4*em)
	}
	for _, t := range y.ticks(func(power) float64 { return 0.9 * em }) {
		if line(&marks, x.start, t.at, x.start-length(t), t.at); t.major {
			line(&grid, x.innerStart, t.at, x.innerEnd, t.at)
		}
		d.power(t.label, x.start-0.55*em-t.label.width(em), t.at-0.35*em)
	}
	d.Stroke(grid, drawing.Pen{Colour: shade(0xDD), Width: 0.3})
	d.Stroke(append(marks, drawing.Rectangle(x.start, y.start, x.end, y.end)...), drawing.Pen{Colour: shade(0), Width: 0.5})

	d.lines([]string{shorten(x.Label, x.end-x.start+2*rightGutter*em, em)}, (x.start+x.end)/2, y.start-1.65*em, em)
	label := shorten(y.Label, y.end-y.start+2*topGutter*em, em)
	d.Text(drawing.Label{Text: label, X: x.start - leftGutter + 0.9*em, Y: (y.start + y.end) / 2, Size: em, Anchor: drawing.Middle, Upward: true})
}
