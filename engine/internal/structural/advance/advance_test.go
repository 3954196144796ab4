package advance

import (
	"math/rand/v2"
	"slices"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/budget/budgettest"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

const mostReferenceMarkings = 200

func sample(seed uint64) (*petri.Net, *ltl.Formula) {
	rng := rand.New(rand.NewPCG(seed, 13))
	options := random.FormulaOptions{Depth: 2 + rng.IntN(3), Atoms: 2}
	net, f := random.Symmetric(rng, options)
	if seed%3 == 0 {
		net = random.Net(rng, random.NetOptions{Size: 4})
		f = random.Formula(rng, net, options)
	}
	// Some parts are put off by a step, so that most formulas have an X that can be led to the front.
	args := slices.Clone(f.Args)
	for i := range args {
		if rng.IntN(2) == 0 {
			args[i] = ltl.New(ltl.Next, args[i])
		}
	}
	f = ltl.New(f.Op, args...)
	for range rng.IntN(3) {
		f = ltl.New(ltl.Next, f)
	}
	return net, f
}

func TestCasesHoldExactlyIfTheFormulaDoes(t *testing.T) {
	verdicts := map[bool]int{}
	for seed := range random.Rounds(900) {
		net, f := sample(seed)
		b := budget.Unlimited()
		if seed%7 == 0 {
			b = budgettest.CancelledAfter(int(seed % 12))
		}
		cases, _ := Cases(b, net.Rules(), net.InitialMarking(), rewrite.Simplify(f))
		if cases == nil {
			continue
		}
		want, finished := reference.Holds(net, f, mostReferenceMarkings)
		if !finished {
			continue
		}
		reachable, _ := reference.Markings(net, mostReferenceMarkings)
		got := true
		for _, c := range cases {
			if c.Formula.HasNext() || !slices.ContainsFunc(reachable, func(m petri.Marking) bool { return slices.Equal(m, c.Marking) }) {
				t.Fatalf("seed %d: the case %s at %v has an X, or cannot be reached", seed, syntax.Print(c.Formula, net), c.Marking)
			}
			holds, _ := reference.Holds(c.On(net), c.Formula, mostReferenceMarkings)
			got = got && holds
		}
		if got != want {
			t.Fatalf("seed %d: %s is %v, and its cases say %v", seed, syntax.Print(f, net), want, got)
		}
		if cases[0].Formula.Op != ltl.True {
			verdicts[want]++
		}
	}
	if t.Log(verdicts); verdicts[true] < 20 || verdicts[false] < 20 {
		t.Errorf("too few formulas had cases: %v", verdicts)
	}
}
