package portfolio

// A goal is settled in one of two ways: by a search that answers its problem,
// or by the answers to the parts of a reduction, which are carried back to the problem.

import (
	"sync"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/question"
	"enpac/engine/petri"
)

func (g *goal) startSome(p problem, wanted func(technique) bool) {
	for t := range p.techniques() {
		if t.search == nil || !wanted(t) {
			continue
		}
		if t.threads != nil {
			t.task.threads = t.threads(p)
		}
		g.start(t.task, func(b *budget.Budget) error {
			result, err := t.search(b, p)
			p.config.Log.note(t, Attempt{Search: result.Search, Err: err})
			if err != nil || result.Verdict == question.Unknown {
				g.noteUnfinished(result.Search)
				return err
			}
			result.Used |= p.used | t.Technique
			if !result.byFormula {
				result.Used |= p.usable() & Compact
			}
			g.settle(result)
			return nil
		})
	}
}

// reduce starts the work on the parts of a reduction, and settles g with what their answers say of the whole.
func (g *goal) reduce(r *reduction) {
	var mutex sync.Mutex
	total, open := Result{}, len(r.parts)
	for _, part := range r.parts {
		sub := g.subgoal(r.weight/float64(len(r.parts)), func(result Result) {
			if result.Verdict == question.False {
				g.carryBack(r, result)
				return
			}
			mutex.Lock()
			result.Used |= total.Used
			if len(r.parts) > 1 {
				result.Search = result.Search.Plus(total.Search)
			}
			total, open = result, open-1
			last := open == 0
			mutex.Unlock()
			if last {
				g.settle(result)
			}
		})
		if r.replayed {
			sub.solve(part)
		} else {
			sub.pursue(part)
		}
	}
}

func (g *goal) carryBack(r *reduction, result Result) {
	if r.lift == nil {
		return
	}
	g.start(task{weight: 4}, func(b *budget.Budget) (err error) {
		b.Enter(budget.Replaying)
		result.Answer, err = r.lift(b, result.Answer)
		switch {
		case err != nil:
		case result.Verdict == question.False:
			if r.growing && result.Run.End == petri.EndGrowing {
				result.Used |= Growing
			}
			g.settle(result)
		case r.fallback != nil:
			g.solve(*r.fallback)
		}
		return err
	})
}

func proved(by Techniques) Result {
	return Result{Answer: question.Answer{Verdict: question.True}, Used: by}
}
