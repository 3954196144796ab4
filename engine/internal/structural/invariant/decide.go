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
		case ltl.Fired:
			if value, known := f.anyEnabled(meter, len(a.Transitions), func(i int) int { return a.Transitions[i] }); known && !value {
				return ltl.Constant(false)
			}
		case ltl.Deadlock:
			if value, known := f.anyEnabled(meter, len(f.net.Transitions), func(t int) int { return t }); known {
				return ltl.Constant(!value)
			}
		case ltl.AtMost:
			if !meter.Spend(200 + 100*len(a.Terms)) {
				break
			}
			if most, ok := f.most(meter, a.Terms, 1); ok && most <= a.Bound {
				return ltl.Constant(true)
			}
			if most, ok := f.most(meter, a.Terms, -1); ok && -most > a.Bound {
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
func (f *Facts) most(meter *budget.Meter, terms []ltl.Term, sign int64) (most int64, ok bool) {
	s := sum{coefficients: make(map[int]int64, len(terms))}
	for _, term := range terms {
		if term.Coefficient == math.MinInt64 {
			return 0, false
		}
		s.coefficients[term.Place] = sign * term.Coefficient
	}
	most, ok = f.mostOf(meter, s)
	if !f.replaceRedundant(meter, terms, &s) {
		return most, ok
	}
	if other, otherOK := f.mostOf(meter, s); otherOK && (!ok || other < most) {
		return other, true
	}
	return most, ok
}

// replaceRedundant reports whether it changed the sum of the terms, and the result fits.
func (f *Facts) replaceRedundant(meter *budget.Meter, terms []ltl.Term, s *sum) (changed bool) {
	for _, named := range terms {
		i, found := slices.BinarySearchFunc(f.Redundant, named.Place, func(r Redundancy, p int) int { return r.Place - p })
		c := s.coefficients[named.Place]
		if !found || c%f.Redundant[i].Divisor != 0 {
			continue
		}
		r := &f.Redundant[i]
		meter.Spend(30 * len(r.Terms))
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
func (f *Facts) mostOf(meter *budget.Meter, s sum) (most int64, fits bool) {
	left := maps.Clone(s.coefficients)
	maps.DeleteFunc(left, func(_ int, c int64) bool { return c <= 0 })
	most, fits = s.constant, true
	add := func(a, b int64) {
		var ok bool
		most, ok = exact.MulAdd(most, a, b)
		fits = fits && ok
	}
	var touched []int
	for p := range left {
		touched = append(touched, f.semiPositiveOf[p]...)
	}
	slices.Sort(touched)
	for _, i := range slices.Compact(touched) {
		if len(left) <= 1 || !meter.Spend(8*len(f.SemiPositive[i].Terms)) {
			break
		}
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
