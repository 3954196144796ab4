package walk

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"enpac/engine/internal/explicit/store"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/petri"
)

// Order steers a depth-first search. It leaves out no transition, so the search stays complete.
//
// First come the transitions that bring the automaton nearest to acceptance, then those that
// bring the marking nearest to its next guard. Ties go by fire count, by rank or by chance.
type Order struct {
	automaton *buchi.Automaton
	game      *game
	rng       *rand.Rand
	ties      preference
	greedy    bool
	salt      uint64
	fired     []uint32
	scored    []scored
}

type scored struct {
	transition int32
	distance   int
	exit       float64
	tie        uint64
}

// NewOrder returns an order that is ready for one search.
func NewOrder(net *petri.Net, rules []petri.Rule, a *buchi.Automaton) *Order {
	return &Order{automaton: a, game: newGame(net, rules, a.Propositions), rng: rand.New(rand.NewPCG(1, 1)), fired: make([]uint32, len(rules))}
}

// Vary prepares a different order for each round.
func (o *Order) Vary(round int) {
	o.ties, o.greedy, o.salt = []preference{leastFired, ranked, anyOne}[round%3], round%2 == 0, o.rng.Uint64()
}

// Select sorts the enabled transitions.
func (o *Order) Select(m petri.Marking, state int, _ uint64, enabled []int32) []int32 {
	g, a := o.game, o.automaton
	steer := o.greedy && a.States[state].Distance > 0 && len(enabled) > 1
	if steer {
		g.moveTo(m)
	}
	o.scored = o.scored[:0]
	for _, t := range enabled {
		s := scored{transition: t, tie: store.HashWord(int(t), o.salt)}
		if steer && g.fire(t) {
			s.distance, s.exit = o.progress(state)
			g.takeBack()
		}
		switch {
		case o.ties == anyOne:
			s.tie = o.rng.Uint64()
		case o.ties == leastFired && a.States[state].Distance > 0:
			s.tie = uint64(o.fired[t])<<32 | s.tie>>32
		}
		o.scored = append(o.scored, s)
	}
	slices.SortFunc(o.scored, func(a, b scored) int {
		return cmp.Or(cmp.Compare(a.distance, b.distance), cmp.Compare(a.exit, b.exit), cmp.Compare(a.tie, b.tie))
	})
	for i, s := range o.scored {
		enabled[i] = s.transition
	}
	o.fired[enabled[0]]++
	return enabled
}

// progress scores the best edge that the game's marking lets the automaton take from a state.
func (o *Order) progress(state int) (distance int, exit float64) {
	a, values, best := o.automaton, o.game.propositions(), -1
	for _, e := range a.States[state].Edges {
		if e.Matches(values) && (best < 0 || a.States[e.To].Distance < a.States[best].Distance) {
			best = e.To
		}
	}
	if best < 0 {
		return len(a.States), 0
	}
	return a.States[best].Distance, o.game.toExit(a, best)
}
