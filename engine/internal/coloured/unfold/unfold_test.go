package unfold_test

import (
	"context"
	"errors"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/budget/budgettest"
	"enpac/engine/internal/coloured/colouredtest"
	"enpac/engine/internal/coloured/prune"
	"enpac/engine/internal/coloured/unfold"
)

func TestUnfoldKeepsBehaviour(t *testing.T) {
	colouredtest.ForSamples(t, 200, 50, func(s colouredtest.Sample) bool { return s.KeepsBehaviour(t, colouredtest.MustUnfold(s.Net)) })
}

func TestUnfoldingObeysLimits(t *testing.T) {
	huge := colouredtest.MustRead(t, "transition t (inequality m n)")
	if _, err := unfold.Net(budget.Unlimited(), colouredtest.MustRead(t, "place p Big2")); !errors.Is(err, budget.ErrSize) {
		t.Errorf("10^10 places: got %v", err)
	}
	if _, err := prune.Unfold(budget.Unlimited(), huge, 1000); !errors.Is(err, budget.ErrSize) {
		t.Errorf("10^10 transitions: got %v", err)
	}
	b := budget.New(t.Context(), 1<<20)
	if _, err := unfold.Net(b, colouredtest.MustRead(t, "transition t (equality m n)")); !errors.Is(err, budget.ErrMemory) || b.Used() != 0 {
		t.Errorf("in 1 MB: got %v, and %d bytes stay reserved", err, b.Used())
	}
	b = budgettest.CancelledAfter(10)
	endless := colouredtest.MustRead(t, "transition t (or (and (lessthan m n) (lessthan n m)) false)")
	if _, err := unfold.Net(b, endless); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: got %v", err)
	}
}
