package firing

import (
	"cmp"
	"math/bits"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/encoding"
)

// trie sorts transitions by the places that they need marked, so that only
// those whose places are marked are tested. Node 0 is the root.
type trie struct {
	nodes     []trieNode
	branches  []branch
	children  []int32
	positions []int32
	size      int
}

// trieNode has runs in positions, for the transitions that end here, and in branches.
type trieNode struct{ firstPosition, endPosition, firstBranch, endBranch int32 }

// branch leads from one word to a run in children. For a unit, the field's value picks the child, if that is not 0.
// Otherwise there is a child for each bit of tops, taken when the field below that bit is not empty.
type branch struct {
	word, firstChild int32
	unit             bool
	shift            uint8
	// mask is a unit's largest value, or the fields' bits without their tops.
	mask, tops uint64
}

// key is a field that must be marked: with exactly value if it is a unit's, and with anything if value is 0.
type key struct {
	encoding.Field
	value uint64
}

func compareKeys(a, b key) int {
	return cmp.Or(cmp.Compare(min(a.value, 1), min(b.value, 1)), cmp.Compare(a.Word, b.Word),
		cmp.Compare(a.Shift, b.Shift), cmp.Compare(a.value, b.value))
}

// path is a transition's position and the keys that are still to be followed.
type path struct {
	position int32
	keys     []key
}

func newTrie(m *budget.Meter, list []guarded, v *view, initial []uint64) *trie {
	paths, uses := make([]path, len(list)), map[key]int{}
	for i, g := range list {
		paths[i].position = int32(i)
		m.Spend(compileCost * len(g.conditions))
		for _, c := range g.conditions {
			if k, ok := v.keyOf(c); ok {
				paths[i].keys = append(paths[i].keys, k)
				uses[k]++
			}
		}
	}
	// Places that start empty tend to be empty, so they come first. Then the commonest, for shared paths.
	rank := func(k key) int {
		if value := k.Read(initial); value != 0 && (k.value == 0 || k.value == value) {
			return len(list) - uses[k]
		}
		return -uses[k]
	}
	for _, p := range paths {
		if !m.Spend(2 * compileCost * len(p.keys)) {
			return &trie{}
		}
		slices.SortFunc(p.keys, func(a, b key) int { return cmp.Or(cmp.Compare(rank(a), rank(b)), compareKeys(a, b)) })
	}
	t := &trie{size: len(list)}
	t.build(m, paths, 0)
	m.Hold(budget.Bytes(t.nodes) + budget.Bytes(t.branches) + budget.Bytes(t.children) + budget.Bytes(t.positions))
	return t
}

func (v *view) keyOf(c condition) (key, bool) {
	if value, ok := c.exact(); ok && value != 0 && v.units[c.Field] {
		return key{c.Field, value}, true
	}
	return key{Field: c.Field}, !c.holds(0)
}

func (t *trie) build(m *budget.Meter, paths []path, depth int) int32 {
	const fewEnough, deepest = 2, 12
	id := int32(len(t.nodes))
	t.nodes = append(t.nodes, trieNode{})
	node := trieNode{firstPosition: int32(len(t.positions)), firstBranch: int32(len(t.branches))}
	goOn := m.Spend(4 * compileCost * len(paths))
	var deeper []path
	for _, p := range paths {
		if len(p.keys) == 0 || len(paths) <= fewEnough || depth == deepest || !goOn {
			t.positions = append(t.positions, p.position)
		} else {
			deeper = append(deeper, p)
		}
	}
	slices.SortFunc(deeper, func(a, b path) int { return compareKeys(a.keys[0], b.keys[0]) })
	type group struct {
		slot  int32
		paths []path
	}
	var groups []group
	for i, p := range deeper {
		if i == 0 || p.keys[0] != deeper[i-1].keys[0] {
			groups = append(groups, group{slot: t.addChild(node.firstBranch, p.keys[0])})
		}
		last := &groups[len(groups)-1]
		last.paths = append(last.paths, path{p.position, p.keys[1:]})
	}
	node.endPosition, node.endBranch = int32(len(t.positions)), int32(len(t.branches))
	t.nodes[id] = node
	for _, g := range groups {
		child := t.build(m, g.paths, depth+1)
		t.children[g.slot] = child
	}
	return id
}

// addChild returns the slot in children for a key. A node's keys arrive in the order of compareKeys.
func (t *trie) addChild(firstBranch int32, k key) int32 {
	wanted := branch{word: k.Word, firstChild: int32(len(t.children))}
	if k.value != 0 {
		wanted.unit, wanted.shift, wanted.mask = true, k.Shift, k.Max()
	}
	if last := len(t.branches) - 1; last < int(firstBranch) || t.branches[last].word != wanted.word ||
		t.branches[last].unit != wanted.unit || t.branches[last].shift != wanted.shift {
		t.branches = append(t.branches, wanted)
		if wanted.unit {
			t.children = append(t.children, make([]int32, k.Max()+1)...)
		}
	}
	b := &t.branches[len(t.branches)-1]
	if b.unit {
		return b.firstChild + int32(k.value)
	}
	b.mask, b.tops = b.mask|k.Mask()&^k.Top(), b.tops|k.Top()
	t.children = append(t.children, 0)
	return int32(len(t.children) - 1)
}

// trieScratch is one goroutine's working memory. Between calls its bit sets are empty.
type trieScratch struct {
	pending, found []int32
	set, summary   []uint64
}

// candidates returns the positions of the transitions whose keys are all marked, in order.
func (t *trie) candidates(m *budget.Meter, words []uint64, s *trieScratch) []int32 {
	if len(s.set) <= t.size/64 {
		s.set, s.summary = make([]uint64, t.size/64+1), make([]uint64, t.size/4096+1)
	}
	s.pending = append(s.pending[:0], 0)
	pending, branches := s.pending, int32(0)
	for next := 0; next < len(pending); next++ {
		node := t.nodes[pending[next]]
		for _, position := range t.positions[node.firstPosition:node.endPosition] {
			s.set[position>>6] |= 1 << (position & 63)
			s.summary[position>>12] |= 1 << (position >> 6 & 63)
		}
		branches += node.endBranch - node.firstBranch
		for i := node.firstBranch; i < node.endBranch; i++ {
			b := &t.branches[i]
			word := words[b.word]
			if b.unit {
				if child := t.children[b.firstChild+int32(word>>(b.shift&63)&b.mask)]; child != 0 {
					pending = append(pending, child)
				}
				continue
			}
			// Adding the mask carries into the top bit of each field that is not empty.
			for marked := (word&b.mask + b.mask | word) & b.tops; marked != 0; marked &= marked - 1 {
				pending = append(pending, t.children[b.firstChild+int32(bits.OnesCount64(b.tops&(marked&-marked-1)))])
			}
		}
	}
	found := s.found[:0]
	for i, summary := range s.summary {
		for ; summary != 0; summary &= summary - 1 {
			word := 64*i + bits.TrailingZeros64(summary)
			for set := s.set[word]; set != 0; set &= set - 1 {
				found = append(found, int32(64*word+bits.TrailingZeros64(set)))
			}
			s.set[word] = 0
		}
		s.summary[i] = 0
	}
	m.Spend(10*len(pending) + 3*int(branches) + 10*len(found))
	s.pending, s.found = pending, found
	return found
}
