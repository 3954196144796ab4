package symbolic

import (
	"fmt"
	"math/big"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/exact"
	"enpac/engine/internal/symbolic/mdd"
	"enpac/engine/petri"
)

// Counts describe a whole state space.
type Counts struct {
	Markings, Edges, Dead *big.Int
	// The most tokens in one place, and in one marking.
	InPlace, InMarking int64
}

// Count returns the counts of a net's state space. Only the places below counted have tokens that count.
func Count(b *budget.Budget, net Net, counted int) (Counts, error) {
	b.Enter(budget.Saturating)
	m := b.Meter(1)
	defer m.Close()
	rules := liveRules(m, net.InitialMarking(), net.Rules)
	p := newPools(m, net.InitialMarking(), rules, counted)
	r, err := reach(m, net, p.initial, p.rules)
	if err != nil {
		return Counts{}, err
	}
	s := newSpace(mdd.NewForest(b), r.Encoding)
	defer s.Close()
	s.Meter.Hold(r.Bytes())
	var c Counts
	c.Markings, c.Edges = s.countPaths(r.Diagram, s.guardEvents(p.rules), p)
	// All tokens of a pool can lie in one member.
	c.InPlace, c.InMarking = s.mostTokens(r.Diagram, counted)
	m.Fail(s.Err())
	if m.Err() == nil {
		c.Dead = p.countDead(r, rules)
	}
	return c, m.Err()
}

// guardEvents returns the events that only test whether the rules are enabled.
func (s *Space) guardEvents(rules []petri.Rule) *Events {
	guards := make([]petri.Rule, len(rules))
	for t := range rules {
		guards[t].Guards = rules[t].Guards
	}
	return s.Events(guards)
}

// mostTokens returns the most tokens in a place and in a marking, among the places below counted.
func (s *Space) mostTokens(d mdd.Diagram, counted int) (inPlace, inMarking int64) {
	below := []int64{0}
	for level := range d {
		most := make([]int64, d[level].Nodes())
		for node := range most {
			for _, e := range d[level].Edges(node) {
				holdings := s.Levels[level].Values[e.Value]
				total, fits := below[e.Child], true
				for i := 0; i < len(holdings) && holdings[i].Place < counted && fits; i++ {
					inPlace = max(inPlace, holdings[i].Tokens)
					total, fits = exact.Add(total, holdings[i].Tokens)
				}
				if !fits {
					s.Meter.Fail(fmt.Errorf("%w: a marking holds more than %d tokens", budget.ErrSize, int64(petri.MaxTokens)))
				}
				most[node] = max(most[node], total)
				if !s.Meter.Spend(mdd.EdgeCost * (2 + len(holdings))) {
					return 0, 0
				}
			}
		}
		below = most
	}
	return inPlace, slices.Max(below)
}
