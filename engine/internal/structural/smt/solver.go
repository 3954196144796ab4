package smt

import (
	"math"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/structural/lp"
)

// Solver answers many questions about one set of variables, and keeps what it learns.
type Solver struct {
	problem  lp.Problem
	integers []integer
	nodes    []node
	sums     map[string]lp.Var
	gates    map[string]Lit
	key      []byte
	asserted []Lit

	// holds and watches are indexed by literal.
	holds   []bool
	watches [][]watch
	trail   []Lit
	// decisions has the size of the trail before each decision.
	decisions     []int
	propagated    int
	saved         []savedBounds
	contradictory bool

	// streak counts the repairs since the last conflict.
	streak                int
	stamp, work, literals int
}

// New returns a solver without variables.
func New() *Solver {
	s := &Solver{sums: map[string]lp.Var{}, gates: map[string]Lit{}}
	s.assign(s.newNode(node{children: []Lit{}}), nil)
	return s
}

// Assert adds a formula that holds from now on.
func (s *Solver) Assert(l Lit) {
	if n := s.node(l); len(n.children) > 0 {
		s.asserted = append(s.asserted, l)
	}
	s.addClause(l)
}

// Value returns v's value in the last solution.
func (s *Solver) Value(v lp.Var) float64 { return s.problem.Value(v) }

// Work returns the steps taken so far. One takes a few nanoseconds.
func (s *Solver) Work() int { return s.work + s.problem.Work() }

// Bytes estimates the memory of the formulas and clauses.
func (s *Solver) Bytes() int64 {
	return 400*int64(len(s.integers)) + 250*int64(len(s.nodes)) + 40*int64(s.literals)
}

// Restart makes the next solution independent of earlier ones, and so usually smaller.
func (s *Solver) Restart() { s.problem.Restart() }

// Solve looks for a solution of the goals and the asserted formulas, for about so much work.
// It splits on a fractional variable at most branches times.
func (s *Solver) Solve(b *budget.Budget, work, branches int, goals ...Lit) lp.Status {
	defer s.backtrack(0)
	limit := s.Work() + work
	s.streak = 0
	for !s.contradictory {
		if conflict := s.propagate(); conflict != nil {
			s.learn(conflict)
			continue
		}
		if s.Work() > limit || b.Poll() != nil {
			return lp.Unknown
		}
		if goal, open := s.openGoal(goals); open {
			if s.holds[goal.Not()] {
				return lp.Infeasible
			}
			s.decide(goal)
			continue
		}
		switch s.problem.Solve(b, limit-s.Work()) {
		case lp.Unknown:
			return lp.Unknown
		case lp.Infeasible:
			s.learn(s.explain())
		case lp.Feasible:
			if s.repair(goals) {
				continue
			}
			if branches--; branches < 0 || !s.branch() {
				return lp.Feasible
			}
		}
	}
	return lp.Infeasible
}

// openGoal returns the first goal that is not assigned true. Goals are decided before all else,
// so one that is false has been refuted.
func (s *Solver) openGoal(goals []Lit) (Lit, bool) {
	for _, goal := range goals {
		if !s.holds[goal] {
			return goal, true
		}
	}
	return True, false
}

// branch splits on the last fractional variable, and reports whether there was one.
func (s *Solver) branch() bool {
	const tolerance, maxExact = 1e-5, 1 << 30
	s.work += len(s.integers)
	for v := lp.Var(len(s.integers) - 1); v >= 0; v-- {
		value := s.Value(v)
		if math.Abs(value-math.Round(value)) < tolerance || !(math.Abs(value) < maxExact) {
			continue
		}
		if atom := s.Below(v, int64(math.Floor(value))); !s.holds[atom] && !s.holds[atom.Not()] {
			s.decide(atom)
			return true
		}
	}
	return false
}
