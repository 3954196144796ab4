package explain

import (
	"encoding/binary"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/circuit"
	"enpac/engine/petri"
)

// settledWithin returns the fewest steps after which the automaton has rejected every run, or -1 unless those are few.
func settledWithin(b *budget.Budget, net *petri.Net, rules []petri.Rule, a *buchi.Automaton) int {
	const mostSteps, mostMarkings = 16, 1000
	type node struct {
		marking petri.Marking
		states  buchi.States
	}
	m := b.Meter(4)
	defer m.Close()
	c, tracker := circuit.New(a.Propositions), buchi.NewTracker(m, a)
	gates := make([]bool, len(c.Gates))
	values := func(marking petri.Marking, last int) uint64 {
		return c.Read(gates, func(i int) bool {
			m.Spend(2 * c.Atoms[i].Size(len(rules)))
			return c.Atoms[i].FiredBy(last) || c.Atoms[i].Holds(rules, marking)
		})
	}
	var level []node
	var seen map[string]bool
	add := func(n node) {
		slices.Sort(n.states)
		var key []byte
		for _, tokens := range n.marking {
			key = binary.AppendVarint(key, tokens)
		}
		for _, state := range n.states {
			key = binary.AppendVarint(key, int64(state))
		}
		if m.Spend(30+2*len(key)) && len(n.states) > 0 && !seen[string(key)] && m.Hold(10*len(key)) {
			seen[string(key)], level = true, append(level, n)
		}
	}
	seen = map[string]bool{}
	add(node{net.InitialMarking(), tracker.Start(nil, values(net.InitialMarking(), -1))})
	for steps := 0; steps <= mostSteps && len(level) <= mostMarkings && m.Err() == nil; steps++ {
		if len(level) == 0 {
			return steps
		}
		before := level
		level, seen = nil, map[string]bool{}
		for _, n := range before {
			dead := true
			for t := 0; t < len(rules) && m.Spend(2); t++ {
				if !rules[t].Enabled(n.marking) {
					continue
				}
				next := slices.Clone(n.marking)
				if dead = false; !rules[t].Fire(next) {
					return -1
				}
				add(node{next, tracker.Step(nil, n.states, values(next, t))})
			}
			if dead {
				add(node{n.marking, tracker.Step(nil, n.states, values(n.marking, -1))})
			}
		}
	}
	return -1
}
