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
		return shade([looks]uint8{0x00, 0x60, 0x98, 0x30, 0x78, 0xA8, 0x00}[look%looks])
	}
	rgb := [looks]uint32{0x0072B2, 0x009E73, 0xD55E00, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000}[look%looks]
	return color.RGBA{R: uint8(rgb >> 16), G: uint8(rgb >> 8), B: uint8(rgb), A: 255}
}

func (d *canvas) linePen(look int) drawing.Pen {
	pen := drawing.Pen{Colour: d.colour(look), Width: 0.9}
	if d.grey {
		pen.Dashes = [looks][]float64{{4, 1.5}, nil, nil, {1, 1}, {4, 1, 1, 1}, {2, 2}, nil}[look%looks]
	}
	return pen
}

// markers are hollow, so that those on one spot all show.
func (d *canvas) markers(look int, spots []Point, radius float64) {
	var path vg.Path
	for _, spot := range spots {
		switch (look + look/looks) % looks {
		case 0:
			circle(&path, spot, radius)
		case 1:
			polygon(&path, spot, 1.25*radius, 4, 45)
		case 2:
			polygon(&path, spot, 1.3*radius, 3, 90)
		case 3:
			polygon(&path, spot, 1.25*radius, 4, 0)
		case 4:
			polygon(&path, spot, 1.3*radius, 3, 270)
		case 5:
			cross(&path, spot, 1.2*radius, 0)
		default:
			cross(&path, spot, 0.9*radius, 0.9*radius)
		}
	}
	d.Stroke(path, drawing.Pen{Colour: d.colour(look), Width: math.Round(30*radius) / 100})
}

func circle(path *vg.Path, centre Point, radius float64) {
	// With this handle length, four cubic curves are a circle to within 0.03%.
	const handle = 0.5523
	dx, dy := radius, 0.0
	path.Move(drawing.At(centre.X+dx, centre.Y))
	for range 4 {
		path.CubeTo(
			drawing.At(centre.X+dx-handle*dy, centre.Y+dy+handle*dx),
			drawing.At(centre.X-dy+handle*dx, centre.Y+dx+handle*dy),
			drawing.At(centre.X-dy, centre.Y+dx))
		dx, dy = -dy, dx
	}
	path.Close()
}

func polygon(path *vg.Path, centre Point, radius float64, corners int, firstDegrees float64) {
	for i := range corners {
		sin, cos := math.Sincos((firstDegrees + 360*float64(i)/float64(corners)) * math.Pi / 180)
		if corner := drawing.At(centre.X+radius*cos, centre.Y+radius*sin); i == 0 {
			path.Move(corner)
		} else {
			path.Line(corner)
		}
	}
	path.Close()
}

func cross(path *vg.Path, centre Point, dx, dy float64) {
	line(path, centre.X-dx, centre.Y-dy, centre.X+dx, centre.Y+dy)
	line(path, centre.X+dy, centre.Y-dx, centre.X-dy, centre.Y+dx)
}
