package shorten

import (
	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/tokengame"
	"enpac/engine/internal/logic/circuit"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// Pump returns a growing run that raises the sum for ever, and is no longer than the given one.
func Pump(b *budget.Budget, net *petri.Net, rules []petri.Rule, sum []ltl.Term, run petri.Run) petri.Run {
	m := b.Meter(tokengame.StepCost)
	defer m.Close()
	s := &shortener{Meter: m, net: net, circuit: circuit.New(nil), game: tokengame.New(m, net, rules, nil), best: run, pumped: sum, work: replayWork}
	// The formulas only tell the slicing what to keep: first the steps that change the sum, then those that the cycle needs.
	for _, s.formula = range []*ltl.Formula{ltl.Of(&ltl.Atom{Terms: sum}), ltl.Constant(false), ltl.Constant(false)} {
		if m.Err() == nil {
			s.cut()
		}
	}
	s.try(s.best)
	return s.best
}
