package engine

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/portfolio"
	"enpac/engine/internal/question"
	"enpac/engine/internal/witness"
	"enpac/engine/petri"
	"enpac/internal/label"
)

// Check decides whether the formula holds on every maximal run of the model that is fair to the assumptions.
// For EF p it decides whether a marking that satisfies p can be reached, and a True verdict has a witness.
// For bound(SUM) the verdict True means that the greatest value was found, and the witness leads to it.
// AG EF p and the global examinations come with Evidence, and a False one with a run if a run can show it.
//
// A limit or a cancellation gives the verdict Unknown with its reason. The error is for
// bad input: a formula of another model, an encoding that the net cannot have,
// or faulty assumptions, which give a *FormulaError.
func Check(ctx context.Context, m *Model, f *Formula, o Options) (Result, error) {
	return check(ctx, m, f, o, 0, nil)
}

var errForeignFormula = errors.New("the formula was not read against this model")

func check(ctx context.Context, m *Model, f *Formula, o Options, listing budget.Work, exam *Examination) (Result, error) {
	if f == nil || f.model != m {
		return Result{}, errForeignFormula
	}
	var work solver
	switch {
	case f.form == syntax.Reachable:
		work = &reaching{formula: f, listing: listing}
	case f.ofWholeNet():
		work = f.trait()
	case f.Numeric():
		work = &maximising{formula: f}
	}
	if err := o.config().Paper.Encoding.AppliesTo(m.Nodes()); err != nil {
		return Result{}, err
	}
	var assumed []string
	log := new(portfolio.Log)
	answer, effort, err := measure(ctx, o, exam.including(f, o, func(b *budget.Budget, c portfolio.Config) (portfolio.Result, error) {
		c.Log = log
		if work != nil {
			return work.solve(b, c)
		}
		q, clauses, err := f.question(b, o.Fairness)
		assumed = clauses
		if err != nil {
			return portfolio.Result{}, err
		}
		return portfolio.Solve(b, q, c)
	}))
	if err != nil {
		return Result{}, err
	}
	result := m.result(answer, effort, o)
	result.Fairness = assumed
	if result.Verdict == Unknown {
		result.attempts = log.Attempts()
	}
	if work != nil {
		result = work.report(result)
	}
	// The run of a coloured net may have been found without its unfolding, and so without names.
	if run := cmp.Or(result.Counterexample, result.Witness); run != nil && m.Coloured() {
		run.Labels = label.OfBindings(m.Nodes(), run.Prefix, run.Cycle)
	}
	return result, nil
}

// result returns the answer in the terms of the model.
func (m *Model) result(answer portfolio.Result, effort Effort, o Options) Result {
	effort.Techniques = append(o.paperTechniques(), answer.Used.Names()...)
	if len(answer.Assumed) > 0 {
		effort.Techniques = append(effort.Techniques, AssumesUnits)
	}
	effort.DroppedUnits = m.DroppedUnits()
	result := Result{Verdict: Unknown, Effort: effort, ProductStates: answer.Search.States, ProductEdges: answer.Search.Edges, used: answer.Used}
	switch answer.Verdict {
	case question.True:
		result.Verdict, result.AssumedUnits = True, answer.Assumed
	case question.False:
		result.Verdict = False
	case question.Unknown, question.Counted:
	}
	if result.Verdict == False && answer.Run != nil {
		result.Counterexample = counterexample(answer.Net, answer.Run)
	}
	if reason := answer.Reason; reason.Text != "" {
		result.Evidence, result.Places = strings.Replace(reason.Text, "%s", m.placeWords(reason.Places), 1), reason.Places
	}
	return result
}

// question asks whether the formula holds. A coloured net is unfolded if the formula names unfolded nodes, or fairness is assumed.
func (f *Formula) question(b *budget.Budget, fairness string) (q question.Question, clauses []string, err error) {
	q, clauses, err = f.model.askFairly(b, fairness, !f.onColours)
	q.Formula = f.tree
	if err == nil && q.Coloured == nil {
		q.Formula = f.on(q.Net.Net)
	}
	return q, clauses, err
}

func counterexample(net *petri.Net, run *petri.Run) *Counterexample {
	ids := func(transitions []int) []string {
		list := make([]string, len(transitions))
		for i, t := range transitions {
			list[i] = net.Transitions[t].ID
		}
		return list
	}
	prefix, cycle := ids(run.Prefix), ids(run.Cycle)
	return &Counterexample{Prefix: prefix, Cycle: cycle, End: run.End, Growing: witness.Growing(net, *run), Labels: label.OfRun(net, prefix, cycle)}
}
