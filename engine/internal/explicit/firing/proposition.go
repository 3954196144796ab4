package firing

import (
	"fmt"

	"enpac/engine/internal/budget"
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

// recalled is the value of a shared connective in the current marking, once it is known.
type recalled struct{ known, value bool }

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
func (p *Program) CompilePropositions(b *budget.Budget, formulas []*ltl.Formula) (*Propositions, error) {
	c := &propositionCompiler{Program: p, budget: b, done: map[*ltl.Formula]*proposition{}}
	roots, err := c.compileAll(formulas)
	return &Propositions{roots, c.slots}, err
}

type propositionCompiler struct {
	*Program
	budget *budget.Budget
	done   map[*ltl.Formula]*proposition
	slots  int
}

func (c *propositionCompiler) compileAll(formulas []*ltl.Formula) ([]*proposition, error) {
	list := make([]*proposition, len(formulas))
	for i, f := range formulas {
		if known := c.done[f]; known == nil {
			compiled, err := c.compile(f)
			if err != nil {
				return nil, err
			}
			c.done[f] = compiled
		} else if (f.Op == ltl.And || f.Op == ltl.Or) && known.kind != shared {
			connective := *known
			*known = proposition{kind: shared, args: []*proposition{&connective}, slot: c.slots}
			c.slots++
		}
		list[i] = c.done[f]
	}
	return list, c.budget.Poll()
}

func (c *propositionCompiler) compile(f *ltl.Formula) (*proposition, error) {
	args, err := c.compileAll(f.Args)
	if err != nil {
		return nil, err
	}
	switch f.Op {
	case ltl.True, ltl.And:
		return &proposition{kind: all, args: args}, nil
	case ltl.False, ltl.Or:
		return &proposition{kind: some, args: args}, nil
	case ltl.Not:
		negation := *args[0]
		negation.negated = !negation.negated
		return &negation, nil
	case ltl.Atomic:
		return c.compileAtom(f.Atom)
	}
	return nil, fmt.Errorf("operator %d in a proposition", f.Op)
}

func (c *propositionCompiler) compileAtom(atom *ltl.Atom) (*proposition, error) {
	const fewTransitions = 4
	switch {
	case atom.Kind == ltl.Deadlock:
		return &proposition{kind: anyEnabled, negated: true, index: c.index}, nil
	case atom.Kind == ltl.AtMost:
		if s := c.compileSum(atom.Terms); s != nil {
			return &proposition{kind: sumAtMost, atom: atom, sum: s}, nil
		}
		return &proposition{kind: exactAtom, atom: atom}, nil
	case len(atom.Transitions) > fewTransitions:
		x, err := c.indexOf(c.budget, atom.Transitions)
		return &proposition{kind: anyEnabled, index: x}, err
	}
	either := &proposition{kind: some}
	for _, t := range atom.Transitions {
		if g := c.guarded[t]; g.transition >= 0 {
			either.args = append(either.args, &proposition{kind: passesTests, tests: appendTests(nil, g.conditions)})
		}
	}
	if len(either.args) == 1 {
		return either.args[0], nil
	}
	return either, nil
}

// Values evaluates the propositions in the current marking. Bit i is set if number i holds.
func (m *Machine) Values(p *Propositions) uint64 {
	if p.slots > 0 {
		m.recalled = append(m.recalled[:0], make([]recalled, p.slots)...)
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
		if !m.recalled[p.slot].known {
			m.recalled[p.slot] = recalled{true, m.holds(p.args[0])}
		}
		result = m.recalled[p.slot].value
	case sumAtMost:
		result = p.sum.value(m.view) <= p.atom.Bound
	case exactAtom:
		result = p.atom.Holds(m.Rules, m.Vector())
	case passesTests:
		result = pass(p.tests, m.view)
	case anyEnabled:
		var buffer [64]int32
		for i := 0; i < len(p.index.segments) && !result; i++ {
			result = len(p.index.appendEnabled(buffer[:0], &p.index.segments[i], m.view, &m.scratch)) > 0
		}
	}
	return result != p.negated
}
