// Package walk searches for counterexamples by firing transitions at random, without storing markings.
// It can never show that there is none, but it needs next to no preparation or memory, and reaches depths
// that a complete search does not. Order lends its heuristics to the depth-first search.
//
// There is one walk (walk.go). A policy chooses its steps (policy.go), and a judge tells whether they violate
// the formula, with or without an automaton (judge.go). A pilot can make it follow plans (pilot.go).
// A part of the work goes into building cycles, which under fairness serve every group (close.go).
// Walks are seeded, so a check is repeatable.
package walk

import (
	"errors"
	"math/bits"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/plan"
	"enpac/engine/internal/explicit/tokengame"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/fairness"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// Search is a net to walk on.
type Search struct {
	Net   *petri.Net
	Rules []petri.Rule
	// Fairness, unless nil, says which cycles count.
	Fairness *fairness.Assumptions
	// Confirm has the last word on a run. It must replay it, as a walk tells markings apart by their hashes.
	Confirm func(*petri.Run) bool
	// Grow, if set, is offered the cycles that add tokens. It returns their growing run, and whether that is a counterexample.
	Grow func(prefix, cycle []int) (run petri.Run, violates bool)
}

// Accepted walks from the initial marking again and again, until it has a run that the automaton accepts or b ends.
func (s Search) Accepted(b *budget.Budget, a *buchi.Automaton) (*petri.Run, error) {
	return s.find(b, nil, func(m *budget.Meter) (*tokengame.Game, judge) {
		j := s.newAutomatonJudge(m, a)
		return j.Game, j
	})
}

// Aimed is Accepted with walks that follow plans. If solve is not nil, its answers go before the relaxed plans.
func (s Search) Aimed(b *budget.Budget, a *buchi.Automaton, solve Solver) (*petri.Run, error) {
	return s.find(b, nil, func(m *budget.Meter) (*tokengame.Game, judge) {
		j := s.newAutomatonJudge(m, a)
		p := &pilot{automatonJudge: j, planner: plan.New(j.Game, j.circuit)}
		if solve != nil {
			p.solutions = &solutions{solve: solve}
		}
		return j.Game, p
	})
}

func (s Search) newAutomatonJudge(m *budget.Meter, a *buchi.Automaton) *automatonJudge {
	return &automatonJudge{propositions: newPropositions(m, s.Net, s.Rules, a), tracker: buchi.NewTracker(m, a)}
}

// Violating walks on from the end of a prefix again and again, until it has a run that violates f or b ends.
// If that run is open, its markings alone show the violation.
func (s Search) Violating(b *budget.Budget, f *ltl.Formula, prefix []int) (*petri.Run, error) {
	return s.find(b, prefix, func(m *budget.Meter) (*tokengame.Game, judge) {
		j := s.newFormulaJudge(m, f, prefix)
		return j.game, j
	})
}

// Close continues an open run, briefly, to a cycle or a dead marking. If it finds neither it returns the run as it is.
func (s Search) Close(b *budget.Budget, open *petri.Run) *petri.Run {
	const briefly = 30 * budget.Millisecond
	// The allowance leaves room for firing the prefix, and Confirm works on a budget of its own.
	allowed := briefly + budget.Work(len(open.Prefix)+len(s.Net.Places)+len(s.Rules))*budget.Microsecond/2
	closed, _ := s.find(b.Allow(allowed), open.Prefix, func(m *budget.Meter) (*tokengame.Game, judge) {
		j := s.newFormulaJudge(m, ltl.Constant(false), open.Prefix)
		j.closesOnly = true
		return j.game, j
	})
	if closed == nil {
		return open
	}
	return closed
}

// newFormulaJudge returns a judge that has read the prefix.
func (s Search) newFormulaJudge(m *budget.Meter, f *ltl.Formula, prefix []int) *formulaJudge {
	word := ltl.NewWord(m, f)
	j := &formulaJudge{game: tokengame.New(m, s.Net, s.Rules, word.Atoms), word: word, values: make([]bool, len(word.Atoms))}
	for i := 0; i <= len(prefix) && m.Err() == nil; i++ {
		j.keep()
		if i < len(prefix) {
			j.game.Fire(int32(prefix[i]))
		}
	}
	j.start = word.Len()
	return j
}

// The lengths of walks go from shortest to longest, by factors of 4.
const shortest, longest = 16, 1 << 24

// find walks from the marking at which start leaves its game. If memory runs out, it begins again with shorter walks.
func (s Search) find(b *budget.Budget, prefix []int, start func(*budget.Meter) (*tokengame.Game, judge)) (*petri.Run, error) {
	for most := longest; ; {
		m := b.Meter(tokengame.StepCost)
		game, j := start(m)
		w := newWalker(game, j, prefix, uint64(longest-most))
		w.growth = s.newGrowth(w)
		if s.Fairness != nil {
			w.service = newService(game, s.Fairness)
		}
		if p, piloted := j.(*pilot); piloted {
			w.pilot, p.trace = p, &w.trace
		}
		w.most = most
		run := w.repeat(s.Confirm)
		m.Close()
		most = w.held / 4
		if run != nil {
			return run, nil
		}
		if !errors.Is(m.Err(), budget.ErrMemory) || most < shortest {
			return nil, m.Err()
		}
	}
}

// repeat gives walks of each length about the same time. A longer one joins when it is at most twice as long as all before it together.
// The same goes for building a cycle with each effort.
func (w *walker) repeat(confirm func(*petri.Run) bool) *petri.Run {
	const mostEffort = 1 << 16
	var spent [2][bits.UintSize]int64
	var total [2]int64
	for fired := 0; w.meter.Err() == nil; fired += 1 + len(w.trace) {
		kind, attempt, limit := 0, w.walk, min(w.most, 64+2*fired)
		if w.closesNext(total[1], total[0]) {
			kind, attempt, limit = 1, w.walkAndClose, min(limit/16, mostEffort)
		}
		class := 0
		for c := 1; shortest<<(2*c) <= limit; c++ {
			if spent[kind][c] < spent[kind][class] {
				class = c
			}
		}
		before := w.meter.Steps()
		if run := attempt(shortest << (2 * class)); run != nil && w.meter.Err() == nil && confirm(run) {
			return run
		}
		spent[kind][class] += w.meter.Steps() - before
		total[kind] += w.meter.Steps() - before
	}
	return nil
}
