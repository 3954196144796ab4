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
// It returns nil if no state of the automaton waits: has a loop and does not accept.
//
// An accepted run must leave a waiting state, so it must fire a transition that helps an exit's label
// to hold. A set that has all of those reaches the same marking after the same number of steps, and
// the automaton can wait meanwhile if no enabled transition of the set can spoil the loop's label.
func Guided(m *budget.Meter, net *petri.Net, rules []petri.Rule, a *buchi.Automaton) search.Selector {
	g := &guide{relations: newRelations(m, len(net.Places), rules), circuit: circuit.New(a.Propositions), states: make([]*waiting, len(a.States))}
	g.sums = make([][2]list, len(g.circuit.Gates))
	for i, gate := range g.circuit.Gates {
		if gate.Op == ltl.Atomic && gate.Atom.Kind == ltl.AtMost {
			g.sums[i][0], g.sums[i][1] = g.moves(gate.Atom.Terms)
		}
	}
	const mostStates = 256
	found := false
	for q := range min(len(a.States), mostStates) {
		g.states[q] = g.waitingState(a, q)
		found = found || g.states[q] != nil
	}
	if !found {
		return nil
	}
	return &guided{guide: g, closure: newClosure(g.relations), values: make([]bool, len(g.circuit.Gates)),
		seenAt: make([]uint64, len(g.circuit.Gates))}
}

type guide struct {
	*relations
	circuit *circuit.Circuit
	// sums has, for the gate of a comparison, the lists that lower and raise its sum.
	sums   [][2]list
	states []*waiting
}

type waiting struct {
	// stays are the loop's labels, and those of edges to states that accept everything, which are as good.
	stays, exits []buchi.Label
	// spoils marks the transitions that may end a stay. It is nil if some stay always holds.
	spoils []bool
}

func (g *guide) waitingState(a *buchi.Automaton, q int) *waiting {
	if a.States[q].Accepting || !slices.ContainsFunc(a.States[q].Edges, func(e buchi.Edge) bool { return e.To == q }) {
		return nil
	}
	w := &waiting{}
	for _, e := range a.States[q].Edges {
		if e.To != q {
			w.exits = append(w.exits, e.Label)
		}
		if e.To == q || a.States[e.To].Universal {
			w.stays = append(w.stays, e.Label)
		}
	}
	if !alwaysOne(w.stays) {
		w.spoils = g.spoilers(w.stays)
	}
	return w
}

// alwaysOne reports whether one of the labels holds whatever the propositions' values are.
func alwaysOne(labels []buchi.Label) bool {
	const mostPropositions = 10
	var used uint64
	for _, l := range labels {
		if l == (buchi.Label{}) {
			return true
		}
		used |= l.Must | l.MustNot
	}
	if bits.OnesCount64(used) > mostPropositions {
		return false
	}
	for values := used; matchesAny(labels, values); values = (values - 1) & used {
		if values == 0 {
			return true
		}
	}
	return false
}

func matchesAny(labels []buchi.Label, values uint64) bool {
	return slices.ContainsFunc(labels, func(l buchi.Label) bool { return l.Matches(values) })
}

// spoilers marks the transitions that may move an atom against one of the labels.
func (g *guide) spoilers(labels []buchi.Label) []bool {
	spoils, listed := make([]bool, len(g.rules)), map[list]bool{}
	mark := func(l list) {
		if !listed[l] {
			listed[l] = true
			for _, t := range g.lists[l] {
				spoils[t] = true
			}
		}
	}
	type change struct {
		gate int
		to   bool
	}
	seen := map[change]bool{}
	var visit func(change)
	visit = func(c change) {
		if seen[c] {
			return
		}
		seen[c] = true
		switch gate := g.circuit.Gates[c.gate]; {
		case gate.Op != ltl.Atomic:
			for _, arg := range gate.Args {
				visit(change{arg, c.to != (gate.Op == ltl.Not)})
			}
		case gate.Atom.Kind == ltl.AtMost:
			mark(g.sumList(c.gate, c.to))
		case gate.Atom.Kind == ltl.Fireable:
			for _, t := range gate.Atom.Transitions {
				g.guardLists(t, c.to, mark)
			}
		default:
			for t := range g.rules {
				g.guardLists(t, !c.to, mark)
			}
		}
	}
	for _, l := range labels {
		for i, root := range g.circuit.Roots {
			if (l.Must|l.MustNot)>>i&1 != 0 {
				visit(change{root, l.MustNot>>i&1 != 0})
			}
		}
	}
	return spoils
}

// sumList returns the transitions that may bring a comparison to the given value.
func (g *guide) sumList(gate int, to bool) list {
	if to {
		return g.sums[gate][0]
	}
	return g.sums[gate][1]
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
	if !s.close(len(enabled), w.spoils) {
		return enabled
	}
	return s.chosen
}

func (s *guided) evaluate() {
	for i, gate := range s.guide.circuit.Gates {
		switch {
		case gate.Op != ltl.Atomic:
		case gate.Atom.Kind == ltl.AtMost:
			s.values[i] = gate.Atom.Holds(s.rules, s.marking)
		default:
			s.values[i] = slices.ContainsFunc(gate.Atom.Transitions, s.enabled)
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
	case gate.Atom.Kind == ltl.AtMost:
		s.include(s.guide.sumList(at, !value))
	case gate.Atom.Kind == ltl.Deadlock:
		s.guardLists(int(s.anyEnabled), false, s.include)
	case value:
		s.guardLists(gate.Atom.Transitions[slices.IndexFunc(gate.Atom.Transitions, s.enabled)], false, s.include)
	default:
		for _, t := range gate.Atom.Transitions {
			s.add(int32(t))
		}
	}
}

// cheapest picks the gate whose change seems to add the fewest transitions.
func (s *guided) cheapest(gates []int) int {
	return slices.MinFunc(gates, func(a, b int) int { return s.cost(a) - s.cost(b) })
}

func (s *guided) cost(at int) int {
	switch gate := s.guide.circuit.Gates[at]; {
	case s.seenAt[at] == s.set:
		return 0
	case gate.Op == ltl.Not:
		return s.cost(gate.Args[0])
	case gate.Op != ltl.Atomic:
		return 4 * len(gate.Args)
	case gate.Atom.Kind == ltl.AtMost:
		return len(s.lists[s.guide.sumList(at, !s.values[at])])
	case s.values[at]:
		return 2
	default:
		return 2 * max(len(gate.Atom.Transitions), 1)
	}
}
