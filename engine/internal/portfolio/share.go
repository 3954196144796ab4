package portfolio

// The checks of an examination come one after another, each under its own limits. What they have in common lies in a
// budget.Commons. Beside the unfinished work on the net, that is:
//
//  1. Their counterexamples, which each check replays on its own formula.
//  2. The common net, which is reduced for all their formulas at once. A check that finds it ready starts from there.
//  3. The decision diagram of that net. A check that finds it ready also decides its formula on it.
//
// No check waits for the last two. It goes on with them in a task beside its own techniques.

import (
	"cmp"
	"errors"
	"sync/atomic"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/question"
	"enpac/engine/internal/structural/reduce"
	"enpac/engine/internal/symbolic"
)

// The weights of the work on the common net, on its diagram, and on a formula once the diagram is finished.
const reduceWeight, buildWeight, decideWeight = 8, 2, 6

// Examination is what a check knows of the examination that it is a part of.
type Examination struct {
	// Formulas are all of its formulas. Coloured is set if they speak of the nodes of a coloured net.
	Formulas []*ltl.Formula
	Coloured bool
	// Open is how many of them have no verdict yet, which includes the check's own.
	Open int
	// Work is the most that the check puts into the common net and its diagram.
	// If it has done so before its timeout, it leaves the same behind on any machine.
	Work budget.Work

	spent atomic.Int64
	// found is the check's last counterexample that no earlier check had.
	found atomic.Pointer[foundRun]
}

// Solve calls solve with settings under which it shares with the other checks. Their commons must have admitted b.
func (e *Examination) Solve(b *budget.Budget, c Config, solve func(*budget.Budget, Config) (Result, error)) (Result, error) {
	c.examination = e
	result, err := solve(b, c)
	if found := e.found.Load(); found != nil && err == nil {
		found.leave(b)
	}
	return result, err
}

// shares reports whether the problem is one on whose net the other checks of an examination work too.
func (p problem) shares() bool {
	return p.config.examination != nil && p.may(Share) && p.Net.Lasting() != nil
}

// solveSharing is solve with the help of what the examination has in common.
func (g *goal) solveSharing(p problem) {
	p.allowed &^= Share
	fresh := g.subgoal(1, func(r Result) {
		if r.Verdict == question.False {
			p.config.examination.found.Store(&foundRun{p.Net.Lasting(), *r.Run})
		}
		g.settle(r)
	})
	g.start(task{weight: 1}, func(b *budget.Budget) error {
		if g.tryRuns(b, p) {
			return nil
		}
		// Without an allowance there is a common net only if it is ready.
		r, err := p.onCommonNet(b.Allow(0))
		if r != nil {
			fresh.reduce(r)
		} else {
			fresh.solve(p)
		}
		if err == nil {
			fresh.useDiagram(p, r)
			return nil
		}
		fresh.contribute(p, reduceWeight, func(brief *budget.Budget) error {
			r, err := p.onCommonNet(brief)
			if err == nil {
				fresh.useDiagram(p, r)
			}
			return err
		})
		return nil
	})
}

// contribute starts a task that goes on with common work until brief ends, unless that work is done.
// Its share shrinks with the number of formulas that can still gain by it.
func (g *goal) contribute(p problem, weight float64, work func(brief *budget.Budget) error) {
	e := p.config.examination
	const manyOpen = 16
	g.start(task{weight: weight * float64(min(e.Open, manyOpen)) / manyOpen, aside: true}, func(b *budget.Budget) error {
		err := work(b.Allow(0))
		// A formula that a walk soon refutes would be slowed most, and gain least.
		if errors.Is(err, budget.ErrSpent) && b.Spend(2*p.firstRound()) == nil {
			brief := b.Allow(e.Work - budget.Work(e.spent.Load()))
			err = work(brief)
			e.spent.Add(int64(brief.Done()))
		}
		if errors.Is(err, budget.ErrAlone) {
			return nil
		}
		return err
	})
}

// commonNet is the net of an examination after the reductions that suit all its formulas.
type commonNet struct {
	*reduce.Common
	net *question.Net
}

// onCommonNet returns the reduction of p to the common net, or nil if that is no smaller or does not suit p.
// It goes on with the work on that net until b ends.
func (p problem) onCommonNet(b *budget.Budget) (*reduction, error) {
	if !plainLTL.Cover(p.Features()) || !p.may(Reduce|Agglomerate) {
		return nil, nil
	}
	type key struct {
		net   *question.Net
		rules Techniques
	}
	common, bytes, err := budget.Continue(b, key{p.Net.Lasting(), p.usable() & (Reduce | Agglomerate)}, p.reduceForAll)
	// A check cannot drop the net that it works on, so that must be too small to matter to its memory limit.
	if err != nil || len(common.Applied) == 0 || b.Limit() > 0 && int64(bytes) > b.Limit()/16 {
		return nil, err
	}
	result := common.For(p.Formula)
	if result == nil {
		return nil, nil
	}
	r := p.through(result, 1)
	part := &r.parts[0]
	part.Net, part.reduced, part.common = common.net, false, true
	part.used |= Share
	r.lift, r.replayed, r.fallback = then(r.lift, p.confirm), true, &p
	return r, nil
}

func (p problem) reduceForAll(b *budget.Budget) (*commonNet, int, error) {
	net, err := p.Net.Lasting().Proven(b)
	if err != nil {
		return nil, 0, err
	}
	b.Enter(budget.Reducing)
	all := ltl.New(ltl.And, p.config.examination.Formulas...)
	if p.config.examination.Coloured {
		bytes := coloured.ExpandedBytes(all, net.Net)
		if err := cmp.Or(b.Reserve(int64(bytes)), b.Spend(budget.Work(bytes))); err != nil {
			return nil, 0, err
		}
		all = coloured.Expand(all, net.Net)
	}
	common, err := reduce.ForAll(b, net.Net, all.Args, reduce.Options{Steps: p.may(Reduce), Stutter: p.may(Agglomerate)})
	if err != nil {
		return nil, 0, err
	}
	return &commonNet{common, &question.Net{Net: common.Net}}, common.Bytes, nil
}

// useDiagram goes on with the diagram of the common net, or of p's own if r is nil. Once that is finished, it decides p on it.
func (g *goal) useDiagram(p problem, r *reduction) {
	if !p.may(Diagrams) {
		return
	}
	part, lift := p, p.confirm
	if r != nil {
		part = r.parts[0]
		lift = then(part.confirm, r.lift)
	}
	decide := func(b *budget.Budget, reachable *symbolic.Reachable) (err error) {
		part.Formula = rewrite.Simplify(part.Formula)
		if part.automaton, err = part.violations(b); err != nil {
			return err
		}
		result, err := part.decideWith(b, reachable)
		result.Used = part.used | Share | Diagrams | part.usable()&Compact
		switch result.Verdict {
		case question.True:
			g.settle(result)
		case question.False:
			g.carryBack(&reduction{lift: lift, growing: p.may(Growing)}, result)
		case question.Unknown, question.Counted:
		}
		return err
	}
	g.contribute(p, buildWeight, func(brief *budget.Budget) error {
		reachable, err := part.Net.CommonDiagram(brief)
		if err == nil {
			g.start(task{weight: decideWeight, aside: true}, func(b *budget.Budget) error { return decide(b, reachable) })
		}
		return err
	})
}

type liftFunc = func(*budget.Budget, question.Answer) (question.Answer, error)

// then returns the lift through two reductions.
func then(first, second liftFunc) liftFunc {
	return func(b *budget.Budget, a question.Answer) (question.Answer, error) {
		a, err := first(b, a)
		if err != nil || a.Verdict != question.False {
			return a, err
		}
		return second(b, a)
	}
}
