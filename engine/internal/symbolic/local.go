package symbolic

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/petri"
)

// Local is what a rule does at one level: a partial function on the level's values. Every kind of arc, and a capacity,
// concerns one place, so a rule is enabled where all its local functions are defined, and fires by applying them all.
type Local struct {
	Level int
	// Rule has the guards and effects on the level's places.
	Rule petri.Rule
	id   int
	// next has the result for each value, once it has been asked for.
	next []int32
}

// Disabled is the result of a local function where a guard fails.
const Disabled = -1

const notKnown = -2

// Next returns the value after a firing, or Disabled. A nil function changes nothing.
func (s *Space) Next(l *Local, value uint32) int32 {
	if l == nil {
		return int32(value)
	}
	if int(value) < len(l.next) && l.next[value] != notKnown {
		return l.next[value]
	}
	return s.learn(l, value)
}

func (s *Space) learn(l *Local, value uint32) int32 {
	before := budget.Bytes(l.next)
	for len(l.next) <= int(value) {
		l.next = append(l.next, notKnown)
	}
	s.Meter.Hold(budget.Bytes(l.next) - before)
	l.next[value] = s.apply(l, value)
	return l.next[value]
}

func (s *Space) apply(l *Local, value uint32) int32 {
	level := &s.Levels[l.Level]
	s.Meter.Spend(valueCost / 8)
	for _, g := range l.Rule.Guards {
		if tokens := level.Tokens(value, g.Place); tokens < g.Min || tokens > g.Max {
			return Disabled
		}
	}
	if len(l.Rule.Effects) == 0 {
		return int32(value)
	}
	holdings := append(make([]Holding, 0, 8), level.Values[value]...)
	for _, e := range l.Rule.Effects {
		i, found := findPlace(holdings, e.Place)
		if !found {
			holdings = slices.Insert(holdings, i, Holding{Place: e.Place})
		}
		if e.Reset {
			holdings[i].Tokens = 0
		}
		if e.Delta > petri.MaxTokens-holdings[i].Tokens {
			s.Meter.Fail(fmt.Errorf("%w: a place may get more than %d tokens", budget.ErrSize, int64(petri.MaxTokens)))
			return Disabled
		}
		holdings[i].Tokens += e.Delta
	}
	holdings = slices.DeleteFunc(holdings, func(h Holding) bool { return h.Tokens == 0 })
	return int32(level.number(s.Meter, holdings))
}

// Locals returns the local functions of a rule, from the highest level that it touches down.
func (s *Space) Locals(rule petri.Rule) []*Local {
	guards, effects := slices.Clone(rule.Guards), slices.Clone(rule.Effects)
	slices.SortStableFunc(guards, func(a, b petri.Guard) int { return cmp.Compare(s.LevelOf[b.Place], s.LevelOf[a.Place]) })
	slices.SortStableFunc(effects, func(a, b petri.Effect) int { return cmp.Compare(s.LevelOf[b.Place], s.LevelOf[a.Place]) })
	var locals []*Local
	for len(guards)+len(effects) > 0 {
		level := 0
		if len(guards) > 0 {
			level = s.LevelOf[guards[0].Place]
		}
		if len(effects) > 0 {
			level = max(level, s.LevelOf[effects[0].Place])
		}
		g, e := 0, 0
		for g < len(guards) && s.LevelOf[guards[g].Place] == level {
			g++
		}
		for e < len(effects) && s.LevelOf[effects[e].Place] == level {
			e++
		}
		locals = append(locals, s.local(level, petri.Rule{Guards: guards[:g], Effects: effects[:e]}))
		guards, effects = guards[g:], effects[e:]
	}
	return locals
}

// local returns the one function for a rule that touches only this level.
func (s *Space) local(level int, rule petri.Rule) *Local {
	key := binary.AppendUvarint(make([]byte, 0, 64), uint64(len(rule.Guards)))
	for _, g := range rule.Guards {
		key = binary.AppendVarint(binary.AppendVarint(binary.AppendVarint(key, int64(g.Place)), g.Min), g.Max)
	}
	for _, e := range rule.Effects {
		place := int64(e.Place)
		if e.Reset {
			place = ^place
		}
		key = binary.AppendVarint(binary.AppendVarint(key, place), e.Delta)
	}
	s.Meter.Spend(valueCost)
	l := s.locals[string(key)]
	if l == nil {
		l = &Local{Level: level, Rule: rule, id: len(s.locals) + 1}
		s.locals[string(key)] = l
		s.Meter.Hold(2*valueBytes + 4*len(key))
	}
	return l
}
