// Package theorem decides liveness, reversibility and soundness by the classical results on classes of nets,
// without visiting a marking. Each result is used only where package class has shown that its conditions hold.
// They are collected in Desel and Esparza, "Free Choice Petri Nets", 1995.
package theorem

import "enpac/engine/internal/structural/class"

// Name says which result a finding rests on.
type Name string

// The results.
const (
	EmptySiphon      Name = "empty siphon"
	FallingSum       Name = "falling sum"
	StateMachine     Name = "state machine"
	MarkedGraph      Name = "marked graph"
	Rank             Name = "rank theorem"
	Commoner         Name = "Commoner's theorem"
	AsymmetricChoice Name = "asymmetric choice"
	HomeMarking      Name = "home markings"
	ShortCircuit     Name = "short circuit"
)

// Finding is what a result says of a net. Its zero value claims nothing.
type Finding struct {
	By    Name
	Holds bool
	// Reason is a clause for the user. If there are Places, it has a %s where they are to be named.
	Reason string
	Places []int
	// Dying are, if the net is not live, transitions that are all dead in some one reachable marking. They are in order.
	Dying []int
	// Shown is set if the property fails, and the firings of Run lead to a marking where it does.
	Shown bool
	Run   []int
}

// The results on each property, the cheapest first.
var (
	liveResults       = []func(*class.Net) Finding{deadBySiphon, liveStateMachine, liveMarkedGraph, deadByFallingSum, liveByRank, liveBySiphons}
	reversibleResults = []func(*class.Net) Finding{reversibleStateMachine, liveMarkedGraph, irreversibleByFallingSum, reversibleByTraps}
)

// first returns the first finding of the results, or none if the meter has stopped one of them.
func first(n *class.Net, results ...func(*class.Net) Finding) Finding {
	for i := 0; i < len(results) && n.Spend(0); i++ {
		if f := results[i](n); f.By != "" && n.Spend(0) {
			return f
		}
	}
	return Finding{}
}

// Live says whether every transition can become enabled from every reachable marking.
func Live(n *class.Net) Finding { return first(n, liveResults...) }

// Reversible says whether the initial marking can be reached from every reachable marking.
func Reversible(n *class.Net) Finding { return first(n, reversibleResults...) }
