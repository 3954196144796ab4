package portfolio

import (
	"cmp"
	"errors"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/internal/coloured/colourwalk"
	"enpac/engine/internal/coloured/skeleton"
	"enpac/engine/internal/coloured/unroll"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/question"
	"enpac/engine/petri"
)

// largeUnfolding is the number of nodes from which an unfolded net is slow to work on.
const largeUnfolding = 200_000

// unfolded returns the question as one about an unfolding of its coloured net.
func unfolded(b *budget.Budget, q question.Question, net *question.Net) (question.Question, error) {
	q.Net, q.Coloured = net, nil
	if q.Targets != nil {
		whole := ltl.New(ltl.And, q.Targets.Conditions...)
		if _, err := budget.Keep(b, q.Targets, true, coloured.ExpandedBytes(whole, net.Net)); err != nil {
			return q, err
		}
		q.Targets = question.NewTargets(coloured.Expand(whole, net.Net).Args...)
	}
	if q.Formula == nil {
		return q, nil
	}
	bytes := coloured.ExpandedBytes(q.Formula, net.Net)
	if _, err := budget.Keep(b, q.Formula, true, bytes); err != nil {
		return q, err
	}
	q.Formula = coloured.Expand(q.Formula, net.Net)
	return q, b.Spend(budget.Work(bytes))
}

// onUnfolding returns the reduction of p to an unfolding. A large one gets a smaller share than the techniques that need none.
func (p problem) onUnfolding(b *budget.Budget, net *question.Net, by Techniques) (r *reduction, err error) {
	p.Question, err = unfolded(b, p.Question, net)
	if err != nil {
		return nil, err
	}
	p.used |= by
	r = &reduction{parts: []problem{p}, weight: 1, lift: unchanged, replayed: true}
	if len(net.Places)+len(net.Transitions) > largeUnfolding {
		r.weight = 0.25
	}
	return r, nil
}

func unfold(b *budget.Budget, p problem) (*reduction, error) {
	net, err := p.unfolding(b, coloured.MaxNodes)
	if err != nil {
		return nil, err
	}
	return p.onUnfolding(b, net, p.usable()&ColourPrune)
}

func (p problem) unfolding(b *budget.Budget, most int) (*question.Net, error) {
	if p.may(ColourPrune) {
		return p.Coloured.Pruned(b, most)
	}
	return p.Coloured.Unfolded(b)
}

// unfoldQuotient merges colours. If the colours of a counterexample's cycle will not repeat, the net is unfolded without that.
func unfoldQuotient(b *budget.Budget, p problem) (*reduction, error) {
	merged, err := p.Coloured.Merged(b, coloured.MaxNodes)
	if merged == nil {
		return nil, err
	}
	r, err := p.onUnfolding(b, merged.Net, Quotient)
	if err != nil {
		return nil, err
	}
	r.lift = func(b *budget.Budget, a question.Answer) (question.Answer, error) {
		if a.Run == nil {
			return a, nil
		}
		run, err := merged.Quotient.Lift(b, *a.Run)
		switch {
		case errors.Is(err, budget.ErrSize):
			return question.Answer{}, nil
		case err != nil:
			return question.Answer{}, err
		}
		a.Net, a.Run = indexed(run)
		return a, nil
	}
	p.allowed &^= Quotient | Skeleton | ColourWalk | Unroll // the last three are running already
	r.fallback = &p
	return r, nil
}

// forgetColours tries a stronger formula on the skeleton, whose counterexamples say nothing. If the skeleton is bounded, so is the net.
func forgetColours(b *budget.Budget, p problem) ([]*reduction, error) {
	net, stronger, err := skeleton.Of(b, p.Coloured.Net, cmp.Or(p.Formula, ltl.Constant(true)))
	if err != nil {
		return nil, err
	}
	p.Net, p.Coloured = question.NewNet(net), nil
	if p.Formula != nil {
		p.Formula = rewrite.Simplify(stronger)
	}
	p.used |= Skeleton
	return []*reduction{{parts: []problem{p}, weight: 0.4}}, nil
}

func unrollColoured(b *budget.Budget, p problem) (Result, error) {
	a, err := p.violations(b)
	if err != nil {
		return Result{}, err
	}
	b.Enter(budget.Proving)
	rejected, err := unroll.Rejects(b, p.Coloured.Net, a)
	if rejected {
		return proved(0), nil
	}
	return Result{}, err
}

func walkColoured(b *budget.Budget, p problem) (Result, error) {
	a, err := p.violations(b)
	if err != nil {
		return Result{}, err
	}
	b.Enter(budget.Walking)
	run, err := colourwalk.Find(b, p.Coloured.Net, a)
	switch {
	case run != nil:
		return Result{Answer: question.Refuted(indexed(run))}, nil
	case errors.Is(err, colourwalk.ErrNoRun):
		return proved(0), nil
	}
	return Result{}, err
}

// indexed returns a coloured run as one of a net that has nothing but the ids of its transitions, and of the places that grow.
func indexed(run *coloured.Run) (*petri.Net, *petri.Run) {
	net, index := &petri.Net{}, map[string]int{}
	steps := make([]int, 0, len(run.Prefix)+len(run.Cycle))
	for _, id := range slices.Concat(run.Prefix, run.Cycle) {
		if _, known := index[id]; !known {
			index[id] = len(index)
			net.Transitions = append(net.Transitions, petri.Transition{ID: id})
		}
		steps = append(steps, index[id])
	}
	for _, id := range run.Growing {
		// Arcs from the last step stand for the growth, so that it is found as in any other net.
		last := &net.Transitions[steps[len(steps)-1]]
		last.Out, net.Places = append(last.Out, petri.Arc{Place: len(net.Places), Weight: 1}), append(net.Places, petri.Place{ID: id})
	}
	return net, &petri.Run{Prefix: steps[:len(run.Prefix)], Cycle: steps[len(run.Prefix):], End: run.End}
}

// Prepare does the work that all formulas on the question's net share. It leaves a large unfolding to the checks, which may not need it.
func Prepare(b *budget.Budget, q question.Question, c Config) (err error) {
	if p := (problem{Question: q, config: &c, allowed: c.Use}); q.Coloured != nil {
		if q.Net, err = p.smallestUnfolding(b); err != nil {
			return err
		}
	}
	if _, err = q.Net.Facts(b); err != nil {
		return err
	}
	_, err = q.Net.Program(b, c.Paper.Packing())
	return err
}

func (p problem) smallestUnfolding(b *budget.Budget) (*question.Net, error) {
	most := coloured.MaxNodes
	if p.may(Skeleton | ColourWalk | Unroll) {
		most = largeUnfolding
	}
	if p.may(Quotient) {
		merged, err := p.Coloured.Merged(b, most)
		if err != nil {
			return nil, err
		}
		if merged != nil {
			return merged.Net, nil
		}
	}
	return p.unfolding(b, most)
}
