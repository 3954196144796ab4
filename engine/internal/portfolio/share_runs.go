package portfolio

// A run that violates one formula of an examination often violates others, and a replay costs far less than finding it.

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/question"
	"enpac/engine/internal/witness"
	"enpac/engine/petri"
)

// mostRuns keeps a long file of formulas from taking a time that grows with the square of its length.
const mostRuns = 16

type foundRun struct {
	net *question.Net
	run petri.Run
}

// runsOf is the key of a net's latest counterexamples.
type runsOf struct{ net *question.Net }

// leave gives the run to the later checks.
func (f *foundRun) leave(b *budget.Budget) {
	runs := append(slices.Clone(budget.Left[[]petri.Run](b, runsOf{f.net})), f.run)
	runs = runs[max(len(runs)-mostRuns, 0):]
	bytes := 0
	for _, run := range runs {
		bytes += budget.Bytes(run.Prefix) + budget.Bytes(run.Cycle)
	}
	budget.Leave(b, runsOf{f.net}, runs, bytes)
}

// tryRuns replays the counterexamples of earlier checks, the shortest first, and reports whether one has settled the goal.
// It takes no longer than it would to set the techniques up, and leaves the remaining runs to a task beside those.
func (g *goal) tryRuns(b *budget.Budget, p problem) (answered bool) {
	runs := slices.Clone(budget.Left[[]petri.Run](b, runsOf{p.Net.Lasting()}))
	slices.SortStableFunc(runs, func(x, y petri.Run) int { return len(x.Prefix) + len(x.Cycle) - len(y.Prefix) - len(y.Cycle) })
	try := func(b, brief *budget.Budget) (bool, error) {
		b.Enter(budget.Replaying)
		for ; len(runs) > 0; runs = runs[1:] {
			run, err := witness.Replay(brief, p.Net.Net, p.Formula, runs[0])
			if err == nil && witness.Fair(brief, p.Net.Net, p.Fairness, run) == nil {
				answer, err := p.confirm(b, question.Refuted(p.Net.Net, &run))
				if err == nil {
					g.settle(Result{Answer: answer, Used: p.used | Share})
				}
				return err == nil, err
			}
			if brief.Err() != nil {
				break
			}
		}
		return false, nil
	}
	if answered, _ := try(b, b.Allow(p.firstRound())); answered || len(runs) == 0 {
		return answered
	}
	g.start(task{weight: 1, aside: true}, func(b *budget.Budget) error {
		_, err := try(b, b)
		return err
	})
	return false
}
