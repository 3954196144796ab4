package reduce

import (
	"math/rand/v2"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/internal/witness"
	"enpac/engine/petri"
)

// mutate adds what the rules have to mind, to a net on which they would otherwise apply.
func mutate(rng *rand.Rand, net *petri.Net) {
	net.Units, net.UnitSafe = nil, false
	t, p := &net.Transitions[rng.IntN(len(net.Transitions))], rng.IntN(len(net.Places))
	set := func(arcs []petri.Arc, p int, weight int64) []petri.Arc {
		arcs = slices.DeleteFunc(slices.Clone(arcs), func(a petri.Arc) bool { return a.Place == p })
		arcs = append(arcs, petri.Arc{Place: p, Weight: weight})
		slices.SortFunc(arcs, func(x, y petri.Arc) int { return x.Place - y.Place })
		return arcs
	}
	switch weight := 1 + rng.Int64N(2); rng.IntN(10) {
	case 0:
		t.Read = set(t.Read, p, weight)
	case 1:
		t.Inhibit = set(t.Inhibit, p, weight)
	case 2:
		t.Reset = []int{p}
	case 3:
		net.Places[p].Capacity = max(weight, net.Places[p].Initial)
	case 4:
		t.In = set(t.In, p, weight)
	case 5:
		t.Out = set(t.Out, p, weight)
	case 6:
		net.Places[p].Initial, net.Places[p].Capacity = weight, 0
	case 7:
		net.Transitions = append(net.Transitions, petri.Transition{ID: t.ID + "'", In: t.In, Out: t.Out, Read: set(nil, p, 1)})
	default: // a multiple of p, with spare tokens
		twin := len(net.Places)
		net.Places = append(net.Places, petri.Place{ID: "twin", Initial: max(0, weight*net.Places[p].Initial+rng.Int64N(3)-1)})
		for i := range net.Transitions {
			for _, arcs := range []*[]petri.Arc{&net.Transitions[i].In, &net.Transitions[i].Out} {
				if at := slices.IndexFunc(*arcs, func(a petri.Arc) bool { return a.Place == p }); at >= 0 {
					*arcs = set(*arcs, twin, weight*(*arcs)[at].Weight)
				}
			}
		}
	}
}

// sparse returns a few transitions with one or two arcs a side, where every rule is near the edge of its conditions.
func sparse(rng *rand.Rand) *petri.Net {
	net := &petri.Net{Places: make([]petri.Place, 3+rng.IntN(4)), Transitions: make([]petri.Transition, 3+rng.IntN(3))}
	for p := range net.Places {
		net.Places[p].Initial = []int64{0, 0, 0, 1, 1, 2}[rng.IntN(6)]
	}
	arcs := func(count int) (list []petri.Arc) {
		for _, p := range slices.Sorted(slices.Values(rng.Perm(len(net.Places))[:count])) {
			list = append(list, petri.Arc{Place: p, Weight: 1 + rng.Int64N(8)/7})
		}
		return list
	}
	for t := range net.Transitions {
		net.Transitions[t] = petri.Transition{In: arcs(1 + rng.IntN(2)), Out: arcs(1 + rng.IntN(4)/3)}
	}
	return net
}

// split gives a place a copy with the same future, and sends some of its tokens there.
func split(rng *rand.Rand, net *petri.Net) {
	p, twin := rng.IntN(len(net.Places)), len(net.Places)
	net.Places = append(net.Places, petri.Place{Initial: rng.Int64N(3) / 2})
	moved := func(arcs []petri.Arc) ([]petri.Arc, bool) {
		at := slices.IndexFunc(arcs, func(a petri.Arc) bool { return a.Place == p })
		if at < 0 {
			return arcs, false
		}
		return slices.Concat(arcs[:at], arcs[at+1:], []petri.Arc{{Place: twin, Weight: arcs[at].Weight}}), true
	}
	for _, t := range net.Transitions {
		if in, ok := moved(t.In); ok {
			net.Transitions = append(net.Transitions, petri.Transition{In: in, Out: t.Out})
		}
	}
	for t := range net.Transitions {
		if rng.IntN(2) == 0 {
			net.Transitions[t].Out, _ = moved(net.Transitions[t].Out)
		}
	}
}

func randomCase(seed uint64) (*rand.Rand, *petri.Net, *ltl.Formula) {
	rng := rand.New(rand.NewPCG(seed, 7))
	shapes := []random.Shape{random.Pipeline, random.Pipeline, random.General, random.Conservative, random.Safe, random.Units, random.Extended}
	net := random.Net(rng, random.NetOptions{Shape: shapes[rng.IntN(len(shapes))], Size: 3 + rng.IntN(5), Bounded: rng.IntN(4) > 0})
	if seed%2 == 0 {
		net = sparse(rng)
	}
	if seed%4 == 0 {
		for range 1 + rng.IntN(3) {
			split(rng, net)
		}
	}
	for range rng.IntN(4) {
		mutate(rng, net)
	}
	if rng.IntN(3) > 0 {
		return rng, net, pattern(rng, net)
	}
	return rng, net, random.Formula(rng, net, random.FormulaOptions{
		Depth: 2 + rng.IntN(2), Atoms: 2, NoNext: rng.IntN(5) > 0, Places: rng.IntN(4),
	})
}

// pattern returns a formula that is sensitive to how runs end, which few random ones are.
func pattern(rng *rand.Rand, net *petri.Net) *ltl.Formula {
	literal := func() *ltl.Formula {
		atom := &ltl.Atom{Terms: []ltl.Term{{Place: rng.IntN(len(net.Places)), Coefficient: 1}}, Bound: rng.Int64N(4) / 3}
		if rng.IntN(3) == 0 {
			atom = random.Atom(rng, net)
		}
		if rng.IntN(2) == 0 {
			return ltl.New(ltl.Not, ltl.Of(atom))
		}
		return ltl.Of(atom)
	}
	f := literal()
	patterns := []string{"F", "GF", "FG", "G", "G>F", "G>G", "XF", "XXF", "G>XF", "G>X"}
	for _, op := range slices.Backward([]byte(patterns[rng.IntN(len(patterns))])) {
		if op == '>' {
			f = ltl.New(ltl.Implies, literal(), f)
		} else {
			f = ltl.New(map[byte]ltl.Op{'F': ltl.Finally, 'G': ltl.Globally, 'X': ltl.Next}[op], f)
		}
	}
	return f
}

// randomRun walks until the net is dead or a marking recurs. It returns false if that takes long.
func randomRun(rng *rand.Rand, net *petri.Net) (petri.Run, bool) {
	var fired []int
	seen := []petri.Marking{net.InitialMarking()}
	for range 60 {
		m := seen[len(seen)-1]
		order := rng.Perm(len(net.Transitions))
		i := slices.IndexFunc(order, func(t int) bool { return reference.Enabled(net, m, t) })
		if i < 0 {
			return petri.Run{Prefix: fired, End: petri.EndDeadlock}, true
		}
		next, _ := reference.Fire(net, m, order[i])
		fired = append(fired, order[i])
		if at := slices.IndexFunc(seen, func(old petri.Marking) bool { return slices.Equal(old, next) }); at >= 0 && rng.IntN(2) == 0 {
			return petri.Run{Prefix: fired[:at], Cycle: fired[at:], End: petri.EndCycle}, true
		}
		seen = append(seen, next)
	}
	return petri.Run{}, false
}

// counterexample looks for one at random, and sometimes cuts it to an open run.
func counterexample(rng *rand.Rand, net *petri.Net, f *ltl.Formula) (petri.Run, bool) {
	for range 10 {
		if run, ok := randomRun(rng, net); ok && witness.Violates(budget.Unlimited(), net, f, run) == nil {
			open := petri.Run{Prefix: run.Prefix[:rng.IntN(len(run.Prefix)+1)], End: petri.EndOpen}
			if rng.IntN(3) == 0 && witness.Violates(budget.Unlimited(), net, f, open) == nil && !endsDead(net, open) {
				return open, true
			}
			return run, true
		}
	}
	return petri.Run{}, false
}

func endsDead(net *petri.Net, run petri.Run) bool {
	run.End = petri.EndDeadlock
	return witness.Violates(budget.Unlimited(), net, ltl.Constant(false), run) == nil
}
