package reference_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

func arc(place int) []petri.Arc { return []petri.Arc{{Place: place, Weight: 1}} }

func marked(place int) *ltl.Formula {
	return ltl.Of(&ltl.Atom{Kind: ltl.AtMost, Terms: []ltl.Term{{Place: place, Coefficient: -1}}, Bound: -1})
}

// choice goes back and forth between places 0 and 1, or from 1 to the dead end 2.
func choice() *petri.Net {
	return &petri.Net{
		Places: []petri.Place{{Initial: 1}, {}, {}},
		Transitions: []petri.Transition{
			{ID: "go", In: arc(0), Out: arc(1)},
			{ID: "back", In: arc(1), Out: arc(0)},
			{ID: "stop", In: arc(1), Out: arc(2)},
		},
	}
}

func TestHolds(t *testing.T) {
	f, a, b, c := ltl.New, marked(0), marked(1), marked(2)
	for name, test := range map[string]struct {
		formula *ltl.Formula
		want    bool
	}{
		"F b":                 {f(ltl.Finally, b), true},
		"F c":                 {f(ltl.Finally, c), false},
		"G F a":               {f(ltl.Globally, f(ltl.Finally, a)), false},
		"G F a | F G c":       {f(ltl.Or, f(ltl.Globally, f(ltl.Finally, a)), f(ltl.Finally, f(ltl.Globally, c))), true},
		"G (c -> X c)":        {f(ltl.Globally, f(ltl.Implies, c, f(ltl.Next, c))), true},
		"X X a":               {f(ltl.Next, f(ltl.Next, a)), false},
		"(a | b) U c":         {f(ltl.Until, f(ltl.Or, a, b), c), false},
		"(a | b) W c":         {f(ltl.WeakUntil, f(ltl.Or, a, b), c), true},
		"b R !c":              {f(ltl.Release, b, f(ltl.Not, c)), true},
		"b R a":               {f(ltl.Release, b, a), false},
		"G (c <-> deadlock)":  {f(ltl.Globally, f(ltl.Equiv, c, ltl.Of(&ltl.Atom{Kind: ltl.Deadlock}))), true},
		"G (a <-> fire(go))":  {f(ltl.Globally, f(ltl.Equiv, a, ltl.Of(&ltl.Atom{Kind: ltl.Fireable, Transitions: []int{0}}))), true},
		"false, with no X, U": {ltl.Constant(false), false},
	} {
		if got, finished := reference.Holds(choice(), test.formula, 3); got != test.want || !finished {
			t.Errorf("%s: holds %v, finished %v", name, got, finished)
		}
	}
	if _, finished := reference.Holds(choice(), a, 2); finished {
		t.Error("finished with room for two of three markings")
	}
}

func TestCount(t *testing.T) {
	want := reference.Counts{Markings: 3, Edges: 3, DeadMarkings: 1, MaxTokensInPlace: 1, MaxTokensInMarking: 1, Bounds: []int64{1, 1, 1}}
	if got, finished := reference.Count(choice(), 10); !finished || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, finished %v", got, finished)
	}
	full := &petri.Net{Places: []petri.Place{{Initial: math.MaxInt64}}, Transitions: []petri.Transition{{Out: arc(0)}}}
	if got, finished := reference.Count(full, 10); finished || got.Markings != 1 || got.DeadMarkings != 0 {
		t.Errorf("an overflow gives %+v, finished %v", got, finished)
	}
}

func TestViolates(t *testing.T) {
	reachesEnd, avoidsEnd := ltl.New(ltl.Finally, marked(2)), ltl.New(ltl.Globally, ltl.New(ltl.Not, marked(2)))
	for _, test := range []struct {
		formula *ltl.Formula
		run     petri.Run
		want    string
	}{
		{reachesEnd, petri.Run{Cycle: []int{0, 1}, End: petri.EndCycle}, ""},
		{avoidsEnd, petri.Run{Prefix: []int{0, 2}, End: petri.EndDeadlock}, ""},
		{avoidsEnd, petri.Run{Prefix: []int{0, 2}, End: petri.EndOpen}, "dead marking"},
		{ltl.New(ltl.Globally, marked(0)), petri.Run{Prefix: []int{0}, End: petri.EndOpen}, ""},
		{ltl.New(ltl.Globally, marked(0)), petri.Run{End: petri.EndOpen}, "do not show"},
		{ltl.New(ltl.And, reachesEnd, avoidsEnd), petri.Run{End: petri.EndOpen}, ""},
		{avoidsEnd, petri.Run{Prefix: []int{0}, End: petri.EndOpen}, "a continuation"},
		{avoidsEnd, petri.Run{Cycle: []int{0, 1}, End: petri.EndCycle}, "satisfies"},
		{reachesEnd, petri.Run{Prefix: []int{0}, End: petri.EndDeadlock}, "not dead"},
		{reachesEnd, petri.Run{Cycle: []int{0}, End: petri.EndCycle}, "the cycle begins"},
		{reachesEnd, petri.Run{Cycle: []int{1, 0}, End: petri.EndCycle}, "back is not enabled"},
		{reachesEnd, petri.Run{End: petri.EndCycle}, "cycle of 0 steps"},
		{reachesEnd, petri.Run{Prefix: []int{3}, End: petri.EndOpen}, "no transition 3"},
		{reachesEnd, petri.Run{}, "unknown end"},
	} {
		err := reference.Violates(choice(), test.formula, test.run)
		if (err == nil) != (test.want == "") || err != nil && !strings.Contains(err.Error(), test.want) {
			t.Errorf("%+v: got %v, want %q", test.run, err, test.want)
		}
	}
}

func TestFiringAgreesWithRules(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		net := random.Net(rng, random.NetOptions{Shape: random.Extended})
		markings, _ := reference.Markings(net, 50)
		rules, atom := net.Rules(), random.Atom(rng, net)
		for _, m := range markings {
			if atom.Holds(rules, m) != reference.AtomHolds(net, atom, m) {
				t.Fatalf("%+v differs in %v of %+v", atom, m, net)
			}
			for tr, rule := range rules {
				want, enabled := reference.Fire(net, m, tr)
				got := slices.Clone(m)
				if rule.Enabled(m) != enabled || enabled && (!rule.Fire(got) || !slices.Equal(got, want)) {
					t.Fatalf("transition %d differs in %v of %+v", tr, m, net)
				}
			}
		}
	}
}

// walk fires at random until a marking repeats or is dead, and reports whether it ever had a choice.
func walk(rng *rand.Rand, net *petri.Net) (run petri.Run, chose bool) {
	path := []petri.Marking{net.InitialMarking()}
	for {
		m := path[len(path)-1]
		enabled := slices.DeleteFunc(rng.Perm(len(net.Transitions)), func(t int) bool { return !reference.Enabled(net, m, t) })
		if len(enabled) == 0 {
			return petri.Run{Prefix: run.Prefix, End: petri.EndDeadlock}, chose
		}
		chose = chose || len(enabled) > 1
		next, _ := reference.Fire(net, m, enabled[0])
		run.Prefix = append(run.Prefix, enabled[0])
		if i := slices.IndexFunc(path, func(seen petri.Marking) bool { return slices.Equal(seen, next) }); i >= 0 {
			return petri.Run{Prefix: run.Prefix[:i], Cycle: run.Prefix[i:], End: petri.EndCycle}, chose
		}
		path = append(path, next)
	}
}

func TestTableauAgreesWithLassos(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	held, singleRuns := 0, 0
	for i := range 3000 {
		net := random.Net(rng, random.NetOptions{Shape: random.Units, Size: 3 + i%3})
		f := random.Formula(rng, net, random.FormulaOptions{})
		holds, finished := reference.Holds(net, f, 1000)
		run, chose := walk(rng, net)
		violated := reference.Violates(net, f, run) == nil
		if !finished || holds && violated || !chose && !holds && !violated {
			t.Fatalf("case %d: holds %v, finished %v, but %+v violates: %v", i, holds, finished, run, violated)
		}
		if holds {
			held++
		}
		if !chose {
			singleRuns++
		}
	}
	if held < 600 || held > 2400 || singleRuns < 200 {
		t.Errorf("%d formulas held and %d nets had a single run", held, singleRuns)
	}
}
