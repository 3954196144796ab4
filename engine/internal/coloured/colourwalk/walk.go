// Package colourwalk looks for a counterexample by firing random bindings in step with the automaton,
// without unfolding. It is the switch colourwalk. A step costs what the tokens cost, so the walk also
// serves nets that are far too large to unfold.
//
// A run that it returns is one of the net: each step was enabled, and a cycle is checked token by token.
package colourwalk

import (
	"errors"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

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
	// Each round starts afresh, which bounds its memory.
	const roundWork = 2 * budget.Second
	for seed := uint64(0); b.Err() == nil; seed++ {
		run, err := round(b.Allow(roundWork), n, a, seed)
		if !errors.Is(err, budget.ErrSpent) {
			return run, err
		}
	}
	return nil, b.Err()
}

// round walks from the initial marking again and again, until it has a run or an error.
func round(b *budget.Budget, n *coloured.Net, a *buchi.Automaton, seed uint64) (*coloured.Run, error) {
	m := b.Meter(coloured.StepCost)
	defer m.Close()
	w := &walker{
		Product: game.NewProduct(game.New(m, n), a), rng: rand.New(rand.NewPCG(seed, 0)),
		weights: make([]float64, len(n.Transitions)), tried: make([]bool, len(n.Transitions)), seen: map[uint64]visit{},
	}
	for t := range w.Moves {
		w.Moves[t].Binder.First = w.first
	}
	if len(w.Start(nil)) == 0 && m.Err() == nil {
		return nil, ErrNoRun
	}
	// A walk three times as long comes half as often.
	for i := uint(1); m.Spend(1); i++ {
		if run := w.walk(int(32 * math.Pow(3, float64(bits.TrailingZeros(i))))); m.Err() == nil && run != nil {
			return run, nil
		}
		for len(w.Fired) > 0 && m.Err() == nil {
			w.Undo()
		}
	}
	return nil, m.Err()
}

// walker follows one state of the automaton, to steer by and to close a cycle in, and also all
// the states that the automaton could be in, so that a poor choice does not end the walk.
type walker struct {
	game.Product
	rng *rand.Rand
	style

	// whim is how readily this walk follows an edge that leads away from acceptance.
	whim         float64
	state        int
	states, next []int
	// seen holds the accepting product states since the followed state last jumped, by their hash.
	seen  map[uint64]visit
	tried []bool
	// weights say how often each transition is fired.
	weights []float64
}

type visit struct{ step, state int32 }

// style varies the walk from time to time: cycles need habits, and rare markings need lopsided weights.
type style struct {
	// habit takes the newest token and the first colour, in place of random ones.
	habit bool
	// eager first looks for a step that brings the automaton nearer to acceptance.
	eager bool
	// until is the step at which the style changes.
	until int
}

func (w *walker) restyle(steps int) {
	w.style = style{habit: w.rng.IntN(2) == 0, eager: w.rng.IntN(4) == 0, until: len(w.Fired) + steps}
	spread := [...]float64{0, 3, 40}[w.rng.IntN(3)]
	for t := range w.weights {
		w.weights[t] = math.Exp(spread * w.rng.Float64())
	}
}

func (w *walker) first(choices int, fromStore bool) int {
	if w.habit {
		return coloured.Newest(choices, fromStore)
	}
	return w.rng.IntN(choices)
}

// walk takes up to so many steps from the initial marking, and returns nil if they prove nothing.
func (w *walker) walk(steps int) *coloured.Run {
	if w.states = w.Start(w.states); len(w.states) == 0 {
		return nil
	}
	w.whim, w.until = [...]float64{0.01, 0.01, 1}[w.rng.IntN(3)], 0
	w.state, w.seen = w.favourite(w.states), map[uint64]visit{}
	for len(w.Fired) < steps && w.Meter.Err() == nil {
		if slices.ContainsFunc(w.states, func(q int) bool { return w.Automaton.States[q].Universal }) {
			return w.finish()
		}
		if w.Automaton.States[w.state].Accepting {
			if run := w.closeCycle(); run != nil {
				return run
			}
		}
		if len(w.Fired) >= w.until {
			w.restyle(8 + w.rng.IntN(steps))
		}
		switch {
		case w.eager && w.step(w.nearer) || w.step(w.onward) || w.step(w.jump):
			w.states, w.next = w.next, w.states
		case w.Dead() && w.AcceptsStutter(w.states):
			return w.Run(len(w.Fired), petri.EndDeadlock)
		default:
			return nil
		}
	}
	return nil
}

func (w *walker) closeCycle() *coloured.Run {
	key := w.Hash + game.Mix(uint64(w.state))
	if v, ok := w.seen[key]; ok && int(v.state) == w.state && w.Returned(int(v.step)) {
		return w.Run(int(v.step), petri.EndCycle)
	}
	w.seen[key] = visit{int32(len(w.Fired)), int32(w.state)}
	return nil
}

// finish looks briefly for any cycle or dead marking, when every continuation is accepted.
func (w *walker) finish() *coloured.Run {
	const closingSteps, closingWork, stepsPerStyle = 20_000, 4_000_000, 500
	open, work := len(w.Fired), w.Meter.Steps()
	w.seen, w.until = map[uint64]visit{}, 0
	for len(w.Fired) < open+closingSteps && w.Meter.Steps() < work+closingWork {
		if run := w.closeCycle(); run != nil {
			return run
		}
		if len(w.Fired) >= w.until {
			w.restyle(stepsPerStyle)
			w.habit = true
		}
		if !w.step(func() bool { return true }) {
			break
		}
	}
	if w.Dead() {
		return w.Run(len(w.Fired), petri.EndDeadlock)
	}
	return w.Run(open, petri.EndOpen)
}

// step tries a binding of each transition, in random order, and keeps the first that take accepts.
func (w *walker) step(take func() bool) bool {
	for t := range w.tried {
		w.tried[t] = w.Moves[t].Known && !w.Moves[t].Enabled
	}
	for t := w.draw(); t >= 0 && w.Meter.Spend(1+len(w.tried)/8); t = w.draw() {
		if w.tried[t] = true; !w.Choose(t) || !w.Fire(t, w.Moves[t].Witness) {
			continue
		}
		if take() {
			return true
		}
		w.Undo()
	}
	return false
}

// draw returns a transition that was not tried, by weight, or -1.
func (w *walker) draw() int {
	sum, drawn := 0.0, -1
	for t, tried := range w.tried {
		if !tried {
			sum += w.weights[t]
		}
	}
	left := sum * w.rng.Float64()
	for t := 0; t < len(w.tried) && left >= 0; t++ {
		if !w.tried[t] {
			left, drawn = left-w.weights[t], t
		}
	}
	return drawn
}

func (w *walker) nearer() bool { return w.follow(max(w.Automaton.States[w.state].Distance-1, 0)) }

func (w *walker) onward() bool { return w.follow(math.MaxInt) }

// follow moves the followed state along an edge, if the one that it favours ends within the distance.
func (w *walker) follow(within int) bool {
	values := w.Values(w.Automaton.Propositions)
	if w.next = w.Image(w.next, []int{w.state}, values); len(w.next) == 0 {
		return false
	}
	to := w.favourite(w.next)
	if w.Automaton.States[to].Distance > within {
		return false
	}
	w.state, w.next = to, w.Image(w.next, w.states, values)
	return true
}

// jump goes on from any state that the automaton could be in.
func (w *walker) jump() bool {
	if w.next = w.Image(w.next, w.states, w.Values(w.Automaton.Propositions)); len(w.next) == 0 {
		return false
	}
	if w.state = w.favourite(w.next); len(w.seen) > 0 {
		w.seen = map[uint64]visit{}
	}
	return true
}

// favourite returns one of the states, mostly the nearest to acceptance.
func (w *walker) favourite(states []int) int {
	chosen, best := states[0], math.Inf(1)
	for _, q := range states {
		if score := float64(w.Automaton.States[q].Distance) + w.whim*w.rng.ExpFloat64(); score < best {
			chosen, best = q, score
		}
	}
	return chosen
}
