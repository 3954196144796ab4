package firing

import (
	"math/bits"
	"slices"

	"enpac/engine/internal/budget"
)

// guarded is a transition that may be enabled in some marking, with its conditions.
type guarded struct {
	transition int32
	conditions []condition
}

// index finds the enabled ones among some transitions, in their order, a segment at a time.
//
// Few transitions are tested 64 at once through tables. Many are sorted into tries,
// where the cost follows the marked places and not the number of transitions.
type index struct {
	segments []segment
	// transitions holds the transition at each position. A segment covers a run of positions.
	transitions []int32
	// The tests that a segment leaves to be made for position i are tests[firstTest[i]:firstTest[i+1]].
	firstTest []int32
	tests     []test
}

type segment struct {
	first int32
	// last is the segment's highest transition.
	last  int32
	block block
	trie  *trie
}

const (
	// Tables are used up to this many look-ups for a marking.
	mostLookups = 256
	// The transitions of a large net fall into at most mostTries segments of at least leastTrie.
	mostTries, leastTrie = 8, 512
)

// newIndex indexes some transitions, which are sorted. If the meter ends, it leaves some out.
func (p *Program) newIndex(m *budget.Meter, transitions []int) *index {
	if len(transitions) <= 32*mostLookups {
		if x := p.tableIndex(m, transitions); x != nil {
			return x
		}
	}
	x := &index{firstTest: []int32{0}}
	for part := range slices.Chunk(transitions, max(leastTrie, (len(transitions)+mostTries-1)/mostTries)) {
		list, bytes := p.guarded(m, part)
		x.add(m, segment{trie: newTrie(m, list, p.view, p.initialView)}, list)
		m.Hold(-bytes)
	}
	return x
}

// tableIndex returns nil if tables would need too many look-ups.
func (p *Program) tableIndex(m *budget.Meter, transitions []int) *index {
	x, lookups := &index{firstTest: []int32{0}}, 0
	list, bytes := p.guarded(m, transitions)
	defer m.Hold(-bytes)
	for part := range slices.Chunk(list, 64) {
		b, fits := newBlock(m, part, mostLookups-lookups)
		if !fits {
			return nil
		}
		lookups += len(b.lookups)
		x.add(m, segment{block: b}, part)
	}
	return x
}

// guarded lists those of the transitions that can ever be enabled. It also returns
// the bytes that it has held, which allow for sorting the conditions into a table or a trie.
func (p *Program) guarded(m *budget.Meter, transitions []int) (list []guarded, bytes int) {
	const transitionBytes, guardBytes = 128, 96
	for _, t := range transitions {
		guards := p.Rules[t].Guards
		size := transitionBytes + guardBytes*len(guards)
		bytes += size
		if !m.Hold(size) || !m.Spend(compileCost*(1+len(guards))) {
			return nil, bytes
		}
		if conditions, possible := p.view.appendConditions(make([]condition, 0, len(guards)), guards); possible {
			list = append(list, guarded{int32(t), conditions})
		}
	}
	return list, bytes
}

// add appends a segment, given its transitions with the conditions that it does not decide.
func (x *index) add(m *budget.Meter, s segment, list []guarded) {
	if len(list) == 0 {
		return
	}
	s.first, s.last = int32(len(x.transitions)), list[len(list)-1].transition
	x.segments = append(x.segments, s)
	for i := 0; i < len(list) && m.Spend(compileCost*len(list[i].conditions)); i++ {
		before := budget.Bytes(x.tests)
		x.transitions = append(x.transitions, list[i].transition)
		x.tests = appendTests(x.tests, list[i].conditions)
		x.firstTest = append(x.firstTest, int32(len(x.tests)))
		m.Hold(8 + budget.Bytes(x.tests) - before)
	}
}

func (x *index) passes(position int32, words []uint64) bool {
	return pass(x.tests[x.firstTest[position]:x.firstTest[position+1]], words)
}

// appendEnabled adds the enabled transitions of one segment, but none from its skipped first positions.
// A trie, which may have very many, stops once the list has the most length.
func (m *Machine) appendEnabled(list []int32, x *index, s *segment, skipped int32, most int) []int32 {
	words := m.view
	if s.trie != nil {
		for _, position := range s.trie.candidates(m.meter, words, &m.scratch) {
			if position >= skipped && len(list) < most && x.passes(s.first+position, words) {
				list = append(list, x.transitions[s.first+position])
			}
		}
		return list
	}
	m.meter.Spend(10 + 2*len(s.block.lookups))
	set := s.block.candidates(words) >> (skipped & 63) << (skipped & 63)
	for undecided := set & s.block.undecided; undecided != 0; undecided &= undecided - 1 {
		if !x.passes(s.first+int32(bits.TrailingZeros64(undecided)), words) {
			set &^= undecided & -undecided
		}
	}
	for transitions := x.transitions[s.first:]; set != 0; set &= set - 1 {
		list = append(list, transitions[bits.TrailingZeros64(set)])
	}
	return list
}
