package theorem

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/read/tina"
	"enpac/engine/internal/structural/class"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
	"enpac/internal/prose"
)

const explored = 250

func graphOf(b *budget.Budget, net *petri.Net) *class.Net {
	return class.New(b.Meter(class.StepCost), net, net.Rules())
}

func enables(net *petri.Net, transitions ...int) func(petri.Marking) bool {
	return func(m petri.Marking) bool {
		return slices.ContainsFunc(transitions, func(t int) bool { return reference.Enabled(net, m, t) })
	}
}

func is(target petri.Marking) func(petri.Marking) bool {
	return func(m petri.Marking) bool { return slices.Equal(m, target) }
}

func eachEnabled(net *petri.Net) (targets []func(petri.Marking) bool) {
	for t := range net.Transitions {
		targets = append(targets, enables(net, t))
	}
	return targets
}

// contradiction returns what the reference checker has against a finding that the targets can always be reached, or that lost cannot.
func contradiction(net *petri.Net, space reference.Space, f Finding, lost func(petri.Marking) bool, targets ...func(petri.Marking) bool) error {
	switch {
	case f.Holds && slices.ContainsFunc(targets, func(target func(petri.Marking) bool) bool { return !space.AlwaysReachable(target) }):
		return errors.New("a target can be lost")
	case f.Holds:
	case f.Shown:
		if later, err := reference.Explore(net, f.Run, explored); err != nil || later.Reachable(lost) {
			return errors.Join(errors.New("the run shows nothing"), err)
		}
	case space.Complete() && space.AlwaysReachable(lost):
		return errors.New("nothing can be lost")
	}
	return nil
}

// Each result is tried alone, since an earlier one would hide it on most nets.
func TestEachResultAgreesWithReference(t *testing.T) {
	seen := map[string]int{}
	for seed := range random.Rounds(900) {
		rng := rand.New(rand.NewPCG(seed, 31))
		net := random.OfClass(rng, random.Classes()[seed%5])
		if seed%6 == 0 {
			net = random.Net(rng, random.NetOptions{Size: 4, Shape: random.Shapes()[rng.IntN(6)]})
		}
		space, _ := reference.Explore(net, nil, explored)
		n := graphOf(budget.Unlimited(), net)
		check := func(property string, f Finding, lost func(petri.Marking) bool, targets ...func(petri.Marking) bool) {
			if f.By == "" {
				return
			}
			if err := contradiction(net, space, f, lost, targets...); err != nil {
				t.Fatalf("seed %d, %s: %+v, but %v", seed, property, f, err)
			}
			if space.Complete() {
				seen[fmt.Sprint(f.By, ": ", property, " ", f.Holds)]++
			}
		}
		for _, result := range liveResults {
			f := result(n)
			check("live", f, enables(net, f.Dying...), eachEnabled(net)...)
		}
		for _, result := range reversibleResults {
			check("reversible", result(n), is(space.Start()), is(space.Start()))
		}
		f, final := Sound(n)
		check("sound", f, nil, is(final))
		if n.ExtendedFreeChoice() && Live(n).By == "" {
			t.Errorf("seed %d: a free-choice net is left undecided", seed)
		}
	}
	t.Log(seen)
	for _, kind := range []string{
		"empty siphon: live false", "falling sum: live false", "state machine: live true", "marked graph: live true", "rank theorem: live true",
		"Commoner's theorem: live true", "Commoner's theorem: live false", "asymmetric choice: live true",
		"state machine: reversible true", "marked graph: reversible true", "falling sum: reversible false", "home markings: reversible true",
		"short circuit: sound true",
	} {
		if seen[kind] < 5 {
			t.Errorf("%s was found only %d times", kind, seen[kind])
		}
	}
}

func parse(t *testing.T, text string) *petri.Net {
	t.Helper()
	document, err := tina.Read(budget.Unlimited(), []byte(strings.ReplaceAll(text, ";", "\n")))
	if err != nil {
		t.Fatal(err)
	}
	return document.Net
}

// In this net the two tokens start at different sides, and after their first meeting they never are so again.
const crossing = "pl a (1); pl d (1); tr left s -> a b; tr right s -> c d; tr ta a -> x; tr tc c -> x; tr tb b -> y; tr td d -> y; tr meet x y -> s"

func TestReasons(t *testing.T) {
	for _, test := range []struct {
		net    string
		result func(*class.Net) Finding
		want   string
	}{
		{"pl a (1); tr t a c -> b; tr u b -> a c", Live, "the siphon of c and b has no token, and can never get one"},
		{"pl a (1); tr t a -> b; tr u b -> b", Live, "a loses tokens and never gains any"},
		{"pl a (4); tr t a*2 -> b; tr u b -> a", Live, "a weighted sum of the tokens in a and b falls with some firings, and rises with none"},
		{"pl a (1); tr t a -> a a2; tr u a -> b; tr v b a2 -> a", Live, "the net is free-choice, and the siphon of a and a2 holds no marked trap (Commoner's theorem)"},
		{"pl a (1); tr t a -> a b; tr u b ->", Live, "the net is a marked graph, and each of its circuits has a token"},
		{crossing, Reversible, "the net is free-choice, live and bounded, and the trap of s, b, c, x and y starts empty and never is so again"},
	} {
		net := parse(t, test.net)
		f := test.result(graphOf(budget.Unlimited(), net))
		var ids []string
		for _, p := range f.Places {
			ids = append(ids, net.Places[p].ID)
		}
		if got := strings.Replace(f.Reason, "%s", prose.List(ids, "and"), 1); got != test.want {
			t.Errorf("%s: got %q, want %q", test.net, got, test.want)
		}
	}
}

// Random nets that are live and bounded are nearly all reversible, so this one is tried with each set of marked places.
func TestHomeMarkingsAgreeWithReference(t *testing.T) {
	net, seen := parse(t, crossing), map[bool]int{}
	for marked := range 1 << len(net.Places) {
		for p := range net.Places {
			net.Places[p].Initial = int64(marked >> p & 1)
		}
		space, _ := reference.Explore(net, nil, explored)
		if f := reversibleByTraps(graphOf(budget.Unlimited(), net)); f.By != "" && space.Complete() {
			seen[f.Holds]++
			if f.Holds != space.AlwaysReachable(is(space.Start())) {
				t.Errorf("in %v: got %+v", space.Start(), f)
			}
		}
	}
	if seen[true] == 0 || seen[false] == 0 {
		t.Errorf("the verdicts were %v", seen)
	}
}

func TestWorkThatIsCutShortClaimsNothingFalse(t *testing.T) {
	for seed := range random.Rounds(20) {
		net := random.OfClass(rand.New(rand.NewPCG(seed, 32)), random.Classes()[2+seed%3])
		for _, result := range []func(*class.Net) Finding{Live, Reversible} {
			whole := result(graphOf(budget.Unlimited(), net))
			for steps := range int64(100) {
				n := graphOf(budget.Unlimited(), net)
				n.Allow(steps * steps)
				if f := result(n); f.By != "" && (whole.By == "" || f.Holds != whole.Holds) {
					t.Fatalf("seed %d: got %+v after %d steps, and %+v in the end", seed, f, steps*steps, whole)
				}
			}
		}
	}
}
