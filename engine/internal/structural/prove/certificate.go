// A certificate is a proof that a reader can check. It knows nothing of the net's markings but a few lemmas, each of
// which every firing keeps. Certify starts with none, and adds one that excludes each marking that stands in the way of
// the proof (lemma.go). Then it leaves out each lemma in turn, and keeps only those without which the proof fails.

package prove

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/internal/structural/lp"
	"enpac/engine/internal/structural/smt"
	"enpac/engine/petri"
)

// Certificate shows that an automaton accepts no run of a net. In markings that obey the Lemmas,
// it can reach no accepting cycle but those of the Stays, and no run can keep to one of those.
type Certificate struct {
	Lemmas []Lemma
	Stays  []Stay
}

// Stay shows that no run satisfies a condition for ever: it holds in no dead marking, and each
// repetitive vector has one of the Exits, none of which can fire with the condition holding before and after.
type Stay struct {
	Condition *ltl.Formula
	Exits     []int
}

// certifier solves for markings that obey the chosen lemmas. Its equation has the tokens, and no firings.
type certifier struct {
	*equation
	lemmas []Lemma
	// chosen has each lemma as a goal, or True in the place of one that is left out.
	chosen []smt.Lit
	// weights is nil once no more lemmas are to be found.
	weights *weights
}

// Certify returns nil if it finds no certificate before b ends. It takes the net's safe units as proven.
func Certify(b *budget.Budget, net *petri.Net, a *buchi.Automaton) *Certificate {
	meter := b.Meter(lp.StepCost)
	defer meter.Close()
	m := newModel(meter, net, invariant.Declared(&petri.Net{Places: make([]petri.Place, len(net.Places))}))
	if m == nil || slices.ContainsFunc(a.Propositions, tooLarge) {
		return nil
	}
	e := &equation{model: m, solver: smt.New(meter), atoms: map[*ltl.Atom]smt.Lit{}, enabling: slices.Repeat([]smt.Lit{notEncoded}, len(m.rules))}
	for range net.Places {
		e.tokens = append(e.tokens, e.solver.Variable(0, lp.NoUpper))
	}
	c := &certifier{equation: e, weights: newWeights(m)}
	stays, proved := c.refute(a)
	if !proved {
		return nil
	}
	c.weights = nil
	certificate := &Certificate{Stays: stays}
	for i, goal := range c.chosen {
		c.chosen[i] = smt.True
		if stays, proved := c.refute(a); proved {
			certificate.Stays = stays
		} else {
			c.chosen[i], certificate.Lemmas = goal, append(certificate.Lemmas, c.lemmas[i])
		}
	}
	if meter.Err() != nil {
		return nil
	}
	return certificate
}

// questionSteps is the most that the solver may take over one question.
const questionSteps = 50_000_000

// admits is false only if no marking that obeys the lemmas meets the goals.
func (c *certifier) admits(goals ...smt.Lit) bool {
	const mostLemmas = 256
	for c.meter.Spend(1 + len(c.chosen)) {
		status := c.solver.Solve(c.meter.Steps()+questionSteps, fewBranches, slices.Concat(c.chosen, goals)...)
		if status != lp.Feasible || c.weights == nil || len(c.lemmas) == mostLemmas {
			return status != lp.Infeasible
		}
		lemma := c.excluding()
		if lemma == nil {
			break
		}
		c.lemmas, c.chosen = append(c.lemmas, *lemma), append(c.chosen, c.encode(lemma.Formula, nil))
	}
	return true
}

// A label is read after a transition, or after one of these.
const noFiring, anyFiring = -1, -2

// oneOf returns the condition that one of the labels holds after a firing, with respect to the marking before it.
func (c *certifier) oneOf(a *buchi.Automaton, labels []buchi.Label, transition int) smt.Lit {
	var effects []petri.Effect
	if transition >= 0 {
		effects = c.rules[transition].Effects
	}
	var either []smt.Lit
	for _, label := range labels {
		var all []smt.Lit
		for i, proposition := range a.Propositions {
			if (label.Must|label.MustNot)&(1<<i) == 0 || proposition.IsFired() && transition == anyFiring {
				continue
			}
			if proposition.IsFired() {
				proposition = ltl.Constant(proposition.Atom.FiredBy(transition))
			}
			if label.MustNot&(1<<i) != 0 {
				proposition = ltl.New(ltl.Not, proposition)
			}
			all = append(all, c.encode(proposition, effects))
		}
		either = append(either, c.solver.And(all...))
	}
	return c.solver.Or(either...)
}

// mayRead is false only if no step of a run leads to a marking that fits the label.
func (c *certifier) mayRead(a *buchi.Automaton, label buchi.Label) bool {
	labels := []buchi.Label{label}
	for i, proposition := range a.Propositions {
		if proposition.IsFired() && label.Must&(1<<i) != 0 {
			return slices.ContainsFunc(proposition.Atom.Transitions, func(t int) bool { return c.admits(c.enabled(t, nil), c.oneOf(a, labels, t)) })
		}
	}
	return c.admits(c.oneOf(a, labels, anyFiring))
}

// refute reports whether the lemmas show that the automaton accepts no run.
func (c *certifier) refute(a *buchi.Automaton) (stays []Stay, proved bool) {
	initial, readable := c.net.InitialMarking(), map[buchi.Label]bool{}
	left, err := a.Restrict(c.meter.Budget(), func(from int, e buchi.Edge) bool {
		if from == buchi.Start {
			return a.Formula(e.Label).HoldsIn(c.rules, initial)
		}
		if _, known := readable[e.Label]; !known {
			readable[e.Label] = c.mayRead(a, e.Label)
		}
		return readable[e.Label]
	})
	if err != nil || slices.ContainsFunc(left.States, func(s buchi.State) bool { return s.Universal }) {
		return nil, false
	}
	done := map[int]bool{}
	for _, state := range left.States {
		if !state.Accepting || done[state.Component] {
			continue
		}
		done[state.Component] = true
		if labels := labelsWithin(left, state.Component); len(labels) > 0 {
			stay := c.cannotStay(left, labels)
			if stay == nil {
				return nil, false
			}
			stays = append(stays, *stay)
		}
	}
	return stays, c.meter.Err() == nil
}

func labelsWithin(a *buchi.Automaton, component int) (labels []buchi.Label) {
	for _, state := range a.States {
		for _, e := range state.Edges {
			if state.Component == component && a.States[e.To].Component == component && !slices.Contains(labels, e.Label) {
				labels = append(labels, e.Label)
			}
		}
	}
	return labels
}

// cannotStay returns nil unless it shows that no run reads only these labels from some point on.
// Such a run would end dead, or come to a stretch that loses no token (Dickson's lemma).
func (c *certifier) cannotStay(a *buchi.Automaton, labels []buchi.Label) *Stay {
	if c.admits(c.oneOf(a, labels, noFiring), c.deadlock(nil)) {
		return nil
	}
	stay, inside := &Stay{}, c.oneOf(a, labels, anyFiring)
	held := c.meter.Held()
	vectors, all := newVectors(c.model), make([]lp.Term, len(c.rules))
	defer c.meter.Hold(held - c.meter.Held())
	for t := range all {
		all[t] = lp.Term{Var: lp.Var(t), Coefficient: 1}
	}
	vectors.restrict(slices.Repeat([]bool{true}, len(all)))
	vectors.SetBounds(vectors.Define(all), 1, lp.NoUpper)
	for {
		switch vectors.Solve(c.meter.Steps() + questionSteps) {
		case lp.Unknown:
			return nil
		case lp.Infeasible:
			var conditions []*ltl.Formula
			for _, label := range labels {
				conditions = append(conditions, a.Formula(label))
			}
			slices.Sort(stay.Exits)
			stay.Condition = ltl.Join(ltl.Or, conditions...)
			return stay
		case lp.Feasible:
		}
		exit := -1
		for t := 0; t < len(all) && exit < 0; t++ {
			if vectors.Value(lp.Var(t)) > 1e-6 && !c.admits(inside, c.enabled(t, nil), c.oneOf(a, labels, t)) {
				exit = t
			}
		}
		if exit < 0 || slices.Contains(stay.Exits, exit) {
			return nil
		}
		stay.Exits = append(stay.Exits, exit)
		vectors.SetBounds(lp.Var(exit), 0, 0)
	}
}
