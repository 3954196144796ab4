package coloured

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

// generator draws small coloured nets. Sort 0 has three colours, and sort 1 two.
type generator struct {
	*rand.Rand
	net       *Net
	variables []Variable
	// oddity is how rare the terms are that tell colours apart.
	oddity int
}

func randomNet(rng *rand.Rand) *Net {
	g := generator{Rand: rng, oddity: 3 + rng.IntN(20), net: &Net{Graph: &petri.Net{}, Sorts: []Sort{{Size: 3}, {Size: 2}}}}
	for p := range 2 + g.IntN(3) {
		g.net.Places = append(g.net.Places, Place{Sorts: [][]int{{}, {0}, {0}, {1}, {0, 1}, {1, 1}}[g.IntN(6)]})
		g.net.Places[p].Initial = g.bag(p, g.IntN(3))
		g.net.Graph.Places = append(g.net.Graph.Places,
			petri.Place{ID: fmt.Sprint("p", p), Initial: total(g.net.evaluate(nil, &g.net.Places[p].Initial, nil))})
	}
	for t := range 1 + g.IntN(4) {
		g.variables = nil
		size := 1 + g.IntN(2)
		transition := Transition{In: g.arcs(size, true), Out: g.arcs(size-g.IntN(5)/4, false)}
		if len(g.variables) > 0 && g.IntN(3) == 0 {
			transition.Guard = g.guard(2)
		}
		transition.Variables = g.variables
		g.net.Transitions = append(g.net.Transitions, transition)
		g.net.Graph.Transitions = append(g.net.Graph.Transitions, petri.Transition{ID: fmt.Sprint("t", t)})
	}
	return g.net
}

func (g *generator) odd() bool { return g.IntN(g.oddity) == 0 }

func (g *generator) arcs(count int, input bool) []Arc {
	bags := make([]Bag, len(g.net.Places))
	for range count {
		p := g.IntN(len(bags))
		bag := g.bag(p, 1)
		bag.each(func(t *Token) {
			for i, v := range t.Tuple {
				if !g.odd() {
					t.Tuple[i] = g.variable(v.Sort, input != g.odd())
				}
			}
		})
		bags[p].add(bag)
	}
	var arcs []Arc
	for p, bag := range bags {
		if len(bag.Tokens)+len(bag.Differences) > 0 {
			arcs = append(arcs, Arc{p, bag})
		}
	}
	return arcs
}

func (g *generator) bag(place, count int) (bag Bag) {
	for range count {
		token := Token{Count: 1}
		if g.odd() {
			token.Count = 2
		}
		for _, sort := range g.net.Places[place].Sorts {
			v := g.constant(sort)
			if g.IntN(4) == 0 {
				v = Value{Sort: sort, Variable: every, Size: g.net.Sorts[sort].Size}
			}
			token.Tuple = append(token.Tuple, v)
		}
		bag.Tokens = append(bag.Tokens, token)
	}
	if count > 0 && g.odd() && g.IntN(2) == 0 {
		return Bag{Differences: []Difference{{bag, g.bag(place, 1)}}}
	}
	return bag
}

func (g *generator) constant(sort int) Value {
	return Value{Sort: sort, Variable: constant, Offset: g.IntN(g.net.Sorts[sort].Size)}
}

// variable returns a value of the sort; now and then it is shifted, or made from the other sort.
func (g *generator) variable(sort int, fresh bool) Value {
	own := sort
	if g.odd() && g.IntN(2) == 0 {
		own = 1 - sort
	}
	var known []int
	for v, variable := range g.variables {
		if variable.Sort == own {
			known = append(known, v)
		}
	}
	if len(known) == 0 || fresh && len(g.variables) < 3 {
		known = []int{len(g.variables)}
		g.variables = append(g.variables, Variable{Label: fmt.Sprint("x", len(g.variables)), Sort: own})
	}
	v := Value{Sort: sort, Variable: known[g.IntN(len(known))], Size: g.net.Sorts[own].Size}
	if g.odd() {
		v.Shift = g.IntN(v.Size)
	}
	if own < sort {
		v.Table = []int32{0, 1, 0}
	} else if own > sort {
		v.Offset = g.IntN(2)
	}
	return v
}

func (g *generator) guard(depth int) Guard {
	if depth > 0 && g.IntN(2) == 0 {
		return join(Op(g.IntN(2)), g.guard(depth-1), g.guard(depth-1))
	}
	sort := g.variables[g.IntN(len(g.variables))].Sort
	guard := Guard{Op: Equal + Op(g.IntN(4)), Left: g.variable(sort, false), Right: g.constant(sort)}
	if g.IntN(3) == 0 {
		guard.Right = g.variable(sort, false)
	}
	if g.IntN(2) == 0 {
		return guard.negated()
	}
	return guard
}

// unfoldNaively tries the full product of the variables.
func unfoldNaively(t *testing.T, n *Net) *petri.Net {
	u := n.newUnfolder(budget.Unlimited(), MaxNodes)
	for i, transition := range n.Transitions {
		var extend func(binding []int32)
		extend = func(binding []int32) {
			if len(binding) < len(transition.Variables) {
				for colour := range n.Sorts[transition.Variables[len(binding)].Sort].Size {
					extend(append(binding, int32(colour)))
				}
			} else if transition.Guard.possible(binding) {
				u.keep(i, binding)
			}
		}
		extend(nil)
	}
	net, err := u.build()
	if err != nil {
		t.Fatal(err)
	}
	return net
}

const mostMarkings = 200

// sample is a coloured net with few markings, and a formula with its verdict.
type sample struct {
	net      *Net
	unfolded *petri.Net
	formula  *ltl.Formula
	holds    bool
}

// forSamples calls check, and fails unless that reports at least so often that its technique applied.
func forSamples(t *testing.T, nets uint64, atLeast int, check func(s sample) (applied bool)) {
	t.Helper()
	applied := 0
	for seed := range random.Rounds(nets) {
		rng := rand.New(rand.NewPCG(seed, 1))
		s := sample{net: randomNet(rng)}
		s.unfolded = unfoldNaively(t, s.net)
		for finished, i := true, 0; finished && i < 3; i++ {
			s.formula = random.Formula(rng, s.net.Graph, random.FormulaOptions{Depth: 3})
			if s.holds, finished = reference.Holds(s.unfolded, Expand(s.formula, s.unfolded), mostMarkings); finished && check(s) {
				applied++
			}
			if t.Failed() {
				t.Fatalf("seed %d, formula %d: %s", seed, i, describe(s.unfolded))
			}
		}
	}
	if t.Logf("applied %d times", applied); applied < atLeast {
		t.Errorf("want at least %d", atLeast)
	}
}

// violatedBy replays a run by its ids on the full unfolding.
func (s sample) violatedBy(run *Run) error {
	replayed := petri.Run{End: run.End}
	for i, id := range slices.Concat(run.Prefix, run.Cycle) {
		t := slices.IndexFunc(s.unfolded.Transitions, func(t petri.Transition) bool { return t.ID == id })
		if i < len(run.Prefix) {
			replayed.Prefix = append(replayed.Prefix, t)
		} else {
			replayed.Cycle = append(replayed.Cycle, t)
		}
	}
	return reference.Violates(s.unfolded, Expand(s.formula, s.unfolded), replayed)
}
