package prune_test

import (
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/internal/coloured/colouredtest"
	"enpac/engine/internal/coloured/prune"
)

func TestPruneKeepsBehaviour(t *testing.T) {
	colouredtest.ForSamples(t, 200, 50, func(s colouredtest.Sample) bool {
		pruned := colouredtest.Must(prune.Unfold(budget.Unlimited(), s.Net, coloured.MaxNodes))
		return s.KeepsBehaviour(t, pruned) && len(pruned.Transitions) < len(colouredtest.MustUnfold(s.Net).Transitions)
	})
}
