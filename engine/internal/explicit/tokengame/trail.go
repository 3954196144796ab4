package tokengame

import "enpac/engine/internal/budget"

// Trail fires transitions in a game so that any number of them can be taken back, as a depth-first search needs.
type Trail struct {
	game *Game
	// before has the places that each firing changed with their tokens, and marks says where its entries begin.
	before []holding
	marks  []mark
}

type mark struct {
	entries int
	last    int32
}

// NewTrail returns a trail that begins at the game's marking.
func NewTrail(g *Game) *Trail { return &Trail{game: g} }

// Push is the game's Fire.
func (r *Trail) Push(t int32) bool {
	if !r.game.Fire(t) {
		return false
	}
	r.marks = append(r.marks, mark{len(r.before), r.game.beforeLast})
	r.before = append(r.before, r.game.undo...)
	return true
}

// Pop takes back the last firing that was pushed.
func (r *Trail) Pop() {
	m := r.marks[len(r.marks)-1]
	for _, h := range r.before[m.entries:] {
		r.game.put(h.place, h.tokens)
	}
	r.game.last, r.before, r.marks = m.last, r.before[:m.entries], r.marks[:len(r.marks)-1]
}

// Bytes returns the memory of the trail.
func (r *Trail) Bytes() int { return budget.Bytes(r.before) + budget.Bytes(r.marks) }
