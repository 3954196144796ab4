package petri

import (
	"fmt"
	"strings"
	"testing"
)

func TestFinalMarkings(t *testing.T) {
	move := func(id string, from, to int) Transition {
		return Transition{ID: id, In: []Arc{{from, 1}}, Out: []Arc{{to, 1}}}
	}
	for want, change := range map[string]func(*Net){
		"[[0 0 1]]":                          func(*Net) {},
		"[[0 2 0] [0 0 0]]":                  func(n *Net) { n.Final = []Marking{{0, 2, 0}, {0, 0, 0}} },
		"it has no sink place":               func(n *Net) { n.Transitions[1].Read = []Arc{{2, 1}} },
		"it has no source place":             func(n *Net) { n.Transitions = append(n.Transitions, move("back", 1, 0)) },
		`both "m" and "o" are sink places`:   func(n *Net) { n.Transitions[1] = move("b", 0, 2) },
		`one token, in its source place "i"`: func(n *Net) { n.Places[1].Initial = 1 },
		`"Drop" is on no path from "i" to "o"`: func(n *Net) {
			n.Transitions = append(n.Transitions, Transition{ID: "c", Name: "Drop", In: []Arc{{1, 1}}})
		},
	} {
		net := &Net{Places: []Place{{ID: "i", Initial: 1}, {ID: "m"}, {ID: "o"}}, Transitions: []Transition{move("a", 0, 1), move("b", 1, 2)}}
		change(net)
		if got := fmt.Sprint(net.FinalMarkings()); !strings.Contains(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
