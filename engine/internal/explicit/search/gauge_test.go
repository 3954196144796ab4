package search

import (
	"math"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/arena"
)

// promiseAfter returns what a gauge says after 50 ms of a search that would take a second. The search gives
// its states found per state expanded, and its depth, for the number of times that its work has yet to double.
func promiseAfter(search func(doublingsLeft float64) (foundPerExpanded, depth float64)) *budget.Standing {
	const stateCost = 100
	b, standing := budget.Unlimited(), new(budget.Standing)
	b.Follow(standing)
	m := b.Meter(1)
	defer m.Close()
	g := newGauge(m, 0)
	for expanded := 100; expanded*stateCost < int(50*budget.Millisecond); expanded += 100 {
		m.Spend(100 * stateCost)
		ratio, depth := search(math.Log2(float64(budget.Second) / float64(m.Steps())))
		g.note(uint32(arena.First+expanded), uint32(arena.First+float64(expanded)*ratio), int(depth))
	}
	return standing
}

func TestAGaugeFollowsTheTrendOfTheBacklog(t *testing.T) {
	for _, c := range []struct {
		name        string
		search      func(float64) (float64, float64)
		least, most float64
	}{
		{"levels that grow ever less", func(left float64) (float64, float64) { return math.Exp(left / 10), 0 }, 0.05, 0.3},
		{"a path that returns", func(left float64) (float64, float64) { return 1, 5 * left }, 0.05, 0.3},
		{"levels that double", func(float64) (float64, float64) { return 2, 0 }, 0, 0},
		{"a narrow search", func(float64) (float64, float64) { return 1.01, 0 }, faint, faint},
		{"a path that stays deep", func(left float64) (float64, float64) { return 2, 500 + left }, faint, faint},
		{"a path that swings", func(left float64) (float64, float64) { return 2, 60 + 20*math.Sin(9*left) }, faint, 0.001},
	} {
		got := promiseAfter(c.search)
		if got.Promised() < c.least || got.Promised() > c.most || got.Hopeless() != (c.most == 0) {
			t.Errorf("%s: promised %g, hopeless: %v", c.name, got.Promised(), got.Hopeless())
		}
	}
}
