// Package budgettest has budgets for testing that a computation stops cleanly at any point.
package budgettest

import (
	"context"

	"enpac/engine/internal/budget"
)

// CancelledAfter returns a budget for one goroutine, which is cancelled once work has been reported to it so often.
func CancelledAfter(reports int) *budget.Budget {
	ctx, cancel := context.WithCancel(context.Background())
	if reports == 0 {
		cancel()
	}
	return budget.Unlimited().Task(ctx, func(budget.Work) {
		reports--
		if reports < 0 {
			cancel()
		}
	})
}
