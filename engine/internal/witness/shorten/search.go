package shorten

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/petri"
)

// The bounds of one breadth-first search: its states, the counts in its markings, and its tests of guards.
const (
	mostStates      = 30_000
	mostCounts      = 4_000_000
	searchWork      = 12_000_000
	translationWork = budget.Second
)

// idle stands for the step by which a dead marking repeats.
const idle = -1

// product is the part of the product of net and automaton that lies nearest to the start.
type product struct {
	*shortener
	automaton *buchi.Automaton
	// within, unless nil, has the hashes of the only markings to visit.
	within map[uint64]bool

	markings map[uint64]*visited
	index    map[stateKey]int
	states   []state
	effort   int
}

type visited struct {
	marking petri.Marking
	hash    uint64
	// values has a bit for each proposition that holds.
	values uint64
}

type stateKey struct {
	at *visited
	q  int
}

type state struct {
	stateKey
	// entry is the step that first led here, and the state that it came from, or -1.
	entry link
	depth int
	next  []link
}

type link struct{ transition, state int }

// search looks for a shorter lasso, breadth first, in all markings or within some.
func (s *shortener) search(within map[uint64]bool) {
	if length(s.best) <= 1 || within != nil && len(within) == 0 {
		return
	}
	brief := s.budget.Allow(translationWork)
	a, err := buchi.Translate(brief, rewrite.Negate(s.formula), buchi.Options{Compact: true})
	if err != nil {
		return
	}
	p := &product{shortener: s, automaton: a, within: within, markings: map[uint64]*visited{}, index: map[stateKey]int{}}
	p.enter(p.visit(s.net.InitialMarking(), 0), a.Initial, link{idle, -1})
	// Looking for lassos each time the states have grown fourfold lets a short one end the search early.
	look := 64
	for i := 0; i < len(p.states) && p.states[i].depth <= length(s.best) && p.hasRoom(); i++ {
		if p.expand(i); i == look {
			p.findLassos()
			look *= 4
		}
	}
	p.findLassos()
}

func (p *product) hasRoom() bool {
	return len(p.states) < mostStates && len(p.markings)*len(p.net.Places) < mostCounts && p.effort < searchWork && p.budget.Poll() == nil
}

func (p *product) visit(m petri.Marking, hash uint64) *visited {
	v := &visited{marking: m, hash: hash}
	for i, proposition := range p.automaton.Propositions {
		holds := proposition.HoldsOn(1, 0, func(a *ltl.Atom, _ int) bool {
			p.effort += 50 + len(a.Terms) + len(a.Transitions)
			return a.Holds(p.rules, m)
		})
		if holds {
			v.values |= 1 << i
		}
	}
	p.markings[hash] = v
	return v
}

func (p *product) expand(i int) {
	from, edges, dead := p.states[i].at, p.automaton.States[p.states[i].q].Edges, true
	p.effort += len(p.rules)
	for t := range p.rules {
		rule := &p.rules[t]
		if !rule.Enabled(from.marking) {
			continue
		}
		dead = false
		hash := hashAfter(from.hash, rule, from.marking)
		to := p.markings[hash]
		if to == nil && (p.within == nil || p.within[hash]) && p.hasRoom() {
			if m := slices.Clone(from.marking); rule.Fire(m) {
				to = p.visit(m, hash)
			}
		}
		if to != nil {
			p.enter(to, edges, link{t, i})
		}
	}
	if dead {
		p.enter(from, edges, link{idle, i})
	}
}

// enter follows each edge of the automaton that can read the marking.
func (p *product) enter(at *visited, edges []buchi.Edge, by link) {
	p.effort += len(edges)
	for _, e := range edges {
		if !e.Matches(at.values) {
			continue
		}
		key := stateKey{at, e.To}
		to, known := p.index[key]
		if !known {
			to, p.index[key] = len(p.states), len(p.states)
			p.states = append(p.states, state{stateKey: key, entry: by})
		}
		if by.state >= 0 {
			if !known {
				p.states[to].depth = p.states[by.state].depth + min(by.transition-idle, 1)
			}
			p.effort += 20
			p.states[by.state].next = append(p.states[by.state].next, link{by.transition, to})
		}
	}
}

// findLassos tries the shortest cycle through each accepting state, the nearest states first.
func (p *product) findLassos() {
	effort := 0
	reached := make([]int, len(p.states))
	entries := make([]link, len(p.states))
	for i := 0; i < len(p.states) && effort < searchWork && p.budget.Poll() == nil; i++ {
		q := &p.automaton.States[p.states[i].q]
		if !q.Accepting || p.states[i].depth >= length(p.best) {
			continue
		}
		prefix := func() []int { return path(i, -1, func(state int) link { return p.states[state].entry }) }
		if q.Universal && p.best.End == petri.EndOpen {
			p.try(petri.Run{Prefix: prefix(), End: petri.EndOpen})
		}
		// Rolling can take in all of the prefix, so the cycle alone has to be shorter than the best run.
		for level, depth := []int{i}, 0; len(level) > 0 && depth < length(p.best) && reached[i] != i+1; depth++ {
			var below []int
			for _, from := range level {
				for _, l := range p.states[from].next {
					if effort++; reached[l.state] != i+1 {
						reached[l.state], entries[l.state] = i+1, link{l.transition, from}
						below = append(below, l.state)
					}
				}
			}
			level = below
		}
		if reached[i] == i+1 {
			run := petri.Run{Prefix: prefix(), Cycle: path(i, i, func(state int) link { return entries[state] }), End: petri.EndCycle}
			if effort += length(run); len(run.Cycle) == 0 {
				run.End = petri.EndDeadlock
			}
			p.try(run)
		}
	}
}

// path returns the firings that lead from the state first to the state last, which may be the same one.
func path(last, first int, entry func(state int) link) []int {
	var steps []int
	for {
		l := entry(last)
		if l.transition != idle {
			steps = append(steps, l.transition)
		}
		if last = l.state; last == first {
			slices.Reverse(steps)
			return steps
		}
	}
}
