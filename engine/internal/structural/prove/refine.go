package prove

import (
	"math"
	"math/bits"
	"slices"

	"enpac/engine/internal/bitset"
	"enpac/engine/internal/structural/smt"
	"enpac/engine/petri"
)

// refine asserts lemmas that the last solution violates, the strongest kind first.
func (p *prover) refine() bool {
	e := p.equation()
	p.meter.Spend(4 * p.size)
	p.fired = e.firedClasses()
	fired, all := p.fired, slices.Repeat([]bool{true}, len(e.classes))
	return p.refineByUnits() || p.refineByPairs() || e.refineByTraps(all, make([]bool, len(all))) > 0 ||
		e.refineBySiphons(fired)+e.refineByTraps(fired, fired) > 0
}

func (p *prover) refineByUnits() (refined bool) {
	e := p.equation()
	for u, unit := range p.net.Units {
		var tokens float64
		for _, place := range unit.Places {
			if _, safe := p.facts.SafeUnit(place); safe {
				tokens += e.solver.Value(e.tokens[place])
			}
		}
		if tokens > 1+1e-6 && !p.unitAsserted[u] {
			e.solver.Assert(e.atom(atMostOneToken(unit), nil))
			p.unitAsserted[u], refined = true, true
		}
	}
	return refined
}

// refineByDeadClasses looks among the classes that the last solution fires for those that cannot
// fire a first time: no marking that is reached without them enables one of their transitions.
func (p *prover) refineByDeadClasses(deadline int64) (askAgain bool) {
	e := p.equation()
	solution := p.fired
	defer func() { p.fired = solution }()
	for c, fired := range solution {
		members := p.classes[c].members
		if !fired || p.startChecked[c] || slices.ContainsFunc(members, func(t int) bool { return p.walker.fires[t] }) {
			continue
		}
		some, never := e.anyEnabled(members, nil), e.never(c)
		a := p.solve(deadline, []smt.Lit{some, never})
		if a == open {
			return true
		}
		p.startChecked[c] = true
		if a == impossible {
			e.solver.Assert(never)
			for _, t := range members {
				p.assertDead(t)
			}
			return true
		}
	}
	return false
}

// refineByPairs excludes the ranges of the last solution, rounded, that cannot occur together.
func (p *prover) refineByPairs() bool {
	const maxLemmas, workPerEffort = 32, 8
	r, e := p.pairs, p.equation()
	if r != nil && !r.closed && p.pairsRound <= p.round {
		p.pairsRound = p.round + 1
		r.advance(workPerEffort * p.effort)
		if r.closed {
			p.assertDeadByPairs()
			return true
		}
	}
	if r == nil || !r.closed {
		return false
	}
	present, placeOf := bitset.New(len(r.with)), make([]int, len(r.with))
	for place, tokens := range e.tokens {
		if value := e.solver.Value(tokens); value > -1 {
			i := r.rangeOf(place, int64(math.Round(min(max(value, 0), topRange))))
			present.Add(i)
			placeOf[i] = place
		}
	}
	p.meter.Spend(len(e.tokens) * len(present))
	lemmas := 0
	for i := range present.Ascending {
		for w := range present {
			for apart := present[w] &^ r.with[i][w]; apart != 0 && lemmas < maxLemmas; apart &= apart - 1 {
				if j := w<<6 + bits.TrailingZeros64(apart); j > i && !p.pairAsserted[[2]int{i, j}] {
					p.pairAsserted[[2]int{i, j}] = true
					e.solver.Assert(e.solver.And(append(p.inRange(placeOf[i], i), p.inRange(placeOf[j], j)...)...).Not())
					lemmas++
				}
			}
		}
	}
	return lemmas > 0
}

// assertDeadByPairs excludes the single ranges and the transitions that never occur.
func (p *prover) assertDeadByPairs() {
	r, e := p.pairs, p.equation()
	for place := range e.tokens {
		for i := r.first[place+1] - 1; i >= r.first[place]; i-- {
			if !r.with[i].Has(i) {
				e.solver.Assert(e.solver.And(p.inRange(place, i)...).Not())
			}
		}
	}
	for t, enabled := range r.enabled {
		if !enabled {
			p.assertDead(t)
		}
	}
	for c := range p.classes {
		if !slices.ContainsFunc(p.classes[c].members, func(t int) bool { return !p.dead[t] }) {
			e.solver.Assert(e.never(c))
		}
	}
}

func (p *prover) assertDead(t int) {
	p.equation().solver.Assert(p.equation().enabled(t, nil).Not())
	p.dead[t] = true
}

func (p *prover) inRange(place, i int) []smt.Lit {
	e := p.equation()
	least, most := p.pairs.limits(place, i)
	conditions := []smt.Lit{e.solver.Below(e.tokens[place], least-1).Not()}
	if most < petri.MaxTokens {
		conditions = append(conditions, e.solver.Below(e.tokens[place], most))
	}
	return conditions
}
