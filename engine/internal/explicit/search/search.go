// Package search explores a net's markings, and their product with a Büchi automaton.
//
// DepthFirst is the paper's search, with its fireset in dyn.go or ori.go, its test for cycles in tarjan.go
// and its rounds in bound.go.
// Sweep answers the same question on many threads, and Count measures the state space.
// All three work on a firing.Program, so the encoding and the DRW switch are not their concern.
package search

import (
	"sync/atomic"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/firing"
	"enpac/engine/internal/explicit/store"
	"enpac/engine/internal/explicit/streett"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/fairness"
	"enpac/engine/petri"
)

// Options steer a search. The zero value is the paper's baseline, without a depth bound.
type Options struct {
	// Dynamic is the DYN switch of DepthFirst.
	Dynamic bool
	// Bound is DepthFirst's first depth bound, or 0 for none.
	Bound int
	// Threads is the most workers in Sweep and Count.
	Threads int
	// Counters is how many places at the end only count the tokens of others. Count leaves their tokens out.
	Counters int
	// StopAtUniversal ends the search, with an open run, in a state that accepts every continuation.
	StopAtUniversal bool
	// Selector, if set, takes the place of DepthFirst's fireset.
	Selector Selector
	// Fairness, unless nil, says which runs count. See fair.go.
	Fairness *fairness.Assumptions
	// Meter, if set, is kept near the number of markings stored.
	Meter *atomic.Int64
}

// Algorithm is DepthFirst or Sweep.
type Algorithm func(*budget.Budget, *firing.Program, *buchi.Automaton, Options) (Outcome, error)

// Outcome is what a search of the product found. Its counts are set even if it ended in an error.
type Outcome struct {
	// Run is accepted by the automaton. Without an error, nil means that no run is.
	Run                     *petri.Run
	Markings, States, Edges int64
}

const (
	// noTransition stands before the first transition, and stutter is the step by which a dead marking repeats.
	noTransition, stutter = -1, streett.Stutter

	// The work of one look-up in the store, besides comparing the words: breadth first,
	// where many cache misses overlap, and depth first. The searches' meters count units of work.
	batchedLookupCost, lookupCost = 15, 50
	// linkCost is the work of following one link of a path or of a stack.
	linkCost = 10
	// reportEvery is the number of states between two reports of a depth-first search's progress.
	reportEvery = 16
)

func (o Options) report(w *store.Writer) {
	if o.Meter != nil {
		o.Meter.Store(w.Seen())
	}
}
