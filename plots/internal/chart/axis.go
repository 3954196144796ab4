package chart

import (
	"errors"
	"math"
)

// Axis maps values to places along one side of a frame.
type Axis struct {
	Label string
	Log   bool
	// Whole says that the values are whole numbers, so no tick falls between two.
	Whole bool
	// Tight starts the axis at its least value, not at zero or a round number.
	Tight  bool
	Limits Limits

	// least is the least positive value, and most the greatest finite one.
	least, most float64
	hasZero     bool
	// limitLane is the label of the lane for +Inf after the axis, if it has one.
	limitLane string

	// low and high are the ends that fit chooses. They are exponents of ten on a log axis.
	low, high float64
}

// Limits are the ends of an axis. One that is nil follows the values.
type Limits struct{ Low, High *float64 }

// NewAxis returns a log axis that shows all the values, none of which is negative, and reaches up to reach.
// Zeros get a lane at its start, and +Inf gets one at its end with the label limit.
func NewAxis(values []float64, reach float64, limit string) Axis {
	a := Axis{Log: true, least: math.Inf(1), most: reach}
	for _, v := range values {
		switch {
		case math.IsInf(v, 1):
			a.limitLane = limit
		case v > 0:
			a.least, a.most = min(a.least, v), max(a.most, v)
		default:
			a.hasZero = true
		}
	}
	return a
}

// CountAxis returns a linear axis from zero to most.
func CountAxis(label string, most int) Axis {
	return Axis{Label: label, Whole: true, least: 1, most: float64(max(1, most))}
}

// Shows reports whether a value lies within the limits. The lane for +Inf is always there.
func (a *Axis) Shows(v float64) bool {
	low, high := a.Limits.Low, a.Limits.High
	return math.IsInf(v, 1) || (low == nil || v >= *low) && (high == nil || v <= *high)
}

func (a *Axis) zeroLane() bool { return a.Log && a.hasZero && a.Limits.Low == nil }

// position returns a value in the units of low and high.
func (a *Axis) position(v float64) float64 {
	if a.Log {
		// Rounding makes it exact at the powers of ten.
		return math.Round(math.Log10(v)*1e9) / 1e9
	}
	return v
}

// fit chooses the ends.
func (a *Axis) fit() error {
	if a.Log {
		a.fitLog()
	} else {
		a.fitLinear()
	}
	low, high := a.Limits.Low, a.Limits.High
	if a.Log && (low != nil && *low <= 0 || high != nil && *high <= 0) {
		return errors.New("a log axis has no 0 and nothing below it: give limits above 0, or add log=off")
	}
	if low != nil {
		a.low = a.position(*low)
	}
	if high != nil {
		a.high = a.position(*high)
	}
	switch {
	case a.high-a.low > 1e-6*max(math.Abs(a.low), math.Abs(a.high)):
	case low != nil && high != nil:
		return errors.New("the limits of an axis are too close to each other")
	case high != nil:
		a.low = a.high - max(1, math.Abs(a.high)/4)
	default:
		a.high = a.low + max(1, math.Abs(a.low)/4)
	}
	return nil
}

// fitLog takes in at least two powers of ten, unless the axis is tight.
func (a *Axis) fitLog() {
	most := a.most
	if most <= 0 {
		most = 10
	}
	a.low, a.high = a.position(min(a.least, most)), a.position(most)
	if a.Tight {
		return
	}
	least := a.low
	a.low = math.Floor(a.low)
	if half := a.low + math.Log10(5); half <= least && a.high >= a.low+3 {
		// Most of the first decade would be empty.
		a.low = half
	}
	switch {
	case a.limitLane != "":
		// The lane's label may crowd out that of the highest power.
		a.low = min(a.low, math.Floor(a.high)-2)
	case a.low == a.high:
		a.low, a.high = a.low-1, a.high+1
	default:
		a.high = max(a.high, a.low+1)
	}
}

func (a *Axis) fitLinear() {
	a.low, a.high = 0, a.most
	if a.Tight && !a.hasZero {
		a.low = min(a.least, a.most)
	}
}

// Distances, in ems.
const (
	laneWidth = 1.1
	// inset keeps the markers of the least and the greatest value inside the frame.
	inset = 0.5
	// zeroGap leaves room between the labels of zero and of the lowest power.
	zeroGap = 0.6
)

// scale is an axis laid along a stretch of the picture.
type scale struct {
	*Axis
	// The frame runs from start to end, and the part without the lanes from innerStart to innerEnd.
	start, end, innerStart, innerEnd float64
	// origin is where the axis's low end is drawn.
	origin float64
	em     float64
}

func (a *Axis) scale(start, end, em float64) scale {
	s := scale{Axis: a, start: start, end: end, innerStart: start, innerEnd: end, origin: start + inset*em, em: em}
	if a.zeroLane() {
		s.innerStart += laneWidth * em
		s.origin += (laneWidth + zeroGap) * em
	}
	if a.limitLane != "" {
		s.innerEnd -= laneWidth * em
	}
	return s
}

// place returns where a value is drawn. That is outside the frame for one beyond the limits.
func (s *scale) place(v float64) float64 {
	switch {
	case math.IsInf(v, 1):
		return (s.innerEnd + s.end) / 2
	case v > 0 || !s.Log:
		return s.along(s.position(v))
	case s.Limits.Low != nil:
		return s.along(s.low - farOut)
	}
	return (s.start + s.innerStart) / 2
}

// farOut is how many lengths of the axis a place may lie outside it, which keeps every coordinate finite.
const farOut = 1e6

func (s *scale) along(position float64) float64 {
	share := (position - s.low) / (s.high - s.low)
	return s.origin + max(-farOut, min(share, farOut))*s.length()
}

// length is the distance between the ends.
func (s *scale) length() float64 { return s.innerEnd - inset*s.em - s.origin }

// valueAt undoes place, between the lanes.
func (s *scale) valueAt(place float64) float64 {
	position := s.low + (place-s.origin)/s.length()*(s.high-s.low)
	if s.Log {
		return math.Pow(10, position)
	}
	return position
}
