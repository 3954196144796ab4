// On a large net no marking recurs by chance once every process has moved, so a fair cycle has to be built.
// It is stitched from loops through one accepting state of the product, the base. For each group that waits
// somewhere on the loops so far, a new loop goes there, fires a member, and finds its way back (homing.go).
// A strong group that no loop can serve must never be enabled: it is banned, and the stitching begins again
// without the markings that enable it, as in the emptiness check for Streett automata.

package walk

import (
	"math/rand/v2"
	"slices"
)

// triesPerGroup is the number of markings from which a loop for one group is tried.
const triesPerGroup = 6

type stitcher struct {
	homing
	service *service
	rng     *rand.Rand

	// states are those on the loops, with the base first. They are strongly connected.
	states []loopState
	loops  []loop
	// requests has the steps that would serve a group, oldest first, which keeps the loops near the base.
	requests []request
	// tries counts the requests of each group, and pending marks the groups that have one now.
	tries   []uint8
	pending []bool
}

// loopState has a way from the base and a way back. The base itself has neither.
type loopState struct {
	automatonState int
	entry, exit    step
}

// step is a transition and a state on the loops: the one that it comes from for an entry, or leads to for an exit.
type step struct{ transition, state int32 }

// loop is known by the last step of its own part, which leads from one state to another.
type loop struct{ from, transition, to int32 }

type request struct {
	group int32
	from  step
}

// stitch returns a fair cycle through the game's marking and an accepting state of the automaton, or nil.
// No search for a way back visits more than effort markings. The game is left in any marking.
func stitch(p *propositions, s *service, accepting, effort int, rng *rand.Rand) []int32 {
	groups := len(s.groups)
	st := &stitcher{service: s, rng: rng, tries: make([]uint8, groups), pending: make([]bool, groups)}
	st.homing = homing{propositions: p, base: slices.Clone(p.Marking), component: p.automaton.States[accepting].Component,
		banned: make([]bool, len(p.Rules)), effort: effort}
	p.Meter.Spend(len(p.Marking) + len(p.Rules)/8)
	defer func() { p.Meter.Hold(-st.held) }()
	// Searches that fail may take so many markings more than those that succeed.
	for st.credit = 8 * effort; st.addLoops(accepting); {
		starved := s.starved()
		if len(starved) == 0 && len(st.loops) > 0 {
			return st.cycle()
		}
		if !st.ban(starved) {
			break
		}
	}
	return nil
}

// ban reports whether any of the groups is strong.
func (st *stitcher) ban(groups []int32) (some bool) {
	for _, group := range groups {
		if st.service.strong(group) {
			some = true
			for _, t := range st.service.assumptions.Groups()[group].Transitions {
				st.banned[t] = true
			}
		}
	}
	return some
}

// addLoops starts from the bare base, and serves the groups that it can. It reports false if it has given up.
func (st *stitcher) addLoops(accepting int) bool {
	st.MoveTo(st.base)
	if st.enablesBanned() {
		return false
	}
	st.service.reset()
	clear(st.tries)
	st.states, st.loops, st.known = st.states[:0], st.loops[:0], map[uint64]int32{}
	first := st.Enabled[st.rng.IntN(len(st.Enabled))]
	st.addState(loopState{automatonState: accepting})
	// A loop is needed even if no group waits, and one at random may disable a weak group that cannot fire.
	st.addLoop(step{first, 0})
	for ; len(st.requests) > 0; st.requests = st.requests[1:] {
		if st.credit < 0 || st.Meter.Err() != nil {
			return false
		}
		r := st.requests[0]
		if !st.service.groups[r.group].served {
			st.addLoop(r.from)
		}
		st.pending[r.group] = false
	}
	return true
}

// addState adds the game's marking to the loops.
func (st *stitcher) addState(state loopState) {
	const stateBytes = 128
	index := int32(len(st.states))
	if len(st.states) == cap(st.states) {
		st.hold(stateBytes * (len(st.states) + 1))
	}
	st.known[st.key(state.automatonState)], st.states = index, append(st.states, state)
	st.service.observe(func(group, t int32) {
		if !st.pending[group] && st.tries[group] < triesPerGroup {
			st.tries[group]++
			st.pending[group], st.requests = true, append(st.requests, request{group, step{t, index}})
		}
	})
}

// addLoop adds a loop whose own part begins with a step from one of the states, if it finds one.
func (st *stitcher) addLoop(from step) {
	st.MoveTo(st.base)
	for _, t := range st.pathTo(nil, from.state) {
		st.Fire(t)
	}
	start := slices.Clone(st.Marking)
	path, end := st.wayBack(start, st.states[from.state].automatonState, from.transition)
	if path == nil {
		return
	}
	for _, m := range path {
		st.service.fired(m.transition)
	}
	st.MoveTo(start)
	at := from.state
	for i, m := range path[:len(path)-1] {
		st.Fire(m.transition)
		exit := step{path[i+1].transition, int32(len(st.states) + 1)}
		if i == len(path)-2 {
			exit.state = end
		}
		st.addState(loopState{m.automatonState, step{m.transition, at}, exit})
		at = int32(len(st.states) - 1)
	}
	st.loops = append(st.loops, loop{at, path[len(path)-1].transition, end})
}

// pathTo appends the steps from the base to a state.
func (st *stitcher) pathTo(steps []int32, state int32) []int32 {
	first := len(steps)
	for ; state != 0; state = st.states[state].entry.state {
		steps = append(steps, st.states[state].entry.transition)
	}
	slices.Reverse(steps[first:])
	return steps
}

// cycle returns all loops, one after the other.
func (st *stitcher) cycle() (steps []int32) {
	const stepBytes = 24
	for _, l := range st.loops {
		before := len(steps)
		steps = append(st.pathTo(steps, l.from), l.transition)
		for state := l.to; state != 0; state = st.states[state].exit.state {
			steps = append(steps, st.states[state].exit.transition)
		}
		st.hold(stepBytes * (len(steps) - before))
		if !st.Meter.Spend(2 * (len(steps) - before)) {
			return nil
		}
	}
	return steps
}
