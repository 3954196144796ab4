// Package chart lays out panels of points or lines, with their axes and legends, as a picture.
package chart

import (
	"fmt"
	"math"

	"enpac/internal/drawing"
)

// Chart is a title over groups of panels. Lengths are in points.
type Chart struct {
	Title  string
	Groups []Group
	// Height is chosen to suit Width when it is zero.
	Width, Height, FontSize float64
	Grey                    bool
}

// Group is a row of panels that show the same series, over one legend.
type Group struct {
	Panels []Panel
	// Note stands under the legend.
	Note string
}

// Panel is one frame. With Diagonal it is square, and otherwise its series are drawn as rising steps.
type Panel struct {
	// Caption is a few letters under the frame.
	Caption  string
	X, Y     Axis
	Diagonal bool
	Series   []Series
}

// Series is a set of points with one entry in the legend.
type Series struct {
	Label string
	// Look picks the colour, the shape and the dashes.
	Look   int
	Points []Point
}

// Point holds values on the two axes.
type Point struct{ X, Y float64 }

// Distances, in ems.
const (
	margin      = 0.4
	lineHeight  = 1.25
	titleSize   = 1.15
	rightGutter = 1.0
	// bottomGutter holds the ticks' labels and the axis's label.
	bottomGutter = 3.0
	groupGap     = 0.6
	minFrame     = 6.0
)

// plan holds the lengths that all groups share.
type plan struct {
	// across is the number of groups side by side.
	across                  int
	title                   []string
	groupWidth, panelWidth  float64
	leftGutter              float64
	frameWidth, frameHeight float64
	// The heights under a frame and its bottom gutter.
	captionHeight, legendHeight float64
	height                      float64
}

// Draw lays out the chart. It fails if the size leaves no room for the frames.
func (c *Chart) Draw() (*drawing.Picture, error) {
	p := c.plan(1)
	if strip := c.plan(len(c.Groups)); strip.frameHeight > p.frameHeight {
		p = strip
	}
	em := c.FontSize
	if min(p.frameWidth, p.frameHeight) < minFrame*em {
		return nil, fmt.Errorf("the figure is too small for its text at %g pt: give a larger size= or a smaller font=", em)
	}
	d := canvas{Picture: &drawing.Picture{Width: c.Width, Height: p.height}, em: em, grey: c.Grey}
	if c.Height > 0 {
		d.Height = c.Height
	}
	top := (d.Height+p.height)/2 - margin*em
	top = d.lines(p.title, c.Width/2, top, titleSize*em)
	for i, group := range c.Groups {
		left := margin*em + float64(i%p.across)*p.groupWidth
		d.group(group, &p, left, top-float64(i/p.across)*(p.frameHeight+p.extraHeight(em))-groupGap*em)
	}
	return d.Picture, nil
}

func (p *plan) extraHeight(em float64) float64 {
	return (groupGap+bottomGutter)*em + p.captionHeight + p.legendHeight
}

func (c *Chart) plan(across int) plan {
	em, first := c.FontSize, c.Groups[0]
	inner := c.Width - 2*margin*em
	p := plan{across: across, title: wrap(c.Title, inner, titleSize*em), groupWidth: inner / float64(across)}
	p.panelWidth = p.groupWidth / float64(len(first.Panels))
	for _, group := range c.Groups {
		p.legendHeight = max(p.legendHeight, newLegend(group, p.groupWidth, em).height(em))
		for _, panel := range group.Panels {
			p.leftGutter = max(p.leftGutter, panel.Y.widestLabel(em)+1.9*em)
			if panel.Caption != "" {
				p.captionHeight = lineHeight * em
			}
		}
	}
	rows := float64(len(c.Groups) / across)
	fixed := (2*margin+float64(len(p.title))*lineHeight*titleSize)*em + rows*p.extraHeight(em)
	square := first.Panels[0].Diagonal
	p.frameWidth = p.panelWidth - p.leftGutter - rightGutter*em
	switch {
	case c.Height > 0:
		p.frameHeight = (c.Height - fixed) / rows
	case square:
		p.frameHeight = p.frameWidth
	default:
		p.frameHeight = max(0.65*p.frameWidth, minFrame*em)
	}
	if square {
		p.frameWidth = min(p.frameWidth, p.frameHeight)
		p.frameHeight = p.frameWidth
	}
	p.height = math.Ceil(fixed + rows*p.frameHeight - 0.01)
	return p
}

// canvas is a picture in the making.
type canvas struct {
	*drawing.Picture
	em   float64
	grey bool
}

func (d *canvas) group(g Group, p *plan, left, top float64) {
	bottom := top - p.frameHeight
	under := bottom - bottomGutter*d.em
	used := p.leftGutter + p.frameWidth + rightGutter*d.em
	for i, panel := range g.Panels {
		x := left + (float64(i)+0.5)*p.panelWidth - used/2 + p.leftGutter
		d.panel(&panel, panel.X.scale(x, x+p.frameWidth, d.em), panel.Y.scale(bottom, top, d.em), p.leftGutter)
		d.lines([]string{panel.Caption}, x+p.frameWidth/2, under, d.em)
	}
	d.legend(newLegend(g, p.groupWidth, d.em), left+p.groupWidth/2, under-p.captionHeight)
}
