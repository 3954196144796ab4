package firing

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/encoding"
	"enpac/engine/internal/explicit/store"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

// large returns random nets side by side, with further transitions that test places all over.
// Such a net has too many markings to search, but needs tries, derived words and fields in two words.
func large(rng *rand.Rand, parts int, shape random.Shape, scale int64) *petri.Net {
	net := &petri.Net{UnitSafe: true}
	for range parts {
		part, first := random.Net(rng, random.NetOptions{Shape: shape}), len(net.Places)
		moved := func(arcs []petri.Arc) (list []petri.Arc) {
			for _, arc := range arcs {
				list = append(list, petri.Arc{Place: first + arc.Place, Weight: arc.Weight * scale})
			}
			return list
		}
		shifted := func(places []int) (list []int) {
			for _, p := range places {
				list = append(list, first+p)
			}
			return list
		}
		for _, p := range part.Places {
			net.Places = append(net.Places, petri.Place{Initial: p.Initial * scale, Capacity: p.Capacity * scale})
		}
		for _, t := range part.Transitions {
			net.Transitions = append(net.Transitions, petri.Transition{In: moved(t.In), Out: moved(t.Out),
				Read: moved(t.Read), Inhibit: moved(t.Inhibit), Reset: shifted(t.Reset)})
		}
		for _, unit := range part.Units {
			net.Units = append(net.Units, petri.Unit{Places: shifted(unit.Places)})
		}
		net.UnitSafe = net.UnitSafe && part.UnitSafe && scale == 1
	}
	for _, t := range slices.Repeat(net.Transitions, parts/8) {
		other := petri.Arc{Place: rng.IntN(len(net.Places)), Weight: scale}
		switch kind := rng.IntN(8); {
		case kind == 0:
			t.Inhibit = []petri.Arc{other}
		case kind == 1 && parts%2 == 0:
			t.Reset = []int{other.Place}
		default:
			t.Read = []petri.Arc{other}
		}
		net.Transitions = append(net.Transitions, t)
	}
	return net
}

// features names the parts of the compiler that a program has needed.
func features(p *Program) map[string]bool {
	return map[string]bool{
		"tables":            slices.ContainsFunc(p.index.segments, func(s segment) bool { return s.trie == nil }),
		"tries":             len(p.index.segments) > 1 && p.index.segments[0].trie != nil,
		"unit branches":     slices.ContainsFunc(p.index.segments, func(s segment) bool { return s.trie != nil && len(p.view.units) > 0 }),
		"tests after table": slices.ContainsFunc(p.index.segments, func(s segment) bool { return s.block.undecided != 0 }),
		"two-word fields":   p.Direct && slices.ContainsFunc(p.Layout.Cells, func(c encoding.Cell) bool { return c.Spans() }),
		"two-word units":    p.Direct && slices.ContainsFunc(p.Layout.Cells, func(c encoding.Cell) bool { return c.Spans() && c.Code != 0 }),
		"derived by table":  p.view.tables != nil,
		"derived by bit":    p.view.tables == nil && len(p.view.base) > 0,
		"dense updates":     p.dense != nil,
	}
}

func unitSpans(t *testing.T, net *petri.Net) bool {
	layout, err := encoding.Planner{Net: net, Want: encoding.NUPN}.First(budget.Unlimited())
	if err != nil {
		t.Fatal(err)
	}
	return slices.ContainsFunc(layout.Cells, func(c encoding.Cell) bool { return c.Spans() && c.Code != 0 })
}

func TestMachineFollowsTheFiringRule(t *testing.T) {
	met := map[string]bool{}
	for seed := range random.Rounds(60) {
		rng := rand.New(rand.NewPCG(seed, 6))
		shape := random.Shapes()[rng.IntN(len(random.Shapes()))]
		parts, scale := []int{1, 3, 9, 25, 40}[seed%5], []int64{1, 1, 1, 100, 1 << 19, 1 << 44}[rng.IntN(6)]
		if seed%3 == 0 {
			shape, scale, parts = random.Units, 1, 20+rng.IntN(30)
		}
		net := large(rng, min(parts, 40), shape, scale)
		// A unit lies in two words only where that saves a word, which is rare.
		for seed == 3 && !unitSpans(t, net) {
			net = large(rng, 20+rng.IntN(20), shape, scale)
		}
		facts, err := invariant.Analyse(budget.Unlimited(), net)
		if err != nil {
			t.Fatal(err)
		}
		planner := encoding.Planner{Net: net, Facts: facts, Want: []encoding.Kind{encoding.Auto, encoding.Default, encoding.Invariant}[rng.IntN(3)]}
		if net.UnitSafe && seed%4 != 0 {
			planner.Want = encoding.NUPN
		}
		for _, direct := range []bool{true, false} {
			for name, has := range features(compareOnWalk(t, seed, rng, planner, direct)) {
				met[name] = met[name] || has
			}
		}
	}
	for name, has := range met {
		if !has {
			t.Errorf("no program had %s", name)
		}
	}
}

// compareOnWalk fires at random, and compares each step with the reference.
func compareOnWalk(t *testing.T, seed uint64, rng *rand.Rand, planner encoding.Planner, direct bool) *Program {
	net, tokens := planner.Net, planner.Net.InitialMarking()
	var atoms []*ltl.Formula
	for range 6 {
		atoms = append(atoms, ltl.Of(random.Atom(rng, net)))
	}
	many := rng.Perm(len(net.Transitions))[:len(net.Transitions)/2]
	atoms = append(atoms, ltl.Of(&ltl.Atom{Kind: ltl.Fireable, Transitions: slices.Sorted(slices.Values(many))}))
	layout, err := planner.First(budget.Unlimited())
	meter := budget.Unlimited().Meter(1)
	var m *Machine
	var compiled *Propositions
	for step := 0; step < 25 && err == nil; step++ {
		if m == nil || m.Layout != layout {
			var p *Program
			p, err = Compile(budget.Unlimited(), net.Rules(), tokens, layout, direct)
			if err != nil {
				break
			}
			m = p.NewMachine(meter)
			m.Load(p.Initial)
			compiled = p.CompilePropositions(meter, atoms)
		}
		var want, stepwise []int32
		for i := range net.Transitions {
			if reference.Enabled(net, tokens, i) {
				want = append(want, int32(i))
			}
		}
		for next, _ := m.AppendEnabledAfter(nil, -1, 1, 65); len(next) > 0; next, _ = m.AppendEnabledAfter(nil, next[0], 1, 65) {
			stepwise = append(stepwise, next[0])
		}
		if got := m.AppendEnabled(nil); !slices.Equal(got, want) || !slices.Equal(stepwise, want) || !slices.Equal(m.Vector(), tokens) {
			t.Fatalf("seed %d, DRW %v: in %v, decoded as %v, enabled are %v, got %v and one by one %v", seed, direct, tokens, m.Vector(), want, got, stepwise)
		}
		values := m.Values(compiled)
		for i, f := range atoms {
			if holds := values>>i&1 == 1; holds != reference.AtomHolds(net, f.Atom, tokens) {
				t.Fatalf("seed %d, DRW %v: atom %+v is %v", seed, direct, f.Atom, holds)
			}
		}
		if len(want) == 0 {
			break
		}
		chosen, b := want[rng.IntN(len(want))], store.NewBatch(meter, layout.Words, 1)
		if !m.Rules[chosen].Fire(tokens) {
			break
		}
		var overflow *Overflow
		err = m.Fire([]int32{chosen}, b)
		m.Load(b.At(0))
		if errors.As(err, &overflow) {
			layout, err = planner.Widen(budget.Unlimited(), layout, overflow.Marking)
		} else if b.Hashes[0] != store.Hash(b.At(0)) {
			t.Fatalf("seed %d, DRW %v: the hash was updated wrongly", seed, direct)
		}
	}
	if err != nil {
		t.Fatalf("seed %d, DRW %v: %v", seed, direct, err)
	}
	return m.Program
}
