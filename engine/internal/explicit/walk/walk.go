// One walk fires transitions until its judge finds a violation or it has its length. It remembers some markings
// by their hashes, and when one recurs it asks the judge about the lasso.

package walk

import (
	"math/bits"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/tokengame"
	"enpac/engine/petri"
)

type walker struct {
	meter *budget.Meter
	game  *tokengame.Game
	judge judge
	chooser
	// service is nil without fairness.
	service *service
	// pilot is nil unless the walk follows plans.
	pilot *pilot
	// growth is nil unless growing runs are wanted.
	growth *growth
	// transient marks the transitions that no cycle can fire. It is made for the first dive.
	transient []bool

	// All walks start in the marking start, to which prefix leads.
	prefix []int
	start  petri.Marking
	// trace is the walk so far. held is the length of the longest one, whose memory the meter has been told of.
	trace []int32
	held  int
	// most is the length that the memory allows.
	most int
	// recent remembers, by hash, the step at which some markings of walk number were seen.
	recent []sighting
	number uint32
	// anchor is the marking at the last power of two. It catches the cycles that are too long for recent (Brent's method).
	anchor sighting
}

type sighting struct {
	hash       uint64
	walk, step uint32
}

func newWalker(g *tokengame.Game, j judge, prefix []int, seed uint64) *walker {
	g.Meter.Hold(8 * len(g.Marking))
	return &walker{meter: g.Meter, game: g, judge: j, chooser: newChooser(g, g.Meter.Budget().Rand(0, seed)),
		prefix: prefix, start: slices.Clone(g.Marking)}
}

func (w *walker) restart(length int) {
	const mostSightings, sightingBytes = 1 << 14, 16
	if size := min(1<<bits.Len(uint(2*length)), mostSightings); len(w.recent) < size {
		w.meter.Hold(sightingBytes * (size - len(w.recent)))
		w.recent = make([]sighting, size)
	}
	w.meter.Spend(48)
	w.game.MoveTo(w.start)
	w.number++
	w.trace, w.anchor = w.trace[:0], sighting{}
	w.drawPolicy(w.service != nil)
	w.judge.restart(length, w.rng)
}

// walk takes up to length steps, and returns a run that the judge takes for a violation, or nil.
func (w *walker) walk(length int) *petri.Run {
	const mostRepeats = 4096
	w.restart(length)
	// A cycle is worth judging if the walk was at acceptance in it, as long as judging does not outweigh walking.
	lastAccepting, began, judging := -1, w.meter.Steps(), int64(0)
	// repeats counts the markings in a row that the walk has seen before. Too many mean that it is caught.
	repeats := 0
	for step := 0; ; step++ {
		if w.pilot != nil && w.pilot.retreated {
			// The sightings may be of steps that were taken back.
			w.pilot.retreated, step, lastAccepting = false, len(w.trace), -1
			w.number++
		}
		if len(w.game.Enabled) == 0 {
			return w.stopDead()
		}
		if w.judge.distance() == 0 {
			lastAccepting = step
		}
		if start, recurs := w.sight(step); recurs {
			repeats++
			before := w.meter.Steps()
			if start < lastAccepting && 2*judging <= before-began && (w.pilot != nil || w.policy.wantsCycle(start, step)) {
				if w.judge.violatesLoop(step-start) && (w.service == nil || w.service.isFair(w.trace[start:])) {
					return w.run(start, petri.EndCycle)
				}
				judging += w.meter.Steps() - before
			}
		} else {
			repeats = 0
		}
		if run := w.growingRun(lastAccepting); run != nil {
			return run
		}
		last := w.length() >= length || repeats > min(mostRepeats, 32+step/2)
		switch w.judge.prefix(last) {
		case violated:
			return w.run(step, petri.EndOpen)
		case satisfied:
			return nil
		case undecided:
			if last || !w.advance() {
				return nil
			}
		}
	}
}

// length is that of the walk so far. A pilot's steps count for little, as a plan is of use only if it is followed to its end.
func (w *walker) length() int {
	const stepsPerUnit = 4096
	if w.pilot == nil || len(w.trace) >= w.most {
		return len(w.trace)
	}
	return max(len(w.trace)-w.pilot.credit, len(w.trace)/stepsPerUnit)
}

// stopDead judges the walk, which has come to a dead marking. That repeats, without a step.
func (w *walker) stopDead() *petri.Run {
	w.game.MoveTo(w.game.Marking)
	if _, viable := w.judge.rate(false); viable {
		w.judge.keep()
		if w.judge.violatesLoop(1) {
			return w.run(len(w.trace), petri.EndDeadlock)
		}
	}
	return nil
}

// sight remembers the marking, and returns the step at which the walk has seen it before, if it knows of one.
func (w *walker) sight(step int) (earlier int, recurs bool) {
	here := sighting{w.game.Hash, w.number, uint32(step)}
	same := func(s sighting) bool { return s.hash == here.hash && s.walk == here.walk }
	slot := &w.recent[here.hash>>32&uint64(len(w.recent)-1)]
	if !same(*slot) && same(w.anchor) {
		*slot = w.anchor
	}
	earlier, recurs = int(slot.step), same(*slot)
	if p := w.pilot; p != nil && p.atHome() && p.homeStep < step {
		return p.homeStep, true
	}
	if !recurs || !w.policy.longCycles() {
		*slot = here
	}
	if step&(step-1) == 0 {
		w.anchor = here
	}
	return earlier, recurs
}

// advance fires some transitions on trial and keeps the best. It reports false if none is viable, or the budget has ended.
func (w *walker) advance() bool {
	const triesWhenBlocked = 32
	if w.pilot != nil {
		if t := w.pilot.step(); t >= 0 {
			return w.keep(t)
		}
	}
	g, distance := w.game, w.judge.distance()
	tries, mostTries := min(w.policy.tries, 2*len(g.Enabled)), min(triesWhenBlocked, 4*len(g.Enabled))
	best, bestRating := int32(-1), rating{}
	for try := 0; (try < tries || best < 0 && try < mostTries) && w.meter.Spend(16); try++ {
		t := w.pick(try, distance == 0)
		if !g.Fire(t) {
			continue
		}
		r, viable := w.judge.rate(w.policy.greedy)
		if viable && (r.edges < distance || r == rating{edges: distance} || tries == 1) {
			return w.keep(t)
		}
		if viable && (best < 0 || r.better(bestRating)) {
			best, bestRating = t, r
		}
		g.Undo()
	}
	if best < 0 || !g.Fire(best) {
		return false
	}
	w.judge.rate(false)
	return w.keep(best)
}

func (w *walker) keep(t int32) bool {
	// A step is in the trace and in the judge, and both lists have spare room.
	const stepBytes = 24
	w.trace = append(w.trace, t)
	if len(w.trace) > w.held {
		w.held++
		w.meter.Hold(stepBytes)
	}
	w.judge.keep()
	w.count(t)
	return w.meter.Err() == nil
}

// run returns the walk as a run whose cycle, if it has one, begins at that step.
func (w *walker) run(loop int, end petri.End) *petri.Run {
	steps := slices.Grow(slices.Clone(w.prefix), len(w.trace))
	for _, t := range w.trace {
		steps = append(steps, int(t))
	}
	loop += len(w.prefix)
	return &petri.Run{Prefix: steps[:loop:loop], Cycle: steps[loop:], End: end}
}
