package random_test

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/encoding"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

func TestSameSeedSameNetAndFormula(t *testing.T) {
	for seed := range uint64(100) {
		a, b := rand.New(rand.NewPCG(seed, 0)), rand.New(rand.NewPCG(seed, 0))
		net := random.Net(a, random.NetOptions{})
		if !reflect.DeepEqual(net, random.Net(b, random.NetOptions{})) ||
			!reflect.DeepEqual(random.Formula(a, net, random.FormulaOptions{}), random.Formula(b, net, random.FormulaOptions{})) {
			t.Fatalf("seed %d gives two results", seed)
		}
	}
}

func TestShapesKeepTheirPromises(t *testing.T) {
	for _, shape := range random.Shapes() {
		rng := rand.New(rand.NewPCG(3, 3))
		var sizes []int
		for range 40 {
			net := random.Net(rng, random.NetOptions{Shape: shape, Bounded: true})
			markings, finished := reference.Markings(net, 100_000)
			if !finished {
				t.Fatalf("%s: too many markings in %+v", shape, net)
			}
			if shape != random.Extended && !net.Monotone() || shape == random.Units && !net.UnitSafe {
				t.Fatalf("%s: wrong kind of net: %+v", shape, net)
			}
			for _, m := range markings {
				if shape == random.Safe && slices.Max(m) > 1 || !unitSafe(net, m) {
					t.Fatalf("%s: %v is not safe in %+v", shape, m, net)
				}
			}
			sizes = append(sizes, len(markings))
		}
		slices.Sort(sizes)
		if median := sizes[len(sizes)/2]; median < 5 {
			t.Errorf("%s: the median net has only %d markings", shape, median)
		}
	}
}

func TestWideNetsTakeSeveralWords(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	spanning := 0
	for range 20 {
		net := random.Net(rng, random.NetOptions{Shape: random.Wide})
		facts, err := invariant.Analyse(budget.Unlimited(), net)
		if err != nil {
			t.Fatal(err)
		}
		layout, err := encoding.Planner{Net: net, Facts: facts, Want: encoding.Auto}.First(budget.Unlimited())
		if err != nil || layout.Words < 2 {
			t.Fatalf("%v, %+v", err, layout)
		}
		if slices.ContainsFunc(layout.Cells, func(c encoding.Cell) bool { return c.Spans() }) {
			spanning++
		}
	}
	if spanning < 3 {
		t.Errorf("only %d nets have a field across two words", spanning)
	}
}

func unitSafe(net *petri.Net, m petri.Marking) bool {
	for _, unit := range net.Units {
		var tokens int64
		for _, p := range unit.Places {
			tokens += m[p]
		}
		if tokens > 1 {
			return false
		}
	}
	return true
}

func TestFormulaOptions(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	net := random.Net(rng, random.NetOptions{Shape: random.Conservative})
	var ops map[ltl.Op]bool
	var kinds map[ltl.Kind]bool
	var places map[int]bool
	var collect func(*ltl.Formula)
	collect = func(f *ltl.Formula) {
		ops[f.Op] = true
		if f.Atom != nil {
			kinds[f.Atom.Kind] = true
			for _, term := range f.Atom.Terms {
				places[term.Place] = true
			}
		}
		for _, arg := range f.Args {
			collect(arg)
		}
	}
	for range 200 {
		ops, kinds, places = map[ltl.Op]bool{}, map[ltl.Kind]bool{}, map[int]bool{}
		collect(random.Formula(rng, net, random.FormulaOptions{NoNext: true, Places: 2}))
		if ops[ltl.Next] || len(places) > 2 || kinds[ltl.Fireable] || kinds[ltl.Deadlock] {
			t.Fatalf("operators %v, kinds %v, places %v", ops, kinds, places)
		}
	}
	for range 200 {
		collect(random.Formula(rng, net, random.FormulaOptions{}))
	}
	if len(ops) != int(ltl.WeakUntil)+1 || len(kinds) != 3 {
		t.Errorf("only operators %v and kinds %v occur", ops, kinds)
	}
}
