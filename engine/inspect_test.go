package engine

import (
	"math/rand/v2"
	"slices"
	"testing"

	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
	"enpac/internal/view"
)

// randomInspector has a small bounded net and a formula on it.
func randomInspector(t *testing.T, seed uint64) (view.Inspector, *Model, *Formula) {
	t.Helper()
	rng := rand.New(rand.NewPCG(seed, 11))
	net := random.Net(rng, random.NetOptions{Bounded: true})
	m, err := FromNet(net)
	if err != nil {
		t.Fatal(err)
	}
	f := &Formula{tree: random.Formula(rng, m.net, random.FormulaOptions{}), model: m, names: m.loadedNames()}
	return Inspect(m, f, DefaultOptions()), m, f
}

func TestEachStageKeepsTheVerdict(t *testing.T) {
	for seed := range random.Rounds(60) {
		inspector, m, f := randomInspector(t, seed)
		want, finished := reference.Holds(m.net, f.tree, 300)
		if !finished {
			continue
		}
		stages, err := inspector.Stages(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		for i, stage := range stages {
			shown, err := m.Parse(t.Context(), stage.Formula, nil)
			if err != nil {
				t.Fatalf("seed %d, %s: %v", seed, stage.Step, err)
			}
			if i == len(stages)-1 {
				shown.tree = ltl.New(ltl.Not, shown.tree)
			}
			if got, _ := reference.Holds(m.net, shown.tree, 300); got != want {
				t.Fatalf("seed %d: %s is %v, but %s is %v", seed, f, want, stage.Formula, got)
			}
		}
	}
}

func TestAutomatonIsShownInTheOrderOfHBA(t *testing.T) {
	for seed := range random.Rounds(60) {
		inspector, _, _ := randomInspector(t, seed)
		a, err := inspector.Automaton(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		tenths := func(q int) int { return 10*a.States[q].Distance + len(a.States[q].Label) }
		for _, state := range append(a.States, view.State{Successors: a.Initial}) {
			if !slices.IsSortedFunc(state.Successors, func(q, r int) int { return tenths(q) - tenths(r) }) {
				t.Fatalf("seed %d: %v is not in order in %+v", seed, state.Successors, a)
			}
		}
	}
}

func TestEncodingAccountsForEachPlaceOnce(t *testing.T) {
	for seed := range random.Rounds(60) {
		inspector, m, _ := randomInspector(t, seed)
		e, err := inspector.Encoding(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		uses, next, bits := make(petri.Marking, len(m.net.Places)), 0, 0
		places := slices.Clone(e.Empty)
		for _, field := range e.Fields {
			if 64*field.Word+field.Shift < next {
				t.Fatalf("seed %d: fields overlap in %+v", seed, e.Fields)
			}
			places, next, bits = append(places, field.Places...), 64*field.Word+field.Shift+field.Bits, bits+field.Bits
		}
		for _, equation := range e.Computed {
			places = append(places, equation.Place)
		}
		for _, p := range places {
			uses[p]++
		}
		if bits != e.Bits || slices.Min(uses) != 1 || slices.Max(uses) != 1 {
			t.Fatalf("seed %d: %d bits, and places are used %v times, in %+v", seed, bits, uses, e)
		}
	}
}
