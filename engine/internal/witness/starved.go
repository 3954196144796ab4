// This file finds the transitions that a cycle starves, which tells a user what fairness to assume.
// They are ranked by how directly they bear on the formula: a breadth-first search goes backwards from its atoms,
// from a place to the transitions that change it, and from a transition to the places that guard it.

package witness

import (
	"cmp"
	"math"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/fairness"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// Unrelated is the distance of a transition that changes nothing on which the formula's atoms depend.
const Unrelated = math.MaxInt

// Starvation is a transition that a cycle enables and never fires.
type Starvation struct {
	Transition int
	// StaysEnabled means that weak fairness to it rules the run out. Otherwise only strong fairness does.
	StaysEnabled bool
	// Distance is 0 if the formula speaks of its firing, 1 if it changes a place that the formula reads, and so on.
	Distance int
}

// Starved returns the transitions that the run starves: the nearest to f first. Among equals, those that
// work against the value of one of its comparisons go first, and then those that stay enabled.
func Starved(b *budget.Budget, net *petri.Net, rules []petri.Rule, f *ltl.Formula, run petri.Run) ([]Starvation, error) {
	if len(run.Cycle) == 0 {
		return nil, nil
	}
	each := make([]fairness.Group, len(rules))
	for t := range each {
		each[t].Transitions = []int{t}
	}
	services, err := Services(b, net, fairness.New(each, len(each)), run)
	if err != nil {
		return nil, err
	}
	distance := distances(len(net.Places), rules, f)
	var starved []Starvation
	for t, service := range services {
		if !service.Fair(true) {
			starved = append(starved, Starvation{t, !service.Fair(false), distance[t]})
		}
	}
	m := net.InitialMarking()
	for _, t := range run.Prefix {
		rules[t].Fire(m)
	}
	turns := turners(rules, f, m)
	slices.SortStableFunc(starved, func(x, y Starvation) int {
		return cmp.Or(cmp.Compare(x.Distance, y.Distance), trueFirst(turns(x.Transition), turns(y.Transition)), trueFirst(x.StaysEnabled, y.StaysEnabled))
	})
	return starved, nil
}

func trueFirst(x, y bool) int {
	switch {
	case x == y:
		return 0
	case x:
		return -1
	}
	return 1
}

// turners returns a test of whether a transition moves a place towards giving a comparison of f another value than it has in m.
// So one that serves a request goes before one that only adds a request.
func turners(rules []petri.Rule, f *ltl.Formula, m petri.Marking) func(transition int) bool {
	type move struct {
		place int
		up    bool
	}
	wanted := map[move]bool{}
	for _, atom := range f.Atoms() {
		holds := atom.Holds(rules, m)
		for _, term := range atom.Terms {
			wanted[move{term.Place, holds == (term.Coefficient > 0)}] = true
		}
	}
	return func(t int) bool {
		return slices.ContainsFunc(rules[t].Effects, func(e petri.Effect) bool { return wanted[move{e.Place, e.Delta > 0}] })
	}
}

// distances returns Starvation.Distance for each transition.
func distances(places int, rules []petri.Rule, f *ltl.Formula) []int {
	changers := make([][]int, places)
	for t := range rules {
		for _, effect := range rules[t].Effects {
			changers[effect.Place] = append(changers[effect.Place], t)
		}
	}
	distance := slices.Repeat([]int{Unrelated}, len(rules))
	var queue []int
	reach := func(transitions []int, d int) {
		for _, t := range transitions {
			if distance[t] == Unrelated {
				distance[t], queue = d, append(queue, t)
			}
		}
	}
	read := func(place, d int) {
		reach(changers[place], d)
		changers[place] = nil
	}
	readGuards := func(t, d int) {
		for _, guard := range rules[t].Guards {
			read(guard.Place, d)
		}
	}
	atoms := f.Atoms()
	for _, atom := range atoms {
		if atom.Kind == ltl.Fired {
			reach(atom.Transitions, 0)
		}
	}
	for _, atom := range atoms {
		switch atom.Kind {
		case ltl.AtMost:
			for _, term := range atom.Terms {
				read(term.Place, 1)
			}
		case ltl.Fireable:
			for _, t := range atom.Transitions {
				readGuards(t, 1)
			}
		case ltl.Deadlock:
			for t := range rules {
				readGuards(t, 1)
			}
		case ltl.Fired:
		}
	}
	for i := 0; i < len(queue); i++ {
		readGuards(queue[i], distance[queue[i]]+1)
	}
	return distance
}
