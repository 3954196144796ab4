package render

import (
	"fmt"
	"slices"
	"strings"

	"enpac/engine/petri"
	"enpac/internal/label"
)

// Place describes a place and its neighbours.
func Place(net *petri.Net, p int) Block {
	place := &net.Places[p]
	var from, to []string
	labels := label.Transitions(net)
	touches := func(arc petri.Arc) bool { return arc.Place == p }
	for i := range net.Transitions {
		t := &net.Transitions[i]
		if slices.ContainsFunc(t.Out, touches) {
			from = append(from, labels[i])
		}
		if slices.ContainsFunc(t.In, touches) || slices.Contains(t.Reset, p) {
			to = append(to, labels[i])
		}
	}
	var capacity Inline
	if place.Capacity > 0 {
		capacity = Plain(Number(place.Capacity))
	}
	return Stack(nodeHeading("place", place.ID, place.Name), Facts(
		Fact{"initially", Plain(Count(place.Initial, "token"))}, Fact{"capacity", capacity},
		Fact{"filled by", someNames(from)}, Fact{"emptied by", someNames(to)}))
}

// Transition describes a transition's arcs.
func Transition(net *petri.Net, t int) Block {
	transition := &net.Transitions[t]
	labels := label.Places(net)
	arcs := func(arcs []petri.Arc) Inline {
		var names []string
		for _, arc := range arcs {
			names = append(names, strings.TrimSuffix(fmt.Sprintf("%s*%d", labels[arc.Place], arc.Weight), "*1"))
		}
		return someNames(names)
	}
	var resets []string
	for _, p := range transition.Reset {
		resets = append(resets, labels[p])
	}
	kind := "transition"
	if transition.Silent {
		kind = "silent transition"
	}
	return Stack(nodeHeading(kind, transition.ID, transition.Name), Facts(
		Fact{"takes", arcs(transition.In)}, Fact{"gives", arcs(transition.Out)}, Fact{"reads", arcs(transition.Read)},
		Fact{"inhibited by", arcs(transition.Inhibit)}, Fact{"resets", someNames(resets)}))
}

func nodeHeading(kind, id, name string) Block {
	if name == "" || name == id {
		return Line(Plain(kind), Strong(id))
	}
	return Line(Plain(kind), Strong(name), Faint("with id"), Code(id))
}
