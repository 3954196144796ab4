// Package walk hunts for accepted runs by firing transitions at random, without storing markings.
// It can only find a counterexample, never show that there is none.
package walk

import (
	"math/bits"
	"math/rand/v2"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/petri"
)

// Find walks from the initial marking again and again, until the context ends or confirm takes a run.
// Markings are told apart by their hashes, so confirm must replay the run.
// Find returns nothing, at once, for an automaton or token counts that are too large for it.
func Find(b *budget.Budget, net *petri.Net, rules []petri.Rule, a *buchi.Automaton, confirm func(*petri.Run) bool) (*petri.Run, error) {
	w := newWalker(b, net, rules, a)
	defer w.free()
	if len(a.States) > maxStates || !w.game.exact() {
		return nil, nil
	}
	// Walks of each length get about the same time, and longer ones join as the work grows.
	const shortest, longest = 16, 1 << 24
	var spent [bits.UintSize]int
	for w.err == nil {
		class := 0
		for c := range spent {
			if length := shortest << (2 * c); length > longest || length > 64+w.game.work/16 {
				break
			}
			if spent[c] < spent[class] {
				class = c
			}
		}
		before := w.game.work
		w.policy = drawPolicy(w.rng)
		w.restart()
		if run := w.walk(shortest << (2 * class)); run != nil && confirm(run) {
			return run, nil
		}
		spent[class] += w.game.work - before
	}
	return nil, w.err
}

// Close continues an open run, briefly, to a cycle or a dead marking. If it finds neither it returns the run as it is.
func Close(b *budget.Budget, net *petri.Net, rules []petri.Rule, open *petri.Run, confirm func(*petri.Run) bool) *petri.Run {
	const tries, mostWork = 12, 1 << 23
	everything := &buchi.Automaton{Initial: []buchi.Edge{{}}, States: []buchi.State{{Edges: []buchi.Edge{{}}, Accepting: true}}}
	w := newWalker(b, net, rules, everything)
	defer w.free()
	for _, t := range open.Prefix {
		if !rules[t].Fire(w.game.initial) {
			return open
		}
	}
	for try := 0; try < tries && w.game.work < mostWork && w.err == nil; try++ {
		w.policy = policy{closing: []preference{ranked, newest, anyOne}[try%3], among: 256, tries: 1, salt: w.rng.Uint64()}
		w.restart()
		if run := w.walk(64 << try); run != nil {
			run.Prefix = append(open.Prefix[:len(open.Prefix):len(open.Prefix)], run.Prefix...)
			if confirm(run) {
				return run
			}
		}
	}
	return open
}

type walker struct {
	tracker
	budget *budget.Budget
	err    error
	game   *game
	rng    *rand.Rand
	policy policy

	// trace is the walk so far, and values has the propositions after each of its steps.
	trace  []int32
	values []uint64
	now    states
	// recent remembers, by hash, the step at which some of this walk's markings were seen.
	recent []sighting
	number uint32
	// fired counts the firings of each transition over all walks, and growth ranks them by the tokens that they add.
	fired, growth []uint32

	nextPoll int
	reserved int64
}

type sighting struct {
	hash       uint64
	walk, step uint32
}

func newWalker(b *budget.Budget, net *petri.Net, rules []petri.Rule, a *buchi.Automaton) *walker {
	w := &walker{tracker: newTracker(a), budget: b, game: newGame(net, rules, a.Propositions), rng: rand.New(rand.NewPCG(0, 0)),
		fired: make([]uint32, len(rules)), growth: make([]uint32, len(rules))}
	for t, rule := range rules {
		const neutral = 1 << 30
		growth := neutral
		for _, e := range rule.Effects {
			growth += int(max(min(e.Delta, 1), -1)) * len(w.game.watchers[e.Place].guards)
		}
		w.growth[t] = uint32(growth)
	}
	return w
}

func (w *walker) free() { w.budget.Release(w.reserved) }

func (w *walker) restart() {
	w.game.moveTo(w.game.initial)
	w.number++
	w.trace, w.values = w.trace[:0], w.values[:0]
	w.now = targets(w.Initial, w.game.propositions())
	w.game.work += 32
}

// makeRoom grows the walk's memory, and reports false if the budget does not allow it.
func (w *walker) makeRoom() bool {
	const mostSightings, stepBytes, sightingBytes = 1 << 14, 12, 16
	size := max(4*cap(w.trace), 256)
	bytes := int64(size*stepBytes + min(size, mostSightings)*sightingBytes)
	if w.budget.Reserve(bytes-w.reserved) != nil {
		return false
	}
	w.reserved = bytes
	w.trace, w.values = append(make([]int32, 0, size), w.trace...), append(make([]uint64, 0, size), w.values...)
	if len(w.recent) < mostSightings {
		w.recent = make([]sighting, min(size, mostSightings))
	}
	return true
}

// walk takes up to length steps, and returns a run that the automaton seems to accept, or nil.
func (w *walker) walk(length int) *petri.Run {
	const mostRepeats = 4096
	g := w.game
	// A cycle is worth a look if an accepting state was possible in it, and such looks must not outweigh the walk.
	lastAccepting, credit, repeats := -1, 0, 0
	// An anchor at each power of two catches the cycles that are too long for recent.
	var anchor sighting
	for w.poll() && w.now != 0 {
		step := len(w.trace)
		switch {
		case w.now&w.universal != 0:
			return w.run(step, petri.EndOpen)
		case len(g.enabled) == 0 && w.acceptsCycle(w.now, []uint64{g.propositions()}):
			return w.run(step, petri.EndDeadlock)
		case len(g.enabled) == 0, step == cap(w.trace) && !w.makeRoom():
			return nil
		case w.now&w.accepting != 0:
			lastAccepting = step
		}
		here := sighting{g.hash, w.number, uint32(step)}
		seen := &w.recent[g.hash>>32&uint64(len(w.recent)-1)]
		if seen.hash != g.hash && anchor.hash == g.hash {
			*seen = anchor
		}
		if seen.hash == g.hash && seen.walk == w.number {
			if start := int(seen.step); start < lastAccepting && credit > 0 {
				if w.acceptsCycle(w.now, w.values[start:]) {
					return w.run(start, petri.EndCycle)
				}
				credit -= step - start
			}
			if repeats++; repeats > min(mostRepeats, 32+step/2) {
				return nil
			}
		} else {
			repeats = 0
		}
		if *seen = here; step&(step-1) == 0 {
			anchor = here
		}
		if credit++; step >= length || !w.advance() {
			return nil
		}
	}
	return nil
}

func (w *walker) poll() bool {
	const interval = 1 << 14
	if w.game.work >= w.nextPoll {
		w.nextPoll, w.err = w.game.work+interval, w.budget.Poll()
	}
	return w.err == nil
}

// advance fires some transitions on trial and keeps the best. It reports false if the automaton can follow none.
func (w *walker) advance() bool {
	const triesWhenBlocked = 32
	g := w.game
	_, distance := w.nearest(w.now)
	best, bestDistance, bestExit := int32(-1), 0, 0.0
	for try := 0; try < min(w.policy.tries, 2*len(g.enabled)) || best < 0 && try < min(triesWhenBlocked, 4*len(g.enabled)); try++ {
		t := w.pick(try, distance == 0)
		if g.work += 8; !g.fire(t) {
			continue
		}
		values := g.propositions()
		if next := w.step(w.now, values); next != 0 {
			q, d := w.nearest(next)
			exit := 0.0
			if w.policy.greedy && d > 0 {
				exit = g.toExit(w.Automaton, q)
			}
			if d < distance || d == distance && exit == 0 || w.policy.tries == 1 {
				w.keep(t, values, next)
				return true
			}
			if best < 0 || d < bestDistance || d == bestDistance && exit < bestExit {
				best, bestDistance, bestExit = t, d, exit
			}
		}
		g.takeBack()
	}
	if best < 0 || !g.fire(best) {
		return false
	}
	values := g.propositions()
	w.keep(best, values, w.step(w.now, values))
	return true
}

func (w *walker) keep(t int32, values uint64, next states) {
	w.trace, w.values, w.now = append(w.trace, t), append(w.values, values), next
	w.fired[t]++
}

// run returns the walk as a run whose prefix has so many steps.
func (w *walker) run(prefix int, end petri.End) *petri.Run {
	steps := make([]int, len(w.trace))
	for i, t := range w.trace {
		steps[i] = int(t)
	}
	return &petri.Run{Prefix: steps[:prefix:prefix], Cycle: steps[prefix:], End: end}
}
