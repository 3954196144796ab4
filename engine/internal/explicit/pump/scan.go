// Package pump looks for the cycles that can repeat for ever and leave more tokens each time, which show that a net is unbounded.
//
// A Scanner finds such cycles at the end of a walk. Search lists the markings, and finds one in every unbounded net
// that has no inhibitor arc, reset arc or capacity. Both only propose: a cycle counts once package witness has replayed it.
package pump

import (
	"iter"

	"enpac/engine/internal/budget"
	"enpac/engine/petri"
)

// Scanner adds up the effects of a walk's last steps, backwards, so it needs no earlier markings.
type Scanner struct {
	meter  *budget.Meter
	rules  []petri.Rule
	places []change
	// touched lists the places whose change may not be zero.
	touched []int
	// counts has how many places are in each state. That of the unchanged ones means nothing.
	counts [3]int
}

// change is what some steps do to a place. They limit it if one needs it below a number of tokens.
type change struct {
	tokens                  int64
	limited, reset, touched bool
}

// The states of a place. One that is reset has the same tokens after every round.
const (
	unchanged = iota
	growing
	spoiling
)

func (c change) state() int {
	switch {
	case c.reset || c.tokens == 0:
		return unchanged
	case c.tokens < 0 || c.limited:
		return spoiling
	}
	return growing
}

// NewScanner returns a scanner for a net of so many places. It counts about three units of work as a step.
func NewScanner(m *budget.Meter, places int, rules []petri.Rule) *Scanner {
	return &Scanner{meter: m, rules: rules, places: budget.Make[change](m, places)}
}

// Starts yields each i, from the last, for which trace[i:] may be a growing cycle. It is to be called after each
// step of a walk. It mostly looks back a few steps, and twice as far half as often, so that long cycles cost little.
func (s *Scanner) Starts(trace []int32) iter.Seq[int] {
	return func(yield func(int) bool) {
		defer s.forget()
		end := len(trace)
		for i := end - 1; i >= max(end-2*(end&-end), 0) && s.add(&s.rules[trace[i]]); i-- {
			if s.counts[spoiling] == 0 && s.counts[growing] > 0 && !yield(i) {
				return
			}
		}
	}
}

// Gain returns the sum of the weights of the tokens that the cycle at hand adds. It may have wrapped around.
func (s *Scanner) Gain(weights []int64) (gain int64) {
	s.meter.Spend(len(s.touched))
	for _, p := range s.touched {
		if !s.places[p].reset {
			gain += weights[p] * s.places[p].tokens
		}
	}
	return gain
}

func (s *Scanner) add(rule *petri.Rule) bool {
	for _, g := range rule.Guards {
		if g.Max < petri.MaxTokens {
			s.apply(g.Place, change{limited: true})
		}
	}
	for _, e := range rule.Effects {
		s.apply(e.Place, change{tokens: e.Delta, reset: e.Reset})
	}
	return s.meter.Spend(1 + len(rule.Guards)/2 + 2*len(rule.Effects))
}

func (s *Scanner) apply(place int, by change) {
	c := &s.places[place]
	if !c.touched {
		s.touched = append(s.touched, place)
	}
	s.counts[c.state()]--
	*c = change{tokens: c.tokens + by.tokens, limited: c.limited || by.limited, reset: c.reset || by.reset, touched: true}
	s.counts[c.state()]++
}

func (s *Scanner) forget() {
	for _, p := range s.touched {
		s.places[p] = change{}
	}
	s.touched, s.counts = s.touched[:0], [3]int{}
}
