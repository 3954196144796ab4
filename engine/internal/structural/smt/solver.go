package smt

import (
	"math"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/structural/lp"
)

// Solver answers many questions about one set of variables, and keeps what it learns.
type Solver struct {
	meter    *budget.Meter
	problem  *lp.Problem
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

	repairsSinceConflict, stamp, bytes int
}

// Estimates of memory, which include the linear program's share.
const bytesPerInteger, bytesPerNode, bytesPerLiteral = 400, 250, 40

// New returns a solver without variables. It counts its bytes, and steps of lp.StepCost, on the meter.
func New(meter *budget.Meter) *Solver {
	s := &Solver{meter: meter, problem: lp.New(meter), sums: map[string]lp.Var{}, gates: map[string]Lit{}}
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

// Hint adds a clause that follows from the rest. It serves only to propagate, and no solution is repaired for it.
func (s *Solver) Hint(literals ...Lit) {
	clause := slices.Sorted(slices.Values(literals))
	s.addClause(slices.Compact(clause)...)
}

// Value returns v's value in the last solution.
func (s *Solver) Value(v lp.Var) float64 { return s.problem.Value(v) }

// Bytes returns the memory that the solver has announced.
func (s *Solver) Bytes() int { return s.bytes }

func (s *Solver) hold(bytes int) {
	s.bytes += bytes
	s.meter.Hold(bytes)
}

// Restart makes the next solution independent of earlier ones, and so usually smaller.
func (s *Solver) Restart() { s.problem.Restart() }

// Vary makes the solver prefer other solutions. It starts with the salt 0.
func (s *Solver) Vary(salt uint32) { s.problem.Salt = salt }

// Solve looks for a solution of the goals and the asserted formulas, until the meter has counted
// about deadline steps. It splits on a fractional variable at most branches times.
func (s *Solver) Solve(deadline int64, branches int, goals ...Lit) lp.Status {
	defer s.backtrack(0)
	s.repairsSinceConflict = 0
	for branched := 0; !s.contradictory; {
		if conflict := s.propagate(); conflict != nil {
			s.learn(conflict)
			continue
		}
		if s.meter.Steps() > deadline || !s.meter.Spend(1) {
			return lp.Unknown
		}
		if goal, open := s.openGoal(goals); open {
			if s.holds[goal.Not()] {
				return lp.Infeasible
			}
			s.decide(goal)
			continue
		}
		switch s.problem.Solve(deadline) {
		case lp.Unknown:
			return lp.Unknown
		case lp.Infeasible:
			s.learn(s.explain())
		case lp.Feasible:
			if s.repair(goals) {
				continue
			}
			branched++
			if branched > branches || !s.branch(branched > downwardBranches) {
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

// The first downwardBranches splits round down, which finds small solutions. Later ones round up, which says more and so is refuted sooner.
const downwardBranches = 24

// branch splits on a fractional variable, and reports whether there was one. It takes the last of those with the
// smallest whole part: rounding changes a small value most, where a large one would be tried a unit at a time.
func (s *Solver) branch(upward bool) bool {
	const tolerance, maxExact = 1e-5, 1 << 30
	s.meter.Spend(len(s.integers))
	chosen, smallest := True, float64(maxExact)
	for v := lp.Var(len(s.integers) - 1); v >= 0 && smallest > 0; v-- {
		value := s.Value(v)
		if math.Abs(value-math.Round(value)) < tolerance || !(math.Abs(value) < smallest) {
			continue
		}
		if atom := s.Below(v, int64(math.Floor(value))); !s.holds[atom] && !s.holds[atom.Not()] {
			chosen, smallest = atom, math.Floor(math.Abs(value))
		}
	}
	switch {
	case chosen == True:
		return false
	case upward:
		s.decide(chosen.Not())
	default:
		s.decide(chosen)
	}
	return true
}
