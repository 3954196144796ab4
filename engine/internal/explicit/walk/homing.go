// The way back to a cycle is found by a best-first search of the product, ordered by the tokens in which
// a marking differs from the cycle's base. So it lets the processes that have moved finish their rounds,
// and moves another only when they are stuck. Ties go to the newest step, which follows one process to its end.

package walk

import (
	"container/heap"
	"slices"

	"enpac/engine/petri"
)

type homing struct {
	*propositions
	base petri.Marking
	// The search stays in this component of the automaton, and out of the markings that enable a banned transition.
	component int
	banned    []bool
	// known numbers the product states at which a search may end, by their keys.
	known map[uint64]int32
	// effort is the most markings in one search. They are added to credit if it succeeds, and taken from it if not.
	effort, credit int

	moves []move
	queue candidates
	// held counts the bytes that the meter has been told of.
	held int
}

// move is a step that the search has taken. parent is the move before it, or -1.
type move struct {
	transition, parent int32
	automatonState     int
}

// candidate is a step that may be taken after a move, with the distance from the base that it leads to.
type candidate struct {
	distance           float64
	transition, parent int32
}

// candidates is a heap. Its users append and truncate by themselves, which saves an allocation for each element.
type candidates []candidate

func (c candidates) Len() int      { return len(c) }
func (c candidates) Swap(i, j int) { c[i], c[j] = c[j], c[i] }
func (c candidates) Less(i, j int) bool {
	return c[i].distance < c[j].distance || c[i].distance == c[j].distance && c[i].parent > c[j].parent
}
func (*candidates) Push(any) {}
func (c *candidates) Pop() any {
	*c = (*c)[:len(*c)-1]
	return nil
}

func (h *homing) hold(bytes int) {
	h.held += bytes
	h.Meter.Hold(bytes)
}

func (h *homing) enablesBanned() bool {
	h.Meter.Spend(len(h.Enabled) / 2)
	return slices.ContainsFunc(h.Enabled, func(t int32) bool { return h.banned[t] })
}

// wayBack returns the moves from the game's marking, which is start, to a known state, and that state. The first move fires first.
func (h *homing) wayBack(start petri.Marking, automatonState int, first int32) (path []move, end int32) {
	distance := 0.0
	for p, tokens := range start {
		distance += gap(tokens, h.base[p])
	}
	h.Meter.Spend(len(start))
	h.moves, h.queue = h.moves[:0], append(h.queue[:0], candidate{distance + h.change(first), first, -1})
	seen := map[uint64]bool{}
	at, visits := int32(-1), 0
	for ; len(h.queue) > 0 && visits < h.effort && h.Meter.Spend(40); visits++ {
		c := h.queue[0]
		heap.Pop(&h.queue)
		if c.parent != at {
			h.MoveTo(start)
			for _, m := range h.pathOf(c.parent) {
				h.Fire(m.transition)
			}
		}
		at = c.parent
		if !h.Fire(c.transition) {
			continue
		}
		from := automatonState
		if c.parent >= 0 {
			from = h.moves[c.parent].automatonState
		}
		values, before := h.evaluate(), len(h.moves)
		for _, e := range h.automaton.States[from].Edges {
			key := h.key(e.To)
			if !e.Matches(values) || h.automaton.States[e.To].Component != h.component || seen[key] {
				continue
			}
			seen[key] = true
			if h.enablesBanned() {
				break
			}
			h.moves = append(h.moves, move{c.transition, c.parent, e.To})
			at = int32(len(h.moves) - 1)
			if end, known := h.known[key]; known {
				h.credit += visits
				return h.pathOf(at), end
			}
			h.offer(at, c.distance)
		}
		if len(h.moves) == before {
			h.Undo()
		}
	}
	h.credit -= visits - 1
	return nil, 0
}

// offer queues the steps that can follow a move.
func (h *homing) offer(parent int32, distance float64) {
	const candidateBytes, moveBytes = 16, 96
	for _, t := range h.Enabled {
		if len(h.queue) == cap(h.queue) {
			h.hold((candidateBytes + moveBytes/len(h.Enabled)) * len(h.queue))
		}
		h.queue = append(h.queue, candidate{distance + h.change(t), t, parent})
		heap.Push(&h.queue, nil)
	}
}

// change returns what a firing would add to the distance from the base.
func (h *homing) change(t int32) (sum float64) {
	effects := h.Rules[t].Effects
	h.Meter.Spend(8 + len(effects))
	for _, e := range effects {
		before, after := h.Marking[e.Place], e.Delta
		if !e.Reset {
			after += before
		}
		sum += gap(after, h.base[e.Place]) - gap(before, h.base[e.Place])
	}
	return sum
}

func gap(a, b int64) float64 { return float64(max(a, b) - min(a, b)) }

// pathOf returns the moves up to and with the given one.
func (h *homing) pathOf(last int32) (path []move) {
	for ; last >= 0; last = h.moves[last].parent {
		path = append(path, h.moves[last])
	}
	slices.Reverse(path)
	return path
}
