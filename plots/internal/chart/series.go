package chart

import (
	"math"

	"gonum.org/v1/plot/vg"

	"enpac/internal/drawing"
)

// noiseShare is the size of a marker that is within noise, against the others.
const noiseShare = 0.5

// points draws the series in turns, a batch at a time, so that none is buried under another.
// Markers shrink as they crowd, and one that would fall on another of its series is left out.
func (d *canvas) points(series []Series, x, y scale) {
	total := 0
	for _, s := range series {
		total += len(s.Data)
	}
	radius := min(markerRadius*d.em, max(0.1*d.em, 0.4*(x.end-x.start)/math.Sqrt(float64(total))))
	d.pointsInTurns(series, x, y, true, noiseShare*radius)
	d.pointsInTurns(series, x, y, false, radius)
}

func (d *canvas) pointsInTurns(series []Series, x, y scale, withinNoise bool, radius float64) {
	const batch = 32
	spots, turns := make([][]Point, len(series)), 0
	for i, s := range series {
		taken := map[[2]int32]bool{}
		for _, p := range s.Data {
			if p.WithinNoise != withinNoise || !x.Shows(p.X) || !y.Shows(p.Y) {
				continue
			}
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

// diagonal joins the places where both axes have one value. That is a curve if only one of them is a log axis.
func (d *canvas) diagonal(x, y scale) {
	along, across, pieces := x, y, 1
	if x.Log != y.Log {
		pieces = 64
	}
	if y.Log && !x.Log {
		along, across = y, x
	}
	var places []Point
	for i := range pieces + 1 {
		place := along.innerStart + (along.innerEnd-along.innerStart)*float64(i)/float64(pieces)
		other := across.along(across.position(along.valueAt(place)))
		if x.Log && y.Log {
			// The values themselves may be too large for a float.
			other = y.along(x.low + (place-x.origin)/x.length()*(x.high-x.low))
		}
		if along.Axis == x.Axis {
			places = append(places, Point{place, other})
		} else {
			places = append(places, Point{other, place})
		}
	}
	frame := box{x.innerStart, y.innerStart, x.innerEnd, y.innerEnd}
	d.Stroke(frame.clip(places), drawing.Pen{Colour: shade(0x40), Width: 0.5})
}

// steps draws a series as a staircase with a few markers on it.
func (d *canvas) steps(s *Series, x, y scale) {
	const finest, markerGap = 0.25, 3.0
	last := Point{min(x.start, x.place(0)), y.place(0)}
	if y.Log {
		// Zero lies below the frame.
		last.Y = min(last.Y, y.start-1)
	}
	corners := []Point{last}
	var marked []Point
	for i, p := range s.Data {
		spot, final := Point{x.place(p.X), y.place(p.Y)}, i == len(s.Data)-1
		if !final && math.Hypot(spot.X-last.X, spot.Y-last.Y) < finest {
			continue
		}
		corners = append(corners, Point{spot.X, last.Y}, spot)
		n := len(marked)
		if x.Shows(p.X) && y.Shows(p.Y) && (final || n == 0 || math.Hypot(spot.X-marked[n-1].X, spot.Y-marked[n-1].Y) > markerGap*d.em) {
			marked = append(marked, spot)
		}
		last = spot
	}
	corners = append(corners, Point{max(x.end, last.X), last.Y})
	d.Stroke(box{x.start, y.start, x.end, y.end}.clip(corners), d.linePen(s))
	d.markers(s.Look, marked, markerRadius*d.em)
}

// joined draws a series as a line with a marker at each point. A piece that ends in a lane
// is thin and dotted, since its slope means nothing.
func (d *canvas) joined(s *Series, x, y scale) {
	inLane := func(p Datum) bool { return math.IsInf(p.Y, 1) || p.Y == 0 && y.zeroLane() }
	frame := box{x.start, y.start, x.end, y.innerEnd}
	var solid, dotted vg.Path
	var stretch, marked []Point
	var last Point
	for i, p := range s.Data {
		spot := Point{x.place(p.X), y.place(p.Y)}
		if i > 0 && inLane(p) != inLane(s.Data[i-1]) {
			dotted = append(dotted, frame.clip([]Point{last, spot})...)
		}
		if inLane(p) {
			solid, stretch = append(solid, frame.clip(stretch)...), nil
		} else {
			stretch = append(stretch, spot)
		}
		if x.Shows(p.X) && y.Shows(p.Y) {
			marked = append(marked, spot)
		}
		last = spot
	}
	d.Stroke(dotted, drawing.Pen{Colour: d.colour(s.Look), Width: 0.5, Dashes: []float64{0.5, 1.5}})
	d.Stroke(append(solid, frame.clip(stretch)...), d.linePen(s))
	d.markers(s.Look, marked, markerRadius*d.em)
}

// box is a rectangle in the picture.
type box struct{ left, bottom, right, top float64 }

// clip returns the parts of a line through the points that lie in the box, by the method of Liang and Barsky.
func (b box) clip(points []Point) vg.Path {
	var path vg.Path
	for i := 1; i < len(points); i++ {
		from := points[i-1]
		dx, dy := points[i].X-from.X, points[i].Y-from.Y
		enter, leave := 0.0, 1.0
		for _, edge := range [][2]float64{{-dx, from.X - b.left}, {dx, b.right - from.X}, {-dy, from.Y - b.bottom}, {dy, b.top - from.Y}} {
			switch outward, room := edge[0], edge[1]; {
			case outward > 0:
				leave = min(leave, room/outward)
			case outward < 0:
				enter = max(enter, room/outward)
			case room < 0:
				leave = -1
			}
		}
		if !(enter < leave) {
			continue
		}
		if start := drawing.At(from.X+enter*dx, from.Y+enter*dy); len(path) == 0 || path[len(path)-1].Pos != start {
			path.Move(start)
		}
		path.Line(drawing.At(from.X+leave*dx, from.Y+leave*dy))
	}
	return path
}
