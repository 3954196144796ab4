package portfolio

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/question"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

const exploredForTargets = 300

// targetSamples returns questions about targets on random nets, bounded and not.
func targetSamples(rounds uint64) (list []question.Question) {
	for seed := range random.Rounds(rounds) {
		rng := rand.New(rand.NewPCG(seed, 14))
		net := random.Net(rng, random.NetOptions{Shape: random.Shapes()[seed%6]})
		atom := func() *ltl.Formula { return ltl.Of(random.Atom(rng, net)) }
		markings, _ := reference.Markings(net, 20)
		for _, targets := range []*question.Targets{
			question.EachFireable(len(net.Transitions)), question.TheMarking(markings[rng.IntN(2)*rng.IntN(len(markings))]),
			question.NewTargets(rewrite.Simplify(ltl.New(ltl.Implies, atom(), atom())), atom()),
		} {
			for _, goal := range []question.Features{question.Reachable, question.AlwaysReachable} {
				list = append(list, question.Question{Goal: goal, Net: question.NewNet(net), Targets: targets})
			}
		}
	}
	return list
}

func holdsIn(net *petri.Net, f *ltl.Formula) func(petri.Marking) bool {
	return func(m petri.Marking) bool {
		return f.HoldsOn(1, 0, func(atom *ltl.Atom, _ int) bool { return reference.AtomHolds(net, atom, m) })
	}
}

// contradiction returns what the reference checker has against an answer, and whether it saw the whole graph.
func contradiction(q question.Question, a question.Answer) (complete bool, err error) {
	net := q.Net.Net
	var steps []int
	if a.Verdict == question.False && a.Run == nil {
		// A theorem names no marking, so the targets must be lost together somewhere.
		space, _ := reference.Explore(net, nil, exploredForTargets)
		lost := ltl.Join(ltl.Or, pick(q.Targets.Conditions, a.Missed)...)
		if a.Reason.Text == "" || space.Complete() && space.AlwaysReachable(holdsIn(net, lost)) {
			return false, errors.New("there is no run, and no reason that is true")
		}
		return space.Complete(), nil
	}
	if a.Verdict == question.False {
		steps = a.Run.Prefix
		if len(a.Missed) == 0 || !slices.IsSorted(a.Missed) || q.Goal == question.Reachable && len(steps) > 0 {
			return false, errors.New("the evidence is malformed")
		}
	}
	space, err := reference.Explore(net, steps, exploredForTargets)
	if err != nil {
		return false, err
	}
	for i, f := range q.Targets.Conditions {
		holds := holdsIn(net, f)
		switch {
		case slices.Contains(a.Missed, i) && space.Reachable(holds):
			return false, fmt.Errorf("target %d can be reached", i)
		case a.Verdict != question.True:
		case q.Goal == question.Reachable && space.Complete() && !space.Reachable(holds),
			q.Goal == question.AlwaysReachable && !space.AlwaysReachable(holds):
			return false, fmt.Errorf("target %d is missed", i)
		}
	}
	return space.Complete(), nil
}

// solveTargets returns the result, and whether the net has few markings.
func solveTargets(t *testing.T, i int, q question.Question, use Techniques, work budget.Work) (Result, bool) {
	t.Helper()
	b := budget.New(t.Context(), 0)
	capped, release := b.Capped(work)
	defer release()
	got, err := Solve(capped, q, config(use, 1))
	if errors.Is(err, budget.ErrCapped) || errors.Is(err, errDeclined) {
		err = nil
	}
	complete, wrong := contradiction(q, got.Answer)
	if err != nil || wrong != nil || got.Used&^use != 0 || b.Used() != 0 {
		t.Fatalf("question %d with %v: got %+v, %v, %v, and %d bytes stay reserved", i, use.Names(), got, err, wrong, b.Used())
	}
	return got, complete
}

func TestTargetsAreDecidedOnEveryFiniteGraph(t *testing.T) {
	for i, q := range targetSamples(36) {
		for _, use := range []Techniques{0, All} {
			if got, complete := solveTargets(t, i, q, use, 30*budget.Millisecond); complete && got.Verdict == question.Unknown {
				t.Errorf("question %d with %v has no answer", i, use.Names())
			}
		}
	}
}

func TestEachTechniqueForTargetsAgreesWithReference(t *testing.T) {
	list := targetSamples(36)
	rows := slices.Clone(table)
	for i, row := range rows {
		// The complete search only holds the check open, or it would answer first.
		if row.Technique == 0 && row.search != nil && row.takes.Cover(targeting) {
			rows[i].search = func(b *budget.Budget, p problem) (Result, error) {
				if p.Goal == question.Reachable && !p.allowed.Has(Tally) && p.allowed.Has(Strand|Bottom) && p.config.Paper.StopAtViolation {
					return searchGraph(b, p)
				}
				return Result{}, b.Spend(2 * budget.Millisecond)
			}
		}
	}
	withTable(t, rows)
	for _, use := range []Techniques{Tally, Tally | Equation, DeadEnd, Strand, Bottom, Diagrams} {
		verdicts := map[question.Verdict]int{}
		for i, q := range list {
			if got, _ := solveTargets(t, i, q, use, 10*budget.Millisecond); got.Used&use == use {
				verdicts[got.Verdict]++
			}
		}
		proves := use == Tally || use == Bottom
		if t.Logf("%v: %v", use.Names(), verdicts); verdicts[question.False] < 5 || proves && verdicts[question.True] < 5 {
			t.Errorf("%v gave only the verdicts %v", use.Names(), verdicts)
		}
	}
}
