package engine

import (
	"cmp"
	"context"
	"errors"
	"math"
	"strconv"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explain"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/portfolio"
	"enpac/engine/internal/question"
	"enpac/internal/view"
)

// InspectResult serves enpac's own command why. Like Inspect, it may change in any release.
// The result is what Check has returned for the formula under the options. Without a formula, it is that of a Row.
func InspectResult(f *Formula, o Options, r Result) view.Explainer {
	if f == nil {
		// Every trait is explained in the same way, from its result alone.
		f = &Formula{form: syntax.AlwaysReachable, tree: ltl.Constant(true)}
	}
	return &explainer{f, o, r}
}

type explainer struct {
	formula *Formula
	options Options
	result  Result
}

func (x *explainer) Explain(ctx context.Context) (*view.Explanation, error) {
	if r := x.result; x.formula.ofWholeNet() && r.Verdict != Unknown {
		return explain.Trait(r.Evidence, r.used, r.Markings), nil
	}
	if x.result.Value == Infinite {
		return x.explainInfinite(), nil
	}
	f, fairness, err := x.inLTL()
	if err != nil {
		return nil, err
	}
	r := x.result
	search := question.Search{Markings: r.Markings, States: r.ProductStates}
	if r.Verdict == Unknown {
		stop := explain.Stop{Reason: r.Reason, Search: search, Attempts: r.attempts, Alone: x.options.extras == 0, Fair: len(r.Fairness) > 0}
		return explain.Unknown(f.tree, stop), nil
	}
	var explanation *view.Explanation
	_, effort, err := measure(ctx, x.options, func(b *budget.Budget, c portfolio.Config) (portfolio.Result, error) {
		subject, err := x.subject(b, c, f, fairness)
		switch {
		case err != nil:
		case r.Value != "":
			explanation = explain.Greatest(b, subject, len(r.Witness.Prefix))
		case r.Witness != nil:
			explanation = explain.Reached(b, subject, x.formula.tree, view.Run(*r.Witness))
		case r.Counterexample != nil:
			explanation, err = explain.False(b, subject, view.Run(*r.Counterexample))
		default:
			answer := question.Answer{Search: search, Assumed: r.AssumedUnits}
			explanation, err = explain.True(b, subject, portfolio.Result{Answer: answer, Used: r.used})
			if x.formula.form == syntax.Reachable {
				explain.Unreachable(subject, explanation)
			}
		}
		if b.Err() != nil {
			b.Vary()
		}
		return portfolio.Result{}, err
	})
	if effort.Limit != "" {
		return nil, errors.New(effort.Reason)
	}
	if explanation != nil {
		explanation.MayVary = effort.MayVary || r.MayVary
	}
	return explanation, err
}

func (x *explainer) explainInfinite() *view.Explanation {
	if x.result.Witness != nil {
		return explain.Unbounded([]view.Run{view.Run(*x.result.Witness)})
	}
	var pumps []view.Run
	for _, pump := range x.result.Pumps {
		pumps = append(pumps, view.Run(pump))
	}
	return explain.Unbounded(pumps)
}

// inLTL returns the LTL formula on which the result rests, and the fairness under which that is read.
func (x *explainer) inLTL() (f *Formula, fairness string, err error) {
	switch x.formula.form {
	case syntax.LTL:
		return x.formula, x.options.Fairness, nil
	case syntax.Reachable:
		return x.formula.never(), noFairness, nil
	case syntax.Greatest:
		value, err := strconv.ParseInt(cmp.Or(x.result.Value, "0"), 10, 64)
		if sum := x.formula.tree.Atom; err == nil && sum != nil && sum.Bound == 0 {
			atMost := *x.formula
			atMost.form, atMost.tree = syntax.LTL, ltl.New(ltl.Globally, ltl.Of(&ltl.Atom{Kind: ltl.AtMost, Terms: sum.Terms, Bound: value}))
			return &atMost, noFairness, nil
		}
	case syntax.AlwaysReachable, syntax.QuasiLiveness, syntax.Liveness, syntax.StableMarking, syntax.OneSafe:
		// Only a check without a verdict is explained this way.
		return x.formula, noFairness, nil
	}
	return nil, "", errors.New("this kind of answer cannot be explained")
}

func (x *explainer) IdlePremise(ctx context.Context) (warning string) {
	if x.result.Verdict != True || x.formula.form != syntax.LTL {
		return ""
	}
	// The work is bounded, so no clock needs to decide. Without the warning, the verdict stands as it is.
	options := x.options
	options.Timeout, options.Progress = 0, nil
	_, _, _ = measure(ctx, options, func(b *budget.Budget, c portfolio.Config) (portfolio.Result, error) {
		subject, err := x.subject(b, c, x.formula, noFairness)
		if err == nil {
			warning = explain.IdlePremise(b, subject)
		}
		return portfolio.Result{}, err
	})
	return warning
}

// subject has the further checks use every technique, whatever the preset, and gives each a part of the timeout as counted work.
func (x *explainer) subject(b *budget.Budget, c portfolio.Config, f *Formula, fairness string) (explain.Subject, error) {
	const parts = 16
	best := DefaultOptions()
	best.Threads = max(x.options.Threads, 1)
	config := best.config()
	config.Paper.Stored = c.Paper.Stored
	work := max(budget.Work(x.options.Timeout.Nanoseconds())/parts, budget.Second)
	if x.options.Timeout == 0 {
		work = math.MaxInt64 / 2
	}
	q, _, err := f.question(b, fairness)
	return explain.Subject{Question: q, Written: f.tree, Names: f.names, OnColours: f.onColours, Config: config, Work: work}, err
}
