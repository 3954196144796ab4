package budget

import (
	"errors"
	"testing"
)

func TestACapCountsTheWorkOfTasksAndEndsThemAll(t *testing.T) {
	whole := Unlimited()
	capped, release := whole.Capped(100)
	defer release()
	first, second := capped.Task(capped.Context(), func(Work) {}), capped.Task(capped.Context(), func(Work) {}).Allow(1000)
	if err := first.Spend(60); err != nil {
		t.Fatal(err)
	}
	if err := second.Spend(60); !errors.Is(err, ErrCapped) || !errors.Is(first.Err(), ErrCapped) || whole.Err() != nil {
		t.Errorf("after 120 of 100: %v, %v, and for the whole %v", err, first.Err(), whole.Err())
	}
}
