// Package colourwalk looks for a counterexample by firing random bindings in step with the automaton,
// without unfolding. It is the switch colourwalk. A step costs what the tokens cost, so the walk also
// serves nets that are far too large to unfold.
//
// A run that it returns is one of the net: each step was enabled, and a cycle is checked token by token.
package colourwalk

import (
	"errors"
	"math"
	"math/rand/v2"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/internal/coloured/game"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/petri"
)

// ErrNoRun tells that no walk can succeed, as the automaton rejects the initial marking.
var ErrNoRun = errors.New("the automaton accepts no run of the net")

// Find looks for a run that the automaton accepts, until it has one or the budget ends.
// The propositions are about coloured nodes.
func Find(b *budget.Budget, n *coloured.Net, a *buchi.Automaton) (*coloured.Run, error) {
	return find(b, n, a, 2*budget.Second)
}

func find(b *budget.Budget, n *coloured.Net, a *buchi.Automaton, roundWork budget.Work) (*coloured.Run, error) {
	var past record
	for seed := uint64(0); ; seed++ {
		heldByOthers := b.Used()
		run, err := round(b, n, a, &past, seed, roundWork)
		if errors.Is(err, budget.ErrMemory) && heldByOthers+b.Used() > 0 {
			// The memory may come back, as when an unfolding fails, so the walk gives up its turn and tries again.
			err = b.Spend(10 * budget.Millisecond)
		}
		if run != nil || err != nil {
			return run, err
		}
	}
}

// round walks from the initial marking again and again, for so much work. The game keeps every colour
// that it has met, so each round starts a new one, and ends early if the memory runs out.
func round(b *budget.Budget, n *coloured.Net, a *buchi.Automaton, past *record, seed uint64, work budget.Work) (*coloured.Run, error) {
	m := b.Meter(coloured.StepCost)
	defer m.Close()
	w := &walker{
		meter: m, tracker: buchi.NewTracker(m, a), rng: b.Rand(seed, 0),
		weights: make([]float64, len(n.Transitions)), tried: make([]bool, len(n.Transitions)), restsUntil: make([]int, len(n.Transitions)),
	}
	w.game = game.New(m, n, w.first)
	initial := w.tracker.Start(nil, w.values())
	if m.Err() != nil {
		return nil, m.Err()
	}
	if len(initial) == 0 {
		return nil, ErrNoRun
	}
	return w.repeat(initial, past, m.Steps()+int64(work/coloured.StepCost))
}

// walker follows one state of the automaton, to steer by and to close a cycle in, and also all
// the states that the automaton could be in, so that a poor choice does not end the walk.
type walker struct {
	meter   *budget.Meter
	game    *game.Game
	tracker *buchi.Tracker
	rng     *rand.Rand
	policy

	// noise is how readily this walk follows an edge that leads away from acceptance.
	noise        float64
	state        int
	states, next buchi.States
	// seen holds the step of each accepting product state since the followed state last jumped.
	seen  map[productState]int
	tried []bool
	// weights say how often each transition is fired.
	weights []float64
	// restsUntil has, for each transition, the step before which it is tried only if no other will do.
	restsUntil []int
}

// productState is the hash of a marking, and a state of the automaton.
type productState struct {
	marking uint64
	state   int
}

func (w *walker) values() uint64 { return w.game.Values(w.tracker.Propositions) }

// walk takes up to so many steps from the initial marking, and returns nil if they prove nothing.
// Bursts may add the spare steps to those.
func (w *walker) walk(initial buchi.States, steps, spare int) *coloured.Run {
	w.states = append(w.states[:0], initial...)
	clear(w.restsUntil)
	w.noise, w.until = [...]float64{0.01, 0.01, 1}[w.rng.IntN(3)], 0
	w.state, w.seen = w.nearest(w.states), map[productState]int{}
	for w.game.Steps() < steps && w.meter.Err() == nil {
		if w.tracker.Universal(w.states) {
			return w.finish()
		}
		if w.tracker.States[w.state].Accepting {
			if run := w.closeCycle(); run != nil {
				return run
			}
		}
		if w.game.Steps() >= w.until {
			w.changePolicy(8 + w.rng.IntN(steps))
		}
		switch {
		case w.bursts && spare > 0 && w.game.Steps() > 0 && w.try(w.game.Last(), w.onward):
			w.states, w.next = w.next, w.states
			spare, steps, w.until = spare-1, steps+1, w.until+1
		case w.greedy && w.stepAmong(false, w.nearer) || w.step(w.onward) || w.step(w.jump):
			w.states, w.next = w.next, w.states
		case w.game.Dead() && w.tracker.AcceptsCycle(w.states, []uint64{w.values()}):
			return w.game.Run(w.game.Steps(), petri.EndDeadlock)
		default:
			return nil
		}
	}
	return nil
}

// closeCycle returns the run so far if it has been in the present product state before.
func (w *walker) closeCycle() *coloured.Run {
	w.meter.Spend(8)
	here := productState{w.game.Hash, w.state}
	if step, ok := w.seen[here]; ok && w.game.Returned(step) {
		return w.game.Run(step, petri.EndCycle)
	}
	w.seen[here] = w.game.Steps()
	return nil
}

// finish looks briefly for any cycle or dead marking, when every continuation is accepted.
func (w *walker) finish() *coloured.Run {
	const closingSteps, closingWork, stepsPerPolicy = 20_000, 4_000_000, 500
	open, work := w.game.Steps(), w.meter.Steps()
	w.seen, w.until = map[productState]int{}, 0
	for w.game.Steps() < open+closingSteps && w.meter.Steps() < work+closingWork {
		if run := w.closeCycle(); run != nil {
			return run
		}
		if w.game.Steps() >= w.until {
			w.changePolicy(stepsPerPolicy)
			w.newestFirst = true
		}
		if !w.step(func() bool { return true }) {
			break
		}
	}
	if w.game.Dead() {
		return w.game.Run(w.game.Steps(), petri.EndDeadlock)
	}
	return w.game.Run(open, petri.EndOpen)
}

// step tries a binding of each transition, in random order, and keeps the first that take accepts.
func (w *walker) step(take func() bool) bool {
	return w.stepAmong(false, take) || w.stepAmong(true, take)
}

// stepAmong is step for the transitions that rest, or for the others.
func (w *walker) stepAmong(resting bool, take func() bool) bool {
	w.meter.Spend(len(w.tried) / 4)
	for t := range w.tried {
		w.tried[t] = w.game.Steps() < w.restsUntil[t] != resting || w.game.KnownDisabled(t)
	}
	for t := w.draw(); t >= 0 && w.meter.Spend(3+len(w.tried)/4); t = w.draw() {
		w.tried[t] = true
		if w.try(t, take) {
			return true
		}
	}
	return false
}

// try fires a binding of t, and keeps the step if take accepts it.
func (w *walker) try(t int, take func() bool) bool {
	if !w.choose(t) || !w.game.Fire(t, w.game.Binding(t)) {
		return false
	}
	if take() {
		return true
	}
	w.game.Undo()
	return false
}

// choose searches for a binding. Among many tokens that can take as long as thousands of steps, and would do so again
// after each one. So the transition then rests for as many steps as make up for the search.
func (w *walker) choose(t int) bool {
	const searchPerStep = 128
	before := w.meter.Steps()
	enabled := w.game.Choose(t)
	w.restsUntil[t] = w.game.Steps() + int((w.meter.Steps()-before)/searchPerStep)
	return enabled
}

func (w *walker) nearer() bool { return w.follow(max(w.tracker.States[w.state].Distance-1, 0)) }

func (w *walker) onward() bool { return w.follow(math.MaxInt) }

// follow moves the followed state along an edge, if the one that it picks ends within that distance of acceptance.
func (w *walker) follow(within int) bool {
	values := w.values()
	w.next = w.tracker.Step(w.next, buchi.States{w.state}, values)
	if len(w.next) == 0 {
		return false
	}
	to := w.nearest(w.next)
	if w.tracker.States[to].Distance > within {
		return false
	}
	w.state, w.next = to, w.tracker.Step(w.next, w.states, values)
	return true
}

// jump goes on from any state that the automaton could be in.
func (w *walker) jump() bool {
	w.next = w.tracker.Step(w.next, w.states, w.values())
	if len(w.next) == 0 {
		return false
	}
	w.state = w.nearest(w.next)
	if len(w.seen) > 0 {
		w.seen = map[productState]int{}
	}
	return true
}
