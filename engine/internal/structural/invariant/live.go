package invariant

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/petri"
)

// Rules returns the net's rules, and charges the meter for them. If the meter stops it, it returns nil.
func Rules(meter *budget.Meter, net *petri.Net) []petri.Rule {
	rules := make([]petri.Rule, len(net.Transitions))
	for t := range rules {
		rules[t] = net.Rule(t)
		size := ruleSize(&rules[t])
		if !meter.Spend(20*size) || !meter.Hold(32*size) {
			return nil
		}
	}
	return rules
}

func ruleSize(rule *petri.Rule) int { return 2 + len(rule.Guards) + len(rule.Effects) }

// liveRules returns the rules of the transitions that may fire. A transition cannot
// when it needs tokens of a place that starts empty and that only such transitions fill.
func liveRules(meter *budget.Meter, net *petri.Net) []petri.Rule {
	rules := Rules(meter, net)
	missing := make([]int, len(rules))
	waiting := make([][]int32, len(net.Places))
	var live []int
	for t := 0; t < len(rules) && meter.Spend(4*ruleSize(&rules[t])); t++ {
		for _, g := range rules[t].Guards {
			if g.Min > g.Max {
				missing[t]++
			} else if g.Min > 0 && net.Places[g.Place].Initial == 0 {
				missing[t]++
				waiting[g.Place] = append(waiting[g.Place], int32(t))
			}
		}
		if missing[t] == 0 {
			live = append(live, t)
		}
	}
	for i := 0; i < len(live) && meter.Spend(4*ruleSize(&rules[live[i]])); i++ {
		for _, e := range rules[live[i]].Effects {
			if e.Delta <= 0 {
				continue
			}
			for _, t := range waiting[e.Place] {
				missing[t]--
				if missing[t] == 0 {
					live = append(live, int(t))
				}
			}
			waiting[e.Place] = nil
		}
	}
	slices.Sort(live)
	for i, t := range live {
		rules[i] = rules[t]
	}
	return rules[:len(live)]
}

// boundByGuards bounds the places that gain tokens only after a reset or below an inhibitor's threshold, or never.
func (f *Facts) boundByGuards(meter *budget.Meter, rules []petri.Rule) {
	most := f.net.InitialMarking()
	for t := range rules {
		meter.Spend(ruleSize(&rules[t]))
		for _, e := range rules[t].Effects {
			if e.Delta > 0 {
				most[e.Place] = max(most[e.Place], mostAfter(&rules[t], e))
			}
		}
	}
	for p, tokens := range most {
		if tokens < petri.MaxTokens {
			f.tighten(p, tokens)
		}
	}
}

func mostAfter(rule *petri.Rule, e petri.Effect) int64 {
	if e.Reset {
		return e.Delta
	}
	i, guarded := slices.BinarySearchFunc(rule.Guards, e.Place, func(g petri.Guard, p int) int { return g.Place - p })
	if !guarded || rule.Guards[i].Max > petri.MaxTokens-e.Delta {
		return petri.MaxTokens
	}
	return rule.Guards[i].Max + e.Delta
}
