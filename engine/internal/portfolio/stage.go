package portfolio

import (
	"errors"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/search"
	"enpac/engine/internal/explicit/stubborn"
	"enpac/engine/internal/explicit/walk"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/petri"
)

// stage is the searches on one form of a problem.
type stage struct {
	*Goal
	problem
}

func (s *stage) all() {
	s.Status.Enter("searching")
	s.exhaust()
	if s.Use.Has(Walk) {
		s.walk()
	}
	if s.Use.Has(Guide) {
		s.guide()
	}
	if s.Use.Has(Stubborn) {
		s.reduced(Stubborn, func(m *budget.Meter) search.Selector {
			if !buchi.StutterInvariant(m.Budget(), s.formula) {
				return nil
			}
			return stubborn.Stuttering(m, s.net.Net, s.net.Rules(), s.formula)
		})
	}
	if s.Use.Has(Awaited) {
		s.reduced(Awaited, func(m *budget.Meter) search.Selector {
			return stubborn.Guided(m, s.net.Net, s.net.Rules(), s.automaton)
		})
	}
}

// run settles the stage with the answer of a search, if it comes to one.
func (s *stage) run(b *budget.Budget, used Techniques, algorithm search.Algorithm, o search.Options) error {
	answer, err := s.search(b, s.net, s.automaton, algorithm, o)
	if err != nil {
		s.unfinished(answer.Work)
		return err
	}
	if answer.Used = used; answer.Run != nil && answer.Run.End == petri.EndOpen {
		answer.Used |= Terminal
	}
	s.Settle(answer)
	return nil
}

// exhaust is the plain, complete search.
func (s *stage) exhaust() {
	wide := s.Use.Has(Sweep) && s.Threads > 1
	s.Go(Task{Weight: 2, Wide: wide}, func(b *budget.Budget) error {
		o := search.Options{Bound: s.Bound, Threads: s.Threads, Meter: &s.Status.Markings}
		switch {
		case wide:
			return s.run(b, Sweep|Parallel, search.Sweep, o)
		case s.Use.Has(Sweep):
			return s.run(b, Sweep, search.Sweep, o)
		}
		return s.run(b, 0, search.DepthFirst, o)
	})
}

func (s *stage) walk() {
	s.Go(Task{Weight: 1, Spare: true}, func(b *budget.Budget) error {
		run, err := walk.Find(b, s.net.Net, s.net.Rules(), s.automaton, confirms(b, s.net.Net, s.formula))
		if run != nil {
			s.Settle(Answer{Run: run, Used: Walk})
		}
		return err
	})
}

// guide searches in one order after another, each for a little longer.
func (s *stage) guide() {
	s.Go(Task{Weight: 1, Spare: true}, func(b *budget.Budget) error {
		order := walk.NewOrder(s.net.Net, s.net.Rules(), s.automaton)
		if _, err := s.net.Program(b, s.packing(s.net)); err != nil {
			return err
		}
		for round, allowed := 0, 2*budget.Millisecond; ; round, allowed = round+1, allowed*4/3 {
			order.Vary(round)
			err := s.run(b.Allow(allowed), Guide, search.DepthFirst, search.Options{Selector: order})
			if errors.Is(err, budget.ErrSpent) {
				err = b.Err()
			} else {
				return err
			}
			if err != nil {
				return err
			}
		}
	})
}

// reduced searches with stubborn sets, unless they turn out to leave next to nothing out.
func (s *stage) reduced(used Techniques, prepare func(*budget.Meter) search.Selector) {
	own := &stage{s.Sub(1, s.Settle), s.problem}
	own.Go(Task{Weight: 2}, func(b *budget.Budget) error {
		m := b.Meter(stubborn.StepCost)
		defer m.Close()
		selector := prepare(m)
		if selector == nil {
			return nil
		}
		return own.run(b, used, search.DepthFirst, search.Options{Selector: &audited{Selector: selector, giveUp: own.Abandon}})
	})
}

// audited is a selector that gives up if it does not pay for itself.
type audited struct {
	search.Selector
	giveUp                  func()
	calls, enabled, dropped int
}

func (a *audited) Select(m petri.Marking, state int, values uint64, enabled []int32) []int32 {
	const period, leastShare = 20_000, 50
	chosen := a.Selector.Select(m, state, values, enabled)
	a.calls, a.enabled, a.dropped = a.calls+1, a.enabled+len(enabled), a.dropped+len(enabled)-len(chosen)
	if a.calls%period == 0 && a.dropped*leastShare < a.enabled {
		a.giveUp()
	}
	return chosen
}
