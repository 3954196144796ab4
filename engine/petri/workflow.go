package petri

// A workflow net describes one case of a process: a token enters at the only source place, and should end up in the only
// sink place (van der Aalst, "Verification of Workflow Nets", 1997). Process mining tools state the final markings instead.

import (
	"cmp"
	"fmt"
	"slices"
)

// FinalMarkings returns the markings in which the net's work is done, which the caller must not change.
// They are those of Final, or else one token in the sink place of a workflow net. The error says why the net is none.
func (n *Net) FinalMarkings() ([]Marking, error) {
	if len(n.Final) > 0 {
		return n.Final, nil
	}
	sink, err := n.workflowSink()
	if err != nil {
		return nil, fmt.Errorf("the net states no final marking and is no workflow net, since %w", err)
	}
	final := make(Marking, len(n.Places))
	final[sink] = 1
	return []Marking{final}, nil
}

func (n *Net) workflowSink() (int, error) {
	after, before := n.flow()
	sink, err := n.onlyEnd("sink", after)
	if err != nil {
		return 0, err
	}
	source, err := n.onlyEnd("source", before)
	if err != nil {
		return 0, err
	}
	for p, place := range n.Places {
		if p == source && place.Initial != 1 || p != source && place.Initial != 0 {
			return 0, fmt.Errorf("it does not start with just one token, in its source place %s", n.quoteNode(source))
		}
	}
	fromSource, toSink := reachable(after, source), reachable(before, sink)
	for node := range after {
		if !fromSource[node] || !toSink[node] {
			return 0, fmt.Errorf("%s is on no path from %s to %s", n.quoteNode(node), n.quoteNode(source), n.quoteNode(sink))
		}
	}
	return sink, nil
}

// flow lists the neighbours of each node, with the transitions numbered after the places.
// A read arc counts as a loop. Inhibitor and reset arcs carry no token along, and are left out.
func (n *Net) flow() (after, before [][]int) {
	nodes := len(n.Places) + len(n.Transitions)
	after, before = make([][]int, nodes), make([][]int, nodes)
	join := func(from, to int) {
		after[from] = append(after[from], to)
		before[to] = append(before[to], from)
	}
	for t := range n.Transitions {
		transition, node := &n.Transitions[t], len(n.Places)+t
		for _, arc := range slices.Concat(transition.In, transition.Read) {
			join(arc.Place, node)
		}
		for _, arc := range slices.Concat(transition.Out, transition.Read) {
			join(node, arc.Place)
		}
	}
	return after, before
}

// onlyEnd returns the one place that has no neighbours.
func (n *Net) onlyEnd(kind string, neighbours [][]int) (int, error) {
	var ends []int
	for p := range n.Places {
		if len(neighbours[p]) == 0 {
			ends = append(ends, p)
		}
	}
	switch len(ends) {
	case 0:
		return 0, fmt.Errorf("it has no %s place", kind)
	case 1:
		return ends[0], nil
	}
	return 0, fmt.Errorf("both %s and %s are %s places", n.quoteNode(ends[0]), n.quoteNode(ends[1]), kind)
}

func reachable(neighbours [][]int, start int) []bool {
	seen := make([]bool, len(neighbours))
	seen[start] = true
	for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
		for _, next := range neighbours[queue[0]] {
			if !seen[next] {
				seen[next] = true
				queue = append(queue, next)
			}
		}
	}
	return seen
}

func (n *Net) quoteNode(node int) string {
	if t := node - len(n.Places); t >= 0 {
		return fmt.Sprintf("%q", cmp.Or(n.Transitions[t].Name, n.Transitions[t].ID))
	}
	return fmt.Sprintf("%q", cmp.Or(n.Places[node].Name, n.Places[node].ID))
}
