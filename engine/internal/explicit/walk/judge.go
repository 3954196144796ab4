// A judge reads the markings of a walk, and tells whether they make a counterexample. The automaton's judge
// also steers, as it knows after each firing how far acceptance is. The formula's judge cannot steer, but needs
// no translation, which may take exponential time: it evaluates the formula on the lassos and prefixes that the walk finds.

package walk

import (
	"math"
	"math/rand/v2"

	"enpac/engine/internal/explicit/tokengame"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/circuit"
	"enpac/engine/internal/logic/ltl"
)

type judge interface {
	// restart begins a walk of at most so many steps. The game is back at the marking where all walks start.
	restart(length int, rng *rand.Rand)
	// rate looks at the marking after a trial firing. It reports false if no counterexample goes on from there.
	rate(withTokens bool) (r rating, viable bool)
	// keep adds the marking that was rated last to the walk.
	keep()
	// distance is that of the walk from acceptance, in edges. At 0 the walk looks for a cycle.
	distance() int
	// prefix judges the walk so far, whatever follows it. Unless last is set, it may put that off.
	prefix(last bool) outcome
	// violatesLoop judges the run in which the walk's last markings, so many, repeat for ever.
	violatesLoop(markings int) bool
	// accepting returns an automaton and a state of it, such that a cycle through that state is likely to be a violation.
	// It is called at distance 0.
	accepting() (*propositions, int)
}

type outcome uint8

const (
	undecided outcome = iota
	violated
	satisfied
)

// automatonJudge follows an automaton for the runs that violate the formula.
type automatonJudge struct {
	propositions
	tracker *buchi.Tracker
	// now has the states after the walk, and edges their distance. next has those after the marking that was rated last.
	now, next        buchi.States
	edges, nextEdges int
	// values has the propositions of each marking of the walk, and nextValues those of the one rated last.
	values     []uint64
	nextValues uint64
}

func (j *automatonJudge) restart(int, *rand.Rand) {
	j.values = append(j.values[:0], j.evaluate())
	j.now = j.tracker.Start(j.now, j.values[0])
	if len(j.now) > 0 {
		_, j.edges = j.tracker.Nearest(j.now)
	}
}

func (j *automatonJudge) rate(withTokens bool) (r rating, viable bool) {
	j.nextValues = j.evaluate()
	j.next = j.tracker.Step(j.next, j.now, j.nextValues)
	if len(j.next) == 0 {
		return r, false
	}
	var nearest int
	nearest, j.nextEdges = j.tracker.Nearest(j.next)
	if withTokens && j.nextEdges > 0 {
		r.tokens = j.toProgress(nearest)
	}
	r.edges = j.nextEdges
	return r, true
}

func (j *automatonJudge) keep() {
	j.now, j.next, j.edges, j.values = j.next, j.now, j.nextEdges, append(j.values, j.nextValues)
}

func (j *automatonJudge) distance() int { return j.edges }

func (j *automatonJudge) prefix(bool) outcome {
	switch {
	case len(j.now) == 0:
		return satisfied
	case j.tracker.Universal(j.now):
		return violated
	}
	return undecided
}

func (j *automatonJudge) violatesLoop(markings int) bool {
	return j.tracker.AcceptsCycle(j.now, j.values[len(j.values)-markings:])
}

func (j *automatonJudge) accepting() (*propositions, int) {
	state, _ := j.tracker.Nearest(j.now)
	return &j.propositions, state
}

// formulaJudge records the values of the formula's atoms.
type formulaJudge struct {
	game   *tokengame.Game
	word   *ltl.Word
	values []bool
	// closesOnly is set if the walk wants a cycle or a dead marking, and no verdict on a prefix.
	closesOnly bool
	// These count markings: those before a walk's first step, those after which it looks for a cycle,
	// and those at which its prefix is judged next.
	start, explored, nextLook int
}

func (j *formulaJudge) restart(length int, rng *rand.Rand) {
	const firstLook = 16
	j.word.Truncate(j.start)
	// Nothing tells when the walk has gone far enough, so that is left to chance.
	j.explored, j.nextLook = j.start+rng.IntN(2)*rng.IntN(length), j.start+firstLook
	if j.closesOnly {
		j.explored, j.nextLook = j.start, math.MaxInt
	}
}

func (j *formulaJudge) rate(bool) (rating, bool) { return rating{}, true }

func (j *formulaJudge) keep() {
	for i := range j.values {
		j.values[i] = j.game.Holds(i)
	}
	j.game.Meter.Spend(len(j.values))
	j.word.Append(j.values)
}

func (j *formulaJudge) distance() int { return min(max(j.explored-j.word.Len(), 0), 1) }

// prefix looks each time the walk has doubled, since a look reads all of it.
func (j *formulaJudge) prefix(last bool) outcome {
	if j.closesOnly || !last && j.word.Len() < j.nextLook {
		return undecided
	}
	j.nextLook = 2*j.word.Len() - j.start
	switch surely, possibly := j.word.HoldsOnPrefix(); {
	case surely:
		return satisfied
	case possibly:
		return undecided
	}
	return violated
}

func (j *formulaJudge) violatesLoop(markings int) bool {
	return j.closesOnly || !j.word.HoldsOnLasso(j.word.Len()-markings)
}

// accepting knows of no constraint, and leaves the cycle to the replay.
func (j *formulaJudge) accepting() (*propositions, int) {
	everything := &buchi.Automaton{States: []buchi.State{{Edges: []buchi.Edge{{}}}}}
	return &propositions{Game: j.game, automaton: everything, circuit: circuit.New(nil)}, 0
}
