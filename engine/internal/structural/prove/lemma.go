package prove

import (
	"math"
	"slices"

	"enpac/engine/internal/exact"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/structural/lp"
)

// Lemma is a fact about every reachable marking.
type Lemma struct {
	Kind    LemmaKind
	Formula *ltl.Formula
}

// LemmaKind is the reason why a lemma holds.
type LemmaKind uint8

// The kinds. A Monotone sum is one that no firing raises.
const (
	Invariant LemmaKind = iota
	Monotone
	Trap
	Siphon
	Capacity
	SafeUnit
)

// excluding returns a lemma that the last solution breaks, or nil. It prefers those that are easiest to follow.
func (c *certifier) excluding() *Lemma {
	tokens := make([]float64, len(c.tokens))
	for p, v := range c.tokens {
		tokens[p] = c.solver.Value(v)
		if capacity := c.net.Places[p].Capacity; capacity > 0 && tokens[p] > float64(capacity)+1e-6 {
			return &Lemma{Capacity, sumOf([]int{p}, 1, capacity)}
		}
	}
	c.meter.Spend(4 * c.size)
	c.weights.aimAt(tokens)
	for _, find := range []func() *Lemma{
		func() *Lemma { return c.weights.find(0, lp.NoUpper, Invariant) },
		func() *Lemma { return c.weights.find(lp.NoLower, 0, Invariant) },
		c.emptiedTrap,
		func() *Lemma { return c.weights.find(lp.NoLower, lp.NoUpper, Invariant) },
		c.markedSiphon,
		func() *Lemma { return c.weights.find(0, lp.NoUpper, Monotone) },
		func() *Lemma { return c.weights.find(lp.NoLower, lp.NoUpper, Monotone) },
		c.overfullUnit,
	} {
		if lemma := find(); lemma != nil {
			return lemma
		}
	}
	return nil
}

// sumOf returns the formula that the tokens of the places together, times the sign, are at most the bound.
func sumOf(places []int, sign, bound int64) *ltl.Formula {
	atom := &ltl.Atom{Kind: ltl.AtMost, Bound: bound}
	for _, p := range slices.Sorted(slices.Values(places)) {
		atom.Terms = append(atom.Terms, ltl.Term{Place: p, Coefficient: sign})
	}
	return ltl.Of(atom)
}

func (c *certifier) emptiedTrap() *Lemma {
	trap, all := make([]bool, len(c.tokens)), slices.Repeat([]bool{true}, len(c.classes))
	for p, v := range c.tokens {
		trap[p] = !c.positive(v)
	}
	c.largestClosed(trap, all, takes, leavesMarked)
	for p, place := range c.net.Places {
		if trap[p] && place.Initial > 0 {
			small := closure{has: make([]bool, len(trap))}
			small.add(p)
			c.smallClosed(&small, trap, all, takes, leavesMarked)
			return &Lemma{Trap, sumOf(small.places, -1, -1)}
		}
	}
	return nil
}

func (c *certifier) markedSiphon() *Lemma {
	siphon, all := make([]bool, len(c.tokens)), slices.Repeat([]bool{true}, len(c.classes))
	for p, place := range c.net.Places {
		siphon[p] = place.Initial == 0
	}
	c.largestClosed(siphon, all, gives, needs)
	for p, v := range c.tokens {
		if siphon[p] && c.positive(v) {
			small := closure{has: make([]bool, len(siphon))}
			small.add(p)
			c.smallClosed(&small, siphon, all, gives, needs)
			return &Lemma{Siphon, sumOf(small.places, 1, 0)}
		}
	}
	return nil
}

func (c *certifier) overfullUnit() *Lemma {
	for _, unit := range c.net.Units {
		var tokens float64
		for _, p := range unit.Places {
			tokens += c.solver.Value(c.tokens[p])
		}
		if c.net.UnitSafe && tokens > 1+1e-6 {
			return &Lemma{SafeUnit, sumOf(unit.Places, 1, 1)}
		}
	}
	return nil
}

// weights looks for a weight for each place, under which no firing raises the sum of the tokens, and a given marking
// has a higher sum than the initial one. The solver only suggests them: they are checked in exact arithmetic.
type weights struct {
	*model
	problem *lp.Problem
	// places has the weights, changes what each class does to the sum, and excess is how far the marking lies above.
	places, changes []lp.Var
	excess          lp.Var
	tokens          []float64
}

func newWeights(m *model) *weights {
	w := &weights{model: m, problem: lp.New(m.meter)}
	for range m.net.Places {
		w.places = append(w.places, w.problem.Add(0, 0))
	}
	for _, class := range m.classes {
		var terms []lp.Term
		for _, e := range class.effects {
			if !m.reset[e.Place] {
				terms = append(terms, lp.Term{Var: w.places[e.Place], Coefficient: e.Delta})
			}
		}
		w.changes = append(w.changes, w.problem.Define(terms))
	}
	w.excess = w.problem.Add(0, 0)
	return w
}

// aimAt sets the marking, which may have fractions of tokens.
func (w *weights) aimAt(tokens []float64) {
	const precision, most = 64, 1 << 50
	var terms []lp.Term
	for p, v := range w.places {
		if change := math.Round(precision * (tokens[p] - float64(w.net.Places[p].Initial))); change != 0 && math.Abs(change) < most {
			terms = append(terms, lp.Term{Var: v, Coefficient: int64(change)})
		}
	}
	w.problem.SetBounds(w.excess, lp.NoLower, lp.NoUpper)
	w.excess, w.tokens = w.problem.Define(terms), tokens
	w.problem.SetBounds(w.excess, 1<<16, lp.NoUpper)
}

// find returns a lemma of the kind with weights between the bounds, or nil.
func (w *weights) find(lower, upper int64, kind LemmaKind) *Lemma {
	for p, v := range w.places {
		if !w.reset[p] {
			w.problem.SetBounds(v, lower, upper)
		}
	}
	for _, v := range w.changes {
		w.problem.SetBounds(v, 0, 0)
		if kind == Monotone {
			w.problem.SetBounds(v, lp.NoLower, 0)
		}
	}
	w.problem.Restart()
	if w.problem.Solve(w.meter.Steps()+questionSteps) != lp.Feasible {
		return nil
	}
	return w.verified(w.whole())
}

// whole returns a small multiple of the solution that has whole numbers only, or nil.
func (w *weights) whole() []int64 {
	const mostFactor, mostWeight = 360, 1 << 40
	least := math.Inf(1)
	for _, v := range w.places {
		if size := math.Abs(w.problem.Value(v)); size > 1e-7 {
			least = min(least, size)
		}
	}
	weights := make([]int64, len(w.places))
	for factor := 1.0; factor <= mostFactor && w.meter.Spend(len(weights)); factor++ {
		fits := true
		for p := 0; p < len(weights) && fits; p++ {
			weight := w.problem.Value(w.places[p]) / least * factor
			fits = math.Abs(weight-math.Round(weight)) < 1e-4 && math.Abs(weight) < mostWeight
			weights[p] = int64(math.Round(weight))
		}
		if fits {
			return weights
		}
	}
	return nil
}

// verified returns the lemma that the weights give, if it holds and the marking breaks it.
func (w *weights) verified(weights []int64) *Lemma {
	atMost, atLeast := &ltl.Atom{Kind: ltl.AtMost}, &ltl.Atom{Kind: ltl.AtMost}
	var sum float64
	for p, weight := range weights {
		if weight == 0 {
			continue
		}
		var fits bool
		if atMost.Bound, fits = exact.MulAdd(atMost.Bound, weight, w.net.Places[p].Initial); !fits || w.reset[p] || atMost.Bound == math.MinInt64 {
			return nil
		}
		sum += float64(weight) * w.tokens[p]
		atMost.Terms = append(atMost.Terms, ltl.Term{Place: p, Coefficient: weight})
		atLeast.Terms = append(atLeast.Terms, ltl.Term{Place: p, Coefficient: -weight})
	}
	if sum < float64(atMost.Bound)+1e-6 {
		return nil
	}
	atLeast.Bound = -atMost.Bound
	lemma := &Lemma{Invariant, ltl.New(ltl.And, ltl.Of(atMost), ltl.Of(atLeast))}
	for _, class := range w.classes {
		change, fits := int64(0), true
		for i := 0; i < len(class.effects) && fits; i++ {
			change, fits = exact.MulAdd(change, weights[class.effects[i].Place], class.effects[i].Delta)
		}
		if !fits || change > 0 {
			return nil
		}
		if change < 0 {
			lemma = &Lemma{Monotone, ltl.Of(atMost)}
		}
	}
	return lemma
}
