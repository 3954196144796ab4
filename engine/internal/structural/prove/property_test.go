package prove

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/budget/budgettest"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/internal/structural/smt"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

const maxMarkings = 300

type problem struct {
	rng     *rand.Rand
	net     *petri.Net
	facts   *invariant.Facts
	formula *ltl.Formula
}

// forRandomProblems runs a check that reports whether the technique applied, and needs that to happen on each shape of net.
func forRandomProblems(t *testing.T, check func(problem) (applied bool, err error)) {
	t.Helper()
	shapes := slices.DeleteFunc(random.Shapes(), func(s random.Shape) bool { return s == random.Wide })
	applied := map[random.Shape]int{}
	cases := int(random.Rounds(300))
	for seed := range cases {
		shape := shapes[seed%len(shapes)]
		p := problem{rng: rand.New(rand.NewPCG(uint64(seed), 7))}
		p.net = random.Net(p.rng, random.NetOptions{Shape: shape, Size: 3 + p.rng.IntN(8)})
		p.formula = random.Formula(p.rng, p.net, random.FormulaOptions{Depth: 2 + p.rng.IntN(3), Atoms: 1 + p.rng.IntN(4), Firings: seed%4 == 0})
		p.facts = invariant.Declared(p.net)
		if p.rng.IntN(2) == 0 {
			p.facts = analyse(t, p.net)
		}
		did, err := check(p)
		if err != nil {
			t.Fatalf("seed %d, %s on %+v: %v", seed, syntax.Print(p.formula, p.net), p.net, err)
		}
		if did {
			applied[shape]++
		}
	}
	t.Log("applied:", applied)
	for _, shape := range shapes {
		if applied[shape]*10*len(shapes) < cases {
			t.Errorf("applied to only %d %s nets", applied[shape], shape)
		}
	}
}

func analyse(t *testing.T, net *petri.Net) *invariant.Facts {
	t.Helper()
	facts, err := invariant.Analyse(budget.Unlimited(), net)
	if err != nil {
		t.Fatal(err)
	}
	return facts
}

// equivalent compares the formulas on all runs, if the net is small enough for the reference checker.
func equivalent(p problem, simplified *ltl.Formula) (applied bool, err error) {
	if simplified == p.formula {
		return false, nil
	}
	holds, finished := reference.Holds(p.net, ltl.New(ltl.Equiv, p.formula, simplified), maxMarkings)
	if finished && !holds {
		return true, fmt.Errorf("differs from %s", syntax.Print(simplified, p.net))
	}
	return finished, nil
}

func TestInitialIsEquivalent(t *testing.T) {
	forRandomProblems(t, func(p problem) (bool, error) {
		return equivalent(p, Initial(budget.Unlimited(), p.net, p.formula))
	})
}

func TestConstantsAreEquivalent(t *testing.T) {
	forRandomProblems(t, func(p problem) (bool, error) {
		return equivalent(p, Constants(budget.Unlimited(), p.net, p.facts, p.formula))
	})
}

func TestPruneKeepsAcceptedRuns(t *testing.T) {
	forRandomProblems(t, func(p problem) (bool, error) {
		automaton, err := buchi.Translate(budget.Unlimited(), rewrite.Negate(p.formula), buchi.Options{Compact: p.rng.IntN(2) == 0})
		if err != nil {
			return false, err
		}
		pruned := Prune(budget.Unlimited(), budget.Unlimited(), p.net, p.facts, automaton)
		return pruned != automaton, keepsAcceptedRuns(p, pruned)
	})
}

// A walk answers most questions about a small net, and would hide a prover that refutes too much.
func TestRefutationsAreSoundWithoutWalks(t *testing.T) {
	forRandomProblems(t, func(p problem) (bool, error) {
		automaton, err := buchi.Translate(budget.Unlimited(), rewrite.Negate(p.formula), buchi.Options{Compact: p.rng.IntN(2) == 0})
		if err != nil {
			return false, err
		}
		pruned := automaton
		inRounds(budget.Unlimited(), p.net, p.facts, func(pr *prover) bool {
			a, g := abstract(pr.meter, pr, automaton)
			a.refute(g)
			pruned = g.restrict()
			return true
		})
		return pruned != automaton, keepsAcceptedRuns(p, pruned)
	})
}

// On nets this small no question is hard, so the steps that wait for one are taken here from the start.
func TestSymmetriesAndRoughQuestionsAreSound(t *testing.T) {
	var merged, thinned int
	for seed := range random.Rounds(100) {
		p := problem{rng: rand.New(rand.NewPCG(seed, 8))}
		p.net, p.formula = random.Symmetric(p.rng, random.FormulaOptions{Atoms: 2, Firings: seed%8 == 0})
		automaton, err := buchi.Translate(budget.Unlimited(), rewrite.Negate(p.formula), buchi.Options{Compact: seed%2 == 0})
		if err != nil {
			t.Fatal(err)
		}
		pruned := automaton
		inRounds(budget.Unlimited(), p.net, analyse(t, p.net), func(pr *prover) bool {
			a, g := abstract(pr.meter, pr, automaton)
			a.findSymmetries()
			into := g.adjacency(g.where(always), head)
			for _, component := range g.acceptingComponents(g.where(func(x *arc) bool { return x.move != nil })) {
				r := newRepetition(a.historyOf(component[0].to, into), component, slices.Repeat([]bool{true}, len(a.rules)))
				if r.thin() {
					thinned++
				}
				for _, x := range component {
					x.transient = !r.mayRecur(x.move)
				}
			}
			a.refute(g)
			pruned = g.restrict()
			if pruned != automaton && !slices.Equal(a.leaders, a.allTransitions()) {
				merged++
			}
			return true
		})
		if err := keepsAcceptedRuns(p, pruned); err != nil {
			t.Fatalf("seed %d, %s on %+v: %v", seed, syntax.Print(p.formula, p.net), p.net, err)
		}
	}
	if t.Log(merged, thinned); merged < 15 || thinned < 15 {
		t.Errorf("symmetries took part in %d cases, and rough questions in %d", merged, thinned)
	}
}

func TestPairsCoverReachableMarkings(t *testing.T) {
	forRandomProblems(t, func(p problem) (bool, error) {
		r := newPairs(newModel(budget.Unlimited().Meter(1), p.net, p.facts))
		for !r.closed {
			r.advance(2000)
		}
		markings, _ := reference.Markings(p.net, 100)
		for _, m := range markings {
			for a := range m {
				for b := range m {
					if !r.with[r.rangeOf(a, m[a])].Has(r.rangeOf(b, m[b])) {
						return false, fmt.Errorf("places %d and %d of %v are kept apart", a, b, m)
					}
				}
			}
			for tr, enabled := range r.enabled {
				if !enabled && reference.Enabled(p.net, m, tr) {
					return false, fmt.Errorf("t%d is enabled in %v", tr, m)
				}
			}
		}
		last := len(r.with) - 1
		return !r.with[r.first[1]-1].Has(last), nil
	})
}

func TestProverAllowsAllThatHappens(t *testing.T) {
	forRandomProblems(t, func(p problem) (bool, error) {
		markings, _ := reference.Markings(p.net, 40)
		applied := false
		var err error
		inRounds(budget.Unlimited(), p.net, p.facts, func(pr *prover) bool {
			e := pr.equation()
			for range 6 {
				atoms := []*ltl.Atom{random.Atom(p.rng, p.net), random.Atom(p.rng, p.net), random.Atom(p.rng, p.net)}
				m, fired := markings[p.rng.IntN(len(markings))], p.rng.IntN(len(pr.rules))
				next, enabled := reference.Fire(p.net, m, fired)
				goals := literals(atoms, func(a *ltl.Atom) bool { return reference.AtomHolds(p.net, a, m) }, e, nil)
				if enabled {
					after := literals(atoms, func(a *ltl.Atom) bool { return reference.AtomHolds(p.net, a, next) }, e, pr.rules[fired].Effects)
					goals = append(append(goals, after...), e.enabled(fired, nil))
				}
				if pr.reachable(pr.deadline(), goals...) == impossible {
					err = fmt.Errorf("refuted the marking %v, or t%d in it", m, fired)
				}
				// Guessed values are often impossible, so that lemmas and clauses pile up.
				guess := literals(atoms, func(*ltl.Atom) bool { return p.rng.IntN(2) == 0 }, e, nil)
				applied = pr.reachable(pr.deadline(), guess...) == impossible || applied
			}
			return true
		})
		return applied, err
	})
}

func literals(atoms []*ltl.Atom, value func(*ltl.Atom) bool, e *equation, effects []petri.Effect) (goals []smt.Lit) {
	for _, a := range atoms {
		f := ltl.Of(a)
		if !value(a) {
			f = ltl.New(ltl.Not, f)
		}
		goals = append(goals, e.encode(f, effects))
	}
	return goals
}

func TestStoppingEarlyIsSound(t *testing.T) {
	forRandomProblems(t, func(p problem) (bool, error) {
		soon := func() *budget.Budget { return budgettest.CancelledAfter(p.rng.IntN(60)) }
		applied, err := equivalent(p, Constants(soon(), p.net, p.facts, Initial(soon(), p.net, p.formula)))
		if err != nil {
			return false, err
		}
		automaton, err := buchi.Translate(budget.Unlimited(), rewrite.Negate(p.formula), buchi.Options{})
		if err != nil {
			return false, err
		}
		return applied, keepsAcceptedRuns(p, Prune(soon(), soon(), p.net, p.facts, automaton))
	})
}
