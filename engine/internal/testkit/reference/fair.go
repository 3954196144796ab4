package reference

import (
	"fmt"
	"slices"

	"enpac/engine/internal/logic/fairness"
	"enpac/engine/petri"
)

// Fair returns nil if a run of the net is fair to every group, and otherwise names one that it starves.
func Fair(net *petri.Net, groups []fairness.Group, run petri.Run) error {
	path, err := replay(net, slices.Concat(run.Prefix, run.Cycle))
	if err != nil || !run.End.Repeats() {
		return err
	}
	recurring := path[len(run.Prefix):]
	if run.End == petri.EndGrowing {
		rounds, err := sampleRounds(net, run)
		if err != nil {
			return err
		}
		recurring = rounds[len(rounds)-1]
	}
	for _, group := range groups {
		if !fairTo(net, group, recurring, run.Cycle) {
			return fmt.Errorf("the cycle starves %v", group)
		}
	}
	return nil
}

// fairTo is the definition, for a run that sees these markings and fires these transitions infinitely often.
func fairTo(net *petri.Net, group fairness.Group, markings []petri.Marking, fired []int) bool {
	enabledIn := 0
	for _, m := range markings {
		if enables(net, m, group) {
			enabledIn++
		}
	}
	demanded := enabledIn == len(markings) || group.Strong && enabledIn > 0
	return !demanded || slices.ContainsFunc(fired, func(t int) bool { return slices.Contains(group.Transitions, t) })
}

func enables(net *petri.Net, m petri.Marking, group fairness.Group) bool {
	return slices.ContainsFunc(group.Transitions, func(t int) bool { return Enabled(net, m, t) })
}

// hasFairCycle takes a component that has a cycle on which no U waits for ever. If the cycle through all of it
// starves a group, a fair one must avoid the markings that enable that group. For a weak group those are all.
func (p *product) hasFairCycle(component []state) bool {
	inside := map[state]bool{}
	for _, s := range component {
		inside[s] = true
	}
	var markings []petri.Marking
	var fired []int
	for _, s := range component {
		markings = append(markings, p.graph.markings[s.node])
		for i, node := range p.graph.successors[s.node] {
			if slices.ContainsFunc(p.steps[node].confirming[s.next], func(next guess) bool { return inside[state{node, next}] }) {
				fired = append(fired, p.graph.fired[s.node][i])
			}
		}
	}
	starved := slices.IndexFunc(p.groups, func(group fairness.Group) bool { return !fairTo(p.net, group, markings, fired) })
	if starved < 0 {
		return true
	}
	rest := &product{net: p.net, groups: p.groups, graph: p.graph, steps: p.steps, allSettled: p.allSettled, order: map[state]int{}, within: inside}
	for i, s := range component {
		inside[s] = !enables(p.net, markings[i], p.groups[starved])
	}
	for _, s := range component {
		rest.visit(s)
	}
	return rest.found
}
