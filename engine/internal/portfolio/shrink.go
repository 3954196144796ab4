package portfolio

import (
	"errors"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/question"
	"enpac/engine/internal/structural/reduce"
)

// reduce hands the problem over on a smaller net, and reports whether there is one.
func (r *refiner) reduce(b *budget.Budget) (bool, error) {
	if r.reduced || !r.allowed.Has(Reduce|Agglomerate) {
		return false, nil
	}
	p := r.problem
	result, err := p.smaller(b, false)
	if isLimit(err) || err == nil && len(result.Applied) == 0 {
		return false, nil
	}
	if err != nil {
		return false, err
	}
	r.through(p, result, 1, func() {
		// The reduced net's cycle is no cycle of this one, so this one has to be searched.
		p.allowed &^= Reduce | Agglomerate | Approximate
		r.pursue(p)
	})
	return true, nil
}

// approximate tries, on the side, a net that is smaller still but has more runs.
func (r *refiner) approximate() {
	if !r.allowed.Has(Approximate) {
		return
	}
	p := r.problem
	p.allowed &^= Approximate
	r.Go(Task{Weight: 1}, func(b *budget.Budget) error {
		result, err := p.smaller(b, true)
		if err == nil && result.Approximate {
			p.used |= Approximate
			r.through(p, result, 0.5, func() {})
		}
		return err
	})
}

func (p *problem) smaller(b *budget.Budget, approximate bool) (*reduce.Result, error) {
	o := reduce.Options{Steps: p.allowed.Has(Reduce), Stutter: approximate || p.allowed.Has(Agglomerate), Approximate: approximate}
	return reduce.Reduce(b, p.net.Net, p.formula, o.Stutter && buchi.StutterInvariant(b, p.formula), o)
}

// through pursues the reduced problem. It calls otherwise if that has a counterexample which p has not.
func (g *Goal) through(p problem, result *reduce.Result, weight float64, otherwise func()) {
	p.net, p.formula, p.automaton, p.reduced = question.NewNet(result.Net), result.Formula, nil, true
	if p.used |= p.allowed & Reduce; result.Stuttered() {
		p.used |= p.allowed & Agglomerate
	}
	g.Sub(weight, func(a Answer) {
		if a.Run == nil {
			g.Settle(a)
			return
		}
		g.Go(Task{Weight: 4}, func(b *budget.Budget) error {
			run, err := result.Lift(b, *a.Run)
			if errors.Is(err, reduce.ErrSpurious) || errors.Is(err, reduce.ErrGrows) {
				otherwise()
				return nil
			}
			if a.Run = &run; err == nil {
				g.Settle(a)
			}
			return err
		})
	}).pursue(p)
}
