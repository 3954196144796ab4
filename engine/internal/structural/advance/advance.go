// Package advance takes the first steps of all runs, so that a formula loses its leading X. It is the switch advance.
//
// A formula holds on a run exactly if its progression, which is what it still demands after the first marking, holds on
// the rest (Bacchus and Kabanza, 1996). So it holds on the net if each marking after k steps meets what is demanded of it.
// Those questions have no X, which opens them to agglomeration and stubborn sets, and each starts from one known marking,
// which the state equation cannot express. Markings that a symmetry maps to each other are asked about once.
package advance

import (
	"cmp"
	"maps"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/structural/symmetry"
	"enpac/engine/petri"
)

const (
	// mostCases is how many cases are worth a check each, and mostMarkings how many a step on the way there may lead to.
	mostCases, mostMarkings = 8, 64
	mostSteps, mostNodes    = 8, 4096
	findingWork             = 100 * budget.Millisecond
)

// Case is a reachable marking, and a formula without X for the runs that start there.
type Case struct {
	Marking petri.Marking
	Formula *ltl.Formula
}

// On returns the net with the case's marking as its initial one. That is reachable, so the units stay safe.
func (c Case) On(net *petri.Net) *petri.Net {
	moved := *net
	moved.Places = slices.Clone(net.Places)
	for place, tokens := range c.Marking {
		moved.Places[place].Initial = tokens
	}
	return &moved
}

// Cases returns cases that all hold exactly if the formula holds on the net. There is at least one.
// It returns nil if they would be many, if the formula fails on the way, or if it has an X that cannot be brought to the front.
// The formula must not speak of firings.
func Cases(b *budget.Budget, rules []petri.Rule, initial petri.Marking, f *ltl.Formula) ([]Case, error) {
	if len(f.Subformulas()) > mostNodes {
		return nil, nil
	}
	f, steps := hoist(f)
	if steps == 0 || steps > mostSteps {
		return nil, nil
	}
	orbits := symmetry.NewOrbits(b, symmetry.Find(b.Allow(findingWork), rules, initial, propositions(f)), rules, initial)
	defer orbits.Close()
	demands := map[int]*ltl.Formula{0: f}
	for range steps {
		demands = step(b, orbits, rules, demands)
		if err := cmp.Or(orbits.Err(), b.Err()); err != nil || demands == nil {
			return nil, err
		}
	}
	var cases []Case
	for _, n := range slices.Sorted(maps.Keys(demands)) {
		if m := orbits.Marking(n); progress(b, demands[n], rules, m).Op != ltl.True {
			cases = append(cases, Case{slices.Clone(m), demands[n]})
		}
	}
	if len(cases) == 0 {
		cases = []Case{{initial, ltl.Constant(true)}}
	}
	if len(cases) > mostCases {
		return nil, nil
	}
	return cases, nil
}

// step turns what is demanded of some markings into what is demanded of their successors. It returns nil to give up.
func step(b *budget.Budget, orbits *symmetry.Orbits, rules []petri.Rule, demands map[int]*ltl.Formula) map[int]*ltl.Formula {
	next := map[int]*ltl.Formula{}
	for _, n := range slices.Sorted(maps.Keys(demands)) {
		rest := progress(b, demands[n], rules, orbits.Marking(n))
		if rest.Op == ltl.True {
			continue
		}
		for _, successor := range orbits.Successors(n) {
			if earlier := next[successor]; earlier != nil {
				next[successor] = rewrite.Simplify(ltl.New(ltl.And, earlier, rest))
			} else {
				next[successor] = rest
			}
			if len(next) > mostMarkings || rest.Op == ltl.False || b.Spend(cost(rest)) != nil {
				return nil
			}
		}
	}
	return next
}
