// Package chart lays out panels of points or lines, with their axes and legends, as a picture.
package chart

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"enpac/internal/drawing"
)

// Chart is a title over groups of panels, which all have the same number and kind. Lengths are in points.
type Chart struct {
	Title  string
	Groups []Group
	Legend Position
	// Height is chosen to suit Width when it is zero.
	Width, Height, FontSize float64
	Grey                    bool
}

// Group is panels with one legend.
type Group struct {
	Panels []Panel
	// Columns is the number of panels in a row. If it is zero, there is one row.
	Columns int
	// Notes stand under all else.
	Notes []string
}

// Kind says how the series of a panel are drawn.
type Kind uint8

// The kinds.
const (
	// Scatter is markers in a square frame, with the diagonal.
	Scatter Kind = iota
	// Steps is a staircase through points that rise on both axes.
	Steps
	// Lines joins the points in their order.
	Lines
)

// Panel is one frame.
type Panel struct {
	// Name tells the panels apart in a list of their points. Caption is a few letters under the frame.
	Name, Caption string
	X, Y          Axis
	Kind          Kind
	Series        []Series
}

// Series is a set of points with one entry in the legend.
type Series struct {
	// The legend has the Name and then the Counts.
	Name, Counts string
	// Look picks the colour and the shape.
	Look int
	// Dashes, from 1 on, picks the pattern of a line. With 0 that follows from the look.
	Dashes int
	Data   []Datum
}

// Point holds values on the two axes, or a place in the picture.
type Point struct{ X, Y float64 }

// Datum is a point, and the run that it stands for.
type Datum struct {
	Point
	Net, Formula, Preset string
	// WithinNoise draws its marker small.
	WithinNoise bool
}

// Distances, in ems.
const (
	margin      = 0.4
	lineHeight  = 1.25
	titleSize   = 1.15
	noteSize    = 0.9
	rightGutter = 1.0
	// bottomGutter holds the ticks' labels and the axis's label.
	bottomGutter = 3.0
	topGutter    = 0.6
	minFrame     = 6.0
)

// plan holds the lengths that all groups share.
type plan struct {
	// across is the number of groups side by side. Each has columns and rows of panels.
	across, columns, rows int
	title                 []string
	// The legend takes a height above or below the panels, or a width beside them.
	legendHeight, legendWidth float64
	notesHeight               float64

	leftGutter, captionHeight float64
	frameWidth, frameHeight   float64
	panelWidth, panelHeight   float64
	groupWidth, groupHeight   float64
	height                    float64
}

// Draw lays out the chart. It fails if the limits do not suit an axis, or the size leaves no room.
func (c *Chart) Draw() (*drawing.Picture, error) {
	for _, group := range c.Groups {
		for i := range group.Panels {
			if err := cmp.Or(group.Panels[i].X.fit(), group.Panels[i].Y.fit()); err != nil {
				return nil, err
			}
		}
	}
	p := c.plan(1)
	if strip := c.plan(len(c.Groups)); strip.frameHeight > p.frameHeight {
		p = strip
	}
	em := c.FontSize
	if min(p.frameWidth, p.frameHeight) < minFrame*em {
		return nil, fmt.Errorf("the figure is too small for its text at %g pt: give a larger size= or a smaller font=", em)
	}
	d := canvas{Picture: &drawing.Picture{Width: c.Width, Height: cmp.Or(c.Height, p.height)}, em: em, grey: c.Grey}
	top := (d.Height+p.height)/2 - margin*em
	top = d.lines(p.title, c.Width/2, top, titleSize*em)
	for i, group := range c.Groups {
		left := margin*em + float64(i%p.across)*p.groupWidth
		if err := d.group(group, c.Legend, &p, left, top-float64(i/p.across)*p.groupHeight); err != nil {
			return nil, err
		}
	}
	return d.Picture, nil
}

func (c *Chart) plan(across int) plan {
	em, first := c.FontSize, c.Groups[0]
	inner := c.Width - 2*margin*em
	p := plan{across: across, title: wrap(c.Title, inner, titleSize*em), groupWidth: inner / float64(across)}
	p.columns = cmp.Or(first.Columns, len(first.Panels))
	p.rows = (len(first.Panels) + p.columns - 1) / p.columns
	for _, group := range c.Groups {
		p.makeRoom(group, c.Legend, em)
	}
	groupRows := float64(len(c.Groups) / across)
	frameRows := groupRows * float64(p.rows)
	aroundFrame := (topGutter+bottomGutter)*em + p.captionHeight
	fixed := (2*margin+float64(len(p.title))*lineHeight*titleSize)*em + groupRows*(p.legendHeight+p.notesHeight) + frameRows*aroundFrame
	square := first.Panels[0].Kind == Scatter
	p.panelWidth = (p.groupWidth - p.legendWidth) / float64(p.columns)
	p.frameWidth = p.panelWidth - p.leftGutter - rightGutter*em
	switch {
	case c.Height > 0:
		p.frameHeight = (c.Height - fixed) / frameRows
	case square:
		p.frameHeight = p.frameWidth
	default:
		// A narrow frame stays high enough for the label of its axis.
		p.frameHeight = max(0.65*p.frameWidth, 12*em)
	}
	if square {
		p.frameWidth = min(p.frameWidth, p.frameHeight)
		p.frameHeight = p.frameWidth
	}
	p.panelHeight = p.frameHeight + aroundFrame
	p.groupHeight = float64(p.rows)*p.panelHeight + p.legendHeight + p.notesHeight
	p.height = math.Ceil(fixed + frameRows*p.frameHeight - 0.01)
	return p
}

// makeRoom widens the margins around the frames to what a group needs.
func (p *plan) makeRoom(g Group, position Position, em float64) {
	switch l := newLegend(g, position, p.groupWidth, em); position {
	case Below, Above:
		p.legendHeight = max(p.legendHeight, l.height(em))
	case Right:
		p.legendWidth = max(p.legendWidth, l.width())
	case TopLeft, TopRight, BottomLeft, BottomRight, Off:
	}
	p.notesHeight = max(p.notesHeight, float64(len(g.noteLines(p.groupWidth, em)))*lineHeight*noteSize*em)
	for _, panel := range g.Panels {
		p.leftGutter = max(p.leftGutter, panel.Y.widestLabel(em)+2*em)
		if panel.Caption != "" {
			p.captionHeight = lineHeight * em
		}
	}
}

func (g *Group) noteLines(width, em float64) []string {
	var lines []string
	for _, note := range g.Notes {
		lines = append(lines, wrap(note, width-em, noteSize*em)...)
	}
	return lines
}

// canvas is a picture in the making.
type canvas struct {
	*drawing.Picture
	em   float64
	grey bool
}

func (d *canvas) group(g Group, position Position, p *plan, left, top float64) error {
	l, middle := newLegend(g, position, p.groupWidth, d.em), left+p.groupWidth/2
	if position == Above {
		d.legend(l, middle, top)
		top -= p.legendHeight
	}
	fits := true
	used := p.leftGutter + p.frameWidth + rightGutter*d.em
	for i, panel := range g.Panels {
		frameLeft := left + (float64(i%p.columns)+0.5)*p.panelWidth - used/2 + p.leftGutter
		frameTop := top - float64(i/p.columns)*p.panelHeight - topGutter*d.em
		x, y := panel.X.scale(frameLeft, frameLeft+p.frameWidth, d.em), panel.Y.scale(frameTop-p.frameHeight, frameTop, d.em)
		d.frame(x, y, p.leftGutter)
		if i == 0 && position.inCorner() {
			// The data are drawn over it, so that it hides none.
			fits = d.cornerLegend(l, position, box{x.innerStart, y.innerStart, x.innerEnd, y.innerEnd})
		}
		d.data(&panel, x, y)
		d.lines([]string{panel.Caption}, frameLeft+p.frameWidth/2, y.start-bottomGutter*d.em, d.em)
	}
	bottom := top - float64(p.rows)*p.panelHeight
	switch position {
	case Below:
		d.legend(l, middle, bottom)
		bottom -= l.height(d.em)
	case Right:
		d.legend(l, left+p.groupWidth-p.legendWidth+l.width()/2, top)
		fits = l.height(d.em) <= top-bottom
	case Above, TopLeft, TopRight, BottomLeft, BottomRight, Off:
	}
	if !fits {
		return errors.New("the legend does not fit there: write legend=below, or give a larger size=")
	}
	d.lines(g.noteLines(p.groupWidth, d.em), middle, bottom, noteSize*d.em)
	return nil
}
