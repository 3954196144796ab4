package prove

import (
	"encoding/binary"
	"slices"

	"enpac/engine/internal/structural/smt"
)

// history is the set of moves that a run can have made on its way to some node of the product.
// A transition that can make none of them has not fired by then, which tightens the state equation.
type history struct {
	*abstraction
	moves []*move
	// used tells whether each class can have fired. For each that cannot, never has the condition that it did not.
	used  []answer
	never []smt.Lit

	answers map[question]answer
}

// historyOf returns the history of a node, given the arcs into each node. Equal histories are one.
func (a *abstraction) historyOf(n int, into [][]*arc) *history {
	var moves []*move
	seen := map[int]bool{n: true}
	for queue := []int{n}; len(queue) > 0; queue = queue[1:] {
		a.meter.Spend(12 * len(into[queue[0]]))
		for _, x := range into[queue[0]] {
			if x.move != nil {
				moves = append(moves, x.move)
			}
			if !seen[x.from] {
				seen[x.from], queue = true, append(queue, x.from)
			}
		}
	}
	slices.SortFunc(moves, func(x, y *move) int { return y.number - x.number })
	moves = slices.Compact(moves)
	var key []byte
	for _, m := range moves {
		key = binary.AppendUvarint(key, uint64(m.number))
	}
	if a.histories[string(key)] == nil {
		a.histories[string(key)] = &history{abstraction: a, moves: moves, answers: map[question]answer{}}
	}
	return a.histories[string(key)]
}

// mayReach is false only if the state equation proves that q is unreachable by these moves.
func (h *history) mayReach(deadline int64, q question) bool {
	if h.answers[q] == open && !h.stopped() {
		h.answers[q] = h.ask(deadline, h.goals(q))
	}
	return h.answers[q] != impossible
}

func (h *history) ask(deadline int64, goals []smt.Lit) answer {
	e := h.equation()
	if h.used == nil {
		h.used = make([]answer, len(h.classes))
	}
	for {
		// What has been learnt since, of a transition or of its leader, may exclude many more.
		for c := range h.classes {
			if h.used[c] == open && !h.anyMember(c, h.mayMake) {
				h.exclude(c)
			}
		}
		if a := h.reachable(deadline, append(goals, e.solver.And(h.never...))...); a != possible {
			return a
		}
		excluded := len(h.never)
		for c, fired := range h.fired {
			if fired && h.used[c] == open {
				h.checkClass(deadline, c)
			}
		}
		if len(h.never) == excluded && h.meter.Steps() < deadline {
			return possible
		}
	}
}

func (h *history) checkClass(deadline int64, c int) {
	makes := func(t int, m *move) bool { return h.makes(deadline, t, m) != impossible }
	if !h.anyMember(c, h.seenMaking) && !h.anyMember(c, makes) {
		h.exclude(c)
	} else if h.anyMember(c, h.seenMaking) {
		h.used[c] = possible
	}
}

func (h *history) anyMember(c int, test func(t int, m *move) bool) bool {
	for _, t := range h.classes[c].members {
		h.meter.Spend(len(h.moves))
		if slices.ContainsFunc(h.moves, func(m *move) bool { return test(t, m) }) {
			return true
		}
	}
	return false
}

func (h *history) exclude(c int) {
	h.used[c], h.never = impossible, append(h.never, h.equation().never(c))
}
