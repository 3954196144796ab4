package smt

import (
	"math"
	"slices"

	"enpac/engine/internal/exact"
	"enpac/engine/internal/structural/lp"
)

// The choice of decisions. Only a disjunction that a goal needs, and that the linear program's solution
// violates, leads to one. So the formulas of old questions do not slow new ones much.

// repair adds cuts for the violated disjunctions, or else decides some operands. It reports whether there was any.
func (s *Solver) repair(goals []Lit) bool {
	s.stamp++
	var violated []Lit
	for _, roots := range [...][]Lit{goals, s.asserted} {
		for _, root := range roots {
			violated = s.collectViolated(root, violated)
		}
	}
	if len(violated) == 0 {
		return false
	}
	if s.addCuts(violated) {
		return true
	}
	// Disjunctions with few open operands go first. While the linear program keeps up, ever more are decided at once.
	open := make(map[Lit]int, len(violated))
	for _, disjunction := range violated {
		_, open[disjunction] = s.nearestOperand(disjunction)
	}
	slices.SortStableFunc(violated, func(a, b Lit) int { return open[a] - open[b] })
	s.meter.Spend(30 * len(violated))
	for _, disjunction := range violated[:min(len(violated), 1+s.repairsSinceConflict*s.repairsSinceConflict/4)] {
		if operand, _ := s.nearestOperand(disjunction); !s.holds[operand] {
			s.decide(operand)
		}
		if conflict := s.propagate(); conflict != nil {
			s.learn(conflict)
			break
		}
	}
	s.repairsSinceConflict++
	return true
}

// nearestOperand returns an operand that is assigned true, or else the open one that is nearest to holding.
func (s *Solver) nearestOperand(disjunction Lit) (nearest Lit, open int) {
	for _, child := range s.node(disjunction).children {
		if s.holds[child.Not()] {
			return child.Not(), 0
		}
		if !s.holds[child] {
			open++
			if open == 1 || s.distance(child.Not()) < s.distance(nearest) {
				nearest = child.Not()
			}
		}
	}
	return nearest, open
}

// collectViolated descends from l, which is assigned true.
func (s *Solver) collectViolated(l Lit, violated []Lit) []Lit {
	n := s.node(l)
	if n.visited == s.stamp || len(n.children) == 0 {
		return violated
	}
	n.visited = s.stamp
	s.meter.Spend(2 * len(n.children))
	if !l.negated() {
		for _, child := range n.children {
			violated = s.collectViolated(child, violated)
		}
		return violated
	}
	if i := slices.IndexFunc(n.children, func(child Lit) bool { return s.holds[child.Not()] }); i >= 0 {
		return s.collectViolated(n.children[i].Not(), violated)
	}
	if s.distance(l) > 0 {
		violated = append(violated, l)
	}
	return violated
}

// distance is zero if l holds in the linear program's solution, and grows with the change that it needs.
func (s *Solver) distance(l Lit) float64 {
	const tolerance = 1e-6
	n := s.node(l)
	if n.evaluated == s.stamp {
		return n.distance[l&1]
	}
	n.evaluated = s.stamp
	s.meter.Spend(3*len(n.children) + 3)
	if n.children == nil {
		excess := s.Value(n.variable) - float64(n.bound)
		n.distance = [2]float64{max(excess-tolerance, 0), max(1-excess-tolerance, 0)}
	} else {
		n.distance = [2]float64{0, math.Inf(1)}
		for _, child := range n.children {
			n.distance[0] += s.distance(child)
			n.distance[1] = min(n.distance[1], s.distance(child.Not()))
		}
	}
	return n.distance[l&1]
}

// addCuts states as one row each violated disjunction of the form "x is off its bound, or y is, ...":
// their distances from those bounds sum to at least one. It reports whether a row cuts off the solution.
func (s *Solver) addCuts(violated []Lit) (added bool) {
	for _, disjunction := range violated {
		if s.node(disjunction).cutTried {
			continue
		}
		terms, bound, ok := s.cut(s.node(disjunction).children)
		if !ok {
			s.node(disjunction).cutTried = true
			continue
		}
		var value float64
		for _, term := range terms {
			value += float64(term.Coefficient) * s.Value(term.Var)
		}
		if value > float64(bound)+1e-3 {
			s.backtrack(0)
			s.node(disjunction).cutTried, added = true, true
			s.addClause(disjunction.Not(), s.AtMost(terms, bound))
		}
	}
	return added
}

// cut returns the row for "not all of these atoms", if each of them holds its variable at a bound.
func (s *Solver) cut(atoms []Lit) (terms []lp.Term, bound int64, ok bool) {
	const maxAtoms = 64
	if len(atoms) > maxAtoms {
		return nil, 0, false
	}
	bound = -1
	for _, atom := range atoms {
		n := s.node(atom)
		if n.children != nil || slices.ContainsFunc(terms, func(t lp.Term) bool { return t.Var == n.variable }) {
			return nil, 0, false
		}
		switch x := &s.integers[n.variable]; {
		case atom.negated() && x.upper != lp.NoUpper && n.bound == x.upper-1:
			terms = append(terms, lp.Term{Var: n.variable, Coefficient: 1})
			bound, ok = exact.Add(bound, x.upper)
		case !atom.negated() && x.lower != lp.NoLower && n.bound == x.lower:
			terms = append(terms, lp.Term{Var: n.variable, Coefficient: -1})
			bound, ok = exact.Add(bound, -x.lower)
		default:
			ok = false
		}
		if !ok {
			return nil, 0, false
		}
	}
	return terms, bound, true
}
