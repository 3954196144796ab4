package prove

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/budget/budgettest"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

// Each step runs alone, since a walk would hide a proof that is wrong.
func TestEachTestOfUnitsAgreesWithTheReachableMarkings(t *testing.T) {
	steps := map[string]func(*budget.Budget, *petri.Net, []Safety){
		"covers": proveByCovers, "invariants": proveByInvariants, "induction": proveByInduction, "walks": breakByWalks(0),
	}
	decided := map[string]int{}
	cases := random.Rounds(400)
	for seed := range cases {
		rng := rand.New(rand.NewPCG(seed, 9))
		shape := pickShape(rng)
		net := random.FalseUnits(rng, random.Net(rng, random.NetOptions{Shape: shape, Size: 3 + rng.IntN(8)}))
		markings, finished := reference.Markings(net, maxMarkings)
		for name, step := range steps {
			b, safety := budget.Unlimited(), make([]Safety, len(net.Units))
			if seed%4 == 0 {
				b = budgettest.CancelledAfter(int(seed / 4 % 8))
			}
			step(b, net, safety)
			for u, unit := range net.Units {
				broken := slices.ContainsFunc(markings, func(m petri.Marking) bool { return Overfull(unit, m) })
				if safety[u] == Proven && broken || safety[u] == Broken && !broken && finished {
					t.Fatalf("seed %d: %s is wrong about unit %d of %+v", seed, name, u, net)
				}
				if safety[u] != Unproven {
					decided[name]++
				}
			}
		}
	}
	for name := range steps {
		if decided[name] < int(cases)/4 {
			t.Errorf("%s decided only %d units", name, decided[name])
		}
	}
}

func pickShape(rng *rand.Rand) random.Shape {
	shapes := []random.Shape{random.Units, random.Units, random.Safe, random.General, random.Extended, random.Pipeline}
	return shapes[rng.IntN(len(shapes))]
}

func TestWhichUnitsEachStepProves(t *testing.T) {
	for name, c := range map[string]struct {
		net   string
		units [][]int
		step  func(*budget.Budget, *petri.Net, []Safety)
	}{
		"a fork and a join": {"pl main (1)\npl a\npl b\ntr fork main -> a b\ntr join a b -> main", [][]int{{0}, {1}, {2}}, proveByCovers},
		"a lock":            {"pl a\npl b\npl lock (1)\ntr t lock -> a\ntr u a -> b\ntr v b -> lock", [][]int{{0, 1}}, proveByInvariants},
		// Each unit is safe only because the other is.
		"mutual": {"pl a (1)\npl b\npl c (1)\npl d\ntr t a -> b\ntr u c -> d\ntr v a?1 b?1 -> c\ntr w c?1 d?1 -> a", [][]int{{0, 1}, {2, 3}}, proveByInduction},
	} {
		net, _ := parse(t, c.net, "true")
		for _, places := range c.units {
			net.Units = append(net.Units, petri.Unit{Places: places})
		}
		safety := make([]Safety, len(net.Units))
		c.step(budget.Unlimited(), net, safety)
		if slices.Contains(safety, Unproven) {
			t.Errorf("%s: %v", name, safety)
		}
	}
}

func TestManyUnitsTakeLinearWork(t *testing.T) {
	work := func(pairs int) budget.Work {
		var text strings.Builder
		for i := range pairs {
			fmt.Fprintf(&text, "pl lock%d (1)\npl idle%[1]d (1)\npl busy%[1]d\n", i)
			fmt.Fprintf(&text, "tr take%d lock%[1]d idle%[1]d -> busy%[1]d\ntr give%[1]d busy%[1]d -> lock%[1]d idle%[1]d\n", i)
		}
		net, _ := parse(t, text.String(), "true")
		for p := 0; p < len(net.Places); p += 3 {
			net.Units = append(net.Units, petri.Unit{Places: []int{p}}, petri.Unit{Places: []int{p + 1, p + 2}})
		}
		b := budget.Unlimited()
		if slices.Contains(Units(b, net), Unproven) {
			t.Errorf("not all units of %d locks are proven", pairs)
		}
		return b.Done()
	}
	if small, large := work(200), work(2000); large > 15*small {
		t.Errorf("ten times the units take %d work instead of %d", large, small)
	}
}
