// Package coloured holds symmetric nets: their sorts, terms and guards, and the search for bindings.
// The packages below it unfold such a net, or answer questions without the full unfolding.
//
// Products are flattened. A colour is a tuple of numbers, one for each component of the place,
// and a variable of a product sort is one variable for each component. The dot is the empty tuple.
// A binding is a slice with the colour of each variable of a transition.
package coloured

import (
	"fmt"
	"io"

	"enpac/engine/internal/budget"
	"enpac/engine/petri"
)

// MaxNodes is the most places, and the most transitions, of an unfolding.
const MaxNodes = 10_000_000

// StepCost is the cost of a step on the meters that this package and those below it count on.
const StepCost budget.Work = 20

// Net is a symmetric net. It is plain data, and is not changed once it has been read.
type Net struct {
	// Graph holds the ids, names and positions of the nodes, and the inhibitor arcs.
	Graph       *petri.Net
	Sorts       []Sort
	Places      []Place
	Transitions []Transition
}

// Sort is a set of colours that are numbered from 0.
type Sort struct {
	Size int
	// Labels name the colours of an enumeration. A range has none, and counts from Start.
	Labels []string
	Start  int
}

// Place holds tuples with a component for each of Sorts.
type Place struct {
	Sorts   []int
	Initial Bag
}

// Transition fires in any binding of its variables that satisfies the guard.
// Each list of arcs is sorted by place and names a place at most once.
type Transition struct {
	Variables []Variable
	Guard     Guard
	In, Out   []Arc
}

// Variable ranges over a sort.
type Variable struct {
	Label string
	Sort  int
}

// Arc moves a bag of tokens.
type Arc struct {
	Place int
	Bag   Bag
}

// Nodes returns a net with one node for each coloured node. Its markings and weights ignore
// the colours, so it is fit for names, summaries and pictures, but not for verdicts.
func (n *Net) Nodes() *petri.Net { return n.Graph }

// Inhibitors returns the inhibitor arcs of t. Each needs fewer tokens than its weight, all colours counted together.
func (n *Net) Inhibitors(t int) []petri.Arc { return n.Graph.Transitions[t].Inhibit }

// WriteDigest writes all that decides a verdict and is not in Graph, for a hash, whose writes cannot fail.
// Journals are keyed on it, so the types that it prints must keep their fields.
func (n *Net) WriteDigest(w io.Writer) {
	for _, s := range n.Sorts {
		_, _ = fmt.Fprintf(w, "sort %d %d %q\n", s.Size, s.Start, s.Labels)
	}
	for p, node := range n.Graph.Places {
		_, _ = fmt.Fprintf(w, "place %q %q %v\n", node.ID, node.Name, n.Places[p])
	}
	for t, node := range n.Graph.Transitions {
		_, _ = fmt.Fprintf(w, "transition %q %q %v\n", node.ID, node.Name, n.Transitions[t])
	}
}

// Colours returns how many colours the place has.
func (n *Net) Colours(place int) int {
	count := 1
	for _, sort := range n.Places[place].Sorts {
		count *= n.Sorts[sort].Size
	}
	return count
}
