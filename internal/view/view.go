// Package view describes the engine's inner objects as plain data, for the kernel to draw.
// Places and transitions are indices into the net that Model.Net gives.
package view

import (
	"context"

	"enpac/engine/petri"
)

// Inspector describes one model under one set of options. The last four methods need a formula too.
type Inspector interface {
	FairnessInspector

	// Class returns the narrowest classes that the net is in, such as "ordinary" and "free-choice".
	Class(ctx context.Context) ([]string, error)
	// Families maps a name such as crit to the nodes crit[i] of the net as loaded. Callers share the maps.
	Families() (places, transitions map[string][]int)
	Encoding(ctx context.Context) (*Encoding, error)
	Invariants(ctx context.Context) (*Invariants, error)
	// Rules returns the net and its firing rules, which callers share.
	Rules(ctx context.Context) (*petri.Net, []petri.Rule, error)

	Stages(ctx context.Context) ([]Stage, error)
	Automaton(ctx context.Context) (*Automaton, error)
	Propositions(ctx context.Context) ([]Proposition, error)
	// Shorten returns a counterexample that is no longer than the given one. Its work is bounded.
	Shorten(ctx context.Context, run petri.Run) (Counterexample, error)
}

// Stage is a formula after one step of its simplification.
type Stage struct {
	// Step says what was done.
	Step, Formula string
}

// Automaton is the paper's Büchi automaton for the runs that violate a formula. Its labels are on its states.
type Automaton struct {
	// Accepts is the negated formula, simplified.
	Accepts      string
	Propositions []string
	// Initial and each state's Successors are in the order in which the search tries them.
	Initial []int
	States  []State
	// Heuristic is set when that order is HBA's.
	Heuristic bool
}

// State is a state of an Automaton.
type State struct {
	// Label must hold in the marking with which the state is entered.
	Label      []Literal
	Successors []int
	Accepting  bool
	// Distance is the paper's D.
	Distance int
}

// Literal is a proposition or its negation.
type Literal struct {
	Proposition int
	Negated     bool
}

// Proposition is a part of a formula that one marking decides, or the step that leaves it.
type Proposition struct {
	Text string
	// One of these is set. Fires lists the transitions, in order, of a proposition about the step.
	Holds func(petri.Marking) bool
	Fires []int
}

// Counterexample is a run that violates a formula.
type Counterexample struct {
	petri.Run
	// Settled is the number of steps after which every continuation violates the formula, or -1 if none was found.
	Settled int
}

// Encoding says where the places lie in a packed marking when a search starts.
type Encoding struct {
	Net         *petri.Net
	Name        string
	Words, Bits int
	// Fields are sorted by position.
	Fields []Field
	// Computed places are not stored, and Empty ones never have a token.
	Computed []Equation
	Empty    []int
}

// Field is a run of bits, which may go on into the next word.
type Field struct {
	Word, Shift, Bits int
	// Unit names the unit whose Places share the field: it holds i+1 when Places[i] is marked.
	// If it is empty, the field counts the tokens of its one place.
	Unit   string
	Places []int
}

// Invariants is what holds in every reachable marking of a net.
type Invariants struct {
	Net *petri.Net
	// Basis is linearly independent, and spans all place invariants if Complete is set.
	Basis    []Sum
	Complete bool
	// SemiPositive are the invariants that gave a place its bound.
	SemiPositive []Sum
	// Bounds has the most tokens of each place, or a negative number where that is not known.
	Bounds    []int64
	Redundant []Equation
}

// Sum is a weighted sum of places, and a constant. As an invariant, it says that the two are equal.
type Sum struct {
	Terms    []Term
	Constant int64
}

// Term is the tokens of a place times a coefficient.
type Term struct {
	Place       int
	Coefficient int64
}

// Equation says that Divisor times the tokens of Place is Constant plus the Terms.
type Equation struct {
	Place   int
	Divisor int64
	Sum
}
