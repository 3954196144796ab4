// Cutting shortens a run of any length in linear time. It erases the loops between two visits of one marking,
// and slices away the steps that neither the formula nor a later step depends on.

package shorten

import (
	"slices"

	"enpac/engine/internal/witness"
	"enpac/engine/petri"
)

// hashes plays the steps, and returns the hash of the marking before each and after the last. A collision only spoils a guess.
func (s *shortener) hashes(steps []int) []uint64 {
	s.game.MoveTo(s.net.InitialMarking())
	hashes := append(make([]uint64, 0, len(steps)+1), s.game.Hash)
	for _, t := range steps {
		s.game.Fire(int32(t))
		hashes = append(hashes, s.game.Hash)
	}
	return hashes
}

// mostHashed is the longest run whose markings are put into a table.
const mostHashed = 2_000_000

func (s *shortener) markingsOf(run petri.Run) map[uint64]bool {
	set := map[uint64]bool{}
	if length(run) <= mostStates {
		for _, hash := range s.hashes(slices.Concat(run.Prefix, run.Cycle)) {
			set[hash] = true
		}
	}
	return set
}

// eraseLoops cuts out what lies between two visits of one marking, and tries such a stretch as the cycle.
func (s *shortener) eraseLoops() {
	const mostLassos, stepBytes = 4, 96
	run := s.best
	if length(run) > mostHashed || !s.Hold(stepBytes*length(run)) {
		return
	}
	defer s.Hold(-stepBytes * length(run))
	steps, loop := slices.Concat(run.Prefix, run.Cycle), len(run.Prefix)
	hashes := s.hashes(steps)
	prefix, cycle := s.withoutLoops(run.Prefix, hashes[:loop+1]), run.Cycle
	if len(cycle) > 0 {
		// The cycle ends where it began, so its last step stays out of this.
		last := len(steps) - 1
		cycle = append(s.withoutLoops(steps[loop:last], hashes[loop:last+1]), steps[last])
	}
	if !s.try(petri.Run{Prefix: prefix, Cycle: cycle, End: run.End}) {
		s.try(petri.Run{Prefix: prefix, Cycle: run.Cycle, End: run.End})
		s.try(petri.Run{Prefix: run.Prefix, Cycle: cycle, End: run.End})
	}
	latest, tried := map[uint64]int{}, 0
	for i, hash := range hashes[:min(len(hashes), length(s.best))] {
		if earlier, seen := latest[hash]; seen {
			tried++
			if s.try(petri.Run{Prefix: steps[:earlier], Cycle: steps[earlier:i], End: petri.EndCycle}) || tried == mostLassos {
				return
			}
		}
		latest[hash] = i
		s.Spend(mapSteps)
	}
}

// withoutLoops leaves each marking by the step with which the path last leaves it.
func (s *shortener) withoutLoops(steps []int, hashes []uint64) []int {
	last := make(map[uint64]int32, len(hashes))
	for i, hash := range hashes {
		last[hash] = int32(i)
		s.Spend(2 * mapSteps)
	}
	var kept []int
	for i := int(last[hashes[0]]); i < len(steps); i = int(last[hashes[i+1]]) {
		kept = append(kept, steps[i])
	}
	return kept
}

// sliced returns the best run without the steps that the formula does not see and no other step needs.
// The net is monotone, so a step can be undone and further tokens do no harm.
func (s *shortener) sliced() petri.Run {
	r := witness.NewRecorder(s.Budget(), s.net)
	defer r.Close()
	r.Fire(s.best.Prefix...)
	if r.Err() != nil {
		return s.best
	}
	invisible := r.Invisible(s.formula)
	visible := func(t int) bool { return !invisible(t) }
	cycle, m := s.onePart(s.best.Cycle, visible), r.Marking
	// Going backwards, need is the least marking from which the steps that stay can fire.
	need := make(petri.Marking, len(m))
	keep := func(t int) {
		for _, e := range s.game.Rules[t].Effects {
			need[e.Place] = max(need[e.Place]-e.Delta, 0)
		}
		for _, g := range s.game.Rules[t].Guards {
			need[g.Place] = max(need[g.Place], g.Min)
		}
	}
	for _, t := range slices.Backward(cycle) {
		keep(t)
	}
	var prefix []int
	for _, t := range slices.Backward(s.best.Prefix) {
		needed := visible(t)
		for _, e := range s.game.Rules[t].Effects {
			m[e.Place] -= e.Delta
			needed = needed || m[e.Place] < need[e.Place]
		}
		if needed {
			keep(t)
			prefix = append(prefix, t)
		}
	}
	slices.Reverse(prefix)
	return petri.Run{Prefix: prefix, Cycle: cycle, End: s.best.End}
}

// onePart returns the steps of a cycle that are joined, by the places that they change, to a visible step,
// or without one to the first step. They are a cycle by themselves.
func (s *shortener) onePart(cycle []int, visible func(t int) bool) []int {
	if len(cycle) == 0 {
		return nil
	}
	changers, joined := map[int][]int{}, map[int]bool{}
	var queue []int
	for _, t := range slices.Compact(slices.Sorted(slices.Values(cycle))) {
		for _, e := range s.game.Rules[t].Effects {
			changers[e.Place] = append(changers[e.Place], t)
		}
		if visible(t) {
			queue = append(queue, t)
		}
	}
	if len(queue) == 0 {
		queue = []int{cycle[0]}
	}
	kept := map[int]bool{}
	for ; len(queue) > 0; queue = queue[1:] {
		if kept[queue[0]] {
			continue
		}
		kept[queue[0]] = true
		// A place that is only read matters too, if the cycle changes it.
		rule := &s.game.Rules[queue[0]]
		join := func(place int) {
			if !joined[place] {
				joined[place] = true
				queue = append(queue, changers[place]...)
			}
		}
		for _, g := range rule.Guards {
			join(g.Place)
		}
		for _, e := range rule.Effects {
			join(e.Place)
		}
	}
	return slices.DeleteFunc(slices.Clone(cycle), func(t int) bool { return !kept[t] })
}
