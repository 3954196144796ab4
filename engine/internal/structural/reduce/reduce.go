// Package reduce shrinks a net for one formula by structural reductions, and lifts runs of the small net back.
//
// The rules go back to Berthelot ("Checking properties of nets using transformations", 1985), and follow
// Thierry-Mieg ("Structural reductions revisited", 2020) in part. Some keep every step, and hold for every formula.
// Others drop or join invisible steps, and need a stutter-invariant one. Each says why it is sound.
// They apply in rounds, and each round keeps what lift.go or fuse.go needs to undo it on a run.
package reduce

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/fairness"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// Options choose the rules.
type Options struct {
	// Steps allows the rules that keep every step of every run, and so hold for every formula.
	Steps bool
	// Stutter allows the rules that drop or join steps which the formula cannot see.
	// They apply only to a stutter-invariant formula without the atom deadlock.
	Stutter bool
	// Approximate lets Stutter go further, at the price of Result.Approximate. It then forgets where runs
	// stop or idle also if the formula is no safety property. And it applies to a formula that is not
	// stutter-invariant, if a violation stays one when unseen steps are dropped (Paviot-Adet and others).
	Approximate bool
	// Fairness has the assumptions, if any. With them, or with firings in the formula, only those rules
	// of Steps apply that keep each transition apart, and enabled wherever it was.
	Fairness *fairness.Assumptions
	// Keeps, if set, is what the rules keep in place of the value of an LTL formula.
	Keeps Property

	keepsTransitions bool
	// listsAtoms is set by ForAll.
	listsAtoms bool
}

// Rule names a reduction.
type Rule string

// The rules of Options.Steps.
const (
	DeadTransition      Rule = "dead transition"
	DuplicateTransition Rule = "duplicate transition"
	ConstantPlace       Rule = "constant place"
	SinkPlace           Rule = "sink place"
	DuplicatePlace      Rule = "duplicate place"
	RedundantPlace      Rule = "redundant place"
	FusedPlace          Rule = "fused place"
	// IdleTransition applies only under Options.Keeps.
	IdleTransition Rule = "idle transition"
)

// The rules of Options.Stutter. The last two forget where runs stop or idle.
const (
	PostAgglomeration Rule = "post-agglomeration"
	PreAgglomeration  Rule = "pre-agglomeration"
	Cone              Rule = "cone of influence"
	FreeAgglomeration Rule = "free agglomeration"
	Slice             Rule = "slice"
)

// Result is a net and a formula with the verdict of the given ones.
type Result struct {
	// Net is the given net itself if no rule applied. It may have no place and no transition.
	Net     *petri.Net
	Formula *ltl.Formula
	// Fairness has the given groups without their dead transitions. It is nil if none is left.
	Fairness *fairness.Assumptions
	// Applied counts the nodes that each rule removed. It is empty if no rule applied.
	Applied map[Rule]int
	// Approximate is set if Net may violate the formula where the given net does not.
	// TRUE carries over; FALSE does only if Lift succeeds.
	Approximate bool
	// Blame has, when the rules keep Liveness, a transition of the given net for each of Net: where that is dead, so is this.
	Blame []int

	// Bytes is the memory of Net, and of all that Lift needs.
	Bytes int

	rounds []lifter
}

// Stuttered reports whether a rule of Options.Stutter applied.
func (r *Result) Stuttered() bool { return stuttered(r.Applied) }

func stuttered(applied map[Rule]int) bool {
	return applied[PostAgglomeration]+applied[PreAgglomeration]+applied[Cone] > 0 || forgetsEnds(applied)
}

func forgetsEnds(applied map[Rule]int) bool { return applied[FreeAgglomeration]+applied[Slice] > 0 }

// Reduce applies the rules until none is left, or for a number of steps in proportion to the net.
// A formula without X counts as stutter-invariant whatever the caller says.
// It fails only when b ends or the memory limit is reached.
func Reduce(b *budget.Budget, net *petri.Net, f *ltl.Formula, stutterInvariant bool, o Options) (*Result, error) {
	result := &Result{Net: net, Formula: f, Fairness: o.Fairness, Applied: map[Rule]int{}}
	o.keepsTransitions = o.Fairness != nil || slices.ContainsFunc(f.Subformulas(), (*ltl.Formula).IsFired)
	o.Stutter = o.Stutter && !o.keepsTransitions
	if !o.Steps && !o.Stutter {
		return result, nil
	}
	err := result.shrink(b, stutterInvariant, o)
	for i := 0; i < maxFusions && o.Steps && !o.keepsTransitions && o.Keeps.byObservation() && err == nil; i++ {
		before := result.Net
		err = result.fuse(b)
		if err != nil || result.Net == before {
			break
		}
		err = result.shrink(b, stutterInvariant, o)
	}
	if err != nil {
		return nil, err
	}
	return result, nil
}

// maxFusions is how often the fusion of places and the other rules take turns.
const maxFusions = 3

// lifter maps a counterexample back through one round.
type lifter interface {
	lift(*budget.Budget, petri.Run) (petri.Run, error)
	// withFormula returns a copy for one of the formulas of ForAll.
	withFormula(move func(list *ltl.Formula) *ltl.Formula) lifter
}

// Lift maps a counterexample of the reduced net and formula to one of the given net and formula.
// If the result is Stuttered, an open run's markings must show the violation: the given net may go on in ways that the reduced one lacks.
func (r *Result) Lift(b *budget.Budget, run petri.Run) (petri.Run, error) {
	for _, l := range slices.Backward(r.rounds) {
		var err error
		if run, err = l.lift(b, run); err != nil {
			return petri.Run{}, err
		}
	}
	return run, nil
}

// shrink is a round of all the rules but fusion.
func (r *Result) shrink(b *budget.Budget, stutterInvariant bool, o Options) error {
	work := &reducer{round: round{b.Meter(stepCost)}, options: o, applied: map[Rule]int{}}
	defer work.Close()
	work.Hold(r.Bytes)
	if o.Stutter && o.Approximate && !stutterInvariant && r.Formula.HasNext() {
		work.shortens = buchi.SurvivesStuttering(b, r.Formula)
	}
	work.stutterInvariant = stutterInvariant || work.shortens
	work.load(r.Net, r.Formula)
	work.run()
	if work.Err() != nil || len(work.applied) == 0 {
		return work.failure()
	}
	h := work.history(r.Net, r.Formula)
	if work.Err() == nil {
		r.Net, r.Formula, r.rounds = h.reduced, h.reducedFormula, append(r.rounds, h)
		r.Bytes += bytesOf(h.reduced) + budget.Bytes(h.expansions) + budget.Bytes(h.origins)
		if o.Keeps == Liveness {
			r.Blame = work.blame(h.origins)
		}
		r.Fairness = h.restrict(r.Fairness)
		r.Approximate = r.Approximate || h.idles || h.shortened
		for rule, count := range work.applied {
			r.Applied[rule] += count
		}
	}
	return work.failure()
}

// run goes on to a stage only when those before it, which are cheaper or keep more, find nothing.
func (r *reducer) run() {
	type pass struct {
		allowed *bool
		apply   func()
	}
	steps, merges := &r.options.Steps, r.options.Steps && !r.options.keepsTransitions
	keeps := r.options.Keeps
	dead, idle := *steps && keeps != Liveness, *steps && keeps != ""
	stages := [][]pass{
		{
			{&dead, r.dropDeadTransitions},
			{&idle, r.dropIdleTransitions},
			{steps, r.dropConstantAndSinkPlaces},
			{steps, r.dropDuplicatePlaces},
			{&merges, r.dropDuplicateTransitions},
			{&r.stutter, r.keepCone},
			{&r.stutter, func() { r.agglomerate(false, 0) }},
		},
		{{steps, r.dropRedundantPlaces}},
		{
			{&r.mayForgetEnds, r.keepSlice},
			{&r.mayForgetEnds, func() { r.agglomerate(true, 0) }},
		},
		{{&r.stutter, func() { r.agglomerate(r.mayForgetEnds, maxExtraTransitions) }}},
	}
	for stage := 0; stage < len(stages); {
		before := r.removals
		for _, p := range stages[stage] {
			r.refresh()
			if !r.Spend(0) {
				return
			}
			if *p.allowed {
				p.apply()
			}
		}
		stage++
		if r.removals > before {
			stage = 0
		}
	}
}
