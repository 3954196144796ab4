// Package buchi translates formulas to Büchi automata, as Gastin and Oddoux do ("Fast LTL to Büchi
// automata translation", 2001): a formula becomes a very weak alternating automaton, that becomes a
// generalised Büchi automaton, and that a plain one, with simplifications after each step.
// Every form accepts exactly the runs on which the formula holds. The paper's heuristic is in hba.go.
package buchi

import (
	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
)

// MaxPropositions is how many propositions fit in a label's masks.
const MaxPropositions = 64

// Automaton accepts the runs on which it passes an accepting state infinitely often.
//
// An edge is taken on entering a marking: the search is in state q at marking m
// after it has read m. The automaton with no initial edge accepts nothing.
type Automaton struct {
	// Propositions are formulas without temporal operators. Bit i of a label stands for number i.
	// A Fired atom is always a proposition by itself.
	Propositions []*ltl.Formula
	// Initial holds the edges that read the initial marking.
	Initial []Edge
	States  []State
}

// edgeLists returns the initial edges, and then those of each state.
func (a *Automaton) edgeLists() [][]Edge {
	lists := [][]Edge{a.Initial}
	for q := range a.States {
		lists = append(lists, a.States[q].Edges)
	}
	return lists
}

// State is a state with its edges, in the order in which the search tries them.
type State struct {
	Edges     []Edge
	Accepting bool
	// Distance is the paper's D: the fewest edges to an accepting state that lies on a cycle.
	Distance int
	// Universal is set when every continuation from this state is accepted.
	Universal bool
	// Component numbers the state's strongly connected component.
	Component int
}

// Edge leads to state To when its label holds.
type Edge struct {
	Label
	To int
}

// Label is a conjunction of propositions that must hold and propositions that must not.
type Label struct{ Must, MustNot uint64 }

// Matches reports whether the label holds where exactly the propositions in values do.
func (l Label) Matches(values uint64) bool { return values&(l.Must|l.MustNot) == l.Must }

// Bytes returns the memory of the states and the edges.
func (a *Automaton) Bytes() int {
	bytes := budget.Bytes(a.Initial) + budget.Bytes(a.States)
	for _, s := range a.States {
		bytes += budget.Bytes(s.Edges)
	}
	return bytes
}
