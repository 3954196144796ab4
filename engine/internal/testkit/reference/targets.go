package reference

import (
	"slices"

	"enpac/engine/petri"
)

// Space is the markings that can be reached from some marking, as far as they were explored.
type Space struct {
	net   *petri.Net
	graph *graph
}

// Explore follows a run, and lists up to maxMarkings markings from its end on.
func Explore(net *petri.Net, steps []int, maxMarkings int) (Space, error) {
	path, err := replay(net, steps)
	if err != nil {
		return Space{}, err
	}
	return Space{net, explore(net, path[len(path)-1:], nil, maxMarkings)}, nil
}

// Start returns the marking at the end of the run.
func (s Space) Start() petri.Marking { return s.graph.markings[0] }

// Complete reports whether the space has all markings.
func (s Space) Complete() bool { return s.graph.complete }

// Reachable reports whether a marking of the space satisfies the condition. If it is not complete, only true is sure.
func (s Space) Reachable(condition func(petri.Marking) bool) bool {
	return slices.ContainsFunc(s.graph.markings, condition)
}

// AlwaysReachable reports whether every marking can reach one that satisfies the condition, or one that has
// a successor outside the space. So if that is not complete, only false is sure.
func (s Space) AlwaysReachable(condition func(petri.Marking) bool) bool {
	g := s.graph
	reaches := make([]bool, len(g.markings))
	for node, m := range g.markings {
		reaches[node] = condition(m)
		for t := 0; !g.complete && t < len(s.net.Transitions); t++ {
			reaches[node] = reaches[node] || Enabled(s.net, m, t) && !slices.Contains(g.fired[node], t)
		}
	}
	for changed := true; changed; {
		changed = false
		for node, successors := range g.successors {
			if !reaches[node] && slices.ContainsFunc(successors, func(next int) bool { return reaches[next] }) {
				reaches[node], changed = true, true
			}
		}
	}
	return !slices.Contains(reaches, false)
}
