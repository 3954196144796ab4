package question

import (
	"errors"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/petri"
)

func TestFactsCutShortByAMemoryLimitAreNotKept(t *testing.T) {
	const places = 30_000
	ring := &petri.Net{Places: make([]petri.Place, places)}
	ring.Places[0].Initial = 1
	for p := range places {
		ring.Transitions = append(ring.Transitions, petri.Transition{
			In: []petri.Arc{{Place: p, Weight: 1}}, Out: []petri.Arc{{Place: (p + 1) % places, Weight: 1}}})
	}
	net := NewNet(ring)
	for _, bytes := range []int64{1 << 20, 0} {
		facts, err := net.Facts(budget.New(t.Context(), bytes))
		if err != nil || facts.Complete != (bytes == 0) {
			t.Fatalf("with %d bytes: error %v, or the limit made no difference", bytes, err)
		}
	}
}

func TestEachCheckCountsWhatEarlierOnesHaveLeft(t *testing.T) {
	net := NewNet(&petri.Net{Transitions: make([]petri.Transition, 1000)})
	if _, err := net.Rules(budget.Unlimited()); err != nil {
		t.Fatal(err)
	}
	if _, err := net.Rules(budget.New(t.Context(), 10_000)); !errors.Is(err, budget.ErrMemory) {
		t.Errorf("48,000 bytes of rules in 10,000: got %v", err)
	}
	b := budget.New(t.Context(), 50_000)
	for range 2 {
		if _, err := net.Rules(b); err != nil || b.Peak() != 0 {
			t.Errorf("the rules should count once, and not in the peak: %v, %d", err, b.Peak())
		}
	}
}
