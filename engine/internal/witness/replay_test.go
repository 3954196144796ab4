package witness

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

// walk fires at random until the net is dead, a marking recurs late enough, or the steps are used up.
func walk(rng *rand.Rand, net *petri.Net, steps int) petri.Run {
	var fired []int
	seen := []petri.Marking{net.InitialMarking()}
	for range steps {
		m := seen[len(seen)-1]
		order := rng.Perm(len(net.Transitions))
		i := slices.IndexFunc(order, func(t int) bool { return reference.Enabled(net, m, t) })
		if i < 0 {
			return petri.Run{Prefix: fired, End: petri.EndDeadlock}
		}
		next, _ := reference.Fire(net, m, order[i])
		fired = append(fired, order[i])
		if at := slices.IndexFunc(seen, func(old petri.Marking) bool { return slices.Equal(old, next) }); at >= 0 && 2*len(fired) > steps {
			return petri.Run{Prefix: fired[:at], Cycle: fired[at:], End: petri.EndCycle}
		}
		seen = append(seen, next)
	}
	return petri.Run{Prefix: fired, End: petri.EndOpen}
}

func TestConfirmAgreesWithTheReference(t *testing.T) {
	violations, tautologies := map[petri.End]int{}, 0
	for seed := range random.Rounds(800) {
		rng := rand.New(rand.NewPCG(seed, 0))
		net := random.Net(rng, random.NetOptions{Size: 4, Bounded: true})
		f := random.Formula(rng, net, random.FormulaOptions{})
		run := walk(rng, net, rng.IntN(1<<(seed%9)))
		replayed := Violates(budget.Unlimited(), net, f, run)
		run, got := Confirm(budget.Unlimited(), net, f, run)
		want := reference.Violates(net, f, run)
		switch {
		case got == nil && want == nil:
			violations[run.End]++
			if replayed != nil {
				tautologies++
			}
		case errors.Is(got, ErrSatisfied) && want != nil:
		case errors.Is(got, ErrUndecided) && run.End == petri.EndOpen:
		default:
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
	if min(violations[petri.EndCycle], violations[petri.EndDeadlock], violations[petri.EndOpen]) < 30 || tautologies < 3 {
		t.Errorf("too few violations of some kind: %v, and %d by a tautology", violations, tautologies)
	}
}

// drain moves tokens from p to q one at a time.
func drain(tokens int64) (net *petri.Net, pMarked *ltl.Formula) {
	return &petri.Net{
		Places:      []petri.Place{{ID: "p", Initial: tokens}, {ID: "q"}},
		Transitions: []petri.Transition{{ID: "t", In: []petri.Arc{{Place: 0, Weight: 1}}, Out: []petri.Arc{{Place: 1, Weight: 1}}}},
	}, ltl.Of(&ltl.Atom{Terms: []ltl.Term{{Place: 0, Coefficient: -1}}, Bound: -1})
}

func TestViolatesSaysWhatIsWrongWithARun(t *testing.T) {
	net, marked := drain(2)
	for cause, run := range map[string]petri.Run{
		`step 3: transition "t" is not enabled`: {Prefix: []int{0, 0, 0}, End: petri.EndDeadlock},
		"no transition number 7":                {Prefix: []int{7}, End: petri.EndOpen},
		"not dead":                              {Prefix: []int{0}, End: petri.EndDeadlock},
		"does not return":                       {Cycle: []int{0}, End: petri.EndCycle},
		"a cycle of 0 steps":                    {End: petri.EndCycle},
		"cannot end":                            {},
		"does not settle":                       {Prefix: []int{0}, End: petri.EndOpen},
	} {
		if err := Violates(budget.Unlimited(), net, ltl.New(ltl.Globally, marked), run); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}

func BenchmarkViolatesOnThreeMillionSteps(b *testing.B) {
	const steps = 3_000_000
	net, marked := drain(steps)
	run := petri.Run{Prefix: make([]int, steps), End: petri.EndDeadlock}
	b.ReportAllocs()
	for b.Loop() {
		if err := Violates(budget.Unlimited(), net, ltl.New(ltl.Globally, ltl.New(ltl.Finally, marked)), run); err != nil {
			b.Fatal(err)
		}
	}
}
