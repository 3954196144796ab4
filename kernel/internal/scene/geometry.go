package scene

import (
	"math"
	"slices"
)

// Point is a position or a direction.
type Point struct{ X, Y float64 }

// At returns the point x, y.
func At(x, y float64) Point { return Point{x, y} }

// Add returns p + q.
func (p Point) Add(q Point) Point { return Point{p.X + q.X, p.Y + q.Y} }

// Sub returns p - q.
func (p Point) Sub(q Point) Point { return Point{p.X - q.X, p.Y - q.Y} }

// Times returns p scaled.
func (p Point) Times(factor float64) Point { return Point{p.X * factor, p.Y * factor} }

// Length returns the distance from the origin.
func (p Point) Length() float64 { return math.Hypot(p.X, p.Y) }

// Unit returns the direction of p with length 1. That of the origin points down.
func (p Point) Unit() Point {
	if p.Length() == 0 {
		return Point{Y: 1}
	}
	return p.Times(1 / p.Length())
}

// Across returns p turned by a right angle.
func (p Point) Across() Point { return Point{-p.Y, p.X} }

// Turned returns the point with its coordinates exchanged, which turns a row into a column.
func (p Point) Turned() Point { return Point{p.Y, p.X} }

// Box is an upright rectangle.
type Box struct{ Min, Max Point }

// Around returns the box of a size with its centre at a point.
func Around(centre Point, width, height float64) Box {
	half := Point{width / 2, height / 2}
	return Box{centre.Sub(half), centre.Add(half)}
}

// Size returns the width and the height.
func (b Box) Size() Point { return b.Max.Sub(b.Min) }

// Centre returns the middle of the box.
func (b Box) Centre() Point { return b.Min.Add(b.Max).Times(0.5) }

// Grown returns the box with a margin on each side.
func (b Box) Grown(by float64) Box { return Box{b.Min.Sub(Point{by, by}), b.Max.Add(Point{by, by})} }

// Overlaps reports whether the boxes share more than an edge.
func (b Box) Overlaps(c Box) bool {
	return b.Min.X < c.Max.X && c.Min.X < b.Max.X && b.Min.Y < c.Max.Y && c.Min.Y < b.Max.Y
}

// Has reports whether p lies inside the box.
func (b Box) Has(p Point) bool { return b.Overlaps(Box{p, p}) }

// Path is a chain of cubic curves: a start, and then two control points and an end for each.
// It is closed if it ends where it starts.
type Path []Point

// Line returns the path with a straight piece to p.
func (path Path) Line(p Point) Path { return append(path, path[len(path)-1], p, p) }

// Curve returns the path with a further curve.
func (path Path) Curve(first, second, end Point) Path { return append(path, first, second, end) }

// Reversed returns the same curve, from its end to its start.
func (path Path) Reversed() Path {
	reversed := slices.Clone(path)
	slices.Reverse(reversed)
	return reversed
}

// Samples returns points along the path, a few pixels apart.
func (path Path) Samples() []Point {
	samples := []Point{path[0]}
	for i := 0; i+3 < len(path); i += 3 {
		a, b, c, d := path[i], path[i+1], path[i+2], path[i+3]
		count := min(2+int((b.Sub(a).Length()+c.Sub(b).Length()+d.Sub(c).Length())/6), 200)
		for k := 1; k <= count; k++ {
			t := float64(k) / float64(count)
			u := 1 - t
			samples = append(samples, a.Times(u*u*u).Add(b.Times(3*u*u*t)).Add(c.Times(3*u*t*t)).Add(d.Times(t*t*t)))
		}
	}
	return samples
}

// Lines returns the straight pieces through the points.
func Lines(first Point, rest ...Point) Path {
	path := Path{first}
	for _, p := range rest {
		path = path.Line(p)
	}
	return path
}

// Circle returns a circle.
func Circle(centre Point, radius float64) Path {
	return Rounded(Around(centre, 2*radius, 2*radius), radius)
}

// Rounded returns the outline of a box whose corners have a radius, which may be 0.
func Rounded(b Box, radius float64) Path {
	corners := []Point{{b.Max.X, b.Min.Y}, b.Max, {b.Min.X, b.Max.Y}, b.Min}
	if radius == 0 {
		return Lines(b.Min, corners...)
	}
	// A control point at this part of the radius from the corner gives a quarter circle.
	const near = 0.4477
	heading := Point{X: radius}
	path := Path{b.Min.Add(heading)}
	for _, corner := range corners {
		if from := corner.Sub(heading); from.Sub(path[len(path)-1]).Length() > 0.01 {
			path = path.Line(from)
		}
		turned := heading.Across()
		path, heading = path.Curve(corner.Sub(heading.Times(near)), corner.Add(turned.Times(near)), corner.Add(turned)), turned
	}
	return path
}
