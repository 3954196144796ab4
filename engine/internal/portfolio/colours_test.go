package portfolio

import (
	"context"
	"errors"
	"fmt"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured/colouredtest"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/question"
)

func colouredQuestion(t *testing.T, net, formula string) question.Question {
	n := colouredtest.MustRead(t, net)
	f := colouredtest.Must(syntax.Parse(formula, n.Graph, nil))
	return question.Question{Goal: question.Holds, Coloured: question.NewColouredNet(n), Formula: f}
}

func TestTheWalkOutlastsAnUnfoldingThatFails(t *testing.T) {
	q := colouredQuestion(t, "place p Big2; transition t; out p (tuple m n)", "G F p")
	ctx, timeUp := context.WithCancel(t.Context())
	defer timeUp()
	_, err := runTasks(budget.New(ctx, 0), 1, func(g *goal) {
		// The check does not wait for this task, which ends it once the walk has worked alone for a while.
		g.start(task{weight: 1, endless: true, aside: true}, func(b *budget.Budget) error {
			for b.Spend(budget.Millisecond) == nil {
				if walk := g.leading(); g.failure != nil && walk.Phase() == budget.Walking && walk.Done() > 100*budget.Millisecond {
					timeUp()
				}
			}
			return nil
		})
		g.solve(problem{Question: q, config: &Config{Use: ColourWalk, Threads: 1}, allowed: ColourWalk})
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("the check ended by itself: %v", err)
	}
}

func TestAnUnfoldingAndItsFormulaCountAgainstEachCheck(t *testing.T) {
	const ring = "place p Big; transition t (lessthan m 5000); in p m; out p m"
	long := "p = 0"
	for i := range 30 {
		long += fmt.Sprintf(" | p = %d", 2*i+2)
	}
	for _, use := range []Techniques{0, Compact} {
		q, config := colouredQuestion(t, ring, long), Config{Use: use, Threads: 1}
		if _, err := q.Coloured.Unfolded(budget.Unlimited()); err != nil {
			t.Fatal(err)
		}
		// The unfolding takes some 10 MB, and the formula 100 MB.
		for _, memory := range []int64{5 << 20, 50 << 20} {
			b := budget.New(t.Context(), memory)
			if _, err := Solve(b, q, config); !errors.Is(err, budget.ErrMemory) || b.Phase() != budget.Unfolding {
				t.Errorf("in %d bytes: got %v while %s", memory, err, b.Phase())
			}
		}
		if _, err := q.Coloured.Unfolded(budget.New(t.Context(), 5<<20)); !errors.Is(err, budget.ErrMemory) {
			t.Errorf("the unfolding alone: got %v", err)
		}
	}
}
