package witness

import (
	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// Word replays a run, and returns the values of f's atoms along it. Position i is the marking after i steps, and a dead
// marking comes twice. The last position is followed by position loop, which is -1 if the run is open.
func Word(m *budget.Meter, net *petri.Net, f *ltl.Formula, run petri.Run) (word *ltl.Word, loop int) {
	word = ltl.NewWord(m, f)
	r := newReplay(m, net, word.Atoms)
	r.visit = word.Append
	r.fireAll(run.Prefix)
	if r.finish(run) == petri.EndOpen {
		return word, -1
	}
	return word, len(run.Prefix) + 1
}
