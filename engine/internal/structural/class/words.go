package class

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/petri"
)

// wordSteps is the most steps that Words spends on the incidence matrix.
const wordSteps = 50_000_000

// Words returns the narrowest classes that the net is in: by its arcs, its choices, its paths and its incidence matrix.
// One of the last kind is left out if it takes long to find. Words fails only when b ends or the memory limit is reached.
func Words(b *budget.Budget, net *petri.Net, rules []petri.Rule) ([]string, error) {
	meter := b.Meter(StepCost)
	defer meter.Close()
	n := New(meter, net, rules)
	if meter.Err() != nil {
		return nil, meter.Err()
	}
	words := slices.Concat(n.arcWords(), n.choiceWords(), n.pathWords())
	meter.Allow(wordSteps)
	words = append(words, narrowest(named{"conservative", n.Conservative}, named{"structurally bounded", n.StructurallyBounded})...)
	words = append(words, narrowest(named{"consistent", n.Consistent})...)
	return words, meter.Err()
}

type named struct {
	word  string
	holds func() bool
}

// narrowest returns the word of the first class that holds, or none.
func narrowest(classes ...named) []string {
	if i := slices.IndexFunc(classes, func(c named) bool { return c.holds() }); i >= 0 {
		return []string{classes[i].word}
	}
	return nil
}

func (n *Net) arcWords() (words []string) {
	if n.Ordinary() {
		return []string{"ordinary"}
	}
	if n.Source.Monotone() {
		return []string{"weighted"}
	}
	if slices.ContainsFunc(n.Source.Transitions, func(t petri.Transition) bool { return len(t.Inhibit) > 0 }) {
		words = append(words, "with inhibitor arcs")
	}
	if slices.ContainsFunc(n.Source.Transitions, func(t petri.Transition) bool { return len(t.Reset) > 0 }) {
		words = append(words, "with reset arcs")
	}
	if slices.ContainsFunc(n.Source.Places, func(p petri.Place) bool { return p.Capacity > 0 }) {
		words = append(words, "with capacities")
	}
	return words
}

func (n *Net) choiceWords() []string {
	if n.StateMachine() && n.MarkedGraph() {
		return []string{"state machine", "marked graph"}
	}
	return narrowest(
		named{"state machine", n.StateMachine},
		named{"marked graph", n.weightedMarkedGraph},
		named{"free-choice", n.FreeChoice},
		named{"extended free-choice", n.ExtendedFreeChoice},
		named{"asymmetric choice", n.AsymmetricChoice},
		named{"choice-free", n.ChoiceFree},
		named{"equal-conflict", n.EqualConflict},
		named{"join-free", n.JoinFree},
	)
}

func (n *Net) pathWords() (words []string) {
	// An inhibitor or a reset arc joins its ends, but has no direction that a token follows.
	if slices.ContainsFunc(n.Source.Transitions, func(t petri.Transition) bool { return len(t.Inhibit)+len(t.Reset) > 0 }) {
		return nil
	}
	strong := n.StrongParts()
	_, _, workflow := n.Workflow()
	switch {
	case workflow:
		words = append(words, "workflow net")
	case strong == 1:
		return []string{"strongly connected"}
	case n.Parts() == 1:
		words = append(words, "connected")
	default:
		words = append(words, "not connected")
	}
	if strong == n.Nodes() {
		words = append(words, "acyclic")
	}
	return words
}
