package search

// A gauge tells the portfolio how near the end of a complete search seems, so that a search that will end soon gets most of the work.
//
// It watches the backlog, which is 0 at the end. Breadth first, that is the logarithm of the states found over the states expanded.
// Depth first, it is the least depth to which the path has lately returned. In a finite state space either tends to fall by a like amount
// each time that the work doubles, and in a vast one it stays level. So a line through two readings, over the logarithm of the work,
// says at which work the backlog will be gone. A wrong guess costs only time.

import (
	"math"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/arena"
)

const (
	// levelBacklog is what one level of a depth-first path adds to the backlog.
	levelBacklog = 0.25
	// The backlog tends to fall faster towards the end, so only this part of the line's length is believed.
	believed = 0.55
	// A search that seems to have done less than the part faint is hopeless, if its backlog is at least wideBacklog and all breadth first.
	// A narrow search or a depth-first one may end without a sign.
	faint, wideBacklog = 1e-4, 0.1
	// The lines go back over one, two and three times so many readings, so that a plateau does not hide a fall.
	lineReadings = 8
	// A backlog that swings has fallen only if it is below its earlier lows, which are taken over so many readings.
	lowReadings = 4
)

// gauge belongs to a search's first worker. The others have none, which does nothing.
type gauge struct {
	meter *budget.Meter
	// due is the meter's count at the next reading, and leastDepth that of the path since the last.
	due        int64
	leastDepth int
	readings   []reading
}

// reading has the two parts of the backlog.
type reading struct{ logWork, breadth, depth float64 }

func newGauge(m *budget.Meter, worker int) *gauge {
	if worker > 0 {
		return nil
	}
	return &gauge{meter: m}
}

// note takes the index in the queue of the state that is being expanded, the index of the next one to be found, and the depth of the path.
func (g *gauge) note(expanding, next uint32, depth int) {
	if g == nil {
		return
	}
	g.leastDepth = min(g.leastDepth, depth)
	work := g.meter.Steps()
	if work < g.due {
		return
	}
	foundPerExpanded := float64(max(next, expanding+1)-arena.First) / float64(expanding+1-arena.First)
	g.readings = append(g.readings, reading{math.Log1p(float64(work)), math.Log(foundPerExpanded), levelBacklog * float64(g.leastDepth)})
	if len(g.readings) > lineReadings {
		g.meter.Budget().Promise(g.promise())
	}
	g.due, g.leastDepth = work+work/8+int64(100*budget.Microsecond), depth
}

// promise returns the part of the search that seems done, by the line that falls soonest, or 0 if the search is hopeless.
func (g *gauge) promise() float64 {
	last := len(g.readings) - 1
	now, part := g.readings[last], 0.0
	backlog := now.breadth + g.lows(last).depth
	for back := lineReadings; back <= min(last, 3*lineReadings); back += lineReadings {
		then := g.lows(last - back)
		if fall := then.breadth + then.depth - backlog; fall > 0 {
			logWorkLeft := (now.logWork - then.logWork) * backlog / fall
			part = max(part, math.Exp(-believed*logWorkLeft))
		}
	}
	if part < faint && now.breadth >= wideBacklog && now.depth == 0 {
		return 0
	}
	return max(part, faint)
}

// lows returns a reading with the least breadth and depth of those just before it.
func (g *gauge) lows(at int) reading {
	low := g.readings[at]
	for _, r := range g.readings[max(at+1-lowReadings, 0):at] {
		low.breadth, low.depth = min(low.breadth, r.breadth), min(low.depth, r.depth)
	}
	return low
}
