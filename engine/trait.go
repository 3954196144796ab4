// A trait is something that a net as a whole has or lacks, such as liveness. The rows of an analysis, the contest's global
// examinations and AG EF p are all traits. Each says either that no bad marking can be reached, or that some targets can.
// On a coloured net they speak of the coloured nodes, as the contest does: a place holds the tokens of all its colours,
// and a transition is enabled if any of its bindings is.

package engine

import (
	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/portfolio"
	"enpac/engine/internal/question"
)

// trait is the work on one trait of one model.
type trait struct {
	// One of bad and ask is set. bad is EF p, for the markings that refute the trait.
	bad *Formula
	ask func(*budget.Budget) (question.Question, error)
	// opposite is set if the trait is that the answer to the question is False.
	opposite bool
	// holds is the evidence for an answer that is True, and refuted writes that for one that is False.
	holds   string
	refuted func(b *budget.Budget, missed []int, found *finding)
	// thorough spends a little more on the evidence: on the shortest run, and on all the targets that are out of reach.
	thorough bool

	found finding
}

// finding is the evidence for a verdict.
type finding struct {
	text                string
	places, transitions []string
	run                 *Counterexample
	// partial is set if more targets may be out of reach than were found to be.
	partial bool
	// otherFault is set if this is not the fault that the answer has found, so that the answer's reason does not explain it.
	otherFault bool
}

// evidenceWork is the most that a trait spends on one attempt at better evidence, once it has its verdict.
const evidenceWork = 500 * budget.Millisecond

// trait returns what the formula asks of the whole net, or nil if it is LTL, EF p or bound(SUM).
func (f *Formula) trait() *trait {
	switch f.form {
	case syntax.AlwaysReachable:
		return f.alwaysReachable()
	case syntax.QuasiLiveness:
		return f.model.quasiLive()
	case syntax.Liveness:
		return f.model.live()
	case syntax.StableMarking:
		return f.model.stable()
	case syntax.OneSafe:
		return f.model.safe()
	case syntax.LTL, syntax.Reachable, syntax.Greatest:
	}
	return nil
}

// solve answers True if the trait's question is. Every finite run can go on fairly, so it assumes no fairness.
func (t *trait) solve(b *budget.Budget, c portfolio.Config) (portfolio.Result, error) {
	if t.bad != nil {
		return t.solveByReaching(b, c)
	}
	q, err := t.ask(b)
	if err != nil {
		return portfolio.Result{}, err
	}
	answer, err := portfolio.Solve(b, q, c)
	if err != nil || answer.Verdict != question.False {
		return answer, err
	}
	if t.thorough && q.Goal == question.Reachable {
		c.Surveyed = nil
		answer.Missed, t.found.partial = portfolio.AllMissed(b, q, c, answer.Missed, evidenceWork)
	}
	t.describe(b, q.Goal, answer.Answer)
	return answer, nil
}

func (t *trait) solveByReaching(b *budget.Budget, c portfolio.Config) (portfolio.Result, error) {
	reach := &reaching{formula: t.bad}
	if t.thorough {
		reach.listing = evidenceWork / 50
	}
	answer, err := reach.solve(b, c)
	if err == nil && answer.Assumed != nil {
		answer, err = reach.doubt(b, c, answer)
	}
	if err == nil && answer.Verdict == question.False {
		t.found.run = reach.witness
		t.refuted(b, nil, &t.found)
	}
	return answer, err
}

// doubt asks again, briefly, without the declared units that an answer has assumed. Whoever asks
// whether a net is safe should not just be given the file's word for it, where a short search can tell.
func (r *reaching) doubt(b *budget.Budget, c portfolio.Config, assuming portfolio.Result) (portfolio.Result, error) {
	brief, release := b.Nested(evidenceWork)
	defer release()
	c.Threads, c.Log, c.DoubtUnits = 1, nil, true
	answer, err := r.solve(brief, c)
	switch {
	case err == nil && answer.Verdict != question.Unknown:
		return answer, nil
	case err == nil, brief.Err() != nil, budget.IsLimit(err):
		return assuming, nil
	}
	return portfolio.Result{}, err
}

// describe takes the evidence from a False answer.
func (t *trait) describe(b *budget.Budget, goal question.Features, a question.Answer) {
	if goal != question.Reachable && a.Run != nil {
		t.found.run = counterexample(a.Net, a.Run)
	}
	t.refuted(b, a.Missed, &t.found)
}

func (t *trait) report(result Result) Result {
	reason, places := result.Evidence, result.Places
	switch result.Verdict {
	case True:
		result.Evidence = t.holds
	case False:
		result.Evidence, result.Places, result.Transitions, result.Counterexample = t.found.text, t.found.places, t.found.transitions, t.found.run
	case Unknown:
		return result
	}
	if reason != "" && !t.found.otherFault {
		// A theorem gave the verdict.
		result.Evidence, result.Places = result.Evidence+", as "+reason, places
	}
	if t.opposite {
		result.Verdict = map[Verdict]Verdict{True: False, False: True}[result.Verdict]
	}
	return result
}

// condition returns EF of a condition on the nodes as they were loaded.
func (m *Model) condition(tree *ltl.Formula) *Formula {
	return &Formula{form: syntax.Reachable, tree: tree, onColours: m.Coloured(), model: m, names: m.loadedNames()}
}

// targeting asks about targets on the nodes as they were loaded.
func (m *Model) targeting(goal question.Features, targets *question.Targets) func(*budget.Budget) (question.Question, error) {
	return func(*budget.Budget) (question.Question, error) {
		q := m.ask(goal)
		q.Targets = targets
		return q, nil
	}
}

// onUnfolding returns the trait as a question about targets on the model's place/transition net. A trait that fails at a bad
// marking has that for its target. Boundedness has a target that never holds, as only a search that ends can tell so.
func (t *trait) onUnfolding(b *budget.Budget, net *question.Net) (q question.Question, negated bool, err error) {
	if t.bad != nil {
		return question.Question{Goal: question.Reachable, Net: net, Targets: question.NewTargets(rewrite.Simplify(t.bad.on(net.Net)))}, true, nil
	}
	q, err = t.ask(b)
	switch {
	case err != nil:
	case q.Targets == nil:
		return question.Question{Goal: question.Reachable, Net: net, Targets: question.NewTargets(ltl.Constant(false))}, true, nil
	case q.Coloured != nil:
		q.Net, q.Coloured = net, nil
		q.Targets = question.NewTargets(coloured.Expand(ltl.New(ltl.And, q.Targets.Conditions...), net.Net).Args...)
	}
	return q, false, err
}
