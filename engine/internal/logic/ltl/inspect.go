package ltl

import (
	"encoding/binary"
	"slices"

	"enpac/engine/petri"
)

// Temporal reports whether the operator looks past the present marking.
func (op Op) Temporal() bool { return op >= Next }

// Subformulas returns each node of f once, operands before their operator.
func (f *Formula) Subformulas() []*Formula {
	var nodes []*Formula
	seen := map[*Formula]bool{}
	var visit func(*Formula)
	visit = func(g *Formula) {
		if seen[g] {
			return
		}
		seen[g] = true
		for _, arg := range g.Args {
			visit(arg)
		}
		nodes = append(nodes, g)
	}
	visit(f)
	return nodes
}

// Atoms returns the atoms of f from left to right, without repeating a key.
func (f *Formula) Atoms() []*Atom {
	var atoms []*Atom
	seen := map[string]bool{}
	for _, g := range f.Subformulas() {
		if g.Op != Atomic {
			continue
		}
		if key := g.Atom.Key(); !seen[key] {
			seen[key] = true
			atoms = append(atoms, g.Atom)
		}
	}
	return atoms
}

// IsSafety reports whether a formula in negation normal form has no F and no U. Then each run that violates it has a prefix that does.
func (f *Formula) IsSafety() bool {
	return !slices.ContainsFunc(f.Subformulas(), func(g *Formula) bool { return g.Op == Finally || g.Op == Until })
}

// HasNext reports whether X occurs in f.
func (f *Formula) HasNext() bool {
	return slices.ContainsFunc(f.Subformulas(), func(g *Formula) bool { return g.Op == Next })
}

// IsState reports whether f has no temporal operator, so that one marking decides it.
func (f *Formula) IsState() bool {
	return !slices.ContainsFunc(f.Subformulas(), func(g *Formula) bool { return g.Op.Temporal() })
}

// HoldsIn evaluates f on the run that stays in m for ever. For a state formula that is its value in m.
func (f *Formula) HoldsIn(rules []petri.Rule, m petri.Marking) bool {
	return f.HoldsOn(1, 0, func(a *Atom, _ int) bool { return a.Holds(rules, m) })
}

// Key returns bytes that two atoms share exactly when their fields are equal.
func (a *Atom) Key() string {
	key := make([]byte, 0, 32)
	key = append(key, byte(a.Kind))
	key = binary.AppendVarint(key, a.Bound)
	for _, term := range a.Terms {
		key = binary.AppendVarint(key, int64(term.Place))
		key = binary.AppendVarint(key, term.Coefficient)
	}
	for _, t := range a.Transitions {
		key = binary.AppendVarint(key, int64(t))
	}
	return string(key)
}

// Join returns And or Or applied to any number of operands: with none, its neutral constant.
func Join(op Op, args ...*Formula) *Formula {
	switch len(args) {
	case 0:
		return Constant(op == And)
	case 1:
		return args[0]
	}
	return New(op, args...)
}
