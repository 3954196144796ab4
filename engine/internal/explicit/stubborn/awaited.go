package stubborn

import (
	"math/bits"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/search"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/circuit"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// Guided returns a selector for any formula, also one with X, after Jensen, Srba, Ulrik and Virenfeldt
// (Automata-driven partial order reduction and guided search for LTL model checking, 2022).
// It returns nil if no state of the automaton waits: has a loop and does not accept. It does so too if the meter ends.
//
// An accepted run must leave a waiting state, so it must fire a transition that helps an exit's label
// to hold. A set that has all of those reaches the same marking after the same number of steps, and
// the automaton can wait meanwhile if no enabled transition of the set can spoil the loop's label.
func Guided(m *budget.Meter, net *petri.Net, rules []petri.Rule, a *buchi.Automaton) search.Selector {
	g := &guide{relations: newRelations(m, len(net.Places), rules), circuit: circuit.New(a.Propositions), states: make([]*waiting, len(a.States))}
	// The closure's tables need all the lists to exist. Those of an atom without terms are empty.
	for _, gate := range g.circuit.Gates {
		if gate.Op == ltl.Atomic {
			g.sumList(gate.Atom, true)
		}
	}
	const mostStates = 256
	found := false
	for q := range min(len(a.States), mostStates) {
		g.states[q] = g.waitingState(a, q)
		m.Spend(len(a.States[q].Edges))
		found = found || g.states[q] != nil
	}
	if !found || m.Err() != nil {
		return nil
	}
	return &guided{guide: g, closure: newClosure(g.relations), values: make([]bool, len(g.circuit.Gates)),
		seenAt: make([]uint64, len(g.circuit.Gates))}
}

type guide struct {
	*relations
	circuit *circuit.Circuit
	states  []*waiting
}

type guided struct {
	guide *guide
	closure
	values []bool
	seenAt []uint64
	// anyEnabled is some enabled transition.
	anyEnabled int32
}

func (s *guided) Select(m petri.Marking, state int, values uint64, enabled []int32) []int32 {
	w := s.guide.states[state]
	if w == nil || matchesAny(w.exits, values) || !matchesAny(w.stays, values) {
		return enabled
	}
	s.load(m, enabled)
	s.anyEnabled = enabled[0]
	s.evaluate()
	s.clear()
	for _, exit := range w.exits {
		var wrong []int
		for set := exit.Must&^values | exit.MustNot&values; set != 0; set &= set - 1 {
			wrong = append(wrong, s.guide.circuit.Roots[bits.TrailingZeros64(set)])
		}
		s.change(s.cheapest(wrong))
	}
	if !s.close(len(enabled), w.spoils) || s.meter.Err() != nil {
		return enabled
	}
	return s.chosen
}

func (s *guided) evaluate() {
	for i, gate := range s.guide.circuit.Gates {
		if gate.Op != ltl.Atomic {
			continue
		}
		s.meter.Spend(2 + len(gate.Atom.Terms) + len(gate.Atom.Transitions))
		switch gate.Atom.Kind {
		case ltl.AtMost:
			s.values[i] = gate.Atom.Holds(s.rules, s.marking)
		case ltl.Fireable:
			s.values[i] = slices.ContainsFunc(gate.Atom.Transitions, s.enabled)
		case ltl.Fired:
			panic(ltl.ErrFired)
		case ltl.Deadlock:
			s.values[i] = false // Select is not asked about a dead marking.
		}
	}
	s.guide.circuit.Evaluate(s.values)
}

// change adds transitions of which one must fire before the gate's value can change.
func (s *guided) change(at int) {
	if s.seenAt[at] == s.set {
		return
	}
	s.seenAt[at] = s.set
	gate, value := s.guide.circuit.Gates[at], s.values[at]
	switch {
	case gate.Op == ltl.And && !value, gate.Op == ltl.Or && value:
		// Every operand that has this value must change, so one of them will do.
		s.change(s.cheapest(slices.DeleteFunc(slices.Clone(gate.Args), func(arg int) bool { return s.values[arg] != value })))
	case gate.Op != ltl.Atomic:
		for _, arg := range gate.Args {
			s.change(arg)
		}
	default:
		s.changeAtom(gate.Atom, value)
	}
}

func (s *guided) changeAtom(atom *ltl.Atom, value bool) {
	switch atom.Kind {
	case ltl.AtMost:
		s.include(s.sumList(atom, !value))
	case ltl.Fired:
		panic(ltl.ErrFired)
	case ltl.Deadlock:
		s.guardLists(int(s.anyEnabled), false, s.include)
	case ltl.Fireable:
		if value {
			s.guardLists(atom.Transitions[slices.IndexFunc(atom.Transitions, s.enabled)], false, s.include)
			return
		}
		for _, t := range atom.Transitions {
			s.add(int32(t))
		}
	}
}

// cheapest picks the gate whose change seems to add the fewest transitions.
func (s *guided) cheapest(gates []int) int {
	return slices.MinFunc(gates, func(a, b int) int { return s.cost(a) - s.cost(b) })
}

func (s *guided) cost(at int) int {
	gate := s.guide.circuit.Gates[at]
	switch {
	case s.seenAt[at] == s.set:
		return 0
	case gate.Op == ltl.Not:
		return s.cost(gate.Args[0])
	case gate.Op != ltl.Atomic:
		return 4 * len(gate.Args)
	}
	switch gate.Atom.Kind {
	case ltl.AtMost:
		return len(s.lists[s.sumList(gate.Atom, !s.values[at])])
	case ltl.Fireable:
		if !s.values[at] {
			return 2 * max(len(gate.Atom.Transitions), 1)
		}
	case ltl.Fired:
		panic(ltl.ErrFired)
	case ltl.Deadlock:
	}
	return 2
}
