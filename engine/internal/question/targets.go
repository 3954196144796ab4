package question

import (
	"slices"

	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// Targets are the conditions on one marking that the goals Reachable and AlwaysReachable speak of. They never change.
type Targets struct {
	// Conditions are made of atoms, constants, Not, And and Or.
	Conditions []*ltl.Formula
	// Marking is set if there is one condition, which holds in this marking of a place/transition net and in no other.
	Marking petri.Marking

	atoms Features
}

// NewTargets returns the targets for some conditions.
func NewTargets(conditions ...*ltl.Formula) *Targets {
	return &Targets{Conditions: conditions, atoms: atomsOf(ltl.New(ltl.And, conditions...))}
}

// EachFireable returns, for each of so many transitions, the target that it is enabled.
func EachFireable(transitions int) *Targets {
	conditions := make([]*ltl.Formula, transitions)
	for t := range conditions {
		conditions[t] = ltl.Of(&ltl.Atom{Kind: ltl.Fireable, Transitions: []int{t}})
	}
	return &Targets{Conditions: conditions, atoms: FireableAtoms}
}

// TheMarking returns the one target of being in m.
func TheMarking(m petri.Marking) *Targets {
	var parts []*ltl.Formula
	var empty []ltl.Term
	for p, tokens := range m {
		if tokens == 0 {
			empty = append(empty, ltl.Term{Place: p, Coefficient: 1})
		} else {
			parts = append(parts, ltl.TokensAtMost(p, tokens), ltl.New(ltl.Not, ltl.TokensAtMost(p, tokens-1)))
		}
	}
	if empty != nil {
		parts = append(parts, ltl.Of(&ltl.Atom{Kind: ltl.AtMost, Terms: empty}))
	}
	return &Targets{Conditions: []*ltl.Formula{ltl.Join(ltl.And, parts...)}, Marking: m, atoms: TokenAtoms}
}

// Only returns the targets at some indices, of which there is at least one.
func (t *Targets) Only(indices []int) *Targets {
	only := &Targets{Marking: t.Marking, atoms: t.atoms}
	for _, i := range indices {
		only.Conditions = append(only.Conditions, t.Conditions[i])
	}
	return only
}

// AsksLive reports whether the question is whether its place/transition net is live. Target t is then transition t.
func (q Question) AsksLive() bool { return q.Goal == AlwaysReachable && q.targetsEachTransition() }

// AsksReversible reports whether the question is whether its place/transition net is reversible.
func (q Question) AsksReversible() bool {
	return q.Goal == AlwaysReachable && q.Net != nil && q.Targets.Marking != nil && slices.Equal(q.Targets.Marking, q.Net.InitialMarking())
}

func (q Question) targetsEachTransition() bool {
	if q.Net == nil || len(q.Targets.Conditions) != len(q.Net.Transitions) {
		return false
	}
	for t, f := range q.Targets.Conditions {
		if !f.IsFireable() || !slices.Equal(f.Atom.Transitions, []int{t}) {
			return false
		}
	}
	return true
}
