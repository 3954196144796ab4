package buchi

import (
	"slices"

	"enpac/engine/internal/bitset"
	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
)

// The first two steps of the translation. Each state of the alternating automaton is a subformula, whose
// moves follow from the expansion laws, such as a U b = b | (a & X (a U b)). A state of the generalised
// automaton is a set of those states, and its arcs are the products of their moves.

// move is a transition of the alternating automaton: read a letter, then be in all the states of to.
type move struct {
	Label
	to bitset.Set
	// pending holds the eventualities that the move puts off. A run must not put one off for ever.
	pending bitset.Set
}

// subsumes reports whether a run can always take m in place of other.
func (m move) subsumes(other move) bool {
	return other.implies(m.Label) && m.to.Within(other.to) && m.pending.Within(other.pending)
}

// alternating is the very weak alternating automaton, built as far as it is needed.
type alternating struct {
	*budget.Meter
	alphabet *alphabet
	states   []*ltl.Formula
	numbers  map[*ltl.Formula]int
	moves    map[*ltl.Formula][]move
	// renews holds for a state G a or b R a the conjuncts of a, which its own moves demand anyway.
	renews map[int]bitset.Set
}

func newAlternating(m *budget.Meter, letters *alphabet) *alternating {
	return &alternating{
		Meter: m, alphabet: letters,
		numbers: map[*ltl.Formula]int{}, moves: map[*ltl.Formula][]move{}, renews: map[int]bitset.Set{},
	}
}

// statesFor returns the states whose conjunction is f.
func (a *alternating) statesFor(f *ltl.Formula) bitset.Set {
	if _, leaf := a.alphabet.leaves[f]; f.Op == ltl.True || f.Op == ltl.And && !leaf {
		var all bitset.Set
		for _, arg := range f.Args {
			all = all.Union(a.statesFor(arg))
		}
		return all
	}
	if _, ok := a.numbers[f]; !ok {
		a.numbers[f] = len(a.states)
		a.states = append(a.states, f)
	}
	a.Spend(a.numbers[f] / 8)
	return bitset.Of(a.numbers[f])
}

// movesOf is the transition function.
func (a *alternating) movesOf(f *ltl.Formula) []move {
	moves, ok := a.moves[f]
	if !ok && a.Err() == nil {
		moves = a.expand(f)
		hold(a.Meter, len(moves)*(arcBytes+len(a.states)/4))
		a.moves[f] = moves
	}
	return moves
}

func (a *alternating) expand(f *ltl.Formula) []move {
	switch f.Op {
	case ltl.Next:
		return []move{{to: a.statesFor(f.Args[0])}}
	case ltl.Finally, ltl.Until:
		self := a.statesFor(f)
		wait := []move{{to: self, pending: self}}
		if f.Op == ltl.Until {
			wait = a.both(a.movesOf(f.Args[0]), wait)
		}
		return a.either(a.movesOf(f.Args[len(f.Args)-1]), wait)
	case ltl.Globally, ltl.Release:
		stay := []move{{to: a.statesFor(f)}}
		if f.Op == ltl.Release {
			stay = a.either(a.movesOf(f.Args[0]), stay)
		}
		body := f.Args[len(f.Args)-1]
		renewed := a.statesFor(body)
		if body.Op == ltl.And {
			for _, arg := range a.alphabet.operands(body) {
				renewed = renewed.Union(a.statesFor(arg))
			}
		}
		a.renews[a.numbers[f]] = renewed
		return a.both(a.movesOf(body), stay)
	}
	join, moves := a.both, []move{{}}
	if f.Op == ltl.Or || f.Op == ltl.False {
		join, moves = a.either, nil
	}
	if leaf, ok := a.alphabet.leaves[f]; ok {
		moves = join(moves, []move{{Label: leaf}})
	}
	for _, arg := range a.alphabet.operands(f) {
		moves = join(moves, a.movesOf(arg))
	}
	return moves
}

func (a *alternating) either(first, second []move) []move {
	moves := slices.Clone(first)
	for _, m := range second {
		moves = a.add(moves, m)
	}
	return moves
}

func (a *alternating) both(first, second []move) []move {
	var moves []move
	for _, x := range first {
		if !a.Spend(len(second) * (1 + len(a.states)/16)) {
			return nil
		}
		for _, y := range second {
			if label := x.and(y.Label); label.consistent() {
				moves = a.add(moves, move{label, x.to.Union(y.to), x.pending.Union(y.pending)})
			}
		}
	}
	return moves
}

// add keeps a list free of moves that another subsumes.
func (a *alternating) add(moves []move, m move) []move {
	if !a.Spend(len(moves)+1) || slices.ContainsFunc(moves, func(old move) bool { return old.subsumes(m) }) {
		return moves
	}
	return append(slices.DeleteFunc(moves, m.subsumes), m)
}

// generalised builds the generalised Büchi automaton of f.
func (a *alternating) generalised(f *ltl.Formula) draft {
	sets := map[string]bitset.Set{}
	keyOf := func(s bitset.Set) string {
		key := s.Key()
		sets[key] = s
		return key
	}
	return explore(a.Meter, keyOf(a.statesFor(f)), func(from string, number func(string) int) []arc {
		moves := []move{{}}
		for q := range sets[from].Ascending {
			moves = a.both(moves, a.movesOf(a.states[q]))
		}
		arcs := make([]arc, len(moves))
		for i, m := range moves {
			to := m.to
			for q := range m.to.Ascending {
				to = to.Minus(a.renews[q])
			}
			if !hold(a.Meter, 8*max(len(to)+len(m.pending)-2, 0)) {
				return nil
			}
			arcs[i] = arc{m.Label, number(keyOf(to)), m.pending}
		}
		return arcs
	})
}
