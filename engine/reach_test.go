package engine

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"enpac/engine/internal/coloured/colouredtest"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/internal/witness"
	"enpac/engine/petri"
)

func randomCondition(rng *rand.Rand, net *petri.Net) *ltl.Formula {
	atom := func() *ltl.Formula { return ltl.Of(random.Atom(rng, net)) }
	op := []ltl.Op{ltl.And, ltl.Or, ltl.Implies, ltl.Equiv}[rng.IntN(4)]
	return ltl.New(ltl.And, ltl.New(op, atom(), atom()), ltl.New(ltl.Not, atom()))
}

func satisfies(net *petri.Net, condition *ltl.Formula, m petri.Marking) bool {
	return condition.HoldsOn(1, 0, func(a *ltl.Atom, _ int) bool { return reference.AtomHolds(net, a, m) })
}

// distance returns the fewest steps to the condition, or -1, by the reference's firing rule. An unbounded net may leave it unknown.
func distance(net *petri.Net, condition *ltl.Formula) (steps int, known bool) {
	markings, finished := reference.Markings(net, 400)
	depths := map[string]int{fmt.Sprint(markings[0]): 0}
	for _, m := range markings {
		depth := depths[fmt.Sprint(m)]
		if satisfies(net, condition, m) {
			return depth, true
		}
		for t := range net.Transitions {
			next, enabled := reference.Fire(net, m, t)
			if _, seen := depths[fmt.Sprint(next)]; enabled && !seen {
				depths[fmt.Sprint(next)] = depth + 1
			}
		}
	}
	return -1, finished
}

// expectReach compares Check and Find with the distance, and replays their witnesses.
func expectReach(t *testing.T, label string, f *Formula, net *petri.Net, o Options, want int) {
	t.Helper()
	for _, find := range []bool{false, true} {
		got, err := map[bool]func(context.Context, *Model, *Formula, Options) (Result, error){false: Check, true: Find}[find](t.Context(), f.model, f, o)
		if err != nil || got.Verdict != map[bool]Verdict{true: True, false: False}[want >= 0] || got.Counterexample != nil || (got.Witness != nil) != (want >= 0) {
			t.Fatalf("%s: got %+v, %v, want the distance %d", label, got, err, want)
		}
		if want < 0 {
			return
		}
		m, condition := net.InitialMarking(), f.on(net)
		for _, step := range witness.Indices(net, got.Witness.Prefix) {
			next, enabled := reference.Fire(net, m, step)
			if !enabled || satisfies(net, condition, m) {
				t.Fatalf("%s: %v is no run, or goes on past the condition", label, got.Witness)
			}
			m = next
		}
		dead := reference.AtomHolds(net, &ltl.Atom{Kind: ltl.Deadlock}, m)
		if !satisfies(net, condition, m) || dead != (got.Witness.End == petri.EndDeadlock) ||
			find && !got.Shortest || got.Shortest && len(got.Witness.Prefix) != want {
			t.Fatalf("%s: got %v, shortest %t, want the distance %d", label, got.Witness, got.Shortest, want)
		}
	}
}

func TestReachabilityAgreesWithReference(t *testing.T) {
	far := 0
	for seed := range random.Rounds(250) {
		rng := rand.New(rand.NewPCG(seed, 14))
		net := random.Net(rng, random.NetOptions{})
		condition := randomCondition(rng, net)
		want, known := distance(net, condition)
		m, err := FromNet(net)
		if !known || err != nil || want == 0 && seed%4 != 0 {
			continue
		}
		names := []string{"best", "ori", "enpac", "best-walk"}
		if _, bounded := reference.Count(net, 400); !bounded {
			names = names[:1]
		}
		for _, name := range names {
			expectReach(t, fmt.Sprint("seed ", seed, " ", name), &Formula{model: m, form: syntax.Reachable, tree: condition}, net, preset(t, name), want)
		}
		if want > 1 {
			far++
		}
	}
	if far < 8 {
		t.Errorf("only %d conditions were more than a step away", far)
	}
}

func TestColouredReachabilityAgreesWithReference(t *testing.T) {
	reached := 0
	for seed := range random.Rounds(400) {
		rng := rand.New(rand.NewPCG(seed, 14))
		m := &Model{coloured: colouredtest.RandomNet(rng)}
		net := colouredtest.MustUnfold(m.coloured)
		f := &Formula{model: m, form: syntax.Reachable, tree: randomCondition(rng, m.Nodes()), onColours: true}
		if _, bounded := reference.Count(net, 100); !bounded {
			continue
		}
		if want, _ := distance(net, f.on(net)); want > 0 || seed%8 == 0 {
			for _, name := range colourPresets {
				expectReach(t, fmt.Sprint("seed ", seed, " ", name), f, net, preset(t, name), want)
			}
			reached += min(max(want, 0), 1)
		}
	}
	if reached < 5 {
		t.Errorf("only %d conditions took a step", reached)
	}
}

func TestFindListsPastWhatShorteningSees(t *testing.T) {
	// The short way lies behind 2^16 markings, and a depth-first search takes the long one.
	net := repeat("pl a# (1)\ntr flip# a# -> b#", "\n", 16) + "\npl s0 (1)\n" + repeat("tr slow# s# -> s@", "\n", 30) +
		"\ntr arrive s30 -> goal\ntr jump s0 " + repeat("b#", " ", 16) + " -> goal"
	m, f := inline(t, net, "goal")
	got, err := Find(t.Context(), m, f, preset(t, "enpac"))
	if err != nil || !got.Shortest || len(got.Witness.Prefix) != 17 {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestAWitnessThatCannotBeProvenShortestIsKept(t *testing.T) {
	m, f := inline(t, repeat("pl a# (1)\ntr flip# a# -> b#", "\n", 40), repeat("b#", " & ", 40))
	o := preset(t, "best")
	o.Memory = 8 << 20
	got, err := Find(t.Context(), m, f, o)
	if err != nil || got.Verdict != True || got.Shortest || got.Limit != "" || len(got.Witness.Prefix) != 40 {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestFindNeedsNoUnfoldingNoCycleAndNoFairness(t *testing.T) {
	seats := loadSeats(t, 5000)
	got, err := Find(t.Context(), seats, parsed(t, seats, "seated = 3", nil), preset(t, "best"))
	if err != nil || got.Verdict != True || len(got.Witness.Prefix) < 3 || got.Shortest {
		t.Errorf("on a net too large to unfold: got %+v, %v", got, err)
	}
	m, f := inline(t, "tr t -> p", "p = 3")
	o := preset(t, "ori")
	o.Fairness = "strong t"
	got, err = Find(t.Context(), m, f, o)
	if err != nil || got.Verdict != True || !slices.Equal(got.Witness.Prefix, []string{"t", "t", "t"}) || got.Fairness != nil {
		t.Errorf("on a counter: got %+v, %v", got, err)
	}
	for _, text := range []string{"F p", "fires(t)", "AG EF p"} {
		if _, err := Find(t.Context(), m, parsed(t, m, text, nil), o); err == nil {
			t.Errorf("%s is taken for a condition", text)
		}
	}
}

func TestAConditionStaysAGoalOnAnotherInstance(t *testing.T) {
	const net = "param N = %d\nfor i in 0..N-1\npl idle[i] (1)\ntr ask[i] idle[i] -> wait[i]\nend"
	_, condition := inline(t, fmt.Sprintf(net, 2), "wait = N")
	larger, sum := inline(t, fmt.Sprintf(net, 5), "bound(wait + N)")
	goal, err := condition.Reachable()
	if err == nil {
		goal, err = larger.Adopt(t.Context(), goal)
	}
	if err != nil {
		t.Fatal(err)
	}
	if got, err := Check(t.Context(), larger, goal, preset(t, "best")); err != nil || got.Verdict != True || len(got.Witness.Prefix) != 5 {
		t.Errorf("%s: got %+v, %v", goal, got, err)
	}
	if got, err := Check(t.Context(), larger, sum, preset(t, "best")); err != nil || got.Value != "10" {
		t.Errorf("%s: got %+v, %v", sum, got, err)
	}
}
