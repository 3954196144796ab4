package invariant

import (
	"math/bits"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/exact"
	"enpac/engine/internal/logic/ltl"
)

// Bounds on places. An invariant without negative coefficients bounds each of its places, but a basis
// seldom consists of such ones. An exact simplex over the basis therefore looks for the best one for each
// place. Its rows stay invariants throughout, so it may be stopped at any point.

// boundByInvariants tightens the bounds by what the basis implies for non-negative markings.
func (f *Facts) boundByInvariants(meter *budget.Meter, basis []row) {
	rows := slices.Clone(basis)
	for i := range rows {
		meter.Spend(4 * len(rows[i].terms))
		rows[i].terms = slices.Clone(rows[i].terms)
		f.boundBySemiPositive(&rows[i])
	}
	s := simplex{matrix: newMatrix(meter, simplexSteps, rows, len(f.Bounds)), facts: f}
	s.run()
	f.propagate(meter, basis)
}

// boundBySemiPositive reports whether the row has no negative coefficient, and then bounds its places by it.
func (f *Facts) boundBySemiPositive(r *row) bool {
	if slices.ContainsFunc(r.terms, func(t ltl.Term) bool { return t.Coefficient < 0 }) {
		return false
	}
	tighter := false
	for _, term := range r.terms {
		tighter = f.tighten(term.Place, r.constant/term.Coefficient) || tighter
	}
	if tighter {
		for _, term := range r.terms {
			f.semiPositiveOf[term.Place] = append(f.semiPositiveOf[term.Place], len(f.SemiPositive))
		}
		f.SemiPositive = append(f.SemiPositive, r.invariant())
	}
	return true
}

// propagate bounds each side of an invariant by the most that the other side can hold.
func (f *Facts) propagate(meter *budget.Meter, rows []row) {
	const maxRounds = 32
	deadline := meter.Steps() + propagationSteps
	for round, changed := 0, true; changed && round < maxRounds; round++ {
		changed = false
		for i := 0; i < len(rows) && meter.Steps() < deadline && meter.Spend(2*len(rows[i].terms)); i++ {
			changed = f.boundSide(&rows[i], 1) || changed
			changed = f.boundSide(&rows[i], -1) || changed
		}
	}
}

func (f *Facts) boundSide(r *row, sign int64) (changed bool) {
	room := sign * r.constant
	for _, term := range r.terms {
		if c := sign * term.Coefficient; c < 0 {
			var fits bool
			room, fits = exact.MulAdd(room, -c, f.Bounds[term.Place])
			if !fits || f.Bounds[term.Place] == Unbounded {
				return false
			}
		}
	}
	for _, term := range r.terms {
		if c := sign * term.Coefficient; c > 0 {
			// Only a false declaration could push a bound below the initial marking.
			changed = f.tighten(term.Place, max(room/c, f.net.Places[term.Place].Initial)) || changed
		}
	}
	return changed
}

// simplex maximises one place after another over the non-negative solutions of the invariants.
// At an optimum the place's row is the semi-positive invariant that bounds it best. That row
// bounds its other places too, so few places need a run of their own.
type simplex struct {
	*matrix
	facts *Facts
	// reached has the most tokens that each place had in any solution so far.
	reached []int64
}

func (s *simplex) run() {
	s.reached = s.facts.net.InitialMarking()
	feasible := false
	for p := range s.reached {
		if s.settled(p) || len(s.columns[p]) == 0 {
			continue
		}
		feasible = feasible || s.findVertex()
		if !feasible || s.spent() {
			return
		}
		s.maximise(p)
	}
}

// settled reports whether no invariant can give p a bound that is worth the search.
func (s *simplex) settled(p int) bool {
	bound := s.facts.Bounds[p]
	return bound != Unbounded && bound <= max(s.reached[p], 1)
}

// findVertex exchanges until no constant is negative: the basic places alone then solve the rows.
func (s *simplex) findVertex() bool {
	for changed := true; changed; {
		changed = false
		for i := range s.rows {
			s.meter.Spend(1)
			if s.spent() {
				return false
			}
			if r := &s.rows[i]; r.constant < 0 && len(r.terms) > 0 {
				s.exchange(i, s.entering(r))
				changed = true
			}
		}
	}
	return true
}

// entering returns a place with a negative coefficient in the row, or -1. It prefers one that
// starts with tokens, to stay near a known solution, then one that few rows name.
func (s *simplex) entering(r *row) int {
	s.meter.Spend(len(r.terms))
	best, least := -1, uint32(0)
	for _, term := range r.terms {
		if term.Coefficient > 0 {
			continue
		}
		// The low bits vary with the work done, so that degenerate exchanges do not cycle.
		noise := uint32(int64(term.Place)+s.stepsLeft()) * 0x9e3779b1 >> 29
		cost := uint32(bits.Len(uint(len(s.columns[term.Place]))))*2 + noise
		if s.facts.net.Places[term.Place].Initial == 0 {
			cost += 4
		}
		if best < 0 || cost < least {
			best, least = term.Place, cost
		}
	}
	return best
}

func (s *simplex) maximise(p int) {
	for !s.spent() {
		column := p
		if rows := s.rowsWith(p); len(rows) == 1 && s.rows[rows[0]].basic == p {
			r := &s.rows[rows[0]]
			s.reached[p] = max(s.reached[p], r.constant/r.at(p))
			if s.facts.boundBySemiPositive(r) || s.settled(p) {
				return
			}
			column = s.entering(r)
		}
		pivot := s.leaving(column)
		if pivot < 0 {
			return
		}
		s.exchange(pivot, column)
		r := &s.rows[pivot]
		s.reached[column] = max(s.reached[column], r.constant/r.at(column))
		s.facts.boundBySemiPositive(r)
	}
}

// leaving returns the row that first stops the column from growing, or -1.
func (s *simplex) leaving(column int) int {
	best, least := -1, 0.0
	for _, i := range s.rowsWith(column) {
		r := &s.rows[i]
		if c := r.at(column); c > 0 {
			// Rounding can only spoil the choice: every row stays an exact invariant.
			ratio := float64(r.constant) / float64(c)
			if best < 0 || ratio < least || ratio == least && len(r.terms) < len(s.rows[best].terms) {
				best, least = int(i), ratio
			}
		}
	}
	return best
}
