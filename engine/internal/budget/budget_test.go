package budget

import (
	"context"
	"errors"
	"testing"
)

func TestWhatDoesNotFitIsRefused(t *testing.T) {
	b := New(t.Context(), 100)
	if err := b.Reserve(80); err != nil {
		t.Fatal(err)
	}
	if err := b.Allow(Second).Reserve(21); !errors.Is(err, ErrMemory) {
		t.Fatalf("101 bytes of 100: got %v", err)
	}
	b.Release(30)
	if b.Used() != 50 || b.Peak() != 80 || !b.Refused() {
		t.Errorf("used %d and peak %d, want 50 and 80", b.Used(), b.Peak())
	}
}

func TestAnAllowanceEndsAndItsParentGoesOn(t *testing.T) {
	b := Unlimited()
	outer := b.Allow(100)
	inner := outer.Allow(1000)
	if err := inner.Spend(99); err != nil {
		t.Fatal(err)
	}
	if err := inner.Spend(1); !errors.Is(err, ErrSpent) || outer.Err() == nil || b.Err() != nil || b.Done() != 100 {
		t.Errorf("got %v, then %v and %v after %d", err, outer.Err(), b.Err(), b.Done())
	}
}

func TestAMeterStopsAtItsLimitExactly(t *testing.T) {
	b := Unlimited()
	m := b.Meter(7)
	for _, allowed := range []int64{10, 100_000} {
		before := m.Steps()
		m.Allow(allowed)
		for m.Spend(1) {
		}
		if m.Steps()-before != allowed || !m.Spent() || m.Err() != nil {
			t.Errorf("took %d steps of %d, error %v", m.Steps()-before, allowed, m.Err())
		}
	}
	m.Close()
	if b.Done() != 7*100_010 {
		t.Errorf("the budget was told of %d", b.Done())
	}
}

func TestAMeterKeepsItsFirstErrorAndGivesItsBytesBack(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	b := New(ctx, 1<<20)
	m := b.Meter(1)
	if !m.Hold(1<<19) || m.Hold(1<<19) || m.Spend(1) {
		t.Fatal("half of the memory must fit, and all of it with the margin must not")
	}
	cancel()
	m.Spend(1 << 30)
	m.Close()
	if !errors.Is(m.Err(), ErrMemory) || b.Used() != 0 {
		t.Errorf("got %v with %d bytes in use", m.Err(), b.Used())
	}
	if m = b.Meter(1); m.Spend(1) || !errors.Is(m.Err(), context.Canceled) {
		t.Errorf("a meter of a cancelled budget gave %v", m.Err())
	}
}
