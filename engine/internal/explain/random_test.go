package explain

import (
	"math/rand/v2"
	"slices"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/fairness"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/paper"
	"enpac/engine/internal/portfolio"
	"enpac/engine/internal/question"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

const mostMarkings = 150

// sample is a random question.
type sample struct {
	*explainer
	rng *rand.Rand
	net *petri.Net
	// independent means that each proposition is about a place of its own.
	independent bool
}

// eachSample calls test on the questions that have the wanted verdict. A third assume fairness, and many have firings.
func eachSample(t *testing.T, seeds uint64, wanted bool, test func(*testing.T, sample)) {
	for seed := range random.Rounds(seeds) {
		rng := rand.New(rand.NewPCG(seed, 13))
		net := random.Net(rng, random.NetOptions{Size: 4, Bounded: true, Shape: []random.Shape{random.Safe, random.Conservative, random.Extended, random.Units}[seed%4]})
		f := random.Formula(rng, net, random.FormulaOptions{Firings: rng.IntN(2) == 0})
		var groups []fairness.Group
		if seed%3 == 0 {
			f, groups = random.Liveness(rng, net, rng.IntN(2) == 0), random.Fairness(rng, net)
		}
		independent := rng.IntN(2) == 0
		if independent {
			f = f.MapAtoms(func(*ltl.Atom) *ltl.Formula {
				return ltl.Of(&ltl.Atom{Kind: ltl.AtMost, Terms: []ltl.Term{{Place: rng.IntN(min(len(net.Places), 3)), Coefficient: -1}}, Bound: -1})
			})
		}
		holds, finished := reference.Holds(net, f, mostMarkings, groups...)
		if !finished || holds != wanted {
			continue
		}
		q := question.Question{Goal: question.Holds, Net: question.NewNet(net), Formula: f, Fairness: fairness.New(groups, len(net.Transitions))}
		config := portfolio.Config{Paper: paper.Options{DYN: true, DRW: true, HBA: true}, Threads: 1}
		e := &explainer{Subject: Subject{Question: q, Written: f, Names: syntax.NewNames(net), Config: config, Work: budget.Second}, budget: budget.Unlimited()}
		e.unfolded()
		test(t, sample{e, rng, net, independent})
		if t.Failed() || e.failure != nil {
			t.Fatalf("seed %d, %s: %v\n%v", seed, syntax.Print(f, net), e.failure, e.Notes)
		}
	}
}

// refutes reports whether the reference checker finds a fair run that violates f, and proves whether it finds that there is none.
func (s sample) refutes(f *ltl.Formula, groups []fairness.Group) bool {
	holds, finished := reference.Holds(s.net, f, mostMarkings, groups...)
	return finished && !holds
}

func (s sample) proves(f *ltl.Formula, groups []fairness.Group) bool {
	holds, _ := reference.Holds(s.net, f, mostMarkings, groups...)
	return holds
}

// often fails the test unless each kind of case has come up.
func often(t *testing.T, counts map[string]int, kinds ...string) {
	for _, kind := range kinds {
		if counts[kind] < 3 {
			t.Errorf("too few cases of %q: %v", kind, counts)
		}
	}
}

func TestVacuityAgreesWithTheReference(t *testing.T) {
	counts := map[string]int{}
	eachSample(t, 500, true, func(t *testing.T, s sample) {
		trials, _ := s.trials()
		groups := s.Fairness.Groups()
		for _, trial := range trials {
			with := func(g *ltl.Formula) *ltl.Formula { return replaced(s.Written, trial.path, g) }
			matters := s.refutes(with(ltl.Constant(true)), groups) || s.refutes(with(ltl.Constant(false)), groups)
			idle := trial.answer.Verdict == question.True
			if matters != (trial.answer.Verdict == question.False) || !matters && !idle && !trial.unsettled {
				t.Errorf("occurrence %v: matters %v, but %+v", trial.path, matters, trial)
			}
			if idle && s.refutes(with(random.Formula(s.rng, s.net, random.FormulaOptions{Depth: 1})), groups) {
				t.Errorf("occurrence %v makes a difference", trial.path)
			}
			counts[map[bool]string{true: "mixed "}[trial.mixed]+map[bool]string{true: "idle", false: "needed"}[idle]]++
		}
	})
	often(t, counts, "idle", "needed", "mixed idle", "mixed needed")
}

func TestAWitnessIsFairAndNeedsTheLastProposition(t *testing.T) {
	counts := map[string]int{}
	eachSample(t, 900, true, func(t *testing.T, s sample) {
		s.vacuity()
		if s.Run == nil || isProposition(s.Written.Subformulas()[max(len(s.Written.Subformulas())-2, 0)]) && s.Written.Op == ltl.Globally {
			return
		}
		counts["witness"]++
		run := s.inIndices(*s.Run)
		trials, _ := s.trials()
		trials = slices.DeleteFunc(trials, func(t trial) bool { return t.answer.Verdict != question.False })
		if err := reference.Violates(s.net, trials[len(trials)-1].variant, run); err != nil {
			t.Error(err)
		}
		if err := reference.Fair(s.net, s.Fairness.Groups(), run); err != nil {
			t.Error(err)
		}
	})
	often(t, counts, "witness")
}

func TestNoFalseFormulaGetsAReason(t *testing.T) {
	eachSample(t, 600, false, func(t *testing.T, s sample) {
		if s.certificate() {
			t.Error("it has a proof")
		}
	})
}

func TestTheFairnessThatIsNamedIsEnoughAndNeeded(t *testing.T) {
	counts := map[string]int{}
	eachSample(t, 1500, true, func(t *testing.T, s sample) {
		if s.Fairness == nil || !s.refutes(s.Written, nil) {
			return
		}
		counts["needs fairness"]++
		groups, minimal := s.fewest(s.sufficient(s.under(nil)))
		if !minimal || !s.proves(s.Written, groups) {
			t.Errorf("%v are not enough, or not all tried", groups)
		}
		for i := range groups {
			if !s.refutes(s.Written, slices.Concat(groups[:i], groups[i+1:])) {
				t.Errorf("%v is not needed", groups[i])
			}
		}
	})
	often(t, counts, "needs fairness")
}

func TestTheLostStepAgreesWithTheReference(t *testing.T) {
	counts := map[string]int{}
	eachSample(t, 800, false, func(t *testing.T, s sample) {
		answer := s.decide(s.Written, s.Fairness)
		explanation, err := False(s.budget, s.Subject, *inIDs(s.net, *answer.Run))
		if err != nil {
			t.Fatal(err)
		}
		run := s.inIndices(*explanation.Run)
		l, _ := lose(s.budget, s.net, s.Written, run)
		counts[map[bool]string{true: "safety", false: "liveness"}[l.settled]]++
		bad := func(steps int) bool {
			prefix := slices.Concat(run.Prefix, slices.Repeat(run.Cycle, steps))[:steps]
			return reference.Violates(s.net, s.Written, petri.Run{Prefix: prefix, End: petri.EndOpen}) == nil
		}
		endsDead := run.End == petri.EndDeadlock && l.step == len(run.Prefix)
		// The reference also knows which propositions exclude each other, and may then see a violation earlier.
		if l.settled && (!bad(l.step) && !endsDead || s.independent && l.step > 0 && bad(l.step-1)) {
			t.Errorf("step %d is not the first to settle it on %v", l.step, run)
		}
		if !l.settled && s.independent && (len(run.Prefix) > 0 || run.End != petri.EndDeadlock) && bad(len(run.Prefix)+len(run.Cycle)) {
			t.Errorf("%v settles it", run)
		}
		s.checkFindings(t, l, run)
	})
	often(t, counts, "safety", "liveness")
}

// checkFindings tests that each finding is true of the run, and that the formula fails on all runs of which they are.
func (s sample) checkFindings(t *testing.T, l *loss, run petri.Run) {
	var all []*ltl.Formula
	for _, f := range l.findings {
		claim := f.formula
		if !f.value {
			claim = ltl.New(ltl.Not, claim)
		}
		switch f.to {
		case forEver:
			claim = ltl.New(ltl.Globally, claim)
		case recurring:
			claim = ltl.New(ltl.And, claim, ltl.New(ltl.Globally, ltl.New(ltl.Finally, claim)))
		default:
			for once, i := claim, f.from; i < f.to; i++ {
				claim = ltl.New(ltl.And, once, ltl.New(ltl.Next, claim))
			}
		}
		for range f.from {
			claim = ltl.New(ltl.Next, claim)
		}
		if all = append(all, claim); f.from+max(f.to-f.from, 0) > 6 {
			return
		}
		if err := reference.Violates(s.net, ltl.New(ltl.Not, claim), run); err != nil {
			t.Errorf("%s is not true of %v: %v", syntax.Print(claim, s.net), run, err)
		}
	}
	if len(l.failing) > 0 && s.refutes(ltl.New(ltl.Implies, ltl.Join(ltl.And, all...), ltl.New(ltl.Not, s.Written)), nil) {
		t.Errorf("%s does not make it fail", syntax.Print(ltl.Join(ltl.And, all...), s.net))
	}
}
