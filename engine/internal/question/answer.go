package question

import (
	"enpac/engine/internal/explicit/encoding"
	"enpac/engine/internal/symbolic"
	"enpac/engine/petri"
)

// Verdict says how a question came out.
type Verdict uint8

// The verdicts. Counted answers a question that asks for figures.
const (
	Unknown Verdict = iota
	True
	False
	Counted
)

// Answer is a verdict with its evidence. Its zero value claims nothing.
type Answer struct {
	Verdict Verdict
	// Run is the counterexample of a False verdict, in the transitions of Net.
	Run *petri.Run
	Net *petri.Net
	// Missed is set if a question about targets is False. It lists, in order, one or more that cannot be reached:
	// at all for Reachable, and for AlwaysReachable from the end of Run. That run has no cycle, and is empty for Reachable.
	Missed []int
	// Peak is set in an answer for the goal Greatest.
	Peak *Peak
	// Reason is set if a theorem gave the verdict. A False one may then have no Run: Missed are out of reach from some marking.
	Reason Reason
	// Assumed has the ids of the declared units that a True verdict rests on, although they are not proven safe.
	Assumed []string
	// Search is set whatever the verdict, and is zero for a walk or a proof.
	Search Search
	// Counts is set if the markings have been counted without a search.
	Counts *symbolic.Counts
}

// Peak is a value that a sum reaches, or else the evidence that it has no bound.
type Peak struct {
	Value int64
	// Pumps is one growing run of the answer's Net, or a chain of them as witness.Chain takes it.
	Pumps []petri.Run
}

// Reason is why a theorem gives a verdict.
type Reason struct {
	// Text is a clause. If there are Places, it has a %s where those with these ids are to be named.
	Text   string
	Places []string
}

// Refuted returns the answer that a counterexample gives.
func Refuted(net *petri.Net, run *petri.Run) Answer {
	return Answer{Verdict: False, Run: run, Net: net}
}

// Missing returns the answer that some targets cannot be reached from the end of a run.
func Missing(net *petri.Net, run *petri.Run, targets []int) Answer {
	return Answer{Verdict: False, Run: run, Net: net, Missed: targets}
}

// Search is what a search has visited.
type Search struct {
	// States and Edges are those of the product with the automaton. A count has no states, and the edges between markings.
	Markings, States, Edges int64
	Encoding                encoding.Kind
	// Only a count finds the dead markings, and the most tokens in one place and in one marking.
	Dead, InPlace, InMarking int64
}

// Plus returns the size of two searches of a product together, with the encoding of the larger.
func (s Search) Plus(other Search) Search {
	if other.Markings > s.Markings {
		s.Encoding = other.Encoding
	}
	return Search{Markings: s.Markings + other.Markings, States: s.States + other.States, Edges: s.Edges + other.Edges, Encoding: s.Encoding}
}
