package prove

import (
	"encoding/binary"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/petri"
)

// model is a net's rules with the indexes that the proofs need.
type model struct {
	meter *budget.Meter
	net   *petri.Net
	facts *invariant.Facts
	rules []petri.Rule
	// size counts the nodes, guards and effects.
	size int
	// dead marks the transitions that are known never to fire.
	dead []bool
	// classes group the other transitions by their effect, if they have one.
	classes []class
	// classOf has the class of each transition, or noClass.
	classOf []int
	// guards and effects list, for each place, the transitions with a guard on it and the classes that change it.
	guards  [][]int
	effects [][]effectOf
	// reset marks the places that some transition empties. They obey no equation.
	reset []bool
	// inductive is set if the facts are only known to hold so far, so that the next firing may break them.
	inductive bool
}

const noClass = -1

type class struct {
	effects []petri.Effect
	members []int
}

type effectOf struct {
	class int
	petri.Effect
}

// newModel returns nil if the meter stops it.
func newModel(meter *budget.Meter, net *petri.Net, facts *invariant.Facts) *model {
	places, transitions := len(net.Places), len(net.Transitions)
	rules := invariant.Rules(meter, net)
	if !meter.Hold(bytesPerEntry * (places + transitions)) {
		return nil
	}
	m := &model{
		meter: meter, net: net, facts: facts, size: places + transitions,
		rules: rules, dead: make([]bool, transitions), classOf: make([]int, transitions),
		guards: make([][]int, places), effects: make([][]effectOf, places), reset: make([]bool, places),
	}
	byEffects := map[string]int{}
	var key []byte
	for t, rule := range rules {
		size := len(rule.Guards) + len(rule.Effects)
		if !meter.Spend(20*(size+2)) || !meter.Hold(bytesPerEntry*size) {
			return nil
		}
		m.dead[t], m.classOf[t], m.size = facts.NeverEnabled(&rule), noClass, m.size+size
		for _, g := range rule.Guards {
			m.guards[g.Place] = append(m.guards[g.Place], t)
		}
		if m.dead[t] || len(rule.Effects) == 0 {
			continue
		}
		key = appendEffects(key[:0], rule.Effects)
		c, known := byEffects[string(key)]
		if !known {
			c = m.addClass(rule.Effects)
			byEffects[string(key)] = c
		}
		m.classOf[t], m.classes[c].members = c, append(m.classes[c].members, t)
	}
	return m
}

func appendEffects(key []byte, effects []petri.Effect) []byte {
	for _, e := range effects {
		place := int64(e.Place)
		if e.Reset {
			place = ^place
		}
		key = binary.AppendVarint(binary.AppendVarint(key, place), e.Delta)
	}
	return key
}

func (m *model) addClass(effects []petri.Effect) int {
	for _, e := range effects {
		m.effects[e.Place] = append(m.effects[e.Place], effectOf{len(m.classes), e})
		m.reset[e.Place] = m.reset[e.Place] || e.Reset
	}
	m.classes = append(m.classes, class{effects: effects})
	return len(m.classes) - 1
}

func (m *model) allTransitions() []int {
	all := make([]int, len(m.rules))
	for t := range all {
		all[t] = t
	}
	return all
}

// gives and takes report whether the effect can add tokens, and remove them.
func gives(e petri.Effect) bool { return e.Delta > 0 }
func takes(e petri.Effect) bool { return e.Delta < 0 || e.Reset }

// effectOn returns what the effects do to the place.
func effectOn(effects []petri.Effect, place int) petri.Effect {
	if i, found := slices.BinarySearchFunc(effects, place, func(e petri.Effect, p int) int { return e.Place - p }); found {
		return effects[i]
	}
	return petri.Effect{Place: place}
}
