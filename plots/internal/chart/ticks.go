package chart

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// tick is a mark on an axis. A major one has a grid line, and a label where there is room.
type tick struct {
	at    float64
	major bool
	label power
}

func withMinus(number string) string { return strings.Replace(number, "-", "−", 1) }

func decade(exponent float64) power { return power{"10", withMinus(strconv.Itoa(int(exponent)))} }

// decimal writes a number out, or as a multiple of a power of ten.
func decimal(v float64, scientific bool) power {
	// Twelve digits hide the error of a multiple of 0.1.
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'e', 11, 64), 64)
	if v == 0 {
		return power{base: "0"}
	}
	if !scientific {
		return power{base: withMinus(strconv.FormatFloat(v, 'f', -1, 64))}
	}
	mantissa, written, _ := strings.Cut(strconv.FormatFloat(v, 'e', -1, 64), "e")
	exponent, _ := strconv.Atoi(written)
	return power{withMinus(mantissa) + "×10", withMinus(strconv.Itoa(exponent))}
}

// widestLabel tries the axis at a length at which it has all its labels.
func (a *Axis) widestLabel(em float64) float64 {
	s := a.scale(0, 1000*em, em)
	widest := 0.0
	for _, t := range s.ticks(func(power) float64 { return em }) {
		widest = max(widest, t.label.width(em))
	}
	return widest
}

// ticks returns the marks, where extent says how much of the axis a label takes.
func (s *scale) ticks(extent func(power) float64) []tick {
	var lanes, ticks []tick
	if s.zeroLane() {
		lanes = append(lanes, tick{at: s.place(0), label: power{base: "0"}})
	}
	if s.limitLane != "" {
		lanes = append(lanes, tick{at: s.place(math.Inf(1)), label: power{base: s.limitLane}})
	}
	if s.Log && math.Floor(s.high) > math.Ceil(s.low) {
		ticks = s.decadeTicks(extent)
	} else {
		ticks = s.roundTicks(extent)
	}
	for i, t := range ticks {
		for _, lane := range lanes {
			if math.Abs(lane.at-t.at) < (extent(lane.label)+extent(t.label))/2+0.4*s.em {
				ticks[i].label = power{}
			}
		}
	}
	return append(lanes, ticks...)
}

// decadeTicks labels powers of ten, and marks their multiples where there is room.
func (s *scale) decadeTicks(extent func(power) float64) []tick {
	unit, first := s.length()/(s.high-s.low), math.Ceil(s.low)
	step := math.Ceil((max(extent(decade(first)), extent(decade(s.high))) + 0.5*s.em) / unit)
	var ticks []tick
	for e := math.Floor(s.low); e <= s.high; e++ {
		if e >= first && math.Mod(e-first, step) == 0 {
			ticks = append(ticks, tick{at: s.along(e), major: true, label: decade(e)})
		} else if e >= first && unit > 0.3*s.em {
			ticks = append(ticks, tick{at: s.along(e)})
		}
		for digit := 2.0; digit < 10 && unit > 2.2*s.em; digit++ {
			if position := e + math.Log10(digit); s.low <= position+1e-9 && position-1e-9 <= s.high {
				ticks = append(ticks, tick{at: s.along(position)})
			}
		}
	}
	return ticks
}

// roundTicks takes the closest round numbers whose labels have room. They are evenly spaced,
// but for a log axis that is long enough to show 1, 2 and 5 times a power of ten.
func (s *scale) roundTicks(extent func(power) float64) []tick {
	const mostSteps = 12
	low, high := s.low, s.high
	if s.Log {
		low, high = math.Pow(10, low), math.Pow(10, high)
	}
	size := max(math.Abs(low), math.Abs(high))
	labelled := func(values []float64) (ticks []tick, haveRoom bool) {
		haveRoom = true
		for _, v := range values {
			t := tick{at: s.place(v), major: true, label: decimal(v, size >= 1e6 || size < 1e-3)}
			if last := len(ticks) - 1; last >= 0 && t.at-ticks[last].at < (extent(t.label)+extent(ticks[last].label))/2+0.7*s.em {
				haveRoom = false
			}
			ticks = append(ticks, t)
		}
		return ticks, haveRoom
	}
	const slack = 1e-8
	if s.Log {
		base := math.Pow(10, math.Floor(s.low))
		values := slices.DeleteFunc([]float64{base, 2 * base, 5 * base, 10 * base, 20 * base, 50 * base}, func(v float64) bool {
			return v < low*(1-slack) || v > high*(1+slack)
		})
		if ticks, haveRoom := labelled(values); haveRoom && len(ticks) >= 3 {
			return ticks
		}
	}
	step := math.Pow(10, math.Floor(math.Log10((high-low)/mostSteps)))
	if s.Whole {
		step = max(step, 1)
	}
	if !(step > 0) {
		return nil
	}
	for i := 0; ; i++ {
		var values []float64
		for k := math.Ceil(low/step - slack); k <= high/step+slack; k++ {
			if k > 0 || !s.Log {
				values = append(values, k*step)
			}
		}
		if ticks, haveRoom := labelled(values); haveRoom && len(ticks) <= mostSteps+1 {
			return ticks
		}
		step *= [...]float64{2, 2.5, 2}[i%3]
	}
}
