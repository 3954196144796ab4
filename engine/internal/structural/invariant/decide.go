package invariant

import (
	"maps"
	"math"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/exact"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// Decide replaces by a constant each atom that the facts show to have one value in all reachable markings.
// Once b has ended, it leaves the remaining atoms as they are.
func (f *Facts) Decide(b *budget.Budget, formula *ltl.Formula) *ltl.Formula {
	meter := b.Meter(stepCost)
	defer meter.Close()
	return formula.MapAtoms(func(a *ltl.Atom) *ltl.Formula {
		switch a.Kind {
		case ltl.Fireable:
			if value, known := f.anyEnabled(meter, len(a.Transitions), func(i int) int { return a.Transitions[i] }); known {
				return ltl.Constant(value)
			}
		case ltl.Deadlock:
			if value, known := f.anyEnabled(meter, len(f.net.Transitions), func(t int) int { return t }); known {
				return ltl.Constant(!value)
			}
		case ltl.AtMost:
			if !meter.Spend(100*len(a.Terms) + 4*len(f.Redundant) + 20*len(f.SemiPositive)) {
				break
			}
			if most, ok := f.most(a.Terms, 1); ok && most <= a.Bound {
				return ltl.Constant(true)
			}
			if most, ok := f.most(a.Terms, -1); ok && -most > a.Bound {
				return ltl.Constant(false)
			}
		}
		return ltl.Of(a)
	})
}

func (f *Facts) anyEnabled(meter *budget.Meter, count int, transition func(int) int) (value, known bool) {
	known = true
	for i := range count {
		rule := f.net.Rule(transition(i))
		if !meter.Spend(20 * ruleSize(&rule)) {
			return false, false
		}
		if !slices.ContainsFunc(rule.Guards, f.mayFail) {
			return true, true
		}
		known = known && f.NeverEnabled(&rule)
	}
	return false, known
}

func (f *Facts) mayFail(g petri.Guard) bool {
	if f.Bounds[g.Place] == Unbounded {
		return g.Min > 0 || g.Max < petri.MaxTokens
	}
	return g.Min > 0 || g.Max < f.Bounds[g.Place]
}

// NeverEnabled reports whether the rule needs more tokens than a place or a safe unit can hold.
func (f *Facts) NeverEnabled(rule *petri.Rule) bool {
	var units []int
	for _, g := range rule.Guards {
		if bound := f.Bounds[g.Place]; g.Min > g.Max || bound != Unbounded && g.Min > bound {
			return true
		}
		if unit, ok := f.SafeUnit(g.Place); ok && g.Min > 0 {
			units = append(units, unit)
		}
	}
	slices.Sort(units)
	return len(slices.Compact(units)) < len(units)
}

// sum is a constant plus a coefficient for some places.
type sum struct {
	constant     int64
	coefficients map[int]int64
}

// most returns an upper bound on sign times the terms: the better of those for the terms as they
// stand and with the redundant places replaced.
func (f *Facts) most(terms []ltl.Term, sign int64) (most int64, ok bool) {
	s := sum{coefficients: make(map[int]int64, len(terms))}
	for _, term := range terms {
		if term.Coefficient == math.MinInt64 {
			return 0, false
		}
		s.coefficients[term.Place] = sign * term.Coefficient
	}
	most, ok = f.mostOf(s)
	if !f.replaceRedundant(&s) {
		return most, ok
	}
	if other, otherOK := f.mostOf(s); otherOK && (!ok || other < most) {
		return other, true
	}
	return most, ok
}

// replaceRedundant reports whether it changed the sum and the result fits.
func (f *Facts) replaceRedundant(s *sum) (changed bool) {
	for _, r := range f.Redundant {
		c := s.coefficients[r.Place]
		if c == 0 || c%r.Divisor != 0 {
			continue
		}
		delete(s.coefficients, r.Place)
		var fits bool
		s.constant, fits = exact.MulAdd(s.constant, c/r.Divisor, r.Constant)
		if !fits {
			return false
		}
		for _, term := range r.Terms {
			s.coefficients[term.Place], fits = exact.MulAdd(s.coefficients[term.Place], c/r.Divisor, term.Coefficient)
			if !fits {
				return false
			}
		}
		changed = true
	}
	return changed
}

// mostOf bounds the places with positive coefficients in groups: those of a semi-positive
// invariant where that is better than one by one, then those of a safe unit, then the rest.
func (f *Facts) mostOf(s sum) (most int64, fits bool) {
	left := maps.Clone(s.coefficients)
	maps.DeleteFunc(left, func(_ int, c int64) bool { return c <= 0 })
	most, fits = s.constant, true
	add := func(a, b int64) {
		var ok bool
		most, ok = exact.MulAdd(most, a, b)
		fits = fits && ok
	}
	for i := 0; i < len(f.SemiPositive) && len(left) > 1; i++ {
		if together, ok := f.mostTogether(&f.SemiPositive[i], left); ok {
			add(together, 1)
			for _, term := range f.SemiPositive[i].Terms {
				delete(left, term.Place)
			}
		}
	}
	units := map[int]int64{}
	for p, c := range left {
		if f.Bounds[p] == Unbounded {
			return 0, false
		}
		if unit, ok := f.SafeUnit(p); ok {
			units[unit] = max(units[unit], c*f.Bounds[p])
		} else {
			add(c, f.Bounds[p])
		}
	}
	for _, c := range units {
		add(c, 1)
	}
	return most, fits
}

// mostTogether bounds the part of a sum that lies in the invariant, if that beats the places' own bounds.
func (f *Facts) mostTogether(invariant *Invariant, coefficients map[int]int64) (together int64, better bool) {
	var apart int64
	for _, term := range invariant.Terms {
		c := coefficients[term.Place]
		all, fits := exact.Mul(c, invariant.Constant)
		if !fits {
			return 0, false
		}
		together = max(together, all/term.Coefficient)
		apart, fits = exact.MulAdd(apart, c, f.Bounds[term.Place])
		if !fits {
			return 0, false
		}
	}
	return together, together < apart
}
