package engine

import (
	"context"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/internal/explicit/walk"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/question"
	"enpac/engine/internal/witness"
	"enpac/engine/internal/witness/shorten"
	"enpac/engine/petri"
	"enpac/internal/view"
)

// ofRuns returns the inspector of the formula that the check's run violates. For the witness of EF p that is G !p.
// The run of a trait violates none, but shows the same propositions.
func (in *inspector) ofRuns() *inspector {
	never := *in
	if in.formula == nil {
		never.formula = in.model.condition(ltl.Constant(true))
		return never.ofRuns()
	}
	if in.formula.form != syntax.Reachable && !in.formula.ofWholeNet() {
		return in
	}
	never.formula, never.options.Fairness = in.formula.never(), noFairness
	return &never
}

// Propositions are the formula's comparisons and other atoms, or if those are many its largest parts without a temporal operator.
func (in *inspector) Propositions(ctx context.Context) ([]view.Proposition, error) {
	const mostAtoms = 8
	in = in.ofRuns()
	return describe(ctx, in, func(b *budget.Budget, net *question.Net) ([]view.Proposition, error) {
		rules, err := net.Rules(b)
		if err != nil {
			return nil, err
		}
		parts := outermost(in.formula.tree, func(g *ltl.Formula) bool {
			return g.Op == ltl.Atomic || g.IsFires() || syntax.IsEquation(g) || in.formula.names.IsFinal(g)
		})
		list := in.propositions(net, rules, parts)
		if len(list) > mostAtoms {
			temporal := map[*ltl.Formula]bool{}
			for _, g := range in.formula.tree.Subformulas() {
				temporal[g] = g.Op.Temporal() || slices.ContainsFunc(g.Args, func(arg *ltl.Formula) bool { return temporal[arg] })
			}
			list = in.propositions(net, rules, outermost(in.formula.tree, func(g *ltl.Formula) bool { return !temporal[g] || g.IsFires() }))
		}
		return list, nil
	})
}

func (in *inspector) propositions(net *question.Net, rules []petri.Rule, parts []*ltl.Formula) []view.Proposition {
	var list []view.Proposition
	seen := map[string]bool{"true": true, "false": true}
	for _, part := range parts {
		text := in.formula.names.Typeset(part)
		if seen[text] {
			continue
		}
		if seen[text] = true; in.formula.onColours {
			part = coloured.Expand(part, net.Net)
		}
		if part.IsFires() {
			list = append(list, view.Proposition{Text: text, Fires: part.Args[0].Atom.Transitions})
			continue
		}
		list = append(list, view.Proposition{Text: text, Holds: func(m petri.Marking) bool { return part.HoldsIn(rules, m) }})
	}
	return list
}

// outermost returns the wanted subformulas that lie in no other wanted one, from left to right.
func outermost(f *ltl.Formula, wanted func(*ltl.Formula) bool) []*ltl.Formula {
	var found []*ltl.Formula
	seen := map[*ltl.Formula]bool{}
	var visit func(*ltl.Formula)
	visit = func(g *ltl.Formula) {
		if seen[g] {
			return
		}
		if seen[g] = true; wanted(g) {
			found = append(found, g)
			return
		}
		for _, arg := range g.Args {
			visit(arg)
		}
	}
	visit(f)
	return found
}

func (in *inspector) Shorten(ctx context.Context, run petri.Run) (view.Counterexample, error) {
	asked := in.formula
	in = in.ofRuns()
	return describe(ctx, in, func(b *budget.Budget, net *question.Net) (view.Counterexample, error) {
		rules, err := net.Rules(b)
		if err != nil {
			return view.Counterexample{}, err
		}
		if asked == nil || asked.ofWholeNet() {
			// The evidence counts the steps of this very run.
			return view.Counterexample{Run: run, Settled: len(run.Prefix)}, nil
		}
		fair, _, err := in.model.assumptions(b, in.options.Fairness)
		if err != nil {
			return view.Counterexample{}, err
		}
		f := in.formula.on(net.Net)
		short, settled := shorten.Run(b, net.Net, rules, f, fair, run)
		if asked.form == syntax.Reachable {
			short, err = witness.Reach(b, net.Net, asked.on(net.Net), slices.Concat(short.Prefix, short.Cycle))
			return view.Counterexample{Run: short, Settled: len(short.Prefix)}, err
		}
		return soonestViolation(b, walk.Search{Net: net.Net, Rules: rules, Fairness: fair}, f, view.Counterexample{Run: short, Settled: settled}), nil
	})
}

// soonestViolation returns a run that is lost in fewer steps than the lasso, or else the lasso itself.
// The shortest lasso need not have the shortest way to the violation.
func soonestViolation(b *budget.Budget, on walk.Search, f *ltl.Formula, lasso view.Counterexample) view.Counterexample {
	run := lasso.Run
	if lasso.Settled <= 1 || run.End == petri.EndOpen {
		return lasso
	}
	start := petri.Run{Prefix: slices.Concat(run.Prefix, run.Cycle)[:lasso.Settled], End: petri.EndOpen}
	direct, sooner := shorten.Run(b, on.Net, on.Rules, f, on.Fairness, start)
	if sooner < 0 || sooner >= lasso.Settled {
		return lasso
	}
	// A notebook may go on to the cycle, so a run that had one keeps one.
	if run.End.Repeats() && direct.End == petri.EndOpen {
		on.Confirm = func(closed *petri.Run) bool {
			return closed.End == petri.EndCycle && witness.Violates(b, on.Net, f, *closed) == nil && witness.Fair(b, on.Net, on.Fairness, *closed) == nil
		}
		direct = *on.Close(b, &direct)
	}
	if run.End.Repeats() && !direct.End.Repeats() {
		return lasso
	}
	return view.Counterexample{Run: direct, Settled: sooner}
}
