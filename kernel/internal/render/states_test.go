package render

import (
	"math"
	"strings"
	"testing"

	"enpac/engine"
)

func TestCountsOfAnySizeAreShownInFull(t *testing.T) {
	edges := "12345" + strings.Repeat("9", 96)
	space := engine.StateSpace{Complete: true, Effort: engine.Effort{Markings: math.MaxInt64}, Edges: math.MaxInt64,
		Exact: engine.ExactCounts{Markings: "17263002294682342171", Edges: edges, DeadMarkings: "0"}}
	got := StateSpace("net", space).Text
	for _, want := range []string{"17,263,002,294,682,342,171", "1.2345… × 10^100", "edges: " + edges} {
		if !strings.Contains(got, want) {
			t.Errorf("want %q in:\n%s", want, got)
		}
	}
}
