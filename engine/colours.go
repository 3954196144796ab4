package engine

import (
	"errors"
	"slices"
	"sync/atomic"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/internal/coloured/colourwalk"
	"enpac/engine/internal/coloured/prune"
	"enpac/engine/internal/coloured/quotient"
	"enpac/engine/internal/coloured/skeleton"
	"enpac/engine/internal/coloured/unroll"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/portfolio"
	"enpac/engine/internal/question"
	"enpac/engine/petri"
)

// largeUnfolding is the number of nodes from which an unfolded net is slow to work on.
const largeUnfolding = 200_000

// colourCheck settles a goal with the verdict of a formula about coloured nodes.
type colourCheck struct {
	*portfolio.Goal
	model   *Model
	formula *ltl.Formula
}

// start sets off the techniques that need no unfolding, and unfolds the net beside them.
func (c colourCheck) start() {
	if c.Use.Has(portfolio.Unroll) {
		c.Go(portfolio.Task{Weight: 1}, c.unroll)
	}
	if c.Use.Has(portfolio.ColourWalk) {
		c.Go(portfolio.Task{Weight: 2, Spare: true}, func(ctx *budget.Budget) error { return c.walk(ctx) })
	}
	if c.Use.Has(portfolio.Skeleton) {
		c.Go(portfolio.Task{Weight: 1}, c.skeleton)
	}
	c.unfold(c.Use)
}

func (c colourCheck) violations(ctx *budget.Budget) (*buchi.Automaton, error) {
	return buchi.Translate(ctx, rewrite.Negate(c.formula), buchi.Options{Compact: c.Use.Has(portfolio.Compact)})
}

func (c colourCheck) unroll(ctx *budget.Budget) error {
	a, err := c.violations(ctx)
	if err != nil {
		return err
	}
	rejected, err := unroll.Rejects(ctx, c.model.coloured, a)
	if rejected {
		c.Settle(portfolio.Answer{Used: portfolio.Unroll})
	}
	return err
}

func (c colourCheck) walk(ctx *budget.Budget) error {
	a, err := c.violations(ctx)
	if err != nil {
		return err
	}
	run, err := colourwalk.Find(ctx, c.model.coloured, a)
	if run != nil {
		c.Settle(withRun(portfolio.Answer{Used: portfolio.ColourWalk}, run))
	} else if errors.Is(err, colourwalk.ErrNoRun) {
		c.Settle(portfolio.Answer{Used: portfolio.ColourWalk})
		return nil
	}
	return err
}

func (c colourCheck) skeleton(ctx *budget.Budget) error {
	net, stronger, err := skeleton.Of(ctx, c.model.coloured, c.formula)
	if err == nil {
		c.Sub(0.4, func(a portfolio.Answer) {
			if a.Used |= portfolio.Skeleton; a.Run == nil {
				c.Settle(a)
			}
		}).Attack(question.NewNet(net), stronger)
	}
	return err
}

// unfold attacks the smallest net that these techniques give.
func (c colourCheck) unfold(use portfolio.Techniques) {
	c.Go(portfolio.Task{Weight: 1}, func(ctx *budget.Budget) error {
		c.Status.Enter("unfolding the net")
		u, err := c.model.shrunk(ctx, use, coloured.MaxNodes)
		if err != nil {
			if c.Use.Has(portfolio.ColourWalk) {
				// No search will come, so the check lasts for some more walks.
				c.Go(portfolio.Task{Weight: 1}, func(ctx *budget.Budget) error {
					_ = c.walk(ctx.Allow(4 * budget.Second))
					return nil
				})
			}
			return err
		}
		weight := 1.0
		if len(u.net.Places)+len(u.net.Transitions) > largeUnfolding {
			weight = 0.25
		}
		c.Sub(weight, func(a portfolio.Answer) {
			if a.Used |= u.used; a.Run == nil || u.quotient == nil {
				c.Settle(a)
			} else {
				c.lift(u.quotient, a)
			}
		}).Attack(u.net, coloured.Expand(c.formula, u.net.Net))
		return nil
	})
}

// lift settles the goal with a counterexample of the quotient, or else starts over without merging colours.
func (c colourCheck) lift(q *quotient.Quotient, a portfolio.Answer) {
	c.Go(portfolio.Task{Weight: 4}, func(ctx *budget.Budget) error {
		run, err := q.Lift(ctx, *a.Run)
		if err == nil {
			c.Settle(withRun(a, run))
		} else if errors.Is(err, budget.ErrSize) {
			c.unfold(c.Use &^ portfolio.Quotient)
		}
		return err
	})
}

// withRun returns the answer with a run, and a net that has nothing but the ids of that run.
func withRun(a portfolio.Answer, run *coloured.Run) portfolio.Answer {
	a.Net = &petri.Net{}
	index := map[string]int{}
	steps := make([]int, 0, len(run.Prefix)+len(run.Cycle))
	for _, id := range slices.Concat(run.Prefix, run.Cycle) {
		if _, known := index[id]; !known {
			index[id], a.Net.Transitions = len(index), append(a.Net.Transitions, petri.Transition{ID: id})
		}
		steps = append(steps, index[id])
	}
	a.Run = &petri.Run{Prefix: steps[:len(run.Prefix)], Cycle: steps[len(run.Prefix):], End: run.End}
	return a
}

// shrunkNet is an unfolding, and the techniques that made it smaller.
type shrunkNet struct {
	net      *question.Net
	used     portfolio.Techniques
	quotient *quotient.Quotient
}

// shrunkNets are the unfoldings that checks on one model share.
type shrunkNets struct{ merged, pruned atomic.Pointer[shrunkNet] }

// shrunk returns the smallest unfolding that the techniques give. A smaller one may have at most so many nodes.
func (m *Model) shrunk(ctx *budget.Budget, use portfolio.Techniques, most int) (*shrunkNet, error) {
	cache := &m.analysis.shrunk
	if use.Has(portfolio.Quotient) {
		if cache.merged.Load() == nil {
			q, err := quotient.New(ctx, m.coloured, most)
			if err != nil {
				return nil, err
			}
			if q != nil {
				cache.merged.Store(&shrunkNet{question.NewNet(q.Net), portfolio.Quotient, q})
			}
		}
		if merged := cache.merged.Load(); merged != nil {
			return merged, nil
		}
	}
	if !use.Has(portfolio.ColourPrune) {
		net, err := m.subject(ctx)
		return &shrunkNet{net: net}, err
	}
	if cache.pruned.Load() == nil {
		net, err := prune.Unfold(ctx, m.coloured, most)
		if err != nil {
			return nil, err
		}
		cache.pruned.Store(&shrunkNet{net: question.NewNet(net), used: portfolio.ColourPrune})
	}
	return cache.pruned.Load(), nil
}

// prepared returns the net that Prepare works on. It leaves a large unfolding to the checks, which may not need it.
func (m *Model) prepared(ctx *budget.Budget, use portfolio.Techniques) (*question.Net, error) {
	if !m.Coloured() {
		return m.subject(ctx)
	}
	most := coloured.MaxNodes
	if use.Has(portfolio.Skeleton | portfolio.ColourWalk | portfolio.Unroll) {
		most = largeUnfolding
	}
	u, err := m.shrunk(ctx, use, most)
	if err != nil {
		return nil, err
	}
	return u.net, nil
}
