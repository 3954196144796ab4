package reduce

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/budget/budgettest"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/read/tina"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/internal/witness"
	"enpac/engine/petri"
)

// parse reads a net in Tina's syntax, with ";" between lines, and a formula.
func parse(t *testing.T, netText, formulaText string) (*petri.Net, *ltl.Formula) {
	t.Helper()
	document, err := tina.Read(budget.Unlimited(), []byte(strings.ReplaceAll(netText, ";", "\n")))
	if err != nil {
		t.Fatal(err)
	}
	f, err := syntax.Parse(formulaText, document.Net, nil)
	if err != nil {
		t.Fatal(err)
	}
	return document.Net, f
}

func mustReduce(t testing.TB, net *petri.Net, f *ltl.Formula, o Options) *Result {
	t.Helper()
	result, err := Reduce(budget.Unlimited(), net, f, false, o)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestRulesApplyExactlyWhereTheyMay(t *testing.T) {
	const twoProcesses = "pl a (1); pl c (1); pl m (1); tr t a m -> b; tr u b -> a m; tr v c m -> d; tr w d -> c m"
	for _, test := range []struct {
		why, net, formula string
		rule              Rule
		applies           bool
	}{
		{"an unmarked siphon", "pl a (1); tr t a -> b; tr u c -> d b; tr v d -> c", "X b", DeadTransition, true},
		{"an inhibitor arc that a later step lifts", "pl a (1); pl s (1); tr t a ->; tr u s a?-1 -> b", "X X b", DeadTransition, false},
		{"a stricter guard", "pl a (1); pl s (1); tr t a -> b; tr u a s -> b s; tr v s ->", "X b", DuplicateTransition, true},
		{"a multiple is another step", "pl p (2); tr t p -> q; tr u p*2 -> q*2", "F (q = 1)", DuplicateTransition, false},
		{"a place that is only tested", "pl a (1); pl s (1); tr t a s -> b s", "X (b + s = 2)", ConstantPlace, true},
		{"a log", "pl a (1); tr t a -> b log*2; tr u b -> log", "X b", SinkPlace, true},
		{"twice the tokens and one", "pl a (1); pl twin (3); tr t a twin*2 -> b; tr u b -> a twin*2", "X (twin = 1)", DuplicatePlace, true},
		{"a branch beside a longer one", "pl a (1); tr t a -> p q; tr u q -> r; tr v p r -> a", "X X r", RedundantPlace, true},
		{"a lock", "pl a (2); pl m (1); tr t a m -> b; tr u b -> a m", "X X (a > b)", RedundantPlace, false},
		{"two values with one future", "pl a (2); tr t a -> p; tr u a -> q; tr v p -> b; tr w q -> b", "X X b", FusedPlace, true},
		{"processes that are counted together", twoProcesses, "X X fireable(t, v)", FusedPlace, true},
		{"the formula tells them apart", twoProcesses, "X X (b > d)", FusedPlace, false},
		{"one token in each is not two in one", "pl a (2); tr t a -> p; tr u a -> q; tr v p*2 -> b; tr w q*2 -> b", "X X X b", FusedPlace, false},
		{"an unseen second step", "pl a (1); tr t a -> p; tr u p -> q; tr v q -> a", "G F a", PostAgglomeration, true},
		{"X counts steps", "pl a (1); tr t a -> p; tr u p -> q; tr v q -> a", "G (a -> X X !a)", PostAgglomeration, false},
		{"deadlock sees every step", "pl a (1); tr t a -> p; tr u p -> q; tr v q ->", "a U deadlock", PostAgglomeration, false},
		{"a move within a sum", "pl a (1); tr t a -> p; tr u p -> q; tr v q -> a", "G F (p + q = 1)", PostAgglomeration, true},
		{"an inhibitor arc sees the delay", "pl a (1); tr t a -> p b; tr u p -> q; tr v b q?-1 -> c", "F G (!c & !a)", PostAgglomeration, false},
		{"a private first step", "pl a (2); pl c (1); tr t a c -> p; tr u p -> b; tr v b -> a; tr w b -> c", "G F b", PreAgglomeration, true},
		{"a choice can lead to a deadlock", "pl a (1); pl s (1); tr t a -> p; tr u p s*2 -> b; tr v a -> b s", "F b", PreAgglomeration, false},
		{"what it reads may be gone later", "pl a (1); pl s (1); tr t a s?1 -> p; tr u p d -> b; tr v s -> d", "G !b", PreAgglomeration, false},
		{"firing early stops a reader", "pl a (1); pl b (1); tr t a -> p; tr u p b c -> b c; tr v a?1 b -> c; tr w a?1 c -> b", "G F b", PreAgglomeration, false},
		{"a source may fire for ever", "pl a (1); tr t -> p; tr u p a -> b", "F b", PreAgglomeration, false},
		{"the consumer leaves a token", "pl p; pl a (3); tr t a -> p; tr u p*2 -> p q", "G (q <= 1)", PreAgglomeration, false},
		{"two tokens may go two ways", "pl p; pl a (1); tr t a -> p*2; tr u p -> x; tr v p -> y; tr w x y -> b", "G !b", FreeAgglomeration, true},
		{"only one of two feeders can wait", "pl a (2); tr t a*2 -> a p; tr v a -> s; tr u p s -> b", "G !b", FreeAgglomeration, true},
		{"safety does not mind a choice", "pl a (2); tr t a -> p; tr u p s -> b; tr v a -> s", "G !b", FreeAgglomeration, true},
		{"an aftermath that ends", "pl a (1); pl c (1); tr t a -> b; tr u c ->; tr v c -> d; tr w c d ->", "F b", Cone, true},
		{"an unseen loop may run for ever", "pl s (1); pl a (1); tr idle s -> s; tr t a -> p; tr u p -> a", "F p", Cone, false},
		{"safety does not mind that", "pl s (1); pl a (1); tr idle s -> s; tr t a -> p; tr u p -> a", "G !p", Slice, true},
	} {
		net, f := parse(t, test.net, test.formula)
		result := mustReduce(t, net, f, exactRules)
		if result.Applied[test.rule] > 0 != test.applies {
			t.Errorf("%s, %s: applied %v", test.rule, test.why, result.Applied)
		}
		// The one unbounded net has a run that violates its formula.
		want, finished := reference.Holds(net, f, maxMarkings)
		if got, _ := reference.Holds(result.Net, result.Formula, maxMarkings); got != (want && finished) {
			t.Errorf("%s, %s: got %v, want %v", test.rule, test.why, got, want)
		}
	}
}

func TestAResetShowsWhatWasMovedWithinASum(t *testing.T) {
	net, f := parse(t, "pl x (1); pl y; pl s (1); tr move x -> y; tr clear s ->", "G (x + y = 1)")
	net.Transitions[1].Reset = []int{1}
	result := mustReduce(t, net, f, exactRules)
	if holds, finished := reference.Holds(result.Net, result.Formula, maxMarkings); holds || !finished {
		t.Errorf("the formula holds after %v", result.Applied)
	}
}

func TestStepsUnderNextAreDroppedOnlyIfViolationsSurvive(t *testing.T) {
	for formula, want := range map[string]bool{"G (a | X a)": false, "X X G a": false, "X X F (a = 2 | q)": true} {
		net, f := parse(t, "pl a (1); tr t a -> p; tr u p -> r; tr v r -> q; tr w q -> a", formula)
		if result := mustReduce(t, net, f, Options{Steps: true, Stutter: true, Approximate: true}); result.Stuttered() != want || result.Approximate != want {
			t.Errorf("%s: applied %v", formula, result.Applied)
		}
	}
}

func TestLiftClosesACycleThatFillsARemovedPlace(t *testing.T) {
	const ring = "pl a (1); tr t a -> b log; tr u b -> a"
	for _, test := range []struct {
		net, formula string
		end          petri.End
		err          error
	}{
		{ring + "; tr clear log ->", "F G a", petri.EndCycle, nil},
		{ring, "G a", petri.EndOpen, nil},
		{ring, "F G a", petri.EndGrowing, nil},
	} {
		net, f := parse(t, test.net, test.formula)
		result := mustReduce(t, net, f, exactRules)
		run, _ := counterexample(rand.New(rand.NewPCG(1, 1)), result.Net, result.Formula)
		run, err := result.Lift(budget.Unlimited(), run)
		if run.End != test.end || !errors.Is(err, test.err) || err == nil && witness.Violates(budget.Unlimited(), net, f, run) != nil {
			t.Errorf("%s on %s: got %+v, %v", test.formula, test.net, run, err)
		}
	}
}

func TestAnOverflowLeavesTheNetAsItIs(t *testing.T) {
	net, f := parse(t, "pl a (1); pl s (4611686018427387904); tr t a s -> b s", "X (4*s + b <= 5)")
	if result := mustReduce(t, net, f, exactRules); result.Net != net || result.Formula != f || len(result.Applied) > 0 {
		t.Errorf("got %+v", result)
	}
}

// workshop has lines of 10 steps that compete for one tool, and asks about the first line.
func workshop(lines int) (*petri.Net, *ltl.Formula) {
	const steps = 10
	net := &petri.Net{Places: []petri.Place{{ID: "tool", Initial: 1}}}
	for range lines {
		first := len(net.Places)
		for i := range steps {
			id := strconv.Itoa(first + i)
			t := petri.Transition{ID: id, In: []petri.Arc{{Place: first + i, Weight: 1}}, Out: []petri.Arc{{Place: first + (i+1)%steps, Weight: 1}}}
			switch tool := []petri.Arc{{Place: 0, Weight: 1}}; i {
			case 3:
				t.In = append(tool, t.In...)
			case 6:
				t.Out = append(tool, t.Out...)
			}
			net.Places, net.Transitions = append(net.Places, petri.Place{ID: id}), append(net.Transitions, t)
		}
		net.Places[first].Initial = 1
	}
	return net, ltl.New(ltl.Globally, ltl.New(ltl.Finally, ltl.Of(&ltl.Atom{Kind: ltl.Fireable, Transitions: []int{5}})))
}

func TestLargeNetsShrinkRepeatably(t *testing.T) {
	net, f := workshop(300)
	result := mustReduce(t, net, f, exactRules)
	if len(result.Net.Places) > 3 || len(result.Net.Transitions) > 4 {
		t.Errorf("%d places and %d transitions are left", len(result.Net.Places), len(result.Net.Transitions))
	}
	if again, _ := workshop(300); !reflect.DeepEqual(net, again) || !reflect.DeepEqual(result, mustReduce(t, net, f, exactRules)) {
		t.Error("the net has changed, or a second reduction differs")
	}
}

func TestLimits(t *testing.T) {
	net, f := workshop(200)
	for _, o := range []Options{exactRules, {Steps: true}} {
		for polls, done := 0, false; !done; polls++ {
			_, err := Reduce(budgettest.CancelledAfter(polls), net, f, true, o)
			if done = err == nil; done && polls < 3 || !done && !errors.Is(err, context.Canceled) {
				t.Fatalf("%d polls: got %v", polls, err)
			}
		}
	}
	net, f = workshop(3)
	for bytes, done := int64(100), false; !done; bytes += 100 {
		b := budget.New(t.Context(), bytes)
		_, err := Reduce(b, net, f, true, exactRules)
		if done = err == nil; done && bytes == 100 || !done && !errors.Is(err, budget.ErrMemory) || b.Used() != 0 {
			t.Fatalf("%d bytes: error %v, %d still reserved", bytes, err, b.Used())
		}
	}
}

func BenchmarkReduce100000Transitions(b *testing.B) {
	net, f := workshop(10_000)
	for name, o := range map[string]Options{"steps": {Steps: true}, "stutter": exactRules} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				mustReduce(b, net, f, o)
			}
		})
	}
}
