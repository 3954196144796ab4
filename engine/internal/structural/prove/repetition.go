package prove

import (
	"slices"

	"enpac/engine/internal/structural/invariant"
	"enpac/engine/internal/structural/lp"
)

// Proofs that a cycle of the product cannot repeat. A run that stays in a component for ever comes to a stretch
// that makes all its recurring moves and loses no token (Dickson's lemma). So a move recurs only if a repetitive
// vector of the component's transitions contains it. What is left may split into components, which are treated alike.

// markTransient marks the arcs that no accepting run can take infinitely often.
func (a *abstraction) markTransient(g *product, arcs []*arc, recurring []bool) {
	into := g.adjacency(g.where(always), head)
	for _, component := range g.acceptingComponents(arcs) {
		if component[0].move == nil || a.stopped() {
			continue
		}
		r := newRepetition(a.historyOf(component[0].to, into), component, recurring)
		recurs := once(a.prover, moveOf, r.mayRecur)
		var left []*arc
		for _, x := range component {
			x.transient = !recurs(x)
			if !x.transient {
				left = append(left, x)
			}
		}
		if len(left) < len(component) {
			a.markTransient(g, left, r.allowed)
		}
	}
}

// repetition looks for repetitive vectors among the transitions that can make some moves.
type repetition struct {
	*abstraction
	history *history
	moves   []*move
	// allowed marks the transitions that may fire infinitely often, and repeated those seen in a vector.
	allowed, repeated []bool
	// thinned is set once thin has been called.
	thinned bool
}

func newRepetition(h *history, component []*arc, recurring []bool) *repetition {
	r := &repetition{abstraction: h.abstraction, history: h, allowed: slices.Clone(recurring), repeated: make([]bool, len(recurring))}
	seen := map[*move]bool{}
	for _, x := range component {
		if !seen[x.move] {
			seen[x.move], r.moves = true, append(r.moves, x.move)
		}
	}
	for t := range r.allowed {
		r.meter.Spend(len(r.moves))
		r.allowed[t] = r.allowed[t] && slices.ContainsFunc(r.moves, func(m *move) bool { return r.mayMake(t, m) })
	}
	return r
}

// mayRecur is false only if no run that stays in the component makes the move infinitely often.
func (r *repetition) mayRecur(m *move) bool {
	a := r.recurs(m)
	if a == open && !r.thinned && r.thin() {
		a = r.recurs(m)
	}
	return a != impossible
}

// thin asks a rough question about each transition, so that one hard question does not hold up the many easy ones.
// Those that change a proposition come first. It reports whether it has disallowed any.
func (r *repetition) thin() (dropped bool) {
	r.thinned = true
	deadline := r.deadline()
	for _, visible := range [...]bool{true, false} {
		for t := 0; t < len(r.allowed) && r.meter.Steps() < deadline && !r.stopped(); t++ {
			if !r.allowed[t] || visible != (r.rising[t]|r.falling[t] != 0) {
				continue
			}
			r.allowed[t] = slices.ContainsFunc(r.moves, func(m *move) bool { return r.seenMaking(t, m) }) ||
				slices.ContainsFunc(r.moves, func(m *move) bool { return r.roughlyMakes(t, m) })
			dropped = dropped || !r.allowed[t]
		}
		r.dropUnbalanced(r.allowed)
	}
	return dropped
}

// recurs alternates between finding a vector with a transition that may make the move, and asking
// whether its transitions can really fire in the component.
func (r *repetition) recurs(m *move) answer {
	deadline := r.deadline()
	for t, repeated := range r.repeated {
		if repeated && r.makes(deadline, t, m) != impossible {
			return possible
		}
	}
	for extra, next := 1, 0; !r.stopped() && r.meter.Steps() < deadline; extra *= 2 {
		support, status := r.findVector(deadline, m)
		if status != lp.Feasible {
			if status == lp.Unknown {
				break
			}
			for t := range r.allowed {
				r.allowed[t] = r.allowed[t] && !r.mayMake(t, m)
			}
			return impossible
		}
		valid, makesMove := true, false
		for _, t := range support {
			valid = r.check(deadline, t) && valid
			makesMove = makesMove || r.makes(deadline, t, m) != impossible
		}
		if valid && makesMove && r.fitHistory(deadline, support) {
			for _, t := range support {
				r.repeated[t] = true
			}
			return possible
		}
		// Checking ever more transitions ahead of need keeps the rounds few.
		for end := min(next+extra, len(r.allowed)); next < end; next++ {
			if r.check(deadline, next) {
				r.makes(deadline, next, m)
			}
		}
		extra = min(extra, len(r.allowed))
	}
	return r.giveUp()
}

// check reports whether t is still allowed after asking whether it can make any of the moves.
func (r *repetition) check(deadline int64, t int) bool {
	r.allowed[t] = r.allowed[t] && (slices.ContainsFunc(r.moves, func(m *move) bool { return r.seenMaking(t, m) }) ||
		slices.ContainsFunc(r.moves, func(m *move) bool { return r.makes(deadline, t, m) != impossible }))
	return r.allowed[t]
}

// fitHistory reports whether each transition can make one of the moves after the component's history.
// It disallows the first that cannot.
func (r *repetition) fitHistory(deadline int64, transitions []int) bool {
	for _, t := range transitions {
		if r.meter.Steps() >= deadline {
			r.giveUp()
			break
		}
		if !slices.ContainsFunc(r.moves, func(m *move) bool { return r.mayMake(t, m) && r.history.mayReach(deadline, r.firing(t, m)) }) {
			r.allowed[t] = false
			return false
		}
	}
	return true
}

// findVector looks for firing counts of allowed transitions, one of which may make the move, that
// take from no place more than they give, and give to no bounded place more than they take.
func (r *repetition) findVector(deadline int64, m *move) (support []int, status lp.Status) {
	r.dropUnbalanced(r.allowed)
	r.meter.Spend(4 * r.size)
	problem := lp.New(r.meter)
	var transitions []int
	var target []lp.Term
	gains := make([][]lp.Term, len(r.effects))
	for t, allowed := range r.allowed {
		if !allowed {
			continue
		}
		count := problem.Add(0, lp.NoUpper)
		transitions = append(transitions, t)
		if r.mayMake(t, m) {
			target = append(target, lp.Term{Var: count, Coefficient: 1})
		}
		for _, e := range r.rules[t].Effects {
			if !r.reset[e.Place] {
				gains[e.Place] = append(gains[e.Place], lp.Term{Var: count, Coefficient: e.Delta})
			}
		}
	}
	for p, gain := range gains {
		if len(gain) > 0 && r.facts.Bounds[p] == invariant.Unbounded {
			problem.SetBounds(problem.Define(gain), 0, lp.NoUpper)
		} else if len(gain) > 0 {
			problem.SetBounds(problem.Define(gain), 0, 0)
		}
	}
	problem.SetBounds(problem.Define(target), 1, lp.NoUpper)
	status = problem.Solve(deadline)
	for i, t := range transitions {
		if problem.Value(lp.Var(i)) > 1e-9 {
			support = append(support, t)
		}
	}
	return support, status
}
