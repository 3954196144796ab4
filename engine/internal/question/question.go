// Package question holds what is asked of a net and what is answered, as values.
//
// A question lists its features. A technique lists those that it understands, and is never given a
// question with any other. So a new kind of question, net or atom cannot reach code that would misread it.
package question

import (
	"enpac/engine/internal/logic/fairness"
	"enpac/engine/internal/logic/ltl"
)

// Question is one thing to find out about one net.
type Question struct {
	// Goal is one of the features that are goals.
	Goal Features
	// One of Net and Coloured is set.
	Net      *Net
	Coloured *ColouredNet
	// Formula speaks of the nodes of that net. It is nil if the goal needs none.
	Formula *ltl.Formula
	// Targets are set for the goals Reachable and AlwaysReachable, and speak of the nodes of that net too.
	Targets *Targets
	// Sum is set for the goal Greatest. Its Bound is a value that is not worth reporting.
	// Start is then the best run so far, in the ids of its transitions.
	Sum   *ltl.Atom
	Start []string
	// RunOnly is set if the greatest value is known to be just above the bound, so that only a run to it is an answer.
	RunOnly bool
	// Fairness, unless nil, says which runs of Net count.
	Fairness *fairness.Assumptions
}

// Features is a set of the things that a question can involve.
type Features uint32

// The features: first the goals, then the kinds of net, then the kinds of atom, then assumptions.
const (
	// Holds asks whether every maximal run that is fair satisfies the formula.
	Holds Features = 1 << iota
	// Count asks for the size of the state space. If that is infinite, the answer is False, with a growing run.
	Count
	// Bounded asks whether the net has finitely many markings. A False answer has a growing run.
	Bounded
	// Greatest asks how large the terms of Sum can get. Its answers have a Peak. One is Counted if that is the
	// greatest value or there is none, and False if it has a run to a value above the Bound.
	Greatest
	// Reachable asks whether each of the targets holds in some reachable marking.
	Reachable
	// AlwaysReachable asks whether each of the targets can be reached from every reachable marking.
	AlwaysReachable

	PlaceTransition
	Coloured

	TokenAtoms
	FireableAtoms
	DeadlockAtom
	Firings

	Fairness
)

// MarkingLTL is a formula whose atoms each speak of one marking, as in the paper. It says nothing of the kind of net.
const MarkingLTL = Holds | TokenAtoms | FireableAtoms | DeadlockAtom

// MarkingAtoms are the kinds of atom that targets can have.
const MarkingAtoms = TokenAtoms | FireableAtoms | DeadlockAtom

// Features returns all that the question involves.
func (q Question) Features() Features {
	features := q.Goal | PlaceTransition
	if q.Coloured != nil {
		features = q.Goal | Coloured
	}
	if q.Fairness != nil {
		features |= Fairness
	}
	if q.Targets != nil {
		features |= q.Targets.atoms
	}
	if q.Formula != nil {
		features |= atomsOf(q.Formula)
	}
	return features
}

func atomsOf(formula *ltl.Formula) (features Features) {
	for _, f := range formula.Subformulas() {
		if f.Op != ltl.Atomic {
			continue
		}
		switch f.Atom.Kind {
		case ltl.AtMost:
			features |= TokenAtoms
		case ltl.Fireable:
			features |= FireableAtoms
		case ltl.Deadlock:
			features |= DeadlockAtom
		case ltl.Fired:
			features |= Firings
		}
	}
	return features
}

// Cover reports whether the set has every one of the other features.
func (set Features) Cover(other Features) bool { return other&^set == 0 }
