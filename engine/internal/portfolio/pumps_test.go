package portfolio

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/fairness"
	"enpac/engine/internal/question"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

// leaky returns a random net in which some transitions put one more token somewhere, so that it is often unbounded.
func leaky(rng *rand.Rand) *petri.Net {
	shapes := []random.Shape{random.General, random.Conservative, random.Pipeline, random.Extended}
	net := random.Net(rng, random.NetOptions{Shape: shapes[rng.IntN(len(shapes))], Size: 5})
	for range rng.IntN(3) {
		t, p := &net.Transitions[rng.IntN(len(net.Transitions))], rng.IntN(len(net.Places))
		at, found := slices.BinarySearchFunc(t.Out, p, func(a petri.Arc, p int) int { return a.Place - p })
		if !found {
			t.Out = slices.Insert(slices.Clone(t.Out), at, petri.Arc{Place: p, Weight: 1})
		}
	}
	return net
}

// solveBriefly gives no verdict if that takes more than so much work.
func solveBriefly(t *testing.T, q question.Question, use Techniques, work budget.Work) Result {
	t.Helper()
	whole := budget.New(t.Context(), 0)
	b, release := whole.Capped(work)
	defer release()
	got, err := Solve(b, q, config(use, 1))
	if err != nil && !errors.Is(err, budget.ErrCapped) && !budget.IsLimit(err) {
		t.Fatal(err)
	}
	return got
}

func TestBoundednessAgreesWithKarpAndMiller(t *testing.T) {
	seen := map[question.Verdict]int{}
	for seed := range random.Rounds(300) {
		net := leaky(rand.New(rand.NewPCG(seed, 11)))
		want := question.Unknown
		if _, finished := reference.Markings(net, 300); finished {
			want = question.True
		} else if tree, _ := reference.Coverability(net, 300); net.Monotone() &&
			slices.ContainsFunc(tree, func(m petri.Marking) bool { return slices.Contains(m, reference.Omega) }) {
			want = question.False
		}
		for _, goal := range []question.Features{question.Bounded, question.Count} {
			work := 10 * budget.Millisecond
			if want != question.Unknown {
				work = budget.Second
			}
			got := solveBriefly(t, question.Question{Goal: goal, Net: question.NewNet(net)}, All*Techniques(seed%2), work)
			if got.Verdict == question.Counted {
				got.Verdict = question.True
			}
			if want != question.Unknown && got.Verdict != want {
				t.Fatalf("seed %d: got %+v, want %v", seed, got, want)
			}
			if got.Verdict == question.False {
				if _, err := reference.Pumps(net, *got.Run); err != nil {
					t.Fatalf("seed %d: %v", seed, err)
				}
			}
			seen[got.Verdict]++
		}
	}
	if seen[question.True] < 100 || seen[question.False] < 100 {
		t.Errorf("too few of each verdict: %v", seen)
	}
}

func TestGrowingCounterexamplesAreFairAndViolateTheFormula(t *testing.T) {
	for _, use := range []Techniques{Growing, Growing | Reduce | Agglomerate, All} {
		growing := 0
		for seed := range random.Rounds(120) {
			rng := rand.New(rand.NewPCG(seed, 12))
			net := leaky(rng)
			f := random.Formula(rng, net, random.FormulaOptions{NoNext: seed%2 == 0, Firings: seed%4 == 1})
			if seed%4 > 1 {
				f = random.Liveness(rng, net, seed%4 == 2)
			}
			var groups []fairness.Group
			if seed%3 == 0 {
				groups = random.Fairness(rng, net)
			}
			if _, bounded := reference.Markings(net, 100); bounded {
				continue
			}
			q := sample{net: net, formula: f, groups: groups}.question()
			got := solveBriefly(t, q, use, 8*budget.Millisecond)
			if got.Verdict != question.False {
				continue
			}
			if err := errors.Join(reference.Violates(net, f, *got.Run), reference.Fair(net, groups, *got.Run)); err != nil {
				t.Fatalf("seed %d with %v: %v", seed, use.Names(), err)
			}
			if got.Run.End == petri.EndGrowing && got.Used.Has(Growing) {
				growing++
			}
		}
		if t.Logf("%v: %d", use.Names(), growing); growing == 0 {
			t.Errorf("%v: only %d growing runs", use.Names(), growing)
		}
	}
}
