package portfolio

import (
	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/question"
	"enpac/engine/internal/structural/prove"
)

// problem is a question with the same answer as its goal's, and the same counterexamples.
type problem struct {
	net     *question.Net
	formula *ltl.Formula
	// automaton accepts the net's runs that violate the formula. It is nil until the formula is translated.
	automaton *buchi.Automaton
	// used are the techniques that led to it, and allowed those that may go on from it.
	used, allowed Techniques
	// splits counts how often its formula was split off another.
	splits int
	// reduced is set if the net has been reduced for this very formula.
	reduced bool
}

// simplified takes a technique's result, and reports whether that learnt anything.
func (p *problem) simplified(f *ltl.Formula, by Techniques) bool {
	if f == p.formula {
		return false
	}
	p.formula, p.automaton, p.used, p.reduced = rewrite.Simplify(f), nil, p.used|by, false
	return true
}

// refiner makes a problem smaller step by step, and keeps searches running on its latest form.
// When that form has another net or several formulas, it hands over to new refiners.
type refiner struct {
	*Goal
	problem
	// stage is the goal of the running searches.
	stage *Goal
}

// pursue starts the work on a problem.
func (g *Goal) pursue(p problem) {
	r := &refiner{Goal: g, problem: p}
	g.Go(Task{Weight: 2}, r.run)
}

// run takes the cheap steps first. A walk needs no preparation, so it starts before them all.
func (r *refiner) run(b *budget.Budget) error {
	if r.allowed.Has(Walk) {
		// A formula that is too large to translate may yet shrink.
		if err := r.restart(b, (*stage).walk); err != nil && !isLimit(err) {
			return err
		}
	}
	if r.allowed.Has(Initial) {
		r.simplified(prove.Initial(b, r.net.Net, r.formula), Initial)
	}
	if handed, err := r.settleIn(b); handed || err != nil {
		return err
	}
	r.approximate()
	r.tryDisjuncts()
	return r.prove(b)
}

// settleIn hands a new formula over if it can be split or its net reduced, and otherwise starts the searches.
func (r *refiner) settleIn(b *budget.Budget) (handed bool, err error) {
	if r.formula.Op == ltl.True {
		r.Settle(Answer{Used: r.used})
		return true, nil
	}
	if handed = r.splitConjuncts(); !handed {
		handed, err = r.reduce(b)
	}
	if handed || err != nil {
		r.abandonStage()
		return handed, err
	}
	facts, err := r.net.Facts(b)
	if err != nil {
		return false, err
	}
	if decided := rewrite.Simplify(facts.Decide(r.formula)); len(decided.Atoms()) < len(r.formula.Atoms()) {
		r.simplified(decided, 0)
		return r.settleIn(b)
	}
	return false, r.restart(b, (*stage).all)
}

// prove gives the provers ever more time, for as long as they use it up.
func (r *refiner) prove(b *budget.Budget) error {
	facts, err := r.net.Facts(b)
	for allowed, more := 50*budget.Millisecond, true; more && err == nil; allowed *= 6 {
		more = false
		if r.allowed.Has(Equation) {
			brief := b.Allow(allowed / 2)
			learnt := r.simplified(prove.Constants(brief, r.net.Net, facts, r.formula), Equation)
			if more = brief.Err() != nil; learnt {
				if handed, err := r.settleIn(b); handed || err != nil {
					return err
				}
			}
		}
		if r.allowed.Has(Prune) {
			brief := b.Allow(allowed)
			pruned := prove.Prune(brief, r.net.Net, facts, r.automaton)
			if more = more || brief.Err() != nil; pruned != r.automaton {
				r.automaton, r.used = pruned, r.used|Prune
				err = r.restart(b, (*stage).all)
			}
		}
		if err == nil {
			err = b.Poll()
		}
	}
	return err
}

// restart replaces the running searches by some on the problem as it is now.
func (r *refiner) restart(b *budget.Budget, start func(*stage)) (err error) {
	if r.automaton == nil {
		if r.automaton, err = r.translate(b, r.formula); err != nil {
			return err
		}
	}
	p := r.problem
	p.used |= r.Use & Compact
	if len(p.automaton.Initial) == 0 {
		r.Settle(Answer{Used: p.used})
		return b.Poll()
	}
	r.abandonStage()
	r.stage = r.Sub(1, func(a Answer) {
		a.Used |= p.used
		r.Settle(a)
	})
	start(&stage{r.stage, p})
	return b.Poll()
}

func (r *refiner) abandonStage() {
	if r.stage != nil {
		r.stage.Abandon()
	}
}
