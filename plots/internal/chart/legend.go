package chart

import (
	"cmp"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"enpac/internal/drawing"
)

// Position is where a legend stands. The corners are those of a group's first frame.
type Position string

// The positions.
const (
	Below       Position = "below"
	Above       Position = "above"
	Right       Position = "right"
	TopLeft     Position = "top-left"
	TopRight    Position = "top-right"
	BottomLeft  Position = "bottom-left"
	BottomRight Position = "bottom-right"
	Off         Position = "off"
)

func (p Position) inCorner() bool {
	return slices.Contains([]Position{TopLeft, TopRight, BottomLeft, BottomRight}, p)
}

// entryGap is in ems.
const entryGap = 1.2

// legend is the entries of a group, in rows that are centred or aligned to the left.
type legend struct {
	rows               [][]entry
	rowWidths          []float64
	aligned, withLines bool
	// sampleWidth is the room before an entry's text.
	sampleWidth float64
}

type entry struct {
	*Series
	text string
	// width is the room for the text.
	width float64
}

// fontSlack leaves room for the wider letters of a paper's own font.
const fontSlack = 1.08

func newLegend(g Group, position Position, width, em float64) *legend {
	l := &legend{aligned: position != Below && position != Above, withLines: g.Panels[0].Kind != Scatter, sampleWidth: 1.1 * em}
	if l.withLines {
		l.sampleWidth = 2.5 * em
	}
	if position == Right {
		width *= 0.45
	}
	var entries []entry
	for _, panel := range g.Panels {
		for _, s := range panel.Series {
			if !slices.ContainsFunc(entries, func(e entry) bool { return e.Look == s.Look && e.Dashes == s.Dashes }) {
				text := shorten(strings.TrimSpace(s.Name+" "+s.Counts), (width-l.sampleWidth)/fontSlack, em)
				entries = append(entries, entry{&s, text, fontSlack * drawing.Width(text, em)})
			}
		}
	}
	if l.aligned {
		l.fill(entries, 0, em)
		return l
	}
	l.fill(entries, width, em)
	if len(l.rows) > 2 {
		// Many entries are easier to find in columns.
		widest := slices.MaxFunc(entries, func(a, b entry) int { return cmp.Compare(a.width, b.width) }).width
		for i := range entries {
			entries[i].width = widest
		}
		l.aligned = true
		l.fill(entries, width, em)
	}
	// The narrowest breaking with as few rows leaves no entry alone on the last.
	for narrower := *l; len(narrower.rows) == len(l.rows) && width > em; width *= 0.95 {
		*l = narrower
		narrower.fill(entries, width, em)
	}
	return l
}

func (l *legend) fill(entries []entry, width, em float64) {
	l.rows, l.rowWidths = nil, nil
	for _, e := range entries {
		length := l.sampleWidth + e.width
		if last := len(l.rows) - 1; last >= 0 && l.rowWidths[last]+entryGap*em+length <= width {
			l.rows[last] = append(l.rows[last], e)
			l.rowWidths[last] += entryGap*em + length
		} else {
			l.rows, l.rowWidths = append(l.rows, []entry{e}), append(l.rowWidths, length)
		}
	}
}

func (l *legend) width() float64 { return slices.Max(l.rowWidths) }

func (l *legend) height(em float64) float64 { return (0.2 + lineHeight*float64(len(l.rows))) * em }

func (d *canvas) legend(l *legend, middle, top float64) {
	top -= 0.2 * d.em
	for i, row := range l.rows {
		x, y := middle-l.rowWidths[i]/2, top-0.6*d.em
		if l.aligned {
			x = middle - l.width()/2
		}
		for _, e := range row {
			sample := l.sampleWidth - 0.3*d.em
			if l.withLines {
				var path vg.Path
				line(&path, x, y, x+sample, y)
				d.Stroke(path, d.linePen(e.Series))
			}
			d.markers(e.Look, []Point{{x + sample/2, y}}, markerRadius*d.em)
			d.Text(drawing.Label{Text: e.text, X: x + l.sampleWidth, Y: top - 0.95*d.em, Size: d.em})
			x += l.sampleWidth + e.width + entryGap*d.em
		}
		top -= lineHeight * d.em
	}
}

// cornerLegend draws the legend on a white card inside a frame, and reports whether it fits.
func (d *canvas) cornerLegend(l *legend, corner Position, frame box) bool {
	gap := 0.4 * d.em
	width, height := l.width()+3*gap, l.height(d.em)+gap/2
	left, top := frame.left+gap, frame.top-gap
	if corner == TopRight || corner == BottomRight {
		left = frame.right - gap - width
	}
	if corner == BottomLeft || corner == BottomRight {
		top = frame.bottom + gap + height
	}
	card := drawing.Rectangle(left, top-height, left+width, top)
	d.Fill(card, shade(0xFF))
	d.Stroke(card, drawing.Pen{Colour: shade(0xA0), Width: 0.3})
	d.legend(l, left+gap+l.width()/2, top)
	return width+gap <= frame.right-frame.left && height+gap <= frame.top-frame.bottom
}
