package witness

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

var (
	// ErrSatisfied says that a run is a true run of the net, but satisfies the formula.
	ErrSatisfied = errors.New("the run satisfies the formula")
	// ErrUndecided says that an open run replays, but that its markings alone do not settle the formula.
	// It may be a counterexample all the same, by a fact about the net or a tautology in the formula.
	ErrUndecided = errors.New("the open run does not settle the formula by itself")
)

// Violates returns nil if run is a run of the net on which f fails, and otherwise says why not, or why b has ended.
func Violates(b *budget.Budget, net *petri.Net, f *ltl.Formula, run petri.Run) error {
	_, err := Replay(b, net, f, run)
	return err
}

// Replay is Violates, and returns the run with its true end: one that was open may turn out to end in a deadlock.
// It holds two markings, and a few bits a step for each subformula.
func Replay(b *budget.Budget, net *petri.Net, f *ltl.Formula, run petri.Run) (petri.Run, error) {
	if run.End.Repeats() != (len(run.Cycle) > 0) {
		return run, fmt.Errorf("a run that ends as %q has a cycle of %d steps", run.End, len(run.Cycle))
	}
	m := b.Meter(stepCost)
	defer m.Close()
	word := ltl.NewWord(m, f)
	r := newReplay(m, net, word.Atoms)
	r.visit = word.Append
	r.fireAll(run.Prefix)
	run.End = r.finish(run)
	var surely, possibly bool
	switch {
	case m.Err() != nil:
	case run.End == petri.EndOpen:
		surely, possibly = word.HoldsOnPrefix()
	default:
		// The marking after the prefix is first entered by another step than later on, so what repeats starts after it.
		surely = word.HoldsOnLasso(len(run.Prefix) + 1)
	}
	if surely {
		m.Fail(ErrSatisfied)
	} else if possibly {
		m.Fail(ErrUndecided)
	}
	return run, m.Err()
}

// replay passes the values of the atoms in each marking of a run to visit.
// It evaluates an atom again only after a firing has changed a place that the atom reads.
type replay struct {
	player
	atoms []*ltl.Atom
	visit func(values []bool)
	// These have an entry for each atom: its last value, whether that is still current,
	// and where in its list of transitions an enabled one was last found.
	values, current []bool
	lastEnabled     []int
	// readers lists the atoms that read each place.
	readers [][]int

	// In the cycle of a growing run, each round adds growth to the places and slopes to the atoms' sums.
	// Within so many rounds as unsettled says, an atom may still change its value.
	growth    petri.Marking
	slopes    []*big.Int
	unsettled int64
}

func newReplay(m *budget.Meter, net *petri.Net, atoms []*ltl.Atom) *replay {
	r := &replay{player: newPlayer(m, net), atoms: atoms, readers: make([][]int, len(net.Places))}
	r.values, r.current, r.lastEnabled = make([]bool, len(atoms)), make([]bool, len(atoms)), make([]int, len(atoms))
	for i, atom := range r.atoms {
		for _, p := range r.readPlaces(atom) {
			if list := r.readers[p]; r.Spend(4) && (len(list) == 0 || list[len(list)-1] != i) && r.Hold(16) {
				r.readers[p] = append(list, i)
			}
		}
	}
	return r
}

func (r *replay) fireAll(transitions []int) {
	for _, t := range transitions {
		r.record(false)
		if !r.fire(t) {
			return
		}
		for _, e := range r.rules[t].Effects {
			r.Spend(len(r.readers[e.Place]))
			for _, i := range r.readers[e.Place] {
				r.current[i] = false
			}
		}
	}
}

// finish replays what follows the prefix, and returns how the run ends.
func (r *replay) finish(run petri.Run) petri.End {
	switch run.End {
	case petri.EndCycle:
		start := slices.Clone(r.Marking)
		r.fireAll(run.Cycle)
		if !slices.Equal(start, r.Marking) {
			r.Fail(errors.New("the cycle does not return to the marking where it began"))
		}
		r.record(false)
	case petri.EndGrowing:
		r.grow(run.Cycle)
	case petri.EndDeadlock, petri.EndOpen:
		enabled := r.firstEnabled()
		r.record(enabled < 0)
		if enabled < 0 {
			r.last = -1
			r.record(true)
			return petri.EndDeadlock
		}
		if run.End == petri.EndDeadlock {
			r.Fail(fmt.Errorf("the last marking is not dead: %q is enabled", r.net.Transitions[enabled].ID))
		}
	default:
		r.Fail(fmt.Errorf("a run cannot end as %q", run.End))
	}
	return run.End
}

func (r *replay) record(dead bool) {
	for i, atom := range r.atoms {
		switch atom.Kind {
		case ltl.AtMost:
			if !r.current[i] && r.Spend(2+len(atom.Terms)) {
				r.values[i] = atom.Holds(nil, r.Marking)
			}
		case ltl.Fireable:
			if !r.current[i] {
				r.values[i] = r.anyEnabled(atom.Transitions, &r.lastEnabled[i])
			}
		case ltl.Fired:
			r.values[i] = atom.FiredBy(r.last)
		case ltl.Deadlock:
			r.values[i] = dead
		}
		if r.growth != nil && !r.current[i] {
			r.unsettled = max(r.unsettled, r.roundsToSettle(i))
		}
		r.current[i] = true
	}
	r.visit(r.values)
}

// anyEnabled looks first at the transition that it found last time, which mostly is still enabled.
func (r *replay) anyEnabled(transitions []int, last *int) bool {
	for tried := 0; tried < len(transitions) && r.Err() == nil; tried++ {
		if r.Rule(transitions[*last]).Enabled(r.Marking) {
			return true
		}
		*last = (*last + 1) % len(transitions)
	}
	return false
}
