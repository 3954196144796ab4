package portfolio

import (
	"slices"
	"strings"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/paper"
	"enpac/engine/internal/question"
)

// Techniques is a set of the techniques beyond the paper.
type Techniques uint64

// The techniques that have a switch.
const (
	Walk Techniques = 1 << iota
	Guide
	Terminal
	Compact
	Initial
	Equation
	Prune
	Split
	Reduce
	Agglomerate
	Approximate
	Stubborn
	Awaited
	Sweep
	Parallel
	ColourPrune
	Quotient
	Skeleton
	ColourWalk
	Unroll
	Relax
	Recurrence
	Growing
	Tally
	DeadEnd
	Strand
	Bottom
	Climb
	Theorem
	Shrink
	Home
	Diagrams
	Aim
	Parikh
	Symmetry
	Advance
	Share

	All Techniques = 1<<iota - 1
)

// Switch is how users name a technique. In capitals, Key is also its name in a result.
type Switch struct {
	Technique Techniques
	Key, Help string
}

// technique is a row of the table. Its functions say at which steps of the pipeline it works.
// One that has none is an option of other techniques, which ask problem.may for it.
type technique struct {
	// A row without a switch is always on.
	Switch
	// takes is all that it understands. It gets no question with any other feature.
	takes question.Features

	// simplify is called once, at the start, and prove again and again with more work, beside the searches.
	// Each returns a problem with the same counterexamples. What they have learnt is then called after.
	// The proofs must stop when brief ends, which is a part of b.
	simplify, prove func(b, brief *budget.Budget, p problem) problem
	after           string
	// glance may answer a question about targets before a reduction hides the user's net. Its proofs stop when brief ends.
	glance func(b, brief *budget.Budget, p problem) (Result, error)
	// replace returns a reduction that takes the problem's place, or nil. beside returns some to try as well.
	replace func(*budget.Budget, problem) (*reduction, error)
	beside  func(*budget.Budget, problem) ([]*reduction, error)
	// search answers, or gives up with no verdict. It runs as a task, and starts anew when the problem has changed.
	search func(*budget.Budget, problem) (Result, error)
	task   task
	// early starts the search also before the problem has been prepared.
	early bool
	// complete marks the search of the whole product, which is not lightly started anew.
	complete bool
	// threads, if set, says how many the search keeps busy.
	threads func(problem) int
}

const (
	plainLTL    = question.MarkingLTL | question.PlaceTransition
	colouredLTL = question.MarkingLTL | question.Coloured
	// fairLTL adds fairness, and firingLTL firings too.
	fairLTL   = plainLTL | question.Fairness
	firingLTL = fairLTL | question.Firings
	counting  = question.Count | question.PlaceTransition
	bounding  = question.Bounded | question.PlaceTransition
	// reaching and returning are the two goals about targets, and targeting is both. They say nothing of the kind of net.
	reaching  = question.Reachable | question.MarkingAtoms
	returning = question.AlwaysReachable | question.MarkingAtoms
	targeting = reaching | returning
	anyNet    = question.PlaceTransition | question.Coloured
)

// table is in the order in which each step tries the techniques. Results and preset names list them in that order too,
// and journals are keyed by those names, so a new switch goes after the others.
var table []technique

// The table's functions consult the table, which Go does not allow in an initialiser.
func init() {
	// Rows that share a switch stand together.
	diagrams := Switch{Diagrams, "diagrams", "hold all markings at once in a decision diagram"}
	table = []technique{
		{takes: paper.Takes, search: searchAll, task: task{weight: 2}, threads: sweepThreads, complete: true},
		{takes: bounding, search: decideBounded, task: task{weight: 2}},
		{takes: bounding, search: countBounded, task: task{weight: 1}, threads: allThreads},
		{takes: counting, search: refuteCount, task: task{weight: 0.08, endless: true, aside: true}},
		{takes: counting, search: count, task: task{weight: 1}, threads: countThreads},
		{takes: targeting | question.PlaceTransition, search: searchGraph, task: task{weight: 1}},
		{Switch: Switch{Walk, "walk", "hunt for a counterexample by random walks"},
			takes: firingLTL, search: walkAtRandom, task: task{weight: 2, endless: true}, early: true},
		{Switch: Switch{Guide, "guide", "hunt by restarted searches that head for the automaton's next guard"},
			takes: firingLTL, search: searchGuided, task: task{weight: 1, endless: true}},
		{Switch: Switch{Terminal, "terminal", "stop in an automaton state that accepts every continuation"},
			takes: firingLTL},
		{Switch: Switch{Compact, "compact", "shrink the automaton by simulation, with labels on its edges"},
			takes: firingLTL | colouredLTL},
		{Switch: Switch{Initial, "initial", "decide propositions from the first few markings"},
			takes: firingLTL, simplify: decideByFirstMarkings, after: "the first markings"},
		{Switch: Switch{Equation, "equation", "decide propositions by the state equation, traps and siphons"},
			takes: firingLTL, prove: decideByEquation, after: "the state equation, traps and siphons"},
		{Switch: Switch{Prune, "prune", "drop the automaton's edges and cycles that the net cannot follow"},
			takes: firingLTL, prove: pruneAutomaton},
		{Switch: Switch{Split, "split", "check top-level conjuncts and disjuncts apart"},
			takes: firingLTL, replace: splitConjuncts, beside: splitDisjuncts},
		{Switch: Switch{Reduce, "reduce", "remove dead, constant and redundant nodes"},
			takes: firingLTL, replace: reduceExactly},
		{Switch: Switch{Agglomerate, "agglomerate", "merge steps that a stutter-invariant formula cannot see"},
			takes: plainLTL, replace: agglomerateAlone},
		{Switch: Switch{Approximate, "approximate", "try a smaller net that has more runs"},
			takes: plainLTL, beside: reduceApproximately},
		{Switch: Switch{Stubborn, "stubborn", "stubborn sets for stutter-invariant formulas"},
			takes: plainLTL, search: searchStubborn, task: task{weight: 2}},
		{Switch: Switch{Awaited, "awaited", "stubborn sets for what the automaton waits for, also under X"},
			takes: plainLTL, search: searchAwaited, task: task{weight: 2}},
		{Switch: Switch{Sweep, "sweep", "search breadth first wherever the automaton cannot accept"},
			takes: firingLTL},
		{Switch: Switch{Parallel, "parallel", "use several threads"},
			takes: firingLTL | counting | bounding},
		{Switch: Switch{ColourPrune, "colourprune", "unfold only the colours that can reach each place"},
			takes: colouredLTL | question.Firings | question.Bounded | targeting},
		{Switch: Switch{Quotient, "quotient", "merge the colours that the net does not tell apart"},
			takes: colouredLTL | targeting, replace: unfoldQuotient},
		{Switch: Switch{Skeleton, "skeleton", "try to prove the formula on the net without its colours"},
			takes: colouredLTL | question.Bounded, beside: forgetColours},
		{Switch: Switch{ColourWalk, "colourwalk", "hunt by random walks on the coloured net, without unfolding"},
			takes: colouredLTL, search: walkColoured, task: task{weight: 2, endless: true}},
		{Switch: Switch{Unroll, "unroll", "prove the formula from the first few steps of the coloured net"},
			takes: colouredLTL, search: unrollColoured, task: task{weight: 1}},
		{Switch: Switch{Relax, "relax", "try to prove the formula without the fairness assumptions"},
			takes: firingLTL, replace: relaxSafety, beside: relaxLiveness},
		{Switch: Switch{Recurrence, "recurrence", "prove a formula with fairness or firings from what can fire infinitely often"},
			takes: firingLTL, search: proveByRecurrence, task: task{weight: 5, aside: true}},
		{Switch: Switch{Growing, "growing", "hunt for a counterexample whose cycle leaves more tokens each time"},
			takes: firingLTL, search: walkGrowing, task: task{weight: 0.4, endless: true}},
		{Switch: Switch{Tally, "tally", "tick off many targets by walks, and ask about the rest one by one"},
			takes: reaching | anyNet, search: tallyTargets, task: task{weight: 6}, early: true},
		{Switch: Switch{DeadEnd, "deadend", "refute liveness and AG EF p by a dead marking"},
			takes: returning | anyNet, search: findDeadEnd, task: task{weight: 2}, early: true},
		{Switch: Switch{Strand, "strand", "walk to a marking, and prove that a target is out of reach from there"},
			takes: returning | question.PlaceTransition, search: strand, task: task{weight: 3, endless: true}},
		{Switch: Switch{Bottom, "bottom", "stubborn sets that keep liveness and the bottom components"},
			takes: targeting | question.PlaceTransition, search: searchReducedGraph, task: task{weight: 2}},
		{Switch: Switch{Climb, "climb", "raise a sum by greedy walks, and look for cycles that raise it for ever"},
			takes: question.Greatest | question.PlaceTransition, search: climbOn, task: task{weight: 1.5, endless: true}},
		{takes: question.Greatest | question.Coloured, replace: unfoldSum},
		{Switch: Switch{Theorem, "theorem", "decide liveness, reversibility and soundness by the theorems on the net's class"},
			takes: returning | question.PlaceTransition, glance: applyTheorems, search: searchTheorems, task: task{weight: 1, aside: true}},
		{Switch: Switch{Shrink, "shrink", "remove nodes by the rules that keep liveness, reversibility or AG EF p"},
			takes: returning | question.PlaceTransition, replace: shrink, beside: shrinkForLiveness},
		{Switch: Switch{Home, "home", "prove liveness and AG EF p from a few markings to which all others lead"},
			takes: returning | question.PlaceTransition, search: findHomes, task: task{weight: 3, endless: true}},
		{Switch: diagrams, takes: counting, search: countOnDiagrams, task: task{weight: 6, aside: true}},
		{Switch: diagrams, takes: firingLTL | targeting | bounding | question.Greatest, search: decideOnDiagrams, task: task{weight: 2, aside: true}},
		{Switch: Switch{Aim, "aim", "hunt by walks that follow a plan to the automaton's next guards"},
			takes: firingLTL, search: walkByPlans, task: task{weight: 2, endless: true}, early: true},
		{Switch: Switch{Parikh, "parikh", "hunt by walks that follow solutions of the state equation"},
			takes: firingLTL, search: walkBySolutions, task: task{weight: 1, endless: true}},
		{Switch: Switch{Symmetry, "symmetry", "prove the formula on one marking for all that differ only by a symmetry"},
			takes: plainLTL, search: searchOrbits, task: task{weight: 1, aside: true}},
		{Switch: Switch{Advance, "advance", "prove a formula that begins with X from each marking after the first steps"},
			takes: plainLTL, beside: advanceSteps, task: task{weight: 6}},
		{Switch: Switch{Share, "share", "let the formulas of an examination share their runs and their work on the net"},
			takes: firingLTL | colouredLTL},
		{takes: colouredLTL | question.Firings | question.Count | question.Bounded | targeting, replace: unfold},
	}
}

// Switches returns the switch of each technique that has one.
func Switches() []Switch {
	var switches []Switch
	for _, t := range table {
		if t.Technique != 0 {
			switches = append(switches, t.Switch)
		}
	}
	return slices.Compact(switches)
}

// Has reports whether the set has any of those given.
func (set Techniques) Has(t Techniques) bool { return set&t != 0 }

// Names returns the set's names in a result.
func (set Techniques) Names() []string {
	var names []string
	for _, t := range table {
		if set.Has(t.Technique) {
			names = append(names, strings.ToUpper(t.Key))
		}
	}
	return slices.Compact(names)
}
