// Package explain gives the reasons for a verdict, in sentences.
//
// It runs after the check, and says only what it has verified. For TRUE it looks for a proof that a reader can follow
// (reason.go), and checks variants of the question, to learn which fairness assumptions (fairness.go) and which
// propositions (vacuity.go) are needed. For FALSE it follows the formula down along the counterexample (blame.go,
// lost.go). For UNKNOWN it reads the portfolio's log (tried.go).
package explain

import (
	"errors"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/internal/logic/fairness"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/portfolio"
	"enpac/engine/internal/question"
	"enpac/engine/internal/witness"
	"enpac/engine/internal/witness/shorten"
	"enpac/engine/petri"
	"enpac/internal/label"
	"enpac/internal/view"
)

// Subject is a question that has been checked.
type Subject struct {
	question.Question
	// Written is the formula as the user wrote it, and Names spells it. With OnColours it speaks of coloured nodes.
	Written   *ltl.Formula
	Names     *syntax.Names
	OnColours bool
	// Config is that of the further checks, each of which may take so much Work.
	Config portfolio.Config
	Work   budget.Work
}

// explainer gathers an explanation.
type explainer struct {
	Subject
	view.Explanation
	budget *budget.Budget
	// plain is the place/transition net, or nil if there is none yet. If there will be none, unfoldErr says why.
	plain      *question.Net
	plainNames *syntax.Names
	unfoldErr  error
	// failure is the first error that is no limit.
	failure error
}

func (e *explainer) say(topic view.Topic, text string, items ...string) {
	e.Notes = append(e.Notes, view.Note{Topic: topic, Text: text, Items: items})
}

// True explains the verdict TRUE.
func True(b *budget.Budget, s Subject, result portfolio.Result) (*view.Explanation, error) {
	e := &explainer{Subject: s, budget: b}
	certified := e.certificate()
	e.method(result, certified)
	// Vacuity is told last, as its run follows the notes. It is tested first, as fairness can take many checks.
	reasons := len(e.Notes)
	e.vacuity()
	vacuity := slices.Clone(e.Notes[reasons:])
	e.Notes = e.Notes[:reasons]
	e.neededFairness(certified)
	e.Notes = append(e.Notes, vacuity...)
	return &e.Explanation, e.failure
}

// note keeps an error unless it only says that a limit was met.
func (e *explainer) note(err error) {
	limit := budget.IsLimit(err) || errors.Is(err, budget.ErrCapped) || errors.Is(err, budget.ErrSpent) || e.budget.Err() != nil
	if e.failure == nil && !limit {
		e.failure = err
	}
}

// check decides a formula over the nodes that the user's speaks of. A limit gives no verdict.
func (e *explainer) check(f *ltl.Formula, assumptions *fairness.Assumptions, work budget.Work) question.Answer {
	q := e.Question
	q.Formula, q.Fairness = f, assumptions
	if q.Net != nil {
		q.Formula = e.on(q.Net, f)
	}
	// A first try on one thread finds the same run each time.
	config := e.Config
	if work <= quickWork {
		config.Threads = 1
	}
	b, release := e.budget.Capped(work)
	defer release()
	result, err := portfolio.Solve(b, q, config)
	e.note(err)
	return result.Answer
}

// quickWork is what each further check gets before any gets more.
const quickWork = 100 * budget.Millisecond

// decide is check with all the work that one may take.
func (e *explainer) decide(f *ltl.Formula, assumptions *fairness.Assumptions) question.Answer {
	answer := e.check(f, assumptions, min(quickWork, e.Work))
	if answer.Verdict == question.Unknown && e.Work > quickWork {
		return e.check(f, assumptions, e.Work)
	}
	return answer
}

// on returns the formula over the place/transition net.
func (e *explainer) on(net *question.Net, f *ltl.Formula) *ltl.Formula {
	if e.OnColours {
		return coloured.Expand(f, net.Net)
	}
	return f
}

// unfolded reports whether there is a place/transition net. It unfolds a coloured one if that takes little work.
func (e *explainer) unfolded() bool {
	if e.plain == nil && e.unfoldErr == nil {
		e.plain = e.Net
		if e.Coloured != nil {
			b, release := e.budget.Capped(min(e.Work, 3*budget.Second))
			defer release()
			e.plain, e.unfoldErr = e.Coloured.Unfolded(b)
		}
		if e.plainNames = e.Names; e.OnColours && e.plain != nil {
			e.plainNames = syntax.NewNames(e.plain.Net)
		}
	}
	return e.plain != nil
}

// shortened returns a short, fair run of the place/transition net that violates f, as the given one does.
func (e *explainer) shortened(f *ltl.Formula, found view.Run) (petri.Run, error) {
	run := e.inIndices(found)
	rules, err := e.plain.Rules(e.budget)
	if err != nil {
		return run, err
	}
	short, _ := shorten.Run(e.budget, e.plain.Net, rules, e.on(e.plain, f), e.Fairness, run)
	return short, nil
}

func (e *explainer) inIndices(found view.Run) petri.Run {
	index := make(map[string]int, len(e.plain.Transitions))
	for t := range e.plain.Transitions {
		index[e.plain.Transitions[t].ID] = t
	}
	run := petri.Run{End: found.End}
	for _, id := range found.Prefix {
		run.Prefix = append(run.Prefix, index[id])
	}
	for _, id := range found.Cycle {
		run.Cycle = append(run.Cycle, index[id])
	}
	return run
}

func inIDs(net *petri.Net, run petri.Run) *view.Run {
	ids := func(transitions []int) []string {
		list := make([]string, len(transitions))
		for i, t := range transitions {
			list[i] = net.Transitions[t].ID
		}
		return list
	}
	prefix, cycle := ids(run.Prefix), ids(run.Cycle)
	return &view.Run{Prefix: prefix, Cycle: cycle, End: run.End, Growing: witness.Growing(net, run), Labels: label.OfRun(net, prefix, cycle)}
}
