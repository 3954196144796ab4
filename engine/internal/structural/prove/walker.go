package prove

import (
	"math/rand/v2"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// walker fires random transitions. What it sees can happen, so no time is spent on disproving it.
type walker struct {
	*model
	random  *rand.Rand
	marking petri.Marking
	// failing counts the guards of each transition that do not hold.
	failing []int32
	// enabled lists the enabled transitions, and index has their places in that list.
	enabled, index []int32
	// fires marks the transitions that have fired.
	fires []bool
	steps int
}

// restarted is passed to a visitor in place of a transition when the marking is the initial one.
const restarted = -1

func newWalker(m *model) *walker {
	transitions := len(m.rules)
	return &walker{
		model: m, random: rand.New(rand.NewPCG(1, 2)),
		failing: make([]int32, transitions), index: make([]int32, transitions), fires: make([]bool, transitions),
	}
}

// walk calls visit after each firing and each restart, until it returns false or the work is done.
func (w *walker) walk(b *budget.Budget, work int, visit func(transition int) bool) {
	limit := w.steps + work
	for length := 32; w.steps < limit; length += length / 2 {
		w.restart()
		if !visit(restarted) {
			return
		}
		// Half of the walks repeat a transition while they can, which moves heaps of tokens.
		repeat, t := w.random.IntN(2) == 0, restarted
		for n := 0; n < length && len(w.enabled) > 0 && w.steps < limit; n++ {
			if !repeat || t == restarted || w.failing[t] > 0 || w.random.IntN(16) == 0 {
				t = int(w.enabled[w.random.IntN(len(w.enabled))])
			}
			if n%64 == 0 && b.Poll() != nil || !w.fire(t) || !visit(t) {
				return
			}
		}
		length = min(length, work)
	}
}

func (w *walker) restart() {
	w.marking, w.enabled = w.net.InitialMarking(), w.enabled[:0]
	w.steps += w.size + 10
	for t := range w.rules {
		w.failing[t] = 0
		for _, g := range w.rules[t].Guards {
			if tokens := w.marking[g.Place]; tokens < g.Min || tokens > g.Max {
				w.failing[t]++
			}
		}
		if w.failing[t] == 0 {
			w.enable(t)
		}
	}
}

func (w *walker) enable(t int) {
	w.index[t], w.enabled = int32(len(w.enabled)), append(w.enabled, int32(t))
}

func (w *walker) disable(t int) {
	last := w.enabled[len(w.enabled)-1]
	w.enabled[w.index[t]], w.index[last] = last, w.index[t]
	w.enabled = w.enabled[:len(w.enabled)-1]
}

// fire reports false if a place would overflow.
func (w *walker) fire(t int) bool {
	w.fires[t] = true
	w.steps += 10
	for _, e := range w.rules[t].Effects {
		before, after := w.marking[e.Place], e.Delta
		if !e.Reset {
			after += before
		}
		if after < 0 {
			return false
		}
		w.marking[e.Place] = after
		w.steps += len(w.guards[e.Place]) + 2
		for _, g := range w.guards[e.Place] {
			held, holds := before >= g.min && before <= g.max, after >= g.min && after <= g.max
			if held && !holds {
				if w.failing[g.transition]++; w.failing[g.transition] == 1 {
					w.disable(g.transition)
				}
			} else if holds && !held {
				if w.failing[g.transition]--; w.failing[g.transition] == 0 {
					w.enable(g.transition)
				}
			}
		}
	}
	return true
}

func (w *walker) holds(f *ltl.Formula) bool { return evaluate(f, w.atomHolds) }

func (w *walker) atomHolds(a *ltl.Atom) bool {
	w.steps += len(a.Terms) + len(a.Transitions)/4 + 4
	switch a.Kind {
	case ltl.Fireable:
		return slices.ContainsFunc(a.Transitions, func(t int) bool { return w.failing[t] == 0 })
	case ltl.Deadlock:
		return len(w.enabled) == 0
	}
	return a.Holds(w.rules, w.marking)
}
