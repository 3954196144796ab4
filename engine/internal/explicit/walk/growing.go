// On an unbounded net, a counterexample may never come back to a marking. So a walk can also try, as its cycle,
// the last steps that add tokens and take none. Its judge reads them as if they repeated, and a replay has the last word.

package walk

import (
	"enpac/engine/internal/explicit/pump"
	"enpac/engine/petri"
)

// growth is a walker's search for growing cycles.
type growth struct {
	Search
	scanner *pump.Scanner
	// judging is the part of the meter's steps that went into cycles that were no counterexamples.
	judging int64
}

// newGrowth returns nil unless the search wants growing runs.
func (s Search) newGrowth(w *walker) *growth {
	if s.Grow == nil {
		return nil
	}
	return &growth{Search: s, scanner: pump.NewScanner(w.meter, len(s.Net.Places), s.Rules)}
}

// growingRun returns a growing run whose cycle ends the walk so far, and takes in its last accepting step, or nil.
func (w *walker) growingRun(lastAccepting int) *petri.Run {
	g := w.growth
	if g == nil || lastAccepting < 0 {
		return nil
	}
	for start := range g.scanner.Starts(w.trace) {
		before := w.meter.Steps()
		if start >= lastAccepting || 2*g.judging > before {
			continue
		}
		if w.judge.violatesLoop(len(w.trace) - start) {
			guess := w.run(start, petri.EndGrowing)
			if run, violates := g.Grow(guess.Prefix, guess.Cycle); violates {
				return &run
			}
			g.judging += replaySteps(g.Net, len(w.prefix)+len(w.trace))
		}
		g.judging += w.meter.Steps() - before
	}
	return nil
}
