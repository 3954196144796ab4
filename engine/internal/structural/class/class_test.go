package class

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/read/tina"
	"enpac/engine/internal/testkit/random"
)

func TestWords(t *testing.T) {
	for text, want := range map[string]string{
		"tr t a -> b; tr u b -> a":                                                  "ordinary, state machine, marked graph, strongly connected, conservative, consistent",
		"pl a (1); tr t a -> b; tr u a -> b":                                        "ordinary, state machine, workflow net, acyclic, conservative",
		"tr t a -> a; tr u b -> c; tr v b -> b":                                     "ordinary, state machine, not connected, conservative",
		"tr t a -> b c; tr u b c -> a":                                              "ordinary, marked graph, strongly connected, conservative, consistent",
		"tr t a -> b*2; tr u b*3 -> a":                                              "weighted, marked graph, strongly connected, structurally bounded",
		"tr t a -> b c; tr u a -> b; tr v b c -> a":                                 "ordinary, free-choice, strongly connected, structurally bounded",
		"tr t a b -> c; tr u a b -> d":                                              "ordinary, extended free-choice, connected, acyclic, conservative",
		"tr t a b -> c; tr u b -> c":                                                "ordinary, asymmetric choice, connected, acyclic, structurally bounded",
		"tr t a b?1 -> c; tr u b -> c":                                              "ordinary, asymmetric choice, connected, conservative",
		"tr t a b -> ; tr u b c -> ; tr v a -> ; tr w -> a b; tr x -> c; tr y -> b": "ordinary, connected, acyclic, consistent",
		"tr t a*2 -> b; tr u -> b":                                                  "weighted, choice-free, connected, acyclic",
		"tr t a*2 -> b; tr u a*2 -> b; tr v b -> a*3":                               "weighted, equal-conflict, strongly connected",
		"tr t a*2 -> b; tr u a -> b; tr v c -> c":                                   "weighted, join-free, not connected, structurally bounded",
		"tr t a -> b; tr u c -> c b":                                                "ordinary, free-choice, connected",
		"tr t a b?-1 -> b":                                                          "with inhibitor arcs",
	} {
		document, err := tina.Read(budget.Unlimited(), []byte(strings.ReplaceAll(text, ";", "\n")))
		if err != nil {
			t.Fatal(err)
		}
		words, err := Words(budget.Unlimited(), document.Net, document.Net.Rules())
		if got := strings.Join(words, ", "); err != nil || got != want {
			t.Errorf("%s: got %q, %v, want %q", text, got, err, want)
		}
	}
}

func TestChoiceClassesAgreeWithTheirDefinitions(t *testing.T) {
	seen := map[[2]bool]bool{}
	for seed := range random.Rounds(2000) {
		net := random.Net(rand.New(rand.NewPCG(seed, 1)), random.NetOptions{Size: 3, Shape: random.Safe})
		n := New(budget.Unlimited().Meter(StepCost), net, net.Rules())
		within := func(a, b []int) bool {
			return !slices.ContainsFunc(a, func(t int) bool { return !slices.Contains(b, t) })
		}
		equal, nested := n.Ordinary(), n.Ordinary()
		for _, a := range n.Takers {
			for _, b := range n.Takers {
				if slices.ContainsFunc(a, func(t int) bool { return slices.Contains(b, t) }) {
					equal = equal && slices.Equal(a, b)
					nested = nested && (within(a, b) || within(b, a))
				}
			}
		}
		if n.ExtendedFreeChoice() != equal || n.AsymmetricChoice() != nested {
			t.Fatalf("seed %d: extended free-choice should be %t, and asymmetric choice %t", seed, equal, nested)
		}
		seen[[2]bool{equal, nested}] = true
	}
	if len(seen) != 3 {
		t.Errorf("the nets were only of the kinds %v", seen)
	}
}
