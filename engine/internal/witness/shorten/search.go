// The shortest lassos lie near the initial marking, so a breadth-first search of a small part of the product finds them.
// It is apart from package search because it must keep the edges: those searches return the first lasso that they
// meet, and only the shortest cycle through each accepting state gives a short one.

package shorten

import (
	"slices"

	"enpac/engine/internal/logic/buchi"
	"enpac/engine/petri"
)

// The bounds of one breadth-first search: its states, the token counts in its markings, and its steps on the meter.
const (
	mostStates  = 30_000
	mostCounts  = 4_000_000
	searchSteps = 24_000_000
)

// idle stands for the step by which a dead marking repeats.
const idle = -1

// product is the part of the product of net and automaton that lies nearest to the start.
type product struct {
	*shortener
	// within, unless nil, has the hashes of the only markings to visit.
	within map[uint64]bool

	markings map[uint64]*petri.Marking
	index    map[stateKey]int
	states   []state
	// The search ends when the meter has counted so many steps.
	until int64
	held  int
}

type stateKey struct {
	at *petri.Marking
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
	if s.automaton == nil || within != nil && len(within) == 0 {
		return
	}
	p := &product{shortener: s, within: within, markings: map[uint64]*petri.Marking{}, index: map[stateKey]int{}, until: s.Steps() + searchSteps}
	defer func() { s.Hold(-p.held) }()
	s.game.MoveTo(s.net.InitialMarking())
	p.enter(p.visit(), s.automaton.Initial, link{idle, -1})
	// Looking for lassos each time the states have grown fourfold lets a short one end the search early.
	look := 64
	for i := 0; i < len(p.states) && p.states[i].depth <= length(s.best) && p.hasRoom(); i++ {
		p.expand(i)
		if i == look {
			p.findLassos()
			look *= 4
		}
	}
	p.findLassos()
}

func (p *product) hasRoom() bool {
	return len(p.states) < mostStates && len(p.markings)*len(p.net.Places) < mostCounts && p.Steps() < p.until && p.Err() == nil
}

func (p *product) hold(bytes int) {
	p.held += bytes
	p.Hold(bytes)
}

// visit stores the game's marking.
func (p *product) visit() *petri.Marking {
	p.hold(96 + 8*len(p.game.Marking))
	p.Spend(2*mapSteps + len(p.game.Marking)/2)
	m := slices.Clone(p.game.Marking)
	p.markings[p.game.Hash] = &m
	return &m
}

func (p *product) expand(i int) {
	from, edges := p.states[i].at, p.automaton.States[p.states[i].q].Edges
	p.game.MoveTo(*from)
	if len(p.game.Enabled) == 0 {
		p.enter(from, edges, link{idle, i})
	}
	for _, t := range slices.Sorted(slices.Values(p.game.Enabled)) {
		if !p.Spend(mapSteps) || !p.game.Fire(t) {
			continue
		}
		to := p.markings[p.game.Hash]
		if to == nil && (p.within == nil || p.within[p.game.Hash]) && p.hasRoom() {
			to = p.visit()
		}
		if to != nil {
			p.enter(to, edges, link{int(t), i})
		}
		p.game.Undo()
	}
}

// enter follows each edge of the automaton that can read the game's marking, which is at, and the step that has led there.
func (p *product) enter(at *petri.Marking, edges []buchi.Edge, by link) {
	p.Spend(len(edges) + 2*len(p.gates))
	values := p.circuit.Read(p.gates, p.game.Holds)
	for _, e := range edges {
		if !e.Matches(values) {
			continue
		}
		key := stateKey{at, e.To}
		to, known := p.index[key]
		if !known {
			to, p.index[key] = len(p.states), len(p.states)
			p.hold(256)
			p.states = append(p.states, state{stateKey: key, entry: by})
		}
		if by.state >= 0 {
			if !known {
				p.states[to].depth = p.states[by.state].depth + min(by.transition-idle, 1)
			}
			p.Spend(mapSteps)
			p.hold(32)
			p.states[by.state].next = append(p.states[by.state].next, link{by.transition, to})
		}
	}
}

// findLassos tries the shortest cycle through each accepting state, the nearest states first.
func (p *product) findLassos() {
	until := p.Steps() + searchSteps
	reached := make([]int, len(p.states))
	entries := make([]link, len(p.states))
	for i := 0; i < len(p.states) && p.Steps() < until && p.Spend(1); i++ {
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
				p.Spend(2 * len(p.states[from].next))
				for _, l := range p.states[from].next {
					if reached[l.state] != i+1 {
						reached[l.state], entries[l.state] = i+1, link{l.transition, from}
						below = append(below, l.state)
					}
				}
			}
			level = below
		}
		if reached[i] == i+1 {
			run := petri.Run{Prefix: prefix(), Cycle: path(i, i, func(state int) link { return entries[state] }), End: petri.EndCycle}
			p.Spend(4 * length(run))
			if len(run.Cycle) == 0 {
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
		last = l.state
		if last == first {
			slices.Reverse(steps)
			return steps
		}
	}
}
