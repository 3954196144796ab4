package portfolio

import (
	"errors"
	"math/rand/v2"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/fairness"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/question"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
)

// batch returns random questions on one net, some with firings and some with fairness of their own.
func batch(seed uint64) (list []sample) {
	rng := rand.New(rand.NewPCG(seed, 23))
	net := random.Net(rng, random.NetOptions{})
	for i := range 8 {
		s := sample{seed: seed, net: net, formula: random.Formula(rng, net, random.FormulaOptions{NoNext: i%2 == 0, Places: i % 3})}
		if i%4 == 3 {
			s.formula, s.groups = random.Liveness(rng, net, i == 7), random.Fairness(rng, net)
		}
		if holds, finished := reference.Holds(net, s.formula, 300, s.groups...); finished {
			s.want = verdict(holds)
			list = append(list, s)
		}
	}
	return list
}

// examine checks a batch as an examination, against the reference checker, and returns the techniques of each answer.
func examine(t *testing.T, list []sample, c Config) (used []Techniques) {
	t.Helper()
	var commons budget.Commons
	defer commons.Drop()
	var net *question.Net
	var formulas []*ltl.Formula
	for _, s := range list {
		net, formulas = question.Loaded(s.net), append(formulas, s.formula)
	}
	for i, s := range list {
		b := budget.New(t.Context(), 0)
		// Nets this small would otherwise never see a second thread.
		b.CountTurn(budget.SoloWork)
		leave := commons.Admit(b)
		exam := Examination{Formulas: formulas, Open: len(list) - i, Work: budget.Uncapped}
		got, err := exam.Solve(b, c, func(b *budget.Budget, c Config) (Result, error) {
			groups := fairness.New(s.groups, len(s.net.Transitions))
			return Solve(b, question.Question{Goal: question.Holds, Net: net, Formula: s.formula, Fairness: groups}, c)
		})
		leave()
		if err == nil && got.Verdict == question.False {
			err = errors.Join(reference.Violates(s.net, s.formula, *got.Run), reference.Fair(s.net, s.groups, *got.Run))
		}
		if err != nil || got.Verdict != s.want || got.Used&^c.Use != 0 || b.Used() != 0 {
			t.Fatalf("seed %d, formula %d, with %v: got %+v, %v, and %d bytes stay reserved; want %v", s.seed, i, c.Use.Names(), got, err, b.Used(), s.want)
		}
		used = append(used, got.Used)
	}
	return used
}

func TestExaminationsAgreeWithReferenceAndShare(t *testing.T) {
	byRun, onCommonNet := 0, 0
	for seed := range random.Rounds(60) {
		for _, used := range examine(t, batch(seed), config(All, 1+int(seed%3))) {
			switch {
			case used == Share:
				byRun++
			case used.Has(Share) && used.Has(Reduce):
				onCommonNet++
			}
		}
	}
	if byRun < 20 || onCommonNet < 5 {
		t.Errorf("%d formulas were refuted by the run of another, and %d decided on the common net", byRun, onCommonNet)
	}
}

func TestTheCommonDiagramAloneAgreesWithReference(t *testing.T) {
	// Without any search of its own, a check can only be answered by what is shared.
	var options []technique
	for _, row := range table {
		if row.Technique.Has(Share | Diagrams | Compact | Terminal | Reduce | Agglomerate) {
			row.search, row.replace = nil, nil
			options = append(options, row)
		}
	}
	withTable(t, options)
	decided := 0
	for seed := range random.Rounds(60) {
		for _, used := range examine(t, batch(seed), config(Share|Diagrams|Compact|Terminal|Techniques(seed%2)*(Reduce|Agglomerate), 1)) {
			if used.Has(Share) && used.Has(Diagrams) {
				decided++
			}
		}
	}
	if decided < 40 {
		t.Errorf("%d formulas were decided on the common diagram", decided)
	}
}
