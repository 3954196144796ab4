package firing

import (
	"math/bits"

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

func newIndex(b *budget.Budget, list []guarded, v *view, initial []uint64) (*index, error) {
	if x := tableIndex(list); x != nil {
		return x, nil
	}
	x := &index{firstTest: []int32{0}}
	size := max(leastTrie, (len(list)+mostTries-1)/mostTries)
	for first := 0; first < len(list); first += size {
		part := list[first:min(first+size, len(list))]
		t, err := newTrie(b, part, v, initial)
		if err != nil {
			return nil, err
		}
		x.segments = append(x.segments, segment{first: int32(first), last: part[len(part)-1].transition, trie: t})
		for _, g := range part {
			x.add(g.transition, g.conditions)
		}
	}
	return x, nil
}

// tableIndex returns nil if tables would need too many look-ups.
func tableIndex(list []guarded) *index {
	if len(list) > 32*mostLookups {
		return nil
	}
	x, lookups := &index{firstTest: []int32{0}}, 0
	for first := 0; first < len(list); first += 64 {
		part := list[first:min(first+64, len(list))]
		b, rest := newBlock(part, mostLookups-lookups)
		if rest == nil {
			return nil
		}
		lookups += len(b.lookups)
		x.segments = append(x.segments, segment{first: int32(first), last: part[len(part)-1].transition, block: b})
		for i, g := range part {
			x.add(g.transition, rest[i])
		}
	}
	return x
}

func (x *index) add(transition int32, untested []condition) {
	x.transitions = append(x.transitions, transition)
	x.tests = appendTests(x.tests, untested)
	x.firstTest = append(x.firstTest, int32(len(x.tests)))
}

func (x *index) passes(position int32, words []uint64) bool {
	return pass(x.tests[x.firstTest[position]:x.firstTest[position+1]], words)
}

// appendEnabled adds the enabled transitions of one segment.
func (x *index) appendEnabled(list []int32, s *segment, words []uint64, scratch *trieScratch) []int32 {
	if s.trie != nil {
		for _, position := range s.trie.candidates(words, scratch) {
			if x.passes(s.first+position, words) {
				list = append(list, x.transitions[s.first+position])
			}
		}
		return list
	}
	set := s.block.candidates(words)
	for unsure := set & s.block.unsure; unsure != 0; unsure &= unsure - 1 {
		if !x.passes(s.first+int32(bits.TrailingZeros64(unsure)), words) {
			set &^= unsure & -unsure
		}
	}
	for transitions := x.transitions[s.first:]; set != 0; set &= set - 1 {
		list = append(list, transitions[bits.TrailingZeros64(set)])
	}
	return list
}
