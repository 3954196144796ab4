// A marking that satisfies p can be reached exactly if G !p fails, so every technique for LTL serves here too.
// The counterexample is then replayed, and cut at the first such marking.

package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured/game"
	"enpac/engine/internal/explicit/firing"
	"enpac/engine/internal/explicit/search"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/portfolio"
	"enpac/engine/internal/question"
	"enpac/engine/internal/witness"
	"enpac/engine/internal/witness/shorten"
	"enpac/engine/petri"
)

// noFairness is the text that drops even the assumptions of the net's file.
const noFairness = "off"

// listingWork is what Find may spend on a shorter witness, once it has one.
const listingWork = 4 * budget.Second

// Find decides whether a marking that satisfies the condition can be reached. It is Check of EF condition,
// and then lists the markings breadth first for a few seconds at most, to make the witness the shortest.
// A limit that strikes during that leaves the verdict True. The condition may also be given as EF p.
func Find(ctx context.Context, m *Model, condition *Formula, o Options) (Result, error) {
	if condition == nil {
		return Result{}, errForeignFormula
	}
	f, err := condition.Reachable()
	if err != nil {
		return Result{}, err
	}
	return check(ctx, m, f, o, listingWork, nil)
}

// Reachable returns EF f. It is an error unless f is a condition on one marking, or is EF p already.
func (f *Formula) Reachable() (*Formula, error) {
	if f.ofWholeNet() || f.Numeric() || !f.tree.IsState() {
		return nil, errors.New("a condition on one marking has no temporal operator and no fires(...): " +
			"use check for a formula about runs, and fireable(t) for a marking in which t can fire")
	}
	reachable := *f
	reachable.form = syntax.Reachable
	if f.reread != nil {
		reachable.reread = func(names *syntax.Names) (syntax.Query, error) {
			q, err := f.reread(names)
			q.Form = syntax.Reachable
			return q, err
		}
	}
	return &reachable, nil
}

// never returns G !p for EF p.
func (f *Formula) never() *Formula {
	never := *f
	never.form, never.tree = syntax.LTL, ltl.New(ltl.Globally, ltl.New(ltl.Not, f.tree))
	return &never
}

// solver is the work on a formula that is not LTL: EF p, bound(SUM) or a trait.
type solver interface {
	solve(*budget.Budget, portfolio.Config) (portfolio.Result, error)
	// report turns the result that was made of solve's answer into that for the formula.
	report(Result) Result
}

// reaching is the work on one formula EF p.
type reaching struct {
	formula *Formula
	// listing is what it may spend on a shorter witness.
	listing budget.Work
	// witness is set once p has been reached.
	witness  *Counterexample
	shortest bool
}

// solve returns the answer for G !p. Every finite run can go on fairly, so it assumes no fairness.
func (r *reaching) solve(b *budget.Budget, c portfolio.Config) (portfolio.Result, error) {
	q, _, err := r.formula.never().question(b, noFairness)
	if err != nil {
		return portfolio.Result{}, err
	}
	c.Paper.StopAtViolation = true
	answer, err := portfolio.Solve(b, q, c)
	if err != nil || answer.Verdict != question.False {
		return answer, err
	}
	b.Enter(budget.Replaying)
	if r.witness, err = r.cut(b, q, answer.Answer); err != nil {
		return portfolio.Result{Answer: question.Answer{Search: answer.Search}}, replayError(b, err)
	}
	// The initial marking is no such marking, or the run would end there.
	r.shortest = len(r.witness.Prefix) <= 1
	if r.listing > 0 && !r.shortest {
		listing := b.Allow(r.listing)
		if err := r.makeShortest(listing, c); err != nil && listing.Err() == nil && !budget.IsLimit(err) {
			return portfolio.Result{}, replayError(b, err)
		}
		if b.Err() != nil {
			// The clock has ended the listing, and not its allowance.
			b.Vary()
		}
	}
	return answer, nil
}

func replayError(b *budget.Budget, err error) error {
	if b.Err() != nil || budget.IsLimit(err) {
		return err
	}
	return fmt.Errorf("internal error: a technique gave a false witness: %w", err)
}

// cut returns the start of a counterexample to G !p, up to the first marking that satisfies p.
func (r *reaching) cut(b *budget.Budget, q question.Question, a question.Answer) (*Counterexample, error) {
	steps := slices.Concat(a.Run.Prefix, a.Run.Cycle)
	if q.Coloured == nil {
		run, err := witness.Reach(b, q.Net.Net, r.formula.on(q.Net.Net), steps)
		return counterexample(q.Net.Net, &run), err
	}
	ids := counterexample(a.Net, &petri.Run{Prefix: steps}).Prefix
	run, err := game.Reach(b, q.Coloured.Net, rewrite.Simplify(r.formula.tree), ids)
	return &Counterexample{Prefix: run.Prefix, Cycle: []string{}, End: run.End}, err
}

// makeShortest improves the witness step by step, so that an error leaves the best one so far.
func (r *reaching) makeShortest(b *budget.Budget, c portfolio.Config) error {
	net, err := r.formula.model.unfolded(b)
	if err != nil {
		return err
	}
	rules, err := net.Rules(b)
	if err != nil {
		return err
	}
	condition := r.formula.on(net.Net)
	keep := func(steps []int) error {
		run, err := witness.Reach(b, net.Net, condition, steps)
		if err == nil {
			r.witness = counterexample(net.Net, &run)
		}
		return err
	}
	found := petri.Run{Prefix: witness.Indices(net.Net, r.witness.Prefix), End: r.witness.End}
	// Cutting detours first spares the listing its last and largest level, if the result is as short as can be.
	short, _ := shorten.Run(b, net.Net, rules, r.formula.never().on(net.Net), nil, found)
	if err := keep(slices.Concat(short.Prefix, short.Cycle)); err != nil {
		return err
	}
	err = net.Search(b, c.Paper.Packing(), func(program *firing.Program) error {
		steps, shorter, err := search.Nearest(b, program, rewrite.Simplify(condition), len(r.witness.Prefix)-1, search.Options{Meter: c.Paper.Stored})
		if shorter {
			return keep(steps)
		}
		return err
	})
	r.shortest = err == nil
	return err
}

// report turns the result for G !p into that for EF p.
func (r *reaching) report(result Result) Result {
	switch result.Verdict {
	case True:
		result.Verdict = False
	case False:
		result.Verdict, result.Witness, result.Shortest = True, r.witness, r.shortest
	case Unknown:
	}
	result.Counterexample = nil
	return result
}
