package reduce

import (
	"cmp"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/witness"
	"enpac/engine/petri"
)

// fusion leads from a net whose places are classes back to the net before it.
type fusion struct {
	net     *petri.Net
	formula *ltl.Formula
	// members holds the transitions that became each new one.
	members [][]int
}

// fuse is a round that makes one place of those that are bisimilar.
// Sound because moving a token between two such places changes neither an atom nor the steps that can follow.
func (r *Result) fuse(b *budget.Budget) error {
	m := round{b.Meter(stepCost)}
	defer m.Close()
	m.Hold(r.Bytes)
	u := newBisimulation(m, r.Net, r.Formula)
	if !u.solve() {
		return m.failure()
	}
	net, placeIndex := u.places(r.Net)
	fused := &fusion{net: r.Net, formula: r.Formula}
	numbers, image := map[[2]int]int{}, make([]int, len(u.arcs))
	for t := 0; t < len(u.arcs) && u.proceed(16+8*len(u.arcs[t])); t++ {
		arcs := u.quotient(t)
		key := [2]int{u.atoms[t], u.shape(arcs)}
		if _, ok := numbers[key]; !ok {
			numbers[key], fused.members = len(net.Transitions), append(fused.members, nil)
			net.Transitions = append(net.Transitions, export(len(net.Transitions), arcs, placeIndex))
		}
		image[t] = numbers[key]
		fused.members[image[t]] = append(fused.members[image[t]], t)
	}
	if m.Err() != nil {
		return m.failure()
	}
	r.Bytes += bytesOf(net) + budget.Bytes(fused.members) + budget.Bytes(image)
	r.Applied[FusedPlace] += u.fusable()
	r.Net, r.rounds = net, append(r.rounds, fused)
	r.Formula = r.Formula.MapAtoms(func(atom *ltl.Atom) *ltl.Formula {
		terms, transitions := support(atom)
		moved := &ltl.Atom{Kind: atom.Kind, Bound: atom.Bound}
		for _, term := range terms {
			if u.class[term.Place] == term.Place {
				moved.Terms = append(moved.Terms, ltl.Term{Place: placeIndex[term.Place], Coefficient: term.Coefficient})
			}
		}
		for _, t := range transitions {
			moved.Transitions = append(moved.Transitions, image[t])
		}
		slices.Sort(moved.Transitions)
		moved.Transitions = slices.Compact(moved.Transitions)
		return ltl.Of(moved)
	})
	return nil
}

// places returns a net with a place for each class. It keeps the units if no class spans two.
func (u *bisimulation) places(given *petri.Net) (net *petri.Net, placeIndex []int) {
	net, placeIndex = &petri.Net{Name: given.Name}, make([]int, len(given.Places))
	for p, place := range given.Places {
		if u.class[p] == p {
			placeIndex[p], net.Places = len(net.Places), append(net.Places, place)
		} else {
			fused := &net.Places[placeIndex[u.class[p]]]
			fused.Initial = u.mulAdd(fused.Initial, place.Initial, 1)
		}
	}
	unitOf := make([]int, len(given.Places)) // from 1
	for i, unit := range given.Units {
		for _, p := range unit.Places {
			unitOf[p] = i + 1
		}
	}
	if !slices.ContainsFunc(u.candidates, func(p int) bool { return unitOf[p] != unitOf[u.class[p]] }) {
		net.UnitSafe = given.UnitSafe
		net.Units = restrictUnits(given.Units, placeIndex, func(p int) bool { return u.class[p] == p })
	}
	return net, placeIndex
}

// lift fires for each step a member that is enabled. Tokens may end a round of the cycle
// in other places of their classes, so it goes round until a marking recurs or is covered (Brent's method).
func (f *fusion) lift(b *budget.Budget, run petri.Run) (petri.Run, error) {
	w := witness.NewRecorder(b, f.net)
	defer w.Close()
	follow := func(steps []int) {
		for i := 0; i < len(steps) && w.Err() == nil; i++ {
			members := f.members[steps[i]]
			// If no member is enabled, firing the first one gives the error.
			at := slices.IndexFunc(members, func(t int) bool { return w.Rule(t).Enabled(w.Marking) })
			w.Fire(members[max(at, 0)])
		}
	}
	follow(run.Prefix)
	if !run.End.Repeats() {
		return w.Prefix(), w.Err()
	}
	first, loop, start := len(w.Fired), len(w.Fired), slices.Clone(w.Marking)
	for w.Spend(len(start)/4) && len(w.Fired)-first <= max(maxUnrolled, 4*len(run.Cycle)) {
		follow(run.Cycle)
		if slices.Equal(w.Marking, start) {
			return w.Lasso(loop), w.Err()
		}
		if run.End == petri.EndGrowing && covers(w.Marking, start) {
			growing, err := witness.Grow(b, f.net, f.formula, slices.Clip(w.Fired[:loop]), w.Fired[loop:])
			if err != nil {
				break
			}
			return growing, w.Err()
		}
		if len(w.Fired)-loop > loop-first {
			loop = len(w.Fired)
			copy(start, w.Marking)
		}
	}
	return petri.Run{}, cmp.Or(w.Err(), b.Err(), ErrGrows)
}

func covers(m, other petri.Marking) bool {
	for p := range m {
		if m[p] < other[p] {
			return false
		}
	}
	return true
}
