package walk

import (
	"math/rand/v2"
	"slices"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/tokengame"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

func TestDivesFindOnlyAndMostCounterexamples(t *testing.T) {
	var failing, found, cycles int
	for seed := range random.Rounds(400) {
		rng := rand.New(rand.NewPCG(seed, 8))
		net := random.Net(rng, random.NetOptions{Bounded: true})
		f := random.Liveness(rng, net, seed%2 == 0)
		if holds, finished := reference.Holds(net, f, 300); finished && !holds {
			failing++
		} else if !finished {
			continue
		}
		m := budget.Unlimited().Meter(tokengame.StepCost)
		j := Search{Net: net, Rules: net.Rules()}.newAutomatonJudge(m, violations(t, f))
		w := newWalker(j.Game, j, nil, seed)
		var run *petri.Run
		for try := 0; try < 30 && run == nil; try++ {
			run = w.walkAndClose(32)
		}
		if run == nil {
			continue
		}
		if err := reference.Violates(net, f, *run); err != nil {
			t.Fatalf("seed %d: run %v: %v", seed, run, err)
		}
		found++
		if run.End == petri.EndCycle {
			cycles++
		}
	}
	if found*100 < failing*90 || cycles < 40 {
		t.Errorf("found %d of %d counterexamples, %d of them with a cycle", found, failing, cycles)
	}
}

func TestTransientsAreWhatNoCycleCanFire(t *testing.T) {
	var s sketch
	unborn, born, idle, busy, gone := s.place(3), s.place(0), s.place(0), s.place(0), s.place(0)
	for _, move := range [][2]int{{unborn, born}, {born, idle}, {idle, busy}, {busy, idle}, {busy, gone}} {
		s.transition(arc(move[0], 1), arc(move[1], 1))
	}
	got := transients(tokengame.New(budget.Unlimited().Meter(tokengame.StepCost), &s.Net, s.Rules(), nil))
	if want := []bool{true, true, false, false, true}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// From each of the ring's 100 places the token can also step aside, into a dead marking that satisfies the formula.
func TestADiveGoesRoundARingThatWalksFallOff(t *testing.T) {
	const length = 100
	var s sketch
	aside := s.place(0)
	for p := range length {
		s.place(int64(max(1-p, 0)))
		s.transition(arc(1+p, 1), arc(1+(p+1)%length, 1))
		trap := 1 + length + p
		s.transition(arc(1+p, 1), arc(trap, 1))
		s.transition(arc(trap, 1), arc(aside, 1))
	}
	for range length {
		s.place(0)
	}
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(s.Transitions), func(i, j int) { s.Transitions[i], s.Transitions[j] = s.Transitions[j], s.Transitions[i] })
	f := s.parse(t, "F p0")
	search := Search{Net: &s.Net, Rules: s.Rules(), Confirm: func(run *petri.Run) bool { return reference.Violates(&s.Net, f, *run) == nil }}
	run, err := search.Accepted(budget.Unlimited().Allow(200*budget.Millisecond), violations(t, f))
	if run == nil || len(run.Cycle) != length {
		t.Errorf("got %v, %v", run, err)
	}
}
