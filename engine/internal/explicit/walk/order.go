package walk

import (
	"cmp"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/tokengame"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/petri"
)

// Order steers a depth-first search. It leaves out no transition, so the search stays complete.
//
// First come the transitions that bring the automaton nearest to acceptance, then those that
// bring the marking nearest to its next label. Ties go by fire count, by rank or by chance.
type Order struct {
	propositions
	chooser chooser
	// memory is the meter that holds the order's bytes. The game counts on that of the current search.
	memory *budget.Meter
	scored []scored
}

type scored struct {
	transition int32
	rating
	tie uint64
}

// NewOrder returns an order for one search after another, each begun by Vary. The caller must close it.
func NewOrder(b *budget.Budget, net *petri.Net, rules []petri.Rule, a *buchi.Automaton) (*Order, error) {
	o := &Order{memory: b.Meter(tokengame.StepCost)}
	o.propositions = newPropositions(o.memory, net, rules, a)
	o.chooser = newChooser(o.Game, b.Rand(1, 1))
	if err := o.memory.Err(); err != nil {
		o.Close()
		return nil, err
	}
	return o, nil
}

// Close gives the order's memory back.
func (o *Order) Close() { o.memory.Close() }

// Vary prepares a different order for each round, whose work counts on that round's budget.
func (o *Order) Vary(b *budget.Budget, round int) {
	o.Meter = b.Meter(tokengame.StepCost)
	ties := []preference{leastFired, ranked, randomChoice}[round%3]
	o.chooser.policy = policy{exploring: ties, greedy: round%2 == 0, ranking: newRanking(o.chooser.rng.Uint64(), len(o.Rules))}
}

// Select sorts the enabled transitions.
func (o *Order) Select(m petri.Marking, state int, _ uint64, enabled []int32) []int32 {
	accepting, ties := o.automaton.States[state].Distance == 0, o.chooser.policy.exploring
	if accepting && ties == leastFired {
		ties = ranked
	}
	steer := o.chooser.policy.greedy && !accepting && len(enabled) > 1
	if steer {
		o.MoveTo(m)
	}
	o.scored = o.scored[:0]
	for _, t := range enabled {
		s := scored{transition: t, tie: o.chooser.score(ties, t)}
		if o.Meter.Spend(20) && steer && o.Fire(t) {
			s.rating = o.rate(state)
			o.Undo()
		}
		o.scored = append(o.scored, s)
	}
	slices.SortFunc(o.scored, func(a, b scored) int {
		return cmp.Or(cmp.Compare(a.edges, b.edges), cmp.Compare(a.tokens, b.tokens), cmp.Compare(a.tie, b.tie))
	})
	for i, s := range o.scored {
		enabled[i] = s.transition
	}
	o.chooser.count(enabled[0])
	return enabled
}

// rate rates the best edge that the game's marking lets the automaton take from a state.
func (o *Order) rate(state int) rating {
	states, values, best := o.automaton.States, o.evaluate(), -1
	for _, e := range states[state].Edges {
		if e.Matches(values) && (best < 0 || states[e.To].Distance < states[best].Distance) {
			best = e.To
		}
	}
	if best < 0 {
		return rating{edges: len(states)}
	}
	return rating{states[best].Distance, o.toProgress(best)}
}
