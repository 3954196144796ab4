// A run of the quotient says which classes of colours each step takes. Lifting plays it on the coloured
// net, with any tokens of those classes. One turn of a cycle may permute the colours, so the cycle is
// repeated until the marking repeats too, or for a growing run until it covers an earlier one.

package quotient

import (
	"errors"
	"fmt"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/internal/coloured/game"
	"enpac/engine/petri"
)

// Lift returns a run of the coloured net with the same coloured transitions as a run of the quotient.
// If the colours of a cycle will not repeat, the error wraps budget.ErrSize.
func (q *Quotient) Lift(b *budget.Budget, run petri.Run) (*coloured.Run, error) {
	const mostSteps = 4_000_000
	m := b.Meter(coloured.StepCost)
	defer m.Close()
	g := game.New(m, q.classes.net, nil)
	l := lifter{Quotient: q, meter: m, game: g, steps: map[int]step{}}
	l.follow(run.Prefix)
	prefix, seen := len(run.Prefix), map[uint64]int{}
	for run.End == petri.EndCycle && m.Spend(8) {
		seen[g.Hash] = g.Steps()
		l.follow(run.Cycle)
		if start, ok := seen[g.Hash]; ok && g.Returned(start) {
			prefix = start
			break
		}
		if g.Steps() > len(run.Prefix)+mostSteps {
			m.Fail(fmt.Errorf("%w: the colours of the cycle do not repeat within %d steps", budget.ErrSize, mostSteps))
		}
	}
	var growing []string
	// The rounds are tried in ever longer groups. Inhibitor arcs and atoms see no colours, so the quotient has vouched for them.
	for rounds := 1; run.End == petri.EndGrowing && growing == nil && m.Spend(8); rounds++ {
		prefix = g.Steps()
		l.follow(slices.Repeat(run.Cycle, rounds))
		if growing = g.Grown(prefix); g.Steps() > len(run.Prefix)+mostSteps {
			m.Fail(fmt.Errorf("%w: the colours of the cycle do not repeat within %d steps", budget.ErrSize, mostSteps))
		}
	}
	if m.Err() != nil {
		return nil, m.Err()
	}
	lifted := g.Run(prefix, run.End)
	lifted.Growing = growing
	return lifted, m.Err()
}

type lifter struct {
	*Quotient
	meter *budget.Meter
	game  *game.Game
	// steps has those transitions of the quotient that the run has fired.
	steps map[int]step
}

// step is a coloured transition, and a binder that keeps each of its variables to one class.
type step struct {
	transition int
	binder     *coloured.Binder
}

// follow fires, for each transition of the quotient, a binding whose colours are in the same classes.
func (l *lifter) follow(transitions []int) {
	for i := 0; i < len(transitions) && l.meter.Spend(2); i++ {
		s := l.step(transitions[i])
		if !l.game.Find(s.transition, s.binder) {
			l.meter.Fail(errors.New("a run of the quotient has no counterpart in the coloured net"))
		} else if !l.game.Fire(s.transition, l.game.Binding(s.transition)) {
			l.meter.Fail(fmt.Errorf("%w: a coloured place has more than %d tokens", budget.ErrSize, int64(petri.MaxTokens)))
		}
	}
}

func (l *lifter) step(unfolded int) step {
	if s, known := l.steps[unfolded]; known {
		return s
	}
	t, member := 0, unfolded
	for member >= len(l.Net.TransitionGroups[t].Members) {
		member -= len(l.Net.TransitionGroups[t].Members)
		t++
	}
	l.meter.Spend(t / 4)
	restricted := l.classes.net.Transitions[t]
	restricted.Guard = coloured.Guard{}
	for v, leader := range l.bindings[t].At(member) {
		restricted.Guard.Args = append(restricted.Guard.Args, coloured.Equals(l.classes.leaderOf(t, v), int(leader)))
	}
	l.steps[unfolded] = step{t, l.game.NewBinder(&restricted, coloured.Newest)}
	return l.steps[unfolded]
}
