package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"

	"enpac/internal/drawing"
)

// looks is the number of colours and of shapes. Later looks pair them anew.
const looks = 7

// markerRadius is in ems.
const markerRadius = 0.27

func shade(level uint8) color.RGBA { return color.RGBA{R: level, G: level, B: level, A: 255} }

// colour is from the palette of Okabe and Ito, which the colour-blind can tell apart.
func (d *canvas) colour(look int) color.RGBA {
	if d.grey {
		// Thin strokes in a lighter grey would fade in print, and on the lanes.
		return shade([looks]uint8{0x00, 0x58, 0x80, 0x30, 0x6C, 0x88, 0x00}[look%looks])
	}
	rgb := [looks]uint32{0x0072B2, 0x009E73, 0xD55E00, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000}[look%looks]
	return color.RGBA{R: uint8(rgb >> 16), G: uint8(rgb >> 8), B: uint8(rgb), A: 255}
}

// dashPatterns differ from their neighbours, and the first is solid.
func dashPatterns() [looks][]float64 {
	return [looks][]float64{nil, {4, 1.5}, {1, 1}, {4, 1, 1, 1}, {2, 2}, {7, 2}, {4, 1, 1, 1, 1, 1}}
}

// linePen has dashes where the series asks for them, and in grey, where they stand in for its colour.
func (d *canvas) linePen(s *Series) drawing.Pen {
	pen := drawing.Pen{Colour: d.colour(s.Look), Width: 0.9}
	if s.Dashes > 0 {
		pen.Dashes = dashPatterns()[(s.Dashes-1)%looks]
	} else if d.grey {
		pen.Dashes = dashPatterns()[[looks]int{1, 5, 4, 6, 3, 2, 0}[s.Look%looks]]
	}
	return pen
}

// markers are hollow, so that those on one spot all show.
func (d *canvas) markers(look int, places []Point, radius float64) {
	var shape vg.Path
	kind := (look + look/looks) % looks
	switch kind {
	case 0:
		circle(&shape, radius)
	case 1:
		polygon(&shape, 1.25*radius, 4, 45)
	case 2:
		polygon(&shape, 1.3*radius, 3, 90)
	case 3:
		polygon(&shape, 1.25*radius, 4, 0)
	case 4:
		polygon(&shape, 1.3*radius, 3, 270)
	case 5:
		cross(&shape, 1.2*radius, 0)
	default:
		cross(&shape, 0.9*radius, 0.9*radius)
	}
	// Later looks add to the shape, since in grey their colours alone would not tell them apart.
	switch round, closed := look/looks%3, kind < 5; {
	case round == 1 && closed:
		circle(&shape, 0.15*radius)
	case round == 1:
		circle(&shape, 1.2*radius)
	case round == 2 && closed:
		line(&shape, -1.7*radius, 0, 1.7*radius, 0)
	case round == 2:
		polygon(&shape, 1.4*radius, 4, 45)
	}
	spots := make([]vg.Point, len(places))
	for i, place := range places {
		spots[i] = drawing.At(place.X, place.Y)
	}
	d.Stamp(shape, drawing.Pen{Colour: d.colour(look), Width: math.Round(30*radius) / 100}, spots)
}

func circle(path *vg.Path, radius float64) {
	// With this handle length, four cubic curves are a circle to within 0.03%.
	const handle = 0.5523
	dx, dy := radius, 0.0
	path.Move(drawing.At(dx, 0))
	for range 4 {
		path.CubeTo(
			drawing.At(dx-handle*dy, dy+handle*dx),
			drawing.At(-dy+handle*dx, dx+handle*dy),
			drawing.At(-dy, dx))
		dx, dy = -dy, dx
	}
	path.Close()
}

func polygon(path *vg.Path, radius float64, corners int, firstDegrees float64) {
	for i := range corners {
		sin, cos := math.Sincos((firstDegrees + 360*float64(i)/float64(corners)) * math.Pi / 180)
		if corner := drawing.At(radius*cos, radius*sin); i == 0 {
			path.Move(corner)
		} else {
			path.Line(corner)
		}
	}
	path.Close()
}

func cross(path *vg.Path, dx, dy float64) {
	line(path, -dx, -dy, dx, dy)
	line(path, dy, -dx, -dy, dx)
}
