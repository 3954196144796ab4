package reduce

import (
	"errors"
	"math/rand/v2"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

// rebound returns the formula with other bounds on its sums.
func rebound(rng *rand.Rand, f *ltl.Formula) *ltl.Formula {
	return f.MapAtoms(func(atom *ltl.Atom) *ltl.Formula {
		if atom.Kind == ltl.AtMost {
			atom = withBound(atom, atom.Bound+rng.Int64N(3)-1)
		}
		return ltl.Of(atom)
	})
}

func TestACommonReductionKeepsEachVerdict(t *testing.T) {
	b, applied, declined := budget.Unlimited(), map[Rule]int{}, 0
	for seed := range random.Rounds(500) {
		rng := rand.New(rand.NewPCG(seed, 31))
		net := sparse(rng)
		if seed%2 == 0 {
			net = random.Net(rng, random.NetOptions{})
		}
		[]func(*rand.Rand, *petri.Net){mutate, split, mutate}[seed%3](rng, net)
		net.Units, net.UnitSafe = nil, false
		formulas := []*ltl.Formula{pattern(rng, net), pattern(rng, net), pattern(rng, net)}
		common, err := ForAll(b, net, formulas[:2], Options{Steps: true, Stutter: true})
		if err != nil {
			t.Fatal(err)
		}
		for rule := range common.Applied {
			applied[rule]++
		}
		// The third formula is a stranger, which may be declined. The fourth has known atoms, but counts steps.
		for i, f := range append(formulas, ltl.New(ltl.Next, formulas[0]), rebound(rng, formulas[1])) {
			result := common.For(f)
			if result == nil {
				declined++
				if i < 2 {
					t.Fatalf("seed %d: formula %d was declined", seed, i)
				}
				continue
			}
			want, finished := reference.Holds(net, f, 200)
			if !finished {
				break
			}
			if got, finished := reference.Holds(result.Net, result.Formula, 400); finished && got != want {
				t.Fatalf("seed %d: formula %d is %v after %v, want %v", seed, i, got, result.Applied, want)
			}
			if run, found := counterexample(rng, result.Net, result.Formula); found {
				lifted, err := result.Lift(b, run)
				if err == nil {
					err = reference.ViolatesInNet(net, f, lifted)
				}
				if err != nil && !errors.Is(err, ErrGrows) {
					t.Fatalf("seed %d: formula %d after %v: %v", seed, i, result.Applied, err)
				}
			}
		}
	}
	for _, rule := range []Rule{DeadTransition, ConstantPlace, DuplicatePlace, FusedPlace, PostAgglomeration, Slice} {
		if applied[rule] == 0 || declined == 0 {
			t.Errorf("%s was applied %d times, and %d formulas were declined", rule, applied[rule], declined)
		}
	}
}
