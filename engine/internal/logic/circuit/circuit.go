// Package circuit turns an automaton's propositions into a Boolean circuit, for the techniques that work on
// decoded markings. They evaluate the atoms in their own ways, and then have the value of every subformula,
// from which they tell what would have to change for a proposition to flip.
package circuit

import "enpac/engine/internal/logic/ltl"

// Circuit holds the distinct subformulas of some propositions, each after its operands.
type Circuit struct {
	Gates []Gate
	// Roots has the gate of each proposition.
	Roots []int
	// Atoms has the atoms of the gates.
	Atoms []*ltl.Atom
}

// Gate is an atom, a constant, or Not, And or Or of earlier gates.
type Gate struct {
	Op   ltl.Op
	Args []int
	// Atom is set if Op is ltl.Atomic, and is then number AtomIndex of the circuit's atoms.
	Atom      *ltl.Atom
	AtomIndex int
}

// New flattens formulas without temporal operators.
func New(propositions []*ltl.Formula) *Circuit {
	c, gates := &Circuit{}, map[*ltl.Formula]int{}
	var add func(*ltl.Formula) int
	add = func(f *ltl.Formula) int {
		if at, done := gates[f]; done {
			return at
		}
		gate := Gate{Op: f.Op, Atom: f.Atom, AtomIndex: len(c.Atoms)}
		if f.Op == ltl.Atomic {
			c.Atoms = append(c.Atoms, f.Atom)
		}
		for _, arg := range f.Args {
			gate.Args = append(gate.Args, add(arg))
		}
		gates[f], c.Gates = len(c.Gates), append(c.Gates, gate)
		return gates[f]
	}
	for _, f := range propositions {
		c.Roots = append(c.Roots, add(f))
	}
	return c
}

// Read is Evaluate, with the atoms' values given by their numbers.
func (c *Circuit) Read(values []bool, holds func(atom int) bool) uint64 {
	for i := range c.Gates {
		if gate := &c.Gates[i]; gate.Op == ltl.Atomic {
			values[i] = holds(gate.AtomIndex)
		}
	}
	return c.Evaluate(values)
}

// Evaluate completes values, in which the atoms' gates are set, and returns a bit for each proposition.
func (c *Circuit) Evaluate(values []bool) uint64 {
	for i := range c.Gates {
		switch gate := &c.Gates[i]; gate.Op {
		case ltl.Atomic:
		case ltl.Not:
			values[i] = !values[gate.Args[0]]
		default:
			neutral := gate.Op == ltl.And || gate.Op == ltl.True
			values[i] = neutral
			for _, arg := range gate.Args {
				if values[arg] != neutral {
					values[i] = !neutral
					break
				}
			}
		}
	}
	var bits uint64
	for i, root := range c.Roots {
		if values[root] {
			bits |= 1 << i
		}
	}
	return bits
}
