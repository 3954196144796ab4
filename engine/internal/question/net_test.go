package question

import (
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
	for _, bytes := range []int64{1, 0} {
		facts, err := net.Facts(budget.New(t.Context(), bytes))
		if err != nil || facts.Complete != (bytes == 0) {
			t.Fatalf("with %d bytes: complete is %v, error %v", bytes, facts.Complete, err)
		}
	}
}
