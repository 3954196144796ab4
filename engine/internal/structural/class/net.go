// Package class tells which of the classical classes a net belongs to: by its arcs (choice.go), by its
// paths (paths.go), and by its incidence matrix (linear.go). The terms are those of Desel and Esparza
// ("Free Choice Petri Nets", 1995) and of Teruel and Silva ("Structure theory of equal conflict systems", 1996).
//
// Every test says false if the meter stops it, so that true is always certain.
package class

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/structural/lp"
	"enpac/engine/petri"
)

// StepCost is the work of one step, for the meter that a Net counts on.
const StepCost = lp.StepCost

// Net is a net as the textbooks have it: a graph of places and transitions in which a read arc is a self-loop.
type Net struct {
	*budget.Meter
	Source *petri.Net
	Rules  []petri.Rule
	// In and Out have the arcs of each transition, sorted by place.
	In, Out [][]petri.Arc
	// Takers and Givers have the transitions after and before each place, in order.
	Takers, Givers [][]int
	// Plain is set if those arcs are the whole firing rule. A net that is not plain is in no class of choice.go.
	Plain bool
}

// New returns the graph of a net with these rules. It is of no use if the meter has an error afterwards.
func New(meter *budget.Meter, net *petri.Net, rules []petri.Rule) *Net {
	const nodeBytes, arcBytes = 48, 48
	n := &Net{Meter: meter, Source: net, Rules: rules, Plain: net.Monotone()}
	if !meter.Hold(nodeBytes * (len(net.Places) + len(rules))) {
		return n
	}
	n.In, n.Out = make([][]petri.Arc, len(rules)), make([][]petri.Arc, len(rules))
	n.Takers, n.Givers = make([][]int, len(net.Places)), make([][]int, len(net.Places))
	for t := range rules {
		arcs := len(rules[t].Guards) + len(net.Transitions[t].Out)
		if !meter.Spend(20+20*arcs) || !meter.Hold(arcBytes*arcs) {
			break
		}
		n.join(t)
	}
	return n
}

// join adds the arcs of a transition. What it needs and does not take, it gives back.
func (n *Net) join(t int) {
	tr := &n.Source.Transitions[t]
	n.In[t], n.Out[t] = tr.In, tr.Out
	if len(tr.Read) > 0 {
		n.In[t], n.Out[t] = slices.Clone(tr.In), slices.Clone(tr.Out)
	}
	for _, read := range tr.Read {
		if more := read.Weight - Weight(tr.In, read.Place); more > 0 {
			n.Plain = n.Plain && more <= petri.MaxTokens-Weight(tr.Out, read.Place)
			n.In[t], n.Out[t] = widen(n.In[t], read.Place, more), widen(n.Out[t], read.Place, more)
		}
	}
	for _, a := range n.In[t] {
		n.Takers[a.Place] = append(n.Takers[a.Place], t)
	}
	for _, a := range n.Out[t] {
		n.Givers[a.Place] = append(n.Givers[a.Place], t)
	}
}

func find(arcs []petri.Arc, p int) (int, bool) {
	return slices.BinarySearchFunc(arcs, p, func(a petri.Arc, p int) int { return a.Place - p })
}

// Weight returns that of the arc to a place, or 0.
func Weight(arcs []petri.Arc, p int) int64 {
	if i, found := find(arcs, p); found {
		return arcs[i].Weight
	}
	return 0
}

func widen(arcs []petri.Arc, p int, more int64) []petri.Arc {
	i, found := find(arcs, p)
	if !found {
		arcs = slices.Insert(arcs, i, petri.Arc{Place: p})
	}
	arcs[i].Weight += more
	return arcs
}

// all reports whether each number below count passes the test, and the meter lasted.
func (n *Net) all(count int, test func(int) bool) bool {
	for i := range count {
		if !n.Spend(2) || !test(i) {
			return false
		}
	}
	return n.Spend(0)
}

func (n *Net) allPlaces(test func(p int) bool) bool      { return n.all(len(n.Takers), test) }
func (n *Net) allTransitions(test func(t int) bool) bool { return n.all(len(n.In), test) }
