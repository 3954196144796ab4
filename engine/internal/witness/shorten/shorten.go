// Package shorten makes a counterexample short enough to read.
//
// It searches near the initial marking (search.go), and cuts the run that it was given (cut.go).
// Both only guess: a guess counts when witness.Replay has replayed it.
package shorten

import (
	"slices"
	"sort"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/tokengame"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/circuit"
	"enpac/engine/internal/logic/fairness"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/witness"
	"enpac/engine/petri"
)

const (
	// replayWork bounds all replays together, in steps and nodes of the net. A few are allowed on any run.
	replayWork = 12_000_000
	// mapSteps is what a look-up in a map counts on the meter.
	mapSteps = 16
)

type shortener struct {
	*budget.Meter
	net      *petri.Net
	formula  *ltl.Formula
	fairness *fairness.Assumptions
	// automaton accepts the violations, or is nil if it takes too long to build. The game follows its propositions.
	automaton *buchi.Automaton
	circuit   *circuit.Circuit
	gates     []bool
	game      *tokengame.Game

	// pumped, if set, is a sum that the run must raise for ever. It then need not violate the formula.
	pumped []ltl.Term

	best petri.Run
	// work is what is left of replayWork.
	work int
}

func newShortener(m *budget.Meter, net *petri.Net, rules []petri.Rule, f *ltl.Formula, run petri.Run) *shortener {
	s := &shortener{Meter: m, net: net, formula: f, circuit: circuit.New(nil), best: run}
	s.work = replayWork + 3*s.cost(run)
	if length(run) > 1 {
		a, err := buchi.Translate(m.Budget().Allow(budget.Second/4), rewrite.Negate(f), buchi.Options{Compact: true})
		if err == nil {
			s.automaton, s.circuit = a, circuit.New(a.Propositions)
		}
	}
	s.gates, s.game = make([]bool, len(s.circuit.Gates)), tokengame.New(m, net, rules, s.circuit.Atoms)
	return s
}

// Run returns a fair run that violates f and is no longer than the given one, which it does not change.
// With it comes the number of steps after which every continuation violates f, or -1 if it found none.
// When b ends, it returns the best that it has.
func Run(b *budget.Budget, net *petri.Net, rules []petri.Rule, f *ltl.Formula, fair *fairness.Assumptions, run petri.Run) (short petri.Run, settled int) {
	s := newShortener(b.Meter(tokengame.StepCost), net, rules, f, run)
	defer s.Close()
	s.fairness = fair
	if s.Err() != nil {
		return run, -1
	}
	s.search(nil)
	for range 3 {
		before := length(s.best)
		s.cut()
		if length(s.best) == before {
			break
		}
	}
	s.search(s.markingsOf(s.best))
	s.try(s.best)
	return s.best, s.settled()
}

func length(run petri.Run) int { return len(run.Prefix) + len(run.Cycle) }

func (s *shortener) cost(run petri.Run) int {
	return length(run) + len(s.net.Places) + len(s.net.Transitions)
}

// replay reports whether the run is fair and violates the formula, and returns it with its true end.
func (s *shortener) replay(run petri.Run) (petri.Run, bool) {
	if s.work <= 0 {
		return run, false
	}
	s.work -= s.cost(run)
	var err error
	switch {
	case s.pumped != nil:
		run, err = witness.Pump(s.Budget(), s.net, s.pumped, run.Prefix, run.Cycle)
	case run.End == petri.EndGrowing:
		run, err = witness.Grow(s.Budget(), s.net, s.formula, run.Prefix, run.Cycle)
	default:
		run, err = witness.Replay(s.Budget(), s.net, s.formula, run)
	}
	return run, err == nil && witness.Fair(s.Budget(), s.net, s.fairness, run) == nil
}

// try keeps the run, rolled if that works, if it is shorter than the best and violates the formula.
func (s *shortener) try(run petri.Run) bool {
	for _, guess := range slices.CompactFunc([]petri.Run{rolled(run), run}, func(a, b petri.Run) bool { return length(a) == length(b) }) {
		if length(guess) >= length(s.best) {
			continue
		}
		if replayed, violates := s.replay(guess); violates && length(replayed) < length(s.best) {
			s.best = replayed
			return true
		}
	}
	return false
}

func (s *shortener) cut() {
	s.eraseLoops()
	if s.best.End == petri.EndOpen {
		if settled := s.settled(); settled >= 0 {
			s.try(petri.Run{Prefix: s.best.Prefix[:settled], End: petri.EndOpen})
		}
	}
	if s.net.Monotone() && s.best.End != petri.EndDeadlock {
		s.try(s.sliced())
	}
}

// rolled returns the same firing sequence with its shortest cycle, entered as early as can be.
// With reset arcs the markings may differ where the firings agree, so the caller has to replay it.
func rolled(run petri.Run) petri.Run {
	n := len(run.Cycle)
	if n == 0 {
		return run
	}
	for period := 1; period <= n/2; period++ {
		if n%period == 0 && slices.Equal(run.Cycle[period:], run.Cycle[:n-period]) {
			n = period
			break
		}
	}
	cycle, moved := run.Cycle[:n], 0
	for moved < len(run.Prefix) && run.Prefix[len(run.Prefix)-1-moved] == cycle[n-1-moved%n] {
		moved++
	}
	turn := n - moved%n
	return petri.Run{Prefix: run.Prefix[:len(run.Prefix)-moved], Cycle: slices.Concat(cycle[turn:], cycle[:turn]), End: run.End}
}

// settled finds the shortest prefix of the best run that violates the formula whatever follows.
func (s *shortener) settled() int {
	s.work = replayWork
	steps := slices.Concat(s.best.Prefix, s.best.Cycle)
	bad := func(n int) bool {
		_, violates := s.replay(petri.Run{Prefix: steps[:n], End: petri.EndOpen})
		return violates
	}
	if !bad(len(steps)) {
		return -1
	}
	first := sort.Search(len(steps), bad)
	if s.work <= 0 || s.Budget().Err() != nil {
		return -1
	}
	return first
}
