package lp

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/budget/budgettest"
)

const plenty = 1 << 60

func newProblem() *Problem { return New(budget.Unlimited().Meter(StepCost)) }

func checkSolution(t *testing.T, p *Problem) {
	t.Helper()
	for v, x := range p.vars {
		if x.value < x.low-1e-5 || x.value > x.high+1e-5 {
			t.Fatalf("variable %d is %g, outside %g..%g", v, x.value, x.low, x.high)
		}
	}
	for i, row := range p.rows {
		var sum float64
		for _, term := range row {
			sum += float64(term.Coefficient) * p.Value(term.Var)
		}
		if math.Abs(sum) > 1e-5 {
			t.Fatalf("row %d is off by %g", i, sum)
		}
	}
}

// The problems are built around a known solution. Bounds that keep it must leave them feasible,
// and a conflict must name a bound that excludes it.
func TestWarmStartsAgreeWithAPlantedSolution(t *testing.T) {
	outcomes := map[Status]int{}
	for seed := range 150 {
		rng := rand.New(rand.NewPCG(uint64(seed), 1))
		p := newProblem()
		var planted []int64
		for range 2 + rng.IntN(40) {
			p.Add(0, NoUpper)
			planted = append(planted, rng.Int64N(3))
		}
		for range 60 {
			var terms []Term
			var sum int64
			for _, v := range rng.Perm(len(planted))[:2+rng.IntN(min(3, len(planted)-1))] {
				if c := []int64{1, -1, 1, -1, 2, -3}[rng.IntN(6)]; math.Abs(float64(planted[v])) < 30 {
					terms, sum = append(terms, Term{Var(v), c}), sum+c*planted[v]
				}
			}
			planted = append(planted, sum)
			p.SetBounds(p.Define(terms), sum-rng.Int64N(2), sum+rng.Int64N(2))

			v := Var(rng.IntN(len(planted)))
			lower, upper := p.Bounds(v)
			p.SetBounds(v, planted[v]+rng.Int64N(4), NoUpper)
			status := p.Solve(plenty)
			outcomes[status]++
			if status == Feasible {
				checkSolution(t, p)
			} else if status == Infeasible && (p.vars[v].lower == planted[v] || !slices.Contains(p.Conflict(), Bound{Var: v})) {
				t.Fatalf("seed %d: the conflict %v spares the planted solution", seed, p.Conflict())
			}
			p.SetBounds(v, lower, upper)
		}
	}
	if outcomes[Feasible] < 1000 || outcomes[Infeasible] < 1000 || outcomes[Unknown]*100 > outcomes[Infeasible] {
		t.Errorf("outcomes: %v", outcomes)
	}
}

// ring is the state equation of one token on a ring of places, which it returns.
func ring(p *Problem, size int) (places []Var) {
	for range size {
		p.Add(0, NoUpper)
	}
	for i := range size {
		places = append(places, p.Define([]Term{{Var(i), -1}, {Var((i + size - 1) % size), 1}}))
		p.SetBounds(places[i], 0, NoUpper)
	}
	p.SetBounds(places[0], -1, NoUpper)
	return places
}

func TestLongRing(t *testing.T) {
	p := newProblem()
	places := ring(p, 3000)
	p.SetBounds(places[2000], 1, NoUpper)
	if status := p.Solve(p.meter.Steps() + 1000); status != Unknown {
		t.Fatalf("status %d with little work", status)
	}
	if status := p.Solve(plenty); status != Feasible {
		t.Fatalf("status %d for one token", status)
	}
	checkSolution(t, p)
	p.SetBounds(places[700], 1, NoUpper)
	if status := p.Solve(plenty); status != Infeasible {
		t.Fatalf("status %d for two tokens", status)
	}
}

func TestRoundingProvesNothing(t *testing.T) {
	// x - y = 1 has a solution, though not among the floating-point numbers near these bounds.
	p := newProblem()
	x, y := p.Add(0, 1<<60+1), p.Add(1<<60, NoUpper)
	p.SetBounds(p.Define([]Term{{x, 1 << 20}, {y, -1 << 20}}), 1<<20, 1<<20)
	if p.Solve(plenty) == Infeasible {
		t.Error("infeasible by rounding")
	}
}

func TestOnlyTrueCertificatesRefute(t *testing.T) {
	p := newProblem()
	x, y := p.Add(0, 1), p.Add(0, 1)
	sum := p.Define([]Term{{x, 2}, {y, 2}})
	for _, c := range []struct {
		lower, factor int64
		want          bool
	}{{5, -1, true}, {4, -1, false}, {5, 1, false}, {5, 0, false}, {5, -math.MaxInt64, false}} {
		p.SetBounds(sum, c.lower, NoUpper)
		if p.refutes([]multiple{{0, c.factor}}) != c.want {
			t.Errorf("%+v", c)
		}
	}
}

func TestSolveStopsWithItsBudget(t *testing.T) {
	p := New(budgettest.CancelledAfter(0).Meter(StepCost))
	p.SetBounds(ring(p, 100)[50], 1, NoUpper)
	if status := p.Solve(plenty); status != Unknown {
		t.Errorf("status %d", status)
	}
}

func BenchmarkRing(b *testing.B) {
	for b.Loop() {
		p := newProblem()
		p.SetBounds(ring(p, 5000)[2500], 2, NoUpper)
		if p.Solve(plenty) != Infeasible {
			b.Fatal("not refuted")
		}
	}
}
