package chart

import (
	"slices"

	"gonum.org/v1/plot/vg"

	"enpac/internal/drawing"
)

// Distances, in ems.
const (
	entryGap = 1.2
	noteSize = 0.9
)

// legend is the entries of a group, broken into rows. It stands under the frames, where it hides no point.
type legend struct {
	rows      [][]Series
	rowWidths []float64
	note      []string
	withLines bool
	// sampleWidth is the room before an entry's text.
	sampleWidth float64
}

func newLegend(g Group, width, em float64) *legend {
	l := &legend{note: wrap(g.Note, width-em, noteSize*em), withLines: !g.Panels[0].Diagonal, sampleWidth: 1.1 * em}
	if l.withLines {
		l.sampleWidth = 2.5 * em
	}
	series := slices.Clone(g.Panels[0].Series)
	for i := range series {
		series[i].Label = shorten(series[i].Label, width-l.sampleWidth, em)
	}
	l.fill(series, width, em)
	// The narrowest breaking with as few rows leaves no entry alone on the last.
	for narrower := *l; len(narrower.rows) == len(l.rows) && width > em; width *= 0.95 {
		*l = narrower
		narrower.fill(series, width, em)
	}
	return l
}

func (l *legend) fill(series []Series, width, em float64) {
	l.rows, l.rowWidths = nil, nil
	for _, s := range series {
		entry := l.sampleWidth + drawing.Width(s.Label, em)
		if last := len(l.rows) - 1; last >= 0 && l.rowWidths[last]+entryGap*em+entry <= width {
			l.rows[last] = append(l.rows[last], s)
			l.rowWidths[last] += entryGap*em + entry
		} else {
			l.rows, l.rowWidths = append(l.rows, []Series{s}), append(l.rowWidths, entry)
		}
	}
}

func (l *legend) height(em float64) float64 {
	return (0.2 + lineHeight*(float64(len(l.rows))+noteSize*float64(len(l.note)))) * em
}

func (d *canvas) legend(l *legend, middle, top float64) {
	top -= 0.2 * d.em
	for i, row := range l.rows {
		x, y := middle-l.rowWidths[i]/2, top-0.6*d.em
		for _, s := range row {
			sample := l.sampleWidth - 0.3*d.em
			if l.withLines {
				var path vg.Path
				line(&path, x, y, x+sample, y)
				d.Stroke(path, d.linePen(s.Look))
			}
			d.markers(s.Look, []Point{{x + sample/2, y}}, markerRadius*d.em)
			d.Text(drawing.Label{Text: s.Label, X: x + l.sampleWidth, Y: top - 0.95*d.em, Size: d.em})
			x += l.sampleWidth + drawing.Width(s.Label, d.em) + entryGap*d.em
		}
		top -= lineHeight * d.em
	}
	d.lines(l.note, middle, top, noteSize*d.em)
}
