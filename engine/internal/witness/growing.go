// A growing run ends in a cycle that leaves no place with fewer tokens, and some with more. If no step of the cycle
// resets those places or needs them below a limit, each round is the one before with more tokens in them, and so
// the cycle repeats for ever (Karp and Miller, "Parallel program schemata", 1969).
//
// At a given step of the cycle, each place is then a linear function of the round, so each atom changes its value
// only finitely often. A growing run's cycle must begin after the last such change. Its word is then a lasso.

package witness

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// mostUnrolled is the most steps that Grow adds to a prefix.
const mostUnrolled = 1 << 22

// unsettledError says that an atom may change its value in so many more rounds.
type unsettledError struct{ rounds int64 }

func (unsettledError) Error() string {
	return "a proposition may change its value in a later round of the growing cycle"
}

var errNotGrowing = errors.New("the cycle does not end in the marking where it began plus some tokens")

// Growth returns the tokens that each round of a cycle adds to each place. One that the cycle resets gains none.
func Growth(net *petri.Net, cycle []int) petri.Marking {
	growth := make(petri.Marking, len(net.Places))
	var reset []int
	for _, t := range cycle {
		if t < 0 || t >= len(net.Transitions) {
			continue
		}
		for _, arc := range net.Transitions[t].In {
			growth[arc.Place] -= arc.Weight
		}
		for _, arc := range net.Transitions[t].Out {
			growth[arc.Place] += arc.Weight
		}
		reset = append(reset, net.Transitions[t].Reset...)
	}
	for _, p := range reset {
		growth[p] = 0
	}
	return growth
}

// Growing returns the ids of the places to which each round of a growing run adds, and nil for any other run.
func Growing(net *petri.Net, run petri.Run) (ids []string) {
	if run.End != petri.EndGrowing {
		return nil
	}
	for p, gain := range Growth(net, run.Cycle) {
		if gain > 0 {
			ids = append(ids, net.Places[p].ID)
		}
	}
	return ids
}

// Grow returns the growing run that fires the prefix and then the cycle for ever, if there is one and it violates f.
// The rounds in which the atoms or the reset places have yet to settle become a part of its prefix.
func Grow(b *budget.Budget, net *petri.Net, f *ltl.Formula, prefix, cycle []int) (petri.Run, error) {
	run := petri.Run{Prefix: prefix, Cycle: cycle, End: petri.EndGrowing}
	err := Violates(b, net, f, run)
	if errors.Is(err, errNotGrowing) && slices.ContainsFunc(cycle, func(t int) bool { return len(net.Transitions[t].Reset) > 0 }) {
		run.Prefix = slices.Concat(run.Prefix, cycle)
		err = Violates(b, net, f, run)
	}
	if later, unsettled := errors.AsType[unsettledError](err); unsettled && later.rounds <= int64(mostUnrolled/len(cycle)) {
		run.Prefix = slices.Concat(run.Prefix, slices.Repeat(cycle, int(later.rounds)))
		err = Violates(b, net, f, run)
	}
	return run, err
}

// Pump is Grow without a formula. It also demands that each round raises the sum.
func Pump(b *budget.Budget, net *petri.Net, sum []ltl.Term, prefix, cycle []int) (petri.Run, error) {
	run, err := Grow(b, net, ltl.Constant(false), prefix, cycle)
	if err == nil && weigh(sum, Growth(net, cycle)).Sign() <= 0 {
		err = errors.New("the cycle does not raise the sum")
	}
	return run, err
}

func weigh(sum []ltl.Term, m petri.Marking) *big.Int {
	var total, product big.Int
	for _, term := range sum {
		if m[term.Place] != 0 {
			total.Add(&total, product.Mul(big.NewInt(term.Coefficient), big.NewInt(m[term.Place])))
		}
	}
	return &total
}

// checkRound fails unless the round that began in start has added just the growth, and could do so again and again.
func (p *player) checkRound(start, growth petri.Marking, cycle []int) {
	grows := false
	for place, gain := range growth {
		if gain < 0 || p.Marking[place]-start[place] != gain {
			p.Fail(errNotGrowing)
		}
		grows = grows || gain > 0
	}
	if !grows {
		p.Fail(errNotGrowing)
	}
	p.checkUnlimited(cycle, func(place int) bool { return growth[place] > 0 })
}

// checkUnlimited fails if a step resets a place that is to hold any number of tokens, or needs it below a limit.
func (p *player) checkUnlimited(steps []int, unlimited func(place int) bool) {
	for i := 0; i < len(steps) && p.Err() == nil; i++ {
		rule := p.Rule(steps[i])
		if slices.ContainsFunc(rule.Guards, func(g petri.Guard) bool { return g.Max < petri.MaxTokens && unlimited(g.Place) }) ||
			slices.ContainsFunc(rule.Effects, func(e petri.Effect) bool { return e.Reset && unlimited(e.Place) }) {
			p.Fail(fmt.Errorf("transition %q limits or resets a place that grows", p.net.Transitions[steps[i]].ID))
		}
	}
}

// grow replays the cycle of a growing run.
func (r *replay) grow(cycle []int) {
	start := slices.Clone(r.Marking)
	r.growth, r.slopes = Growth(r.net, cycle), make([]*big.Int, len(r.atoms))
	for i, atom := range r.atoms {
		r.Spend(len(atom.Terms))
		r.slopes[i] = weigh(atom.Terms, r.growth)
	}
	clear(r.current)
	r.fireAll(cycle)
	r.checkRound(start, r.growth, cycle)
	r.record(false)
	if r.unsettled > 0 {
		r.Fail(unsettledError{r.unsettled})
	}
}

// roundsToSettle returns a number of rounds after which atom i keeps its value at this step of the cycle.
func (r *replay) roundsToSettle(i int) int64 {
	atom, slope := r.atoms[i], r.slopes[i]
	switch atom.Kind {
	case ltl.AtMost:
		if slope.Sign() == 0 || r.values[i] == (slope.Sign() < 0) {
			return 0
		}
		r.Spend(20 * len(atom.Terms))
		// The sum has to reach the bound if it falls, and to pass the bound if it rises.
		gap := new(big.Int).Sub(big.NewInt(atom.Bound), weigh(atom.Terms, r.Marking))
		if slope.Sign() < 0 {
			gap.Add(gap, big.NewInt(1))
		}
		if gap.Quo(gap, slope); gap.IsInt64() && gap.Int64() < math.MaxInt64 {
			return gap.Int64() + 1
		}
		return math.MaxInt64
	case ltl.Fireable:
		return r.roundsToSettleEnabling(atom.Transitions)
	case ltl.Deadlock, ltl.Fired:
	}
	return 0
}

// roundsToSettleEnabling returns the first round from which one of the transitions is always enabled, or else none ever is.
func (r *replay) roundsToSettleEnabling(transitions []int) int64 {
	always, never := int64(-1), int64(0)
	for i := 0; i < len(transitions) && always != 0 && r.Err() == nil; i++ {
		switch first, end := enabledRounds(r.Rule(transitions[i]), r.Marking, r.growth); {
		case first >= end:
		case end < forEver:
			never = max(never, end)
		case always < 0 || first < always:
			always = first
		}
	}
	if always >= 0 {
		return always
	}
	return never
}

// forEver is the end of rounds that have none.
const forEver = math.MaxInt64

// enabledRounds returns the k for which the rule is enabled in m + k * growth: those from first up to end.
func enabledRounds(rule *petri.Rule, m, growth petri.Marking) (first, end int64) {
	end = forEver
	for _, g := range rule.Guards {
		tokens, gain := m[g.Place], growth[g.Place]
		if tokens > g.Max || tokens < g.Min && gain <= 0 {
			return 0, 0
		}
		if tokens < g.Min {
			first = max(first, min((g.Min-tokens-1)/gain+1, forEver-1))
		}
		if gain > 0 && g.Max < petri.MaxTokens {
			end = min(end, (g.Max-tokens)/gain+1, forEver-1)
		}
	}
	return first, end
}
