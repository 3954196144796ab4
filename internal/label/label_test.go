package label

import (
	"maps"
	"slices"
	"testing"

	"enpac/engine/petri"
)

func TestLabelsDiffer(t *testing.T) {
	const uuid = "7c1e0b52-0001-4aaa-8000-00000000000"
	net := &petri.Net{Transitions: []petri.Transition{
		{ID: "plain"}, {ID: "t1", Name: "Pay"}, {ID: "t2", Name: "Pay"}, {ID: "t3", Name: "plain"},
		{ID: uuid + "0", Name: "Scan"}, {ID: uuid + "1", Name: "Scan"}, {ID: "t4", Name: "Scan #2"},
		{ID: "skip", Silent: true}, {ID: uuid + "2", Silent: true}, {ID: uuid + "3", Name: uuid + "3", Silent: true},
	}}
	want := []string{"plain", "Pay (t1)", "Pay (t2)", "plain (t3)", "Scan #1", "Scan #3", "Scan #2", "τ skip", "τ #1", "τ #2"}
	if got := Transitions(net); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	if got := OfRun(net, []string{"plain", "t2"}, []string{"skip"}); !maps.Equal(got, map[string]string{"t2": "Pay (t2)", "skip": "τ skip"}) {
		t.Errorf("got %q", got)
	}
}
