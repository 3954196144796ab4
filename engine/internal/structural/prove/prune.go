package prove

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/internal/structural/lp"
	"enpac/engine/petri"
)

// Prune drops the edges that no accepting run of the automaton takes on a run of the net. If no
// initial edge is left, it accepts no run. Prune returns the automaton itself if it learns nothing.
//
// It is sound because such a run is also a path in the product of the automaton with an abstraction
// of the net, from which only markings, firings and endless repetitions that cannot occur are removed.
//
// The proofs stop when brief ends, which is a part of b. Applying their results goes on for as long as b lasts.
func Prune(b, brief *budget.Budget, net *petri.Net, facts *invariant.Facts, automaton *buchi.Automaton) *buchi.Automaton {
	if slices.ContainsFunc(automaton.Propositions, tooLarge) {
		return automaton
	}
	meter := b.Meter(lp.StepCost)
	defer meter.Close()
	var a *abstraction
	var g *product
	inRounds(brief, net, facts, func(p *prover) bool {
		if a == nil {
			a, g = abstract(meter, p, automaton)
		}
		if g == nil {
			return true
		}
		if p.round > 0 {
			a.findSymmetries()
		}
		a.sample()
		for arcs := -1; arcs != len(g.arcs) && !p.gaveUp && !p.stopped(); {
			arcs = len(g.arcs)
			if !a.refute(g) {
				return true
			}
		}
		return p.stopped() || g.acceptsWithoutOpenArcs()
	})
	if g == nil {
		return automaton
	}
	return g.restrict()
}

// abstract tracks as many propositions as the size of the product allows.
func abstract(meter *budget.Meter, p *prover, automaton *buchi.Automaton) (*abstraction, *product) {
	const maxTracked = 8
	var initial valuation
	marking := p.net.InitialMarking()
	for i, proposition := range automaton.Propositions {
		if evaluate(proposition, func(a *ltl.Atom) bool { return a.Holds(p.rules, marking) }) {
			initial |= 1 << i
		}
	}
	for ranked := rank(automaton); !p.stopped(); ranked = ranked[:len(ranked)/2] {
		ranked = ranked[:min(len(ranked), maxTracked)]
		var tracked valuation
		for _, i := range ranked {
			tracked |= 1 << i
		}
		a := newAbstraction(p, automaton, tracked)
		if g := newProduct(meter, a, automaton, initial); g != nil || tracked == 0 {
			return a, g
		}
	}
	return nil, nil
}

// rank orders the propositions that edges read after the initial marking, first those on most edges within components.
// It leaves out those about firings, which the abstraction then takes to be either true or false.
func rank(automaton *buchi.Automaton) (ranked []int) {
	var weights [buchi.MaxPropositions]int
	for _, state := range automaton.States {
		for _, edge := range state.Edges {
			for i := range valuation(edge.Must | edge.MustNot).members {
				weights[i]++
				if automaton.States[edge.To].Component == state.Component {
					weights[i] += 3
				}
			}
		}
	}
	for i, weight := range weights {
		if weight > 0 && !hasFired(automaton.Propositions[i]) {
			ranked = append(ranked, i)
		}
	}
	slices.SortStableFunc(ranked, func(i, j int) int { return weights[j] - weights[i] })
	return ranked
}

// refute removes from the product what the prover can refute at its present effort, the
// cheapest questions first. It reports whether an accepting path is left.
func (a *abstraction) refute(g *product) bool {
	for i := range g.arcs {
		g.arcs[i].undecided = false
	}
	target := func(x *arc) *situation { return g.nodes[x.to].situation }
	happens := once(a.prover, moveOf, func(m *move) bool { return m == nil || a.mayHappen(m) })
	if !g.keep(always) || !g.keep(once(a.prover, target, a.mayOccur)) || !g.keep(happens) {
		return false
	}
	a.markTransient(g, g.where(func(x *arc) bool { return !x.transient }), slices.Repeat([]bool{true}, len(a.rules)))
	if !g.keep(always) {
		return false
	}
	into := g.adjacency(g.where(always), head)
	reached := once(a.prover, head, func(to int) bool {
		n := g.nodes[to]
		return n.dead || n.situation.level < a.later || a.stopped() || a.historyOf(to, into).mayReach(a.deadline(), question{situation: n.situation})
	})
	deadlocks := once(a.prover, tail, func(from int) bool {
		n := g.nodes[from]
		return n.dead || a.stopped() || a.historyOf(from, into).mayReach(a.deadline(), question{situation: n.situation, dead: true})
	})
	mayDeadlock := once(a.prover, target, a.mayDeadlock)
	return g.keep(func(x *arc) bool {
		return reached(x) && (x.move != nil || a.thoroughly(func() bool { return mayDeadlock(x) && deadlocks(x) }))
	})
}

func always(*arc) bool { return true }

// once makes a test of arcs that asks its question only once about each subject, and marks them undecided if it is left open.
func once[Subject comparable](p *prover, subject func(*arc) Subject, ask func(Subject) bool) func(*arc) bool {
	type result struct{ passes, undecided bool }
	results := map[Subject]result{}
	return func(x *arc) bool {
		r, asked := results[subject(x)]
		if !asked {
			earlier := p.gaveUp
			p.gaveUp = false
			r.passes = ask(subject(x))
			r.undecided, p.gaveUp = p.gaveUp, p.gaveUp || earlier
			results[subject(x)] = r
		}
		x.undecided = x.undecided || r.undecided
		return r.passes
	}
}

// restrict returns the automaton with only the edges that the product uses.
func (g *product) restrict() *buchi.Automaton {
	type source struct {
		state int
		edge  buchi.Edge
	}
	used := map[source]bool{}
	for i, n := range g.initial {
		if n >= 0 {
			used[source{buchi.Start, g.automaton.Initial[i]}] = true
		}
	}
	for _, x := range g.arcs {
		g.meter.Spend(12)
		state := g.nodes[x.from].state
		used[source{state, g.automaton.States[state].Edges[x.edge]}] = true
	}
	smaller, err := g.automaton.Restrict(g.meter.Budget(), func(from int, edge buchi.Edge) bool { return used[source{from, edge}] })
	if err != nil || g.meter.Err() != nil {
		return g.automaton
	}
	return smaller
}
