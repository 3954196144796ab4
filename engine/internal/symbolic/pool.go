package symbolic

// A count needs no diagram of the places among which tokens move freely (Berthomieu, Le Botlan and Dal Zilio, 2018).
// A move is a rule that only takes one token from a place and gives one to another. Two places are pooled if moves lead from
// each to the other, or if one starts empty and gets all its tokens by moves from the other: a token can then wait in the first
// until the second needs it. Either way, the markings are those of the net with one place for the pool, with its tokens
// spread over the members in every possible way. That net is pooled again, until nothing changes.

import (
	"math/big"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/exact"
	"enpac/engine/internal/graph"
	"enpac/engine/petri"
)

// pools is a partition of the places. One member of each pool, its head, holds all its tokens in the pooled net.
type pools struct {
	meter *budget.Meter
	// parent leads from each place to its head.
	parent []int
	// members are those of each head, and resting those of them that can be marked in a dead marking.
	members, resting [][]int
	// alone marks the places that cannot be pooled.
	alone []bool
	// manyTokens keeps a pool to one resting place, since dead markings are spelt out over those.
	manyTokens bool

	// initial and rules are those of the pooled net. Each rule keeps its number.
	initial petri.Marking
	rules   []petri.Rule
}

// newPools pools the places below counted.
func newPools(m *budget.Meter, initial petri.Marking, rules []petri.Rule, counted int) *pools {
	n := len(initial)
	p := &pools{meter: m, parent: budget.Make[int](m, n), members: budget.Make[[]int](m, n), resting: budget.Make[[]int](m, n),
		alone: budget.Make[bool](m, n), initial: slices.Clone(initial), rules: slices.Clone(rules)}
	// Below this number no sum over all places overflows.
	large := int64(petri.MaxTokens / (2 * (n + 1)))
	for place, tokens := range initial {
		p.parent[place], p.members[place], p.resting[place] = place, []int{place}, []int{place}
		p.alone[place] = place >= counted || tokens > large
		p.manyTokens = p.manyTokens || tokens > 1
	}
	for _, rule := range rules {
		for _, g := range rule.Guards {
			p.alone[g.Place] = p.alone[g.Place] || g.Max < petri.MaxTokens || g.Min > large
			if len(rule.Guards) == 1 && g.Min == 1 && g.Max == petri.MaxTokens {
				p.resting[g.Place] = nil
			}
		}
		for _, e := range rule.Effects {
			p.alone[e.Place] = p.alone[e.Place] || e.Reset || exact.Abs(e.Delta) > large
		}
		m.Hold(2 * (budget.Bytes(rule.Guards) + budget.Bytes(rule.Effects)))
	}
	for m.Spend(100*n+50*len(rules)) && (p.poolChains() || p.poolCycles()) {
		for t := 0; t < len(rules) && m.Spend(20*(1+len(p.rules[t].Guards)+len(p.rules[t].Effects))); t++ {
			p.rules[t] = p.pooled(p.rules[t])
		}
	}
	return p
}

func (p *pools) head(place int) int {
	for p.parent[place] != place {
		p.parent[place] = p.parent[p.parent[place]]
		place = p.parent[place]
	}
	return place
}

// move returns the places between which a rule moves a token, if it does nothing else.
func (p *pools) move(rule petri.Rule) (from, to int, ok bool) {
	if len(rule.Guards) != 1 || len(rule.Effects) != 2 {
		return 0, 0, false
	}
	g, take, give := rule.Guards[0], rule.Effects[0], rule.Effects[1]
	if take.Place != g.Place {
		take, give = give, take
	}
	ok = g.Min == 1 && take.Place == g.Place && take.Delta == -1 && give.Delta == 1
	return take.Place, give.Place, ok && !p.alone[take.Place] && !p.alone[give.Place]
}

// poolChains pools each empty place with the one that all its tokens come from, and reports whether there was any.
func (p *pools) poolChains() (changed bool) {
	const none, several = -1, -2
	source := slices.Repeat([]int{none}, len(p.parent))
	for place, tokens := range p.initial {
		if tokens > 0 {
			source[place] = several
		}
	}
	for _, rule := range p.rules {
		if from, to, ok := p.move(rule); ok && (source[to] == none || source[to] == from) {
			source[to] = from
			continue
		}
		for _, e := range rule.Effects {
			if e.Delta > 0 {
				source[e.Place] = several
			}
		}
		// A token that a rule only reads has come to its place too, and cannot wait elsewhere.
		for _, g := range rule.Guards {
			if len(rule.Effects) > 0 && g.Min+delta(rule, g.Place) > 0 {
				source[g.Place] = several
			}
		}
	}
	for to, from := range source {
		if from >= 0 && p.head(from) != p.head(to) {
			changed = p.unite([]int{p.head(from), p.head(to)}) || changed
		}
	}
	return changed
}

func delta(rule petri.Rule, place int) int64 {
	if i, found := slices.BinarySearchFunc(rule.Effects, place, func(e petri.Effect, p int) int { return e.Place - p }); found {
		return rule.Effects[i].Delta
	}
	return 0
}

// poolCycles pools the places that moves connect both ways, and reports whether there were any.
func (p *pools) poolCycles() (changed bool) {
	moves := make([][]int, len(p.parent))
	for _, rule := range p.rules {
		if from, to, ok := p.move(rule); ok {
			moves[from] = append(moves[from], to)
		}
	}
	component, count := graph.Components(p.meter, len(moves), func(list []int, from int) []int { return append(list, moves[from]...) })
	if p.meter.Err() != nil {
		return false
	}
	components := make([][]int, count)
	for place, c := range component {
		components[c] = append(components[c], place)
	}
	for _, places := range components {
		changed = len(places) > 1 && p.unite(places) || changed
	}
	return changed
}

// unite makes one pool of those with these heads, unless that has too many resting places.
func (p *pools) unite(heads []int) bool {
	resting := 0
	for _, head := range heads {
		resting += len(p.resting[head])
	}
	if p.manyTokens && resting > 1 {
		return false
	}
	largest := slices.MaxFunc(heads, func(a, b int) int { return len(p.members[a]) - len(p.members[b]) })
	for _, head := range heads {
		if head == largest {
			continue
		}
		p.members[largest] = append(p.members[largest], p.members[head]...)
		p.resting[largest] = append(p.resting[largest], p.resting[head]...)
		p.initial[largest] += p.initial[head]
		p.parent[head], p.members[head], p.resting[head], p.initial[head] = largest, nil, nil, 0
	}
	return true
}

// pooled returns a rule with each place's guard and effect added to those of its head.
func (p *pools) pooled(rule petri.Rule) (result petri.Rule) {
	guards, effects := slices.Clone(rule.Guards), slices.Clone(rule.Effects)
	for i := range guards {
		guards[i].Place = p.head(guards[i].Place)
	}
	for i := range effects {
		effects[i].Place = p.head(effects[i].Place)
	}
	slices.SortFunc(guards, func(a, b petri.Guard) int { return a.Place - b.Place })
	slices.SortFunc(effects, func(a, b petri.Effect) int { return a.Place - b.Place })
	result.Guards, result.Effects = guards[:0], effects[:0]
	for _, g := range guards {
		if last := len(result.Guards) - 1; last >= 0 && result.Guards[last].Place == g.Place {
			result.Guards[last].Min += g.Min
		} else {
			result.Guards = append(result.Guards, g)
		}
	}
	for _, e := range effects {
		if last := len(result.Effects) - 1; last >= 0 && result.Effects[last].Place == e.Place {
			result.Effects[last].Delta += e.Delta
		} else {
			result.Effects = append(result.Effects, e)
		}
	}
	result.Effects = slices.DeleteFunc(result.Effects, func(e petri.Effect) bool { return e.Delta == 0 && !e.Reset })
	return result
}

// spreads returns in how many ways the tokens of the heads can lie in the members of their pools,
// if the guards, which hold, say how many of them must lie in particular members.
func (p *pools) spreads(holdings []Holding, guards []petri.Guard) *big.Int {
	ways := big.NewInt(1)
	var factor big.Int
	for _, h := range holdings {
		others := int64(len(p.members[h.Place]) - 1)
		for _, g := range guards {
			if g.Place == h.Place {
				h.Tokens -= g.Min
			}
		}
		// This multiplies by the binomial coefficient of tokens + others over others.
		for i := int64(1); i <= min(h.Tokens, others) && p.meter.Spend(100+10*len(ways.Bits())); i++ {
			ways.Mul(ways, factor.SetUint64(uint64(max(h.Tokens, others))+uint64(i)))
			ways.Quo(ways, factor.SetInt64(i))
		}
	}
	return ways
}

// rests calls visit with each way in which the tokens of the heads can lie in resting places, after those that are placed.
func (p *pools) rests(holdings, placed []Holding, visit func([]Holding)) {
	if len(holdings) == 0 {
		visit(placed)
		return
	}
	var spread func(tokens int64, places []int, placed []Holding)
	spread = func(tokens int64, places []int, placed []Holding) {
		for i, place := range places {
			p.rests(holdings[1:], append(placed, Holding{place, tokens}), visit)
			for here := int64(1); here < tokens && i+1 < len(places) && p.meter.Spend(20); here++ {
				spread(tokens-here, places[i+1:], append(placed, Holding{place, here}))
			}
			if !p.meter.Spend(20) {
				return
			}
		}
	}
	spread(holdings[0].Tokens, p.resting[holdings[0].Place], placed)
}
