package view

import (
	"context"

	"enpac/engine/petri"
)

// FairnessInspector describes the assumptions of the options, together with the marks in the net's file.
// A fault in their text is an *engine.FormulaError.
type FairnessInspector interface {
	// Clauses returns them in their normal spelling. It unfolds a coloured net only if they name a binding.
	Clauses(ctx context.Context) ([]string, error)
	// Groups returns the groups of each of those clauses.
	Groups(ctx context.Context) ([][]Group, error)
	// Services returns how the cycle of a run treats each group, or nothing if it has no cycle.
	Services(ctx context.Context, run petri.Run) ([]Service, error)
	// Starvation returns nil if the run starves no transition. It needs a formula.
	Starvation(ctx context.Context, run petri.Run) (*Starvation, error)
}

// Group is one fairness assumption.
type Group struct {
	Name        string
	Strong      bool
	Transitions []int
}

// Strength is the word weak or strong.
func (g Group) Strength() string {
	if g.Strong {
		return string(petri.StronglyFair)
	}
	return string(petri.WeaklyFair)
}

// Service is how a cycle treats a group. Each number is the first step of the cycle, counted from 0, at which a member
// fires, before which one is enabled, and before which none is. It is negative if there is no such step.
type Service struct {
	Group
	Fires, Enabled, Disabled int
}

// Starvation is, of the transitions that a cycle enables and never fires, the one that bears most directly on the formula.
type Starvation struct {
	Transition int
	// Name is spelled as in a formula. Family is the coloured transition of which it is a binding, or else the same.
	Name, Family string
	// StaysEnabled means that weak fairness to it rules the run out. Otherwise only strong fairness does.
	StaysEnabled bool
	// Matters is false if it changes nothing on which the formula's propositions depend.
	Matters bool
	// Others counts the other starved transitions.
	Others int
}
