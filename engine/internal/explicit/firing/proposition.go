package firing

import (
	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/circuit"
	"enpac/engine/internal/logic/ltl"
)

// Propositions are compiled formulas without temporal operators. Goroutines may share them.
type Propositions struct {
	roots []*proposition
	// slots counts the shared connectives.
	slots int
}

type propositionKind uint8

const (
	all propositionKind = iota
	some
	sumAtMost
	exactAtom
	passesTests
	anyEnabled
	// shared is a connective with several parents. It is evaluated once, or nested equivalences would take exponential time.
	shared
)

// cached is the value of a shared connective in the current marking, once it is known.
type cached struct{ known, value bool }

type proposition struct {
	kind    propositionKind
	negated bool
	args    []*proposition
	atom    *ltl.Atom
	sum     *sum
	tests   []test
	index   *index
	slot    int
}

// CompilePropositions takes up to 64 formulas built from atoms, constants, Not, And and Or.
// The result is of no use if the meter has ended.
func (p *Program) CompilePropositions(m *budget.Meter, formulas []*ltl.Formula) *Propositions {
	c, compiled := circuit.New(formulas), &Propositions{}
	parents := make([]int, len(c.Gates))
	for _, gate := range c.Gates {
		for _, arg := range gate.Args {
			parents[arg]++
		}
	}
	nodes := budget.Make[proposition](m, len(c.Gates))
	for i := 0; i < len(nodes) && m.Spend(4*compileCost); i++ {
		node := proposition{kind: all}
		switch gate := c.Gates[i]; gate.Op {
		case ltl.Atomic:
			node = p.compileAtom(m, gate.Atom)
		case ltl.Not:
			node = nodes[gate.Args[0]]
			node.negated = !node.negated
		case ltl.False, ltl.Or:
			node.kind = some
			fallthrough
		default:
			for _, arg := range gate.Args {
				node.args = append(node.args, &nodes[arg])
			}
		}
		nodes[i] = node
		if parents[i] > 1 && len(node.args) > 1 {
			nodes[i] = proposition{kind: shared, args: []*proposition{&node}, slot: compiled.slots}
			compiled.slots++
		}
	}
	for _, root := range c.Roots {
		compiled.roots = append(compiled.roots, &nodes[root])
	}
	return compiled
}

func (p *Program) compileAtom(m *budget.Meter, atom *ltl.Atom) proposition {
	switch atom.Kind {
	case ltl.Fired:
		// The marking does not tell. The search sets the bit from the step that it has taken.
		return proposition{kind: some}
	case ltl.Deadlock:
		return proposition{kind: anyEnabled, negated: true, index: p.index}
	case ltl.AtMost:
		if s := p.compileSum(m, atom.Terms); s != nil {
			return proposition{kind: sumAtMost, atom: atom, sum: s}
		}
		return proposition{kind: exactAtom, atom: atom}
	case ltl.Fireable:
		return p.compileFireable(m, atom.Transitions)
	}
	panic("unknown kind of atom")
}

func (p *Program) compileFireable(m *budget.Meter, transitions []int) proposition {
	const fewTransitions = 4
	if len(transitions) > fewTransitions {
		return proposition{kind: anyEnabled, index: p.newIndex(m, transitions)}
	}
	either := proposition{kind: some}
	list, _ := p.guarded(m, transitions)
	for _, g := range list {
		either.args = append(either.args, &proposition{kind: passesTests, tests: appendTests(nil, g.conditions)})
	}
	if len(either.args) == 1 {
		return *either.args[0]
	}
	return either
}

// Values evaluates the propositions in the current marking. Bit i is set if number i holds.
func (m *Machine) Values(p *Propositions) uint64 {
	if p.slots > 0 {
		m.cached = append(m.cached[:0], make([]cached, p.slots)...)
	}
	var values uint64
	for i, root := range p.roots {
		if m.holds(root) {
			values |= 1 << i
		}
	}
	return values
}

func (m *Machine) holds(p *proposition) bool {
	m.meter.Spend(5)
	var result bool
	switch p.kind {
	case all, some:
		result = p.kind == all
		for _, arg := range p.args {
			if m.holds(arg) != result {
				result = !result
				break
			}
		}
	case shared:
		if !m.cached[p.slot].known {
			m.cached[p.slot] = cached{true, m.holds(p.args[0])}
		}
		result = m.cached[p.slot].value
	case sumAtMost:
		m.meter.Spend(p.sum.cost())
		result = p.sum.value(m.view) <= p.atom.Bound
	case exactAtom:
		result = p.atom.Holds(m.Rules, m.Vector())
	case passesTests:
		result = pass(p.tests, m.view)
	case anyEnabled:
		var buffer [64]int32
		for i := 0; i < len(p.index.segments) && !result; i++ {
			result = len(m.appendEnabled(buffer[:0], p.index, &p.index.segments[i], 0, 1)) > 0
		}
	}
	return result != p.negated
}
