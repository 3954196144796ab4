package portfolio

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/encoding"
	"enpac/engine/internal/logic/fairness"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/paper"
	"enpac/engine/internal/question"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

// sample is a random question with the reference checker's verdict.
type sample struct {
	seed    uint64
	net     *petri.Net
	formula *ltl.Formula
	groups  []fairness.Group
	want    question.Verdict
}

func samples(rounds uint64) (list []sample) {
	for seed := range random.Rounds(rounds) {
		rng := rand.New(rand.NewPCG(seed, 5))
		net := random.Net(rng, random.NetOptions{})
		f := random.Formula(rng, net, random.FormulaOptions{NoNext: seed%2 == 0, Places: int(seed % 3)})
		if holds, finished := reference.Holds(net, f, 600); finished {
			list = append(list, sample{seed, net, f, nil, verdict(holds)})
		}
	}
	return list
}

func symmetricSamples(rounds uint64) (list []sample) {
	for seed := range random.Rounds(rounds) {
		net, f := random.Symmetric(rand.New(rand.NewPCG(seed, 6)), random.FormulaOptions{Depth: 2})
		f = ltl.New(ltl.Next, f)
		if holds, finished := reference.Holds(net, f, 100); finished {
			list = append(list, sample{seed, net, f, nil, verdict(holds)})
		}
	}
	return list
}

func verdict(holds bool) question.Verdict {
	if holds {
		return question.True
	}
	return question.False
}

func (s sample) question() question.Question {
	return question.Question{Goal: question.Holds, Net: question.NewNet(s.net), Formula: s.formula, Fairness: fairness.New(s.groups, len(s.net.Transitions))}
}

func config(use Techniques, threads int) Config {
	return Config{Paper: paper.Options{DYN: true, DRW: true, HBA: true, Encoding: encoding.Auto}, Use: use, Threads: threads}
}

func (s sample) solve(t *testing.T, use Techniques, threads int) Result {
	t.Helper()
	return s.solveWith(t, config(use, threads))
}

func (s sample) solveWith(t *testing.T, c Config) Result {
	t.Helper()
	b := budget.New(t.Context(), 0)
	// Nets this small would otherwise never see a second thread.
	b.CountTurn(budget.SoloWork)
	got, err := Solve(b, s.question(), c)
	if err == nil && got.Verdict == question.False {
		err = errors.Join(reference.Violates(s.net, s.formula, *got.Run), reference.Fair(s.net, s.groups, *got.Run))
	}
	if err != nil || got.Verdict != s.want || got.Used&^c.Use != 0 || b.Used() != 0 {
		t.Fatalf("seed %d with %+v and %v: got %+v, %v, and %d bytes stay reserved; want %v", s.seed, c.Paper, c.Use.Names(), got, err, b.Used(), s.want)
	}
	return got
}

// withTable changes the table for one test.
func withTable(t *testing.T, rows []technique) {
	whole := table
	t.Cleanup(func() { table = whole })
	table = rows
}

func TestEachTechniqueTakesPartAndAgreesWithReference(t *testing.T) {
	eachTakesPart(t, plainLTL, append(samples(200), symmetricSamples(24)...))
}

// eachTakesPart tries each technique that takes such questions, with only the complete search beside it.
func eachTakesPart(t *testing.T, features question.Features, list []sample) {
	// On nets this small the complete search would answer first, so it gives the others a head start.
	rows := slices.Clone(table)
	rows[0].search = func(b *budget.Budget, p problem) (Result, error) {
		if p.used == 0 && b.Spend(2*budget.Millisecond) != nil {
			return Result{}, b.Err()
		}
		return searchAll(b, p)
	}
	withTable(t, rows)
	for _, row := range table {
		if row.Technique == 0 || !row.takes.Cover(features) || row.Technique.Has(Relax|Recurrence) && features == plainLTL ||
			row.Technique.Has(Growing|Share) { // these nets are bounded, and each has one formula; see pumps_test.go and share_test.go
			continue
		}
		use, threads, tookPart := row.Technique, 1, 0
		if use == Parallel {
			use, threads = Parallel|Sweep, 2
		}
		for _, s := range list {
			if s.solve(t, use, threads).Used.Has(row.Technique) {
				tookPart++
			}
		}
		if t.Logf("%s: %d", row.Key, tookPart); tookPart < 2 {
			t.Errorf("%s took part in %d answers of %d", row.Key, tookPart, len(list))
		}
	}
}

func TestAllTechniquesAgreeWithReferenceOnSeveralThreads(t *testing.T) {
	for _, s := range samples(200) {
		s.solve(t, All, 2+int(s.seed%3))
		s.solve(t, All&^Walk, 2)
	}
}

func TestNoTechniqueGetsAQuestionThatItDoesNotTake(t *testing.T) {
	const newGoal = question.Features(1 << 31)
	s := samples(5)[0]
	q := question.Question{Goal: newGoal, Net: question.NewNet(s.net)}
	for _, use := range []Techniques{0, All} {
		if got, err := Solve(budget.Unlimited(), q, config(use, 1)); !errors.Is(err, errDeclined) || got.Verdict != question.Unknown {
			t.Errorf("got %+v, %v", got, err)
		}
	}
	withTable(t, append(slices.Clone(table), technique{takes: newGoal | question.PlaceTransition, task: task{weight: 1},
		search: func(*budget.Budget, problem) (Result, error) { return proved(0), nil }}))
	if got, err := Solve(budget.Unlimited(), q, config(All, 1)); err != nil || got.Verdict != question.True {
		t.Errorf("with a row for the goal: got %+v, %v", got, err)
	}
}
