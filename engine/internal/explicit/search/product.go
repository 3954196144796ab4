package search

import (
	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/firing"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/ltl"
)

// product is an automaton compiled against the extra words that a store keeps with each marking.
//
// Those words hold, from the lowest bit up: some bits that the search reserves; a bit that says
// whether the propositions have been evaluated; their values; and flags for each automaton state.
// So one cache line has the marking and all that is known of its product states, which is why the searches
// have a product of their own.
type product struct {
	*firing.Program
	propositions *firing.Propositions
	initial      []edge
	states       []state

	// words is the length of the marking, and extra that of its record.
	words, extra int
	known        uint64
	valueWord    int
	valueShift   uint
	// fired is nil without Fired atoms. It has those that each transition makes true, placed like the values of a record.
	fired []uint64
}

type edge struct {
	care, must uint64
	to         uint32
	flags
	// cyclic is set if the target's component has an accepting cycle.
	cyclic bool
}

// flags locates a state's flags in a record: bit is the lowest, and the others follow it.
type flags struct {
	word int32
	bit  uint64
}

type state struct {
	edges []edge
	flags
	component            int
	accepting, universal bool
	// cyclic is set if the state's component has an accepting cycle, and weak if all its states accept.
	cyclic, weak bool
}

// newProduct gives each state one flag, and each in a cyclic component cyclicFlags of them.
// The result is of no use if the meter has ended.
func newProduct(m *budget.Meter, program *firing.Program, a *buchi.Automaton, reserved, cyclicFlags int) *product {
	propositions := program.CompilePropositions(m, a.Propositions)
	p := &product{Program: program, propositions: propositions, words: program.Layout.Words, known: 1 << reserved}
	next := reserved + 1
	take := func(n int) (word int, shift uint) {
		if next%64+n > 64 {
			next += 64 - next%64
		}
		next += n
		return (next - n) / 64, uint(next-n) % 64
	}
	p.valueWord, p.valueShift = take(len(a.Propositions))
	p.compileFirings(m, a.Propositions)
	p.states = classify(a)
	m.Hold(budget.Bytes(p.states))
	for q := range p.states {
		n := 1
		if p.states[q].cyclic {
			n = cyclicFlags
		}
		word, shift := take(n)
		p.states[q].flags = flags{int32(word), 1 << shift}
	}
	p.extra = (next + 63) / 64
	p.initial = p.compileEdges(m, a.Initial)
	for q := range p.states {
		p.states[q].edges = p.compileEdges(m, a.States[q].Edges)
	}
	return p
}

func (p *product) compileFirings(m *budget.Meter, propositions []*ltl.Formula) {
	for i, f := range propositions {
		if !f.IsFired() {
			continue
		}
		if p.fired == nil {
			p.fired = budget.Make[uint64](m, len(p.Rules))
		}
		for j := 0; j < len(f.Atom.Transitions) && m.Spend(2); j++ {
			p.fired[f.Atom.Transitions[j]] |= 1 << i << p.valueShift
		}
	}
}

// firedBits returns the values that a step adds to those of the marking that it leads to.
func (p *product) firedBits(transition int32) uint64 {
	if uint(transition) < uint(len(p.fired)) {
		return p.fired[transition]
	}
	return 0
}

func classify(a *buchi.Automaton) []state {
	cyclic, mixed := map[int]bool{}, map[int]bool{}
	for _, s := range a.States {
		mixed[s.Component] = mixed[s.Component] || !s.Accepting
		for _, e := range s.Edges {
			cyclic[s.Component] = cyclic[s.Component] || s.Accepting && a.States[e.To].Component == s.Component
		}
	}
	states := make([]state, len(a.States))
	for q, s := range a.States {
		states[q] = state{component: s.Component, accepting: s.Accepting, universal: s.Universal,
			cyclic: cyclic[s.Component], weak: !mixed[s.Component]}
	}
	return states
}

func (p *product) compileEdges(m *budget.Meter, list []buchi.Edge) []edge {
	m.Spend(linkCost * len(list))
	edges := budget.Make[edge](m, len(list))
	for i, e := range list {
		to := &p.states[e.To]
		edges[i] = edge{(e.Must | e.MustNot) << p.valueShift, e.Must << p.valueShift, uint32(e.To), to.flags, to.cyclic}
	}
	return edges
}
