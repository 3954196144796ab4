package search

import (
	"errors"
	"math"
	"math/bits"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/arena"
	"enpac/engine/internal/explicit/store"
)

// A round that its depth bound has cut proves nothing, and the paper then starts again with a larger bound.
// On a finite net, each of those rounds visits most of the product. So a round first tries to finish: it goes on
// from the states that it has turned away. If that soon ends without a counterexample, no later round would find
// one, and the counts are those that the last of them would have. In any other case the next round starts as usual,
// so a counterexample is always the one that the paper's rounds find. This serves all presets alike.
//
// It is sound only if no edge that was cut lies on an accepting cycle, as Tarjan's test has not seen those edges.

// frontier is what a round knows of the edges that its bound has cut.
type frontier struct {
	// targets has a bit for each marking and automaton state.
	targets *arena.Array[uint64]
	// cut is set if there is such an edge, and final if the round cannot be finished.
	cut, final bool
}

// round searches within the bound, and reports whether its outcome decides the question.
func (d *depthFirst) round() (outcome Outcome, decided bool, err error) {
	d.writer.Enter()
	defer d.writer.Leave()
	err = d.exploreFromInitial()
	outcome.Run, decided = d.found, d.found != nil || !d.frontier.cut
	if err == nil && !decided {
		decided, err = d.finishRound()
	}
	outcome.Markings, outcome.States, outcome.Edges = d.store.Len(), d.states, d.edges
	return outcome, decided, err
}

func (d *depthFirst) exploreFromInitial() error {
	initial, err := d.writer.Intern(d.Initial, store.Hash(d.Initial))
	for moved := true; moved && err == nil && d.found == nil; {
		if !d.meter.Spend(lookupCost) {
			return d.meter.Err()
		}
		moved, err = d.follow(d.initial, noTransition, initial, 0)
		if err == nil {
			err = d.explore()
		}
	}
	return err
}

// cutEdge turns away an edge from the top of the path.
func (d *depthFirst) cutEdge(id store.ID, e *edge) {
	f, states := &d.frontier, d.product.states
	bit := int(id)*len(states) + int(e.to)
	f.cut = true
	f.final = f.final || e.cyclic && states[e.to].component == states[d.path.Top().state].component
	f.final = f.final || f.targets.Extend(arena.First+bit/64+1) != nil
	if !f.final {
		*f.targets.At(arena.First + bit/64) |= 1 << (bit % 64)
	}
}

// finishRound reports whether a round that was cut could visit the rest of the product, and found nothing there.
func (d *depthFirst) finishRound() (bool, error) {
	if d.frontier.final {
		return false, nil
	}
	// On an infinite product all this is in vain, so it may add only half as many states again.
	d.bound, d.mostStates = math.MaxInt, d.states+d.states/2
	targets, states := d.frontier.targets, d.product.states
	for i := arena.First; i < targets.End() && d.meter.Spend(2); i++ {
		for set := *targets.At(i); set != 0; set &= set - 1 {
			bit := 64*(i-arena.First) + bits.TrailingZeros64(set)
			err := d.exploreFrom(store.ID(bit/len(states)), uint32(bit%len(states)))
			if errors.Is(err, budget.ErrMemory) {
				// The next round may need less.
				return false, d.meter.Budget().Err()
			}
			if err != nil || d.found != nil || d.path.Len() > 0 {
				return false, err
			}
		}
	}
	return d.meter.Err() == nil, d.meter.Err()
}

// exploreFrom starts a new path at a product state, unless that has been visited.
func (d *depthFirst) exploreFrom(id store.ID, q uint32) error {
	record, s := d.store.Record(id), &d.product.states[q]
	if !d.meter.Spend(linkCost) || record[s.word]&s.bit != 0 {
		return d.meter.Err()
	}
	record[s.word] |= s.bit
	if err := d.push(id, record, q); err != nil {
		return err
	}
	return d.explore()
}
