package chart

import (
	"math"

	"gonum.org/v1/plot/vg"

	"enpac/internal/drawing"
)

func line(path *vg.Path, x0, y0, x1, y1 float64) {
	path.Move(drawing.At(x0, y0))
	path.Line(drawing.At(x1, y1))
}

func (d *canvas) panel(p *Panel, x, y scale, leftGutter float64) {
	for _, lane := range [][4]float64{
		{x.start, y.start, x.innerStart, y.end}, {x.innerEnd, y.start, x.end, y.end},
		{x.start, y.start, x.end, y.innerStart}, {x.start, y.innerEnd, x.end, y.end},
	} {
		if lane[0] < lane[2] && lane[1] < lane[3] {
			d.Fill(drawing.Rectangle(lane[0], lane[1], lane[2], lane[3]), shade(0xEB))
		}
	}
	d.axes(x, y, leftGutter)
	if !p.Diagonal {
		d.steps(p.Series, x, y)
		return
	}
	d.points(p.Series, x, y)
	var diagonal vg.Path
	line(&diagonal, x.innerStart, y.innerStart, x.innerEnd, y.innerEnd)
	d.Stroke(diagonal, drawing.Pen{Colour: shade(0x40), Width: 0.5})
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
	for _, t := range y.ticks(func(power) float64 { return 0.95 * em }) {
		if line(&marks, x.start, t.at, x.start-length(t), t.at); t.major {
			line(&grid, x.innerStart, t.at, x.innerEnd, t.at)
		}
		d.power(t.label, x.start-0.55*em-t.label.width(em), t.at-0.35*em)
	}
	d.Stroke(grid, drawing.Pen{Colour: shade(0xDD), Width: 0.3})
	d.Stroke(append(marks, drawing.Rectangle(x.start, y.start, x.end, y.end)...), drawing.Pen{Colour: shade(0), Width: 0.5})

	d.lines([]string{shorten(x.Label, x.end-x.start+2*rightGutter*em, em)}, (x.start+x.end)/2, y.start-1.65*em, em)
	label := shorten(y.Label, y.end-y.start+2*groupGap*em, em)
	d.Text(drawing.Label{Text: label, X: x.start - leftGutter + 0.9*em, Y: (y.start + y.end) / 2, Size: em, Anchor: drawing.Middle, Upward: true})
}

// points draws the series in turns, a batch at a time, so that none is buried under another.
// Markers shrink as they crowd, and one that would fall on another of its series is left out.
func (d *canvas) points(series []Series, x, y scale) {
	const batch = 32
	total := 0
	for _, s := range series {
		total += len(s.Points)
	}
	radius := min(markerRadius*d.em, max(0.1*d.em, 0.4*(x.end-x.start)/math.Sqrt(float64(total))))
	spots, turns := make([][]Point, len(series)), 0
	for i, s := range series {
		taken := map[[2]int32]bool{}
		for _, p := range s.Points {
			spot := Point{x.place(p.X), y.place(p.Y)}
			if cell := [2]int32{int32(spot.X * 2), int32(spot.Y * 2)}; !taken[cell] {
				taken[cell] = true
				spots[i] = append(spots[i], spot)
			}
		}
		turns = max(turns, (len(spots[i])+batch-1)/batch)
	}
	for turn := range turns {
		for i, s := range series {
			n := len(spots[i])
			d.markers(s.Look, spots[i][turn*n/turns:(turn+1)*n/turns], radius)
		}
	}
}

// steps draws each series, whose points rise on both axes, as a staircase with a few markers on it.
func (d *canvas) steps(series []Series, x, y scale) {
	const finest, markerGap = 0.25, 3.0
	for _, s := range series {
		last := Point{x.start, y.place(0)}
		var path vg.Path
		var marked []Point
		path.Move(drawing.At(last.X, last.Y))
		for i, p := range s.Points {
			spot, final := Point{x.place(p.X), y.place(p.Y)}, i == len(s.Points)-1
			if !final && math.Hypot(spot.X-last.X, spot.Y-last.Y) < finest {
				continue
			}
			path.Line(drawing.At(spot.X, last.Y))
			path.Line(drawing.At(spot.X, spot.Y))
			if n := len(marked); final || n == 0 || math.Hypot(spot.X-marked[n-1].X, spot.Y-marked[n-1].Y) > markerGap*d.em {
				marked = append(marked, spot)
			}
			last = spot
		}
		path.Line(drawing.At(x.end, last.Y))
		d.Stroke(path, d.linePen(s.Look))
		d.markers(s.Look, marked, markerRadius*d.em)
	}
}
