package smt

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/structural/lp"
	"enpac/engine/internal/testkit/random"
)

var cases = int(random.Rounds(300))

const plenty = 1 << 60

// world has a solver over a few small variables, and each formula's set of solutions as a bit set.
type world struct {
	*Solver
	rng      *rand.Rand
	points   [][]int64
	formulas []Lit
	truth    []*big.Int
	all      *big.Int
}

func newWorld(rng *rand.Rand) *world {
	w := &world{Solver: New(budget.Unlimited().Meter(lp.StepCost)), rng: rng, points: [][]int64{{}}}
	for range 2 + rng.IntN(5) {
		lower := rng.Int64N(3) - 1
		upper := lower + []int64{0, 1, 1, 1, 3}[rng.IntN(5)]
		w.Variable(lower, upper)
		var points [][]int64
		for _, point := range w.points {
			for value := lower; value <= upper; value++ {
				points = append(points, append(point[:len(point):len(point)], value))
			}
		}
		w.points = points
	}
	w.all = w.where(func([]int64) bool { return true })
	return w
}

func (w *world) where(holds func(point []int64) bool) *big.Int {
	set := new(big.Int)
	for i, point := range w.points {
		if holds(point) {
			set.SetBit(set, i, 1)
		}
	}
	return set
}

func (w *world) addAtom() {
	var terms []lp.Term
	for _, v := range w.rng.Perm(len(w.points[0]))[:1+w.rng.IntN(len(w.points[0]))*w.rng.IntN(2)] {
		terms = append(terms, lp.Term{Var: lp.Var(v), Coefficient: []int64{1, 1, -1, 2, -2, 3, -4}[w.rng.IntN(7)]})
	}
	bound := w.rng.Int64N(6) - 2
	w.formulas = append(w.formulas, w.AtMost(terms, bound))
	w.truth = append(w.truth, w.where(func(point []int64) bool {
		var sum int64
		for _, term := range terms {
			sum += term.Coefficient * point[term.Var]
		}
		return sum <= bound
	}))
}

// pick returns some formulas, negated at random, and the solutions that they share.
func (w *world) pick(count int) (lits []Lit, shared *big.Int) {
	shared = new(big.Int).Set(w.all)
	for range count {
		if i := w.rng.IntN(len(w.formulas)); w.rng.IntN(2) == 0 {
			lits, shared = append(lits, w.formulas[i]), shared.And(shared, w.truth[i])
		} else {
			lits, shared = append(lits, w.formulas[i].Not()), shared.AndNot(shared, w.truth[i])
		}
	}
	return lits, shared
}

func TestSolverAgreesWithEnumeration(t *testing.T) {
	outcomes := map[lp.Status]int{}
	for seed := range cases {
		w := newWorld(rand.New(rand.NewPCG(uint64(seed), 1)))
		for round := range 40 {
			w.addAtom()
			children, truth := w.pick(2 + w.rng.IntN(2))
			gate := w.And(children...)
			w.formulas, w.truth = append(w.formulas, gate), append(w.truth, truth)
			if round%8 == 7 {
				w.Assert(gate.Not())
				w.all.AndNot(w.all, truth)
			}
			goals, solutions := w.pick(1 + w.rng.IntN(4))
			want := lp.Feasible
			if solutions.Sign() == 0 {
				want = lp.Infeasible
			}
			if got := w.Solve(plenty, 10_000, goals...); got != want {
				t.Fatalf("seed %d, round %d: status %d, want %d", seed, round, got, want)
			}
			outcomes[want]++
		}
	}
	if min(outcomes[lp.Feasible], outcomes[lp.Infeasible]) < cases {
		t.Errorf("outcomes: %v", outcomes)
	}
}

func TestParityNeedsNoBranching(t *testing.T) {
	s := New(budget.Unlimited().Meter(lp.StepCost))
	x, y, one := s.Variable(0, lp.NoUpper), s.Variable(0, lp.NoUpper), s.Variable(1, 1)
	odd := s.Define([]lp.Term{{Var: x, Coefficient: 2}, {Var: y, Coefficient: -4}, {Var: one, Coefficient: 1}}, 0, lp.NoUpper)
	if got := s.Solve(plenty, 0, s.Below(odd, 6), s.Below(odd, 5).Not()); got != lp.Infeasible {
		t.Errorf("status %d for an odd number that is 6", got)
	}
}

func TestBoundsAtTheEndsOfInt64(t *testing.T) {
	s := New(budget.Unlimited().Meter(lp.StepCost))
	x := s.Variable(0, lp.NoUpper)
	for _, goal := range []Lit{
		s.Below(x, math.MaxInt64).Not(),
		s.Below(x, math.MaxInt64-1).Not(),
		s.AtMost([]lp.Term{{Var: x, Coefficient: -1}}, math.MinInt64),
		s.AtMost([]lp.Term{{Var: x, Coefficient: -1}}, math.MaxInt64),
	} {
		if s.Solve(plenty, 4, goal) == lp.Infeasible {
			t.Errorf("refuted goal %d of a variable without an upper bound", goal)
		}
	}
}

func TestBranchingTakesSmallValuesFirst(t *testing.T) {
	s := New(budget.Unlimited().Meter(lp.StepCost))
	// No whole number of batches gives between 2,100 and 2,900 items, however those are shared out.
	batches, left, right := s.Variable(0, lp.NoUpper), s.Variable(0, lp.NoUpper), s.Variable(0, lp.NoUpper)
	s.Define([]lp.Term{{Var: batches, Coefficient: 1000}, {Var: left, Coefficient: -3}, {Var: right, Coefficient: -7}}, 0, 0)
	items := s.Define([]lp.Term{{Var: left, Coefficient: 3}, {Var: right, Coefficient: 7}}, 0, lp.NoUpper)
	if got := s.Solve(plenty, 1, s.Below(items, 2900), s.Below(items, 2100).Not()); got != lp.Infeasible {
		t.Errorf("status %d after one split", got)
	}
}
