package engine

import (
	"context"
	"sync"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/portfolio"
)

// Examination checks several formulas on one model, and lets them share their counterexamples, the reductions that suit
// them all, a decision diagram and all unfinished work on the net. That takes the switch share, which preset best has.
//
// The verdicts are those of Check, but the run, techniques and counts of a formula depend on the other formulas.
// On one thread they are the same each time, unless a result has MayVary set. The checks run one at a time.
type Examination struct {
	formulas []*Formula

	mutex   sync.Mutex
	decided map[*Formula]bool
	commons budget.Commons
}

// NewExamination returns an examination of the properties that have a formula. The caller checks them
// in any order and as often as it likes, and must then call Close.
func NewExamination(properties []Property) *Examination {
	e := &Examination{decided: map[*Formula]bool{}}
	for _, p := range properties {
		if p.Formula != nil && !p.Formula.ofWholeNet() {
			e.formulas = append(e.formulas, p.Formula)
		}
	}
	return e
}

// Check is the function Check, as a part of the examination. The limits of the options are for this formula.
// What is shared counts against its memory limit, and is dropped if the formula needs the room.
func (e *Examination) Check(ctx context.Context, m *Model, f *Formula, o Options) (Result, error) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	if !o.extras.Has(portfolio.Share) {
		e.commons.Drop()
		return Check(ctx, m, f, o)
	}
	result, err := check(ctx, m, f, o, 0, e)
	if err == nil && result.Verdict != Unknown {
		e.decided[f] = true
	}
	return result, err
}

// Close frees all that the checks have shared.
func (e *Examination) Close() {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	e.commons.Drop()
}

// including returns the work on a formula as a part of the examination, which may be nil.
func (e *Examination) including(f *Formula, o Options, work solveFunc) solveFunc {
	if e == nil {
		return work
	}
	return func(b *budget.Budget, c portfolio.Config) (portfolio.Result, error) {
		defer e.commons.Admit(b)()
		if f.ofWholeNet() {
			// It may ask thousands of small questions, which should not each replay the runs.
			return work(b, c)
		}
		return e.seenFrom(f, o).Solve(b, c, work)
	}
}

// seenFrom returns the formulas that speak of the same nodes as f, each as the LTL formula that is asked for it.
func (e *Examination) seenFrom(f *Formula, o Options) *portfolio.Examination {
	seen := &portfolio.Examination{Coloured: f.onColours, Open: max(len(e.formulas)-len(e.decided), 1), Work: budget.Uncapped}
	if o.Timeout > 0 {
		// Together, the formulas of a contest's examination put one timeout into what they share.
		const parts = 16
		seen.Work = budget.Work(o.Timeout.Nanoseconds()) / parts
	}
	for _, other := range e.formulas {
		if other.model != f.model || other.onColours != f.onColours {
			continue
		}
		if other.form != syntax.LTL {
			other = other.never()
		}
		seen.Formulas = append(seen.Formulas, other.tree)
	}
	return seen
}
