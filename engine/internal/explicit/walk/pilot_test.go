package walk

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/fairness"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/internal/structural/prove"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

// aimed returns what walks that follow plans find with so much work. A run that is no counterexample fails the test.
func aimed(t *testing.T, net *petri.Net, f *ltl.Formula, groups []fairness.Group, byEquation bool, work budget.Work) *petri.Run {
	t.Helper()
	facts, err := invariant.Analyse(budget.Unlimited(), net)
	if err != nil {
		t.Fatal(err)
	}
	b := budget.Unlimited().Allow(work)
	defer func() {
		if b.Used() != 0 {
			t.Errorf("%d bytes are still reserved", b.Used())
		}
	}()
	var solve Solver
	if byEquation {
		solutions, err := prove.NewSolutions(b, net, facts, b.Rand(0, 0))
		if err != nil {
			t.Fatal(err)
		}
		defer solutions.Close()
		solve = solutions.Firings
	}
	run, _ := fairSearch(t, net, f, groups, true).Aimed(b, violations(t, f), solve)
	return run
}

func TestAimedWalksFindOnlyAndMostCounterexamples(t *testing.T) {
	var failing int
	var found [2]int
	for seed := range random.Rounds(300) {
		rng := rand.New(rand.NewPCG(seed, 7))
		net := random.Net(rng, random.NetOptions{})
		f := random.Formula(rng, net, random.FormulaOptions{})
		var groups []fairness.Group
		if seed%3 == 0 {
			groups, f = random.Fairness(rng, net), random.Liveness(rng, net, seed%2 == 0)
		}
		holds, finished := reference.Holds(net, f, 300, groups...)
		if !finished {
			continue
		}
		if !holds {
			failing++
		}
		for way := range found {
			if aimed(t, net, f, groups, way == 1, budget.Millisecond) != nil {
				found[way]++
			}
		}
	}
	if failing < 50 || min(found[0], found[1])*100 < failing*95 {
		t.Errorf("found %v of %d counterexamples", found, failing)
	}
}

// sketch builds a net whose places are p0, p1 and so on.
type sketch struct{ petri.Net }

func (s *sketch) place(tokens int64) int {
	s.Places = append(s.Places, petri.Place{ID: "p" + strconv.Itoa(len(s.Places)), Initial: tokens})
	return len(s.Places) - 1
}

func (s *sketch) transition(in, out []petri.Arc) {
	s.Transitions = append(s.Transitions, petri.Transition{ID: "t" + strconv.Itoa(len(s.Transitions)), In: in, Out: out})
}

func arc(place int, weight int64) []petri.Arc { return []petri.Arc{{Place: place, Weight: weight}} }

func (s *sketch) parse(t *testing.T, text string) *ltl.Formula {
	t.Helper()
	f, err := syntax.Parse(text, &s.Net, nil)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// At each of 200 places the token has one way on and three ways back to the start.
func TestPlansCrossAMazeThatChanceDoesNot(t *testing.T) {
	var s sketch
	s.place(1)
	for p := range 200 {
		for range 3 {
			s.transition(arc(p, 1), arc(0, 1))
		}
		s.transition(arc(p, 1), arc(s.place(0), 1))
	}
	s.transition(arc(200, 1), arc(0, 1))
	// The second formula needs a cycle through the whole maze.
	for _, text := range []string{"G !p200", "F G !p200"} {
		for _, byEquation := range []bool{false, true} {
			if aimed(t, &s.Net, s.parse(t, text), nil, byEquation, 20*budget.Millisecond) == nil {
				t.Errorf("%s: no run, with the state equation: %v", text, byEquation)
			}
		}
	}
}

// Both products are made of p0, and the dear way to each wastes some. There is just enough for the thrifty ones.
func TestASolutionSharesOutAHeapOfTokens(t *testing.T) {
	var s sketch
	stock, first, second := s.place(50_000), s.place(0), s.place(0)
	for product, price := range []int64{2, 3} {
		half := s.place(0)
		s.transition(arc(stock, price), arc(half, 1))
		s.transition(arc(half, 1), arc([]int{first, second}[product], 1))
		s.transition(arc(stock, price+1), arc([]int{first, second}[product], 1))
	}
	if aimed(t, &s.Net, s.parse(t, "G !(p1 >= 10000 & p2 >= 10000)"), nil, true, 20*budget.Millisecond) == nil {
		t.Error("no run")
	}
}

// At each of 60 forks one way looks as good as the other to a relaxed plan, but needs the token twice.
func TestAClimbBacksOutOfDeadEnds(t *testing.T) {
	var s sketch
	at := s.place(1)
	for range 60 {
		sound, broken, next := s.place(0), s.place(0), s.place(0)
		s.transition(arc(at, 1), arc(sound, 1))
		s.transition(arc(at, 1), arc(broken, 1))
		s.transition(arc(sound, 1), arc(next, 1))
		s.transition(append(arc(at, 1), arc(broken, 1)...), arc(next, 1))
		at = next
	}
	if aimed(t, &s.Net, s.parse(t, "G !p180"), nil, false, 50*budget.Millisecond) == nil {
		t.Error("no run")
	}
}
