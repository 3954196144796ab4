// Package smt decides Boolean combinations of linear constraints over the integers, by clause
// learning over linear programs. Only its "no" is certain: it may accept a fractional solution.
package smt

import (
	"cmp"
	"encoding/binary"
	"slices"

	"enpac/engine/internal/exact"
	"enpac/engine/internal/structural/lp"
)

// Lit is a formula: a node of the solver's circuit, or its negation. Equal formulas share a node.
type Lit int32

// The constants.
const (
	True  Lit = 0
	False Lit = 1
)

// Not returns the negation.
func (l Lit) Not() Lit { return l ^ 1 }

func (l Lit) negated() bool { return l&1 == 1 }

// node is a conjunction if it has children, and otherwise the atom "variable <= bound".
type node struct {
	children []Lit
	variable lp.Var
	bound    int64
	// cutTried is set once the negated conjunction has been offered to the linear program as one row.
	cutTried bool

	level  int32
	reason []Lit
	// seen, visited and evaluated hold the stamp of the last pass of each kind that met the node.
	seen, visited, evaluated int
	// distance says how far the node and its negation were from holding in that evaluation.
	distance [2]float64
}

// integer is a variable of the linear program. Its values are residue plus multiples of step.
type integer struct {
	lower, upper  int64
	residue, step int64
	// atoms are sorted by bound.
	atoms []Lit
	// reasons has the literals that gave the present lower and upper bound, or True.
	reasons [2]Lit
}

// Variable returns a new integer variable.
func (s *Solver) Variable(lower, upper int64) lp.Var {
	x := integer{lower: lower, upper: upper, step: 1}
	if lower == upper {
		x.residue, x.step = lower, 0
	}
	s.hold(bytesPerInteger)
	s.integers = append(s.integers, x)
	return s.problem.Add(lower, upper)
}

// Define returns a new variable that equals the sum of the terms, and has the given bounds.
func (s *Solver) Define(terms []lp.Term, lower, upper int64) lp.Var {
	x := integer{lower: lower, upper: upper}
	for _, term := range terms {
		y := &s.integers[term.Var]
		residue, residueFits := exact.MulAdd(x.residue, term.Coefficient, y.residue)
		step, stepFits := exact.Mul(term.Coefficient, y.step)
		if !residueFits || !stepFits {
			x.residue, x.step = 0, 1
			break
		}
		x.residue, x.step = residue, exact.GCD(x.step, step)
	}
	s.hold(bytesPerInteger)
	s.integers = append(s.integers, x)
	v := s.problem.Define(terms)
	s.problem.SetBounds(v, lower, upper)
	return v
}

// AtMost returns the formula that the sum of the terms is at most bound.
// Their variables must differ, and no coefficient may be zero or MinInt64.
func (s *Solver) AtMost(terms []lp.Term, bound int64) Lit {
	if len(terms) == 0 {
		return Constant(bound >= 0)
	}
	s.meter.Spend(10 + 8*len(terms))
	terms = slices.Clone(terms)
	slices.SortFunc(terms, func(a, b lp.Term) int { return cmp.Compare(a.Var, b.Var) })
	var divisor int64
	for _, term := range terms {
		divisor = exact.GCD(divisor, term.Coefficient)
	}
	bound = exact.FloorDiv(bound, divisor)
	if terms[0].Coefficient < 0 {
		divisor = -divisor
	}
	for i := range terms {
		terms[i].Coefficient /= divisor
	}
	if divisor < 0 {
		return s.Below(s.sum(terms), ^bound).Not()
	}
	return s.Below(s.sum(terms), bound)
}

func (s *Solver) sum(terms []lp.Term) lp.Var {
	if len(terms) == 1 {
		return terms[0].Var
	}
	s.key = s.key[:0]
	for _, term := range terms {
		s.key = binary.AppendVarint(binary.AppendVarint(s.key, int64(term.Var)), term.Coefficient)
	}
	v, ok := s.sums[string(s.key)]
	if !ok {
		v = s.Define(terms, lp.NoLower, lp.NoUpper)
		s.sums[string(s.key)] = v
	}
	return v
}

// Below returns the formula v <= bound.
func (s *Solver) Below(v lp.Var, bound int64) Lit {
	x := &s.integers[v]
	switch {
	case x.step == 0:
		return Constant(x.residue <= bound)
	case x.lower != lp.NoLower && bound < x.lower:
		return False
	case x.upper != lp.NoUpper && bound >= x.upper:
		return True
	}
	i, found := slices.BinarySearchFunc(x.atoms, bound, func(l Lit, b int64) int { return cmp.Compare(s.node(l).bound, b) })
	if found {
		return x.atoms[i]
	}
	atom := s.newNode(node{variable: v, bound: bound})
	x.atoms = slices.Insert(x.atoms, i, atom)
	if i > 0 {
		s.addClause(x.atoms[i-1].Not(), atom)
	}
	if i+1 < len(x.atoms) {
		s.addClause(atom.Not(), x.atoms[i+1])
	}
	return atom
}

// round returns the greatest value of x that is at most bound, and the least that is above it.
// Near the ends of int64 it returns weaker limits.
func (x *integer) round(bound int64) (atMost, above int64) {
	offset, fits := exact.Add(bound, -x.residue)
	if fits {
		atMost, fits = exact.MulAdd(x.residue, exact.FloorDiv(offset, x.step), x.step)
	}
	if fits {
		above, fits = exact.Add(atMost, x.step)
	}
	if !fits {
		return bound, bound
	}
	return atMost, above
}

// And returns the conjunction.
func (s *Solver) And(operands ...Lit) Lit {
	s.meter.Spend(8 * len(operands))
	children := slices.DeleteFunc(slices.Clone(operands), s.fixed)
	slices.Sort(children)
	children = slices.Compact(children)
	s.key = s.key[:0]
	for i, child := range children {
		if s.fixed(child.Not()) || i > 0 && children[i-1] == child.Not() {
			return False
		}
		s.key = binary.AppendVarint(s.key, int64(child))
	}
	switch len(children) {
	case 0:
		return True
	case 1:
		return children[0]
	}
	gate, ok := s.gates[string(s.key)]
	if !ok {
		gate = s.newNode(node{children: children})
		s.gates[string(s.key)] = gate
		for _, child := range children {
			s.addClause(gate.Not(), child)
		}
		s.addClause(append(negations(children), gate)...)
	}
	return gate
}

// Or returns the disjunction.
func (s *Solver) Or(operands ...Lit) Lit { return s.And(negations(operands)...).Not() }

func negations(lits []Lit) []Lit {
	negated := make([]Lit, len(lits), len(lits)+1)
	for i, l := range lits {
		negated[i] = l.Not()
	}
	return negated
}

// Constant returns True or False.
func Constant(value bool) Lit {
	if value {
		return True
	}
	return False
}

func (s *Solver) newNode(n node) Lit {
	s.meter.Spend(40)
	s.hold(bytesPerNode)
	s.nodes = append(s.nodes, n)
	s.holds = append(s.holds, false, false)
	s.watches = append(s.watches, nil, nil)
	return Lit(len(s.holds) - 2)
}

func (s *Solver) node(l Lit) *node { return &s.nodes[l>>1] }
