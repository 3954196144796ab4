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
	b := budget.Unlimited()
	b.CountTurn(budget.SoloWork)
	g := NewGroup(b, threads)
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

// interleaving returns which of two tasks, of weights 1 and 3, took each of the first steps.
func interleaving(t *testing.T, threads int) (order []int) {
	g := NewGroup(budget.Unlimited(), threads)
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

func TestFirstSecondIsSharedByWeightAndAlwaysAlike(t *testing.T) {
	order := interleaving(t, 1)
	if !slices.Equal(order, interleaving(t, 4)) {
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

// widening returns the work after which a task may first use its two threads, how, and whether the result may then vary.
func widening(t *testing.T, rivals int) (after budget.Work, width budget.Width, mayVary bool) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	check := budget.Unlimited()
	g := NewGroup(check, 2)
	g.Go(ctx, Share{Weight: 1, Threads: 2}, func(b *budget.Budget) {
		defer stop()
		for range rivals {
			g.Go(ctx, Share{Weight: 1, Threads: 1}, func(b *budget.Budget) {
				for b.Spend(100*budget.Microsecond) == nil {
					runtime.Gosched()
				}
			})
		}
		for b.Width() == budget.Narrow && b.Done() < 2*budget.SoloWork {
			_ = b.Spend(100 * budget.Microsecond)
		}
		after, width = b.Done(), b.Width()
	})
	g.Wait()
	return after, width, check.MayVary()
}

func TestATaskWidensAfterTheSoloWorkOrWhenAlone(t *testing.T) {
	after, width, mayVary := widening(t, 1)
	if after < budget.SoloWork*45/100 || after > budget.SoloWork*55/100 || width != budget.Wide || !mayVary {
		t.Errorf("beside a rival: width %d after %d, may vary: %v", width, after, mayVary)
	}
	after, width, mayVary = widening(t, 0)
	if after > 2*leastAlone || width != budget.Alone || mayVary {
		t.Errorf("alone: width %d after %d, may vary: %v", width, after, mayVary)
	}
}

// othersWork returns how much work nine other tasks do while one does a second of it, and promises so much on the way.
func othersWork(t *testing.T, stake float64, promise func(done budget.Work) float64) (others budget.Work) {
	const step = 100 * budget.Microsecond
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	g := NewGroup(budget.Unlimited(), 1)
	g.Go(ctx, Share{Weight: 1, Threads: 1, Stake: stake}, func(b *budget.Budget) {
		defer stop()
		for range 9 {
			g.Go(ctx, Share{Weight: 1, Threads: 1}, func(b *budget.Budget) {
				for b.Spend(step) == nil {
					others += step
				}
			})
		}
		for b.Done() < budget.Second {
			b.Promise(promise(b.Done()))
			_ = b.Spend(step)
		}
	})
	g.Wait()
	return others
}

func TestSharesFollowPromises(t *testing.T) {
	truthful := func(done budget.Work) float64 { return float64(done) / float64(budget.Second) }
	for _, c := range []struct {
		name    string
		stake   float64
		promise func(budget.Work) float64
		// want is in seconds.
		want float64
	}{
		{"a true promise", 1, truthful, patience},
		{"half a stake", 0.5, truthful, 2 * patience},
		{"no stake", 0, truthful, 9},
		{"an end that never comes nearer", 1, func(budget.Work) float64 { return 1 }, patience},
		{"a far end", 1, func(budget.Work) float64 { return 0.001 }, 9},
		{"a weak promise that is taken back", 1, func(done budget.Work) float64 {
			if done < budget.Second/2 {
				return 0.1
			}
			return 0.001
		}, 9},
		{"no end", 1, func(budget.Work) float64 { return 0 }, 9 * 1.5},
	} {
		if got := float64(othersWork(t, c.stake, c.promise)) / float64(budget.Second); got < 0.85*c.want || got > 1.15*c.want {
			t.Errorf("%s: the others did %.2f s of work, want about %.2f", c.name, got, c.want)
		}
	}
}
