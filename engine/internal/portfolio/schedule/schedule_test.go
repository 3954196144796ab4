package schedule

import (
	"context"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"

	"enpac/engine/internal/budget"
)

func TestEveryTaskGetsTurnsWithinTheThreads(t *testing.T) {
	const threads = 3
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	g := NewGroup(budget.Unlimited(), threads)
	var busy, served atomic.Int32
	widths := []int{1, 1, threads, 1, 1}
	for _, width := range widths {
		g.Go(ctx, Share{Weight: 1, Threads: width}, func(b *budget.Budget) {
			for steps := 1; b.Spend(100*budget.Microsecond) == nil; steps++ {
				if now := busy.Add(int32(width)); now > threads {
					t.Errorf("%d threads are busy", now)
				}
				runtime.Gosched()
				busy.Add(-int32(width))
				if steps == 200 && int(served.Add(1)) == len(widths) {
					stop()
				}
			}
		})
	}
	if g.Wait(); int(served.Load()) != len(widths) {
		t.Errorf("%d tasks were served", served.Load())
	}
}

// interleaving returns which of two tasks, of weights 1 and 3, took each of the first steps on one thread.
func interleaving(t *testing.T) (order []int) {
	g := NewGroup(budget.Unlimited(), 1)
	g.Go(t.Context(), Share{Weight: 1, Threads: 1}, func(*budget.Budget) {
		for task, weight := range []float64{1, 3} {
			g.Go(t.Context(), Share{Weight: weight, Threads: 1}, func(b *budget.Budget) {
				for b.Spend(100*budget.Microsecond) == nil && len(order) < 4000 {
					order = append(order, task)
				}
			})
		}
	})
	g.Wait()
	return order
}

func TestOneThreadIsSharedByWeightAndAlwaysAlike(t *testing.T) {
	order := interleaving(t)
	if !slices.Equal(order, interleaving(t)) {
		t.Error("two runs differ")
	}
	heavy := 0
	for _, task := range order {
		heavy += task
	}
	if heavy < 2850 || heavy > 3150 {
		t.Errorf("the task of weight 3 took %d of 4000 steps", heavy)
	}
}
