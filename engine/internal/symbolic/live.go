package symbolic

// Many nets have transitions that can never fire, and places that never change, such as the tables of an unfolded net.
// They would tie levels together that have nothing to do with each other, so the rules lose them first.

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/petri"
)

// liveRules returns rules that do the same as those given in every reachable marking. It leaves out those that wait for
// a place which nothing fills, and the guards on places that never change.
func liveRules(m *budget.Meter, initial petri.Marking, rules []petri.Rule) []petri.Rule {
	// missing counts the guards of each rule that fail at the start, on places that have not been seen to change.
	missing, waiting := budget.Make[int](m, len(rules)), budget.Make[[]int](m, len(initial))
	var ready []int
	for t, rule := range rules {
		m.Spend(20 + 20*len(rule.Guards))
		for _, g := range rule.Guards {
			if initial[g.Place] < g.Min || initial[g.Place] > g.Max {
				missing[t]++
				waiting[g.Place] = append(waiting[g.Place], t)
			}
		}
		if missing[t] == 0 {
			ready = append(ready, t)
		}
	}
	changes := budget.Make[bool](m, len(initial))
	for i := 0; i < len(ready); i++ {
		for _, e := range rules[ready[i]].Effects {
			for _, t := range waiting[e.Place] {
				missing[t]--
				if missing[t] == 0 {
					ready = append(ready, t)
				}
			}
			changes[e.Place], waiting[e.Place] = true, nil
		}
	}
	slices.Sort(ready)
	constant := func(g petri.Guard) bool { return !changes[g.Place] }
	live := budget.Make[petri.Rule](m, len(ready))
	for i, t := range ready {
		live[i] = rules[t]
		if slices.ContainsFunc(live[i].Guards, constant) {
			live[i].Guards = slices.DeleteFunc(slices.Clone(live[i].Guards), constant)
			m.Hold(budget.Bytes(live[i].Guards))
		}
		m.Spend(50 + 10*len(rules[t].Guards))
	}
	return live
}
