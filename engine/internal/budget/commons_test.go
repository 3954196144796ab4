package budget

import (
	"context"
	"errors"
	"testing"
)

// counter is a job that counts to 100, a millisecond of work each, and holds so many bytes meanwhile.
type counter struct {
	bytes         int64
	starts, steps int
	ended         bool
}

func (c *counter) build(b *Budget) (int, int, error) {
	c.starts++
	defer func() { c.ended = true }()
	err := b.Reserve(c.bytes)
	count := 0
	for ; count < 100 && err == nil; count++ {
		c.steps++
		err = b.Spend(Millisecond)
	}
	return count, 8, err
}

// inCheck calls work with the budget of a new check, which may hold 1,000 bytes.
func inCheck(ctx context.Context, c *Commons, work func(*Budget)) {
	b := New(ctx, 1000)
	defer c.Admit(b)()
	work(b)
}

func TestAJobGoesOnWhereTheLastCheckLeftIt(t *testing.T) {
	var commons Commons
	defer commons.Drop()
	var job counter
	for check, wantDone := range []Work{40, 40, 20, 0} {
		inCheck(t.Context(), &commons, func(b *Budget) {
			count, _, err := Continue(b.Allow(40*Millisecond), "key", job.build)
			if finished := check >= 2; finished != (count == 100) || finished == errors.Is(err, ErrSpent) || b.Done() != wantDone*Millisecond || b.MayVary() {
				t.Errorf("check %d: got %d, %v, after %d of work", check, count, err, b.Done())
			}
		})
	}
	if job.starts != 1 || job.steps != 100 {
		t.Errorf("the job was started %d times, and took %d steps", job.starts, job.steps)
	}
	if _, _, err := Continue(Unlimited(), "key", job.build); !errors.Is(err, ErrAlone) {
		t.Errorf("outside an examination: %v", err)
	}
}

func TestOnlyTheStartOfASharedJobCostsNothing(t *testing.T) {
	var commons Commons
	defer commons.Drop()
	steps := 0
	endless := func(b *Budget) (int, int, error) {
		for b.Spend(Millisecond) == nil {
			steps++
		}
		return 0, 0, b.Err()
	}
	for _, want := range []int{109, 119, 129} {
		inCheck(t.Context(), &commons, func(b *Budget) {
			if _, _, err := ContinueShared(b.Allow(10*Millisecond), "key", endless); !errors.Is(err, ErrSpent) || steps != want {
				t.Errorf("%d steps, want %d; error %v", steps, want, err)
			}
		})
	}
}

func TestTheCommonsCountAgainstTheLimitAndMakeRoom(t *testing.T) {
	var commons Commons
	defer commons.Drop()
	job, other := counter{bytes: 600}, counter{bytes: 600}
	inCheck(t.Context(), &commons, func(b *Budget) {
		Leave(b, "value", "kept", 100)
		if _, _, err := Continue(b.Allow(Millisecond), "key", job.build); !errors.Is(err, ErrSpent) {
			t.Fatal(err)
		}
	})
	inCheck(t.Context(), &commons, func(b *Budget) {
		Leave(b, "value", "too large", 400)
		if _, _, err := Continue(b, "other", other.build); !errors.Is(err, ErrAlone) {
			t.Errorf("a job for which there is no room: %v", err)
		}
		if err := b.Reserve(300); err != nil || job.ended || Left[string](b, "value") != "kept" {
			t.Errorf("a check that fits beside the commons: %v", err)
		}
		if err := b.Reserve(701); !errors.Is(err, ErrMemory) || job.ended {
			t.Errorf("a check that would not fit without them either: %v", err)
		}
	})
	inCheck(t.Context(), &commons, func(b *Budget) {
		if err := b.Reserve(1000); err != nil || b.Refused() || !job.ended || Left[string](b, "value") != "" {
			t.Errorf("a check that needs the room: %v", err)
		}
	})
}

func TestChecksAfterATimeoutMayVary(t *testing.T) {
	var commons Commons
	ctx, timeOut := context.WithCancel(t.Context())
	var job counter
	inCheck(ctx, &commons, func(b *Budget) {
		task := b.Task(ctx, func(Work) { timeOut() })
		if _, _, err := Continue(task, "key", job.build); !errors.Is(err, context.Canceled) {
			t.Fatal(err)
		}
	})
	inCheck(t.Context(), &commons, func(b *Budget) {
		if !b.MayVary() {
			t.Error("the next check does not say that it may vary")
		}
	})
	if commons.Drop(); !job.ended {
		t.Error("the job has outlived the commons")
	}
}
