package prove

import (
	"cmp"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/graph"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/fairness"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/internal/structural/smt"
	"enpac/engine/petri"
)

// Proofs under fairness, by what can recur. From some point on, an accepted run stays in one component of
// the automaton, and either is dead or fires only the transitions that it fires infinitely often. The proof keeps
// an upper bound on those transitions, and a condition that all markings from that point on meet (suffix.go).
// Each tightens the other: a transition whose firing does not fit the condition does not recur, and fairness says
// that one which does not recur is disabled. The case is refuted when nothing is left. If neither changes
// any more, it is split on a sum of places that the recurring transitions leave constant (split.go).
// Fairness as a constraint on repetitive vectors is from Esparza and Meyer, "An SMT-based approach to
// fair termination analysis", 2015.

// roughRounds is how many rounds prefer rough questions, and more effort to case splits.
const roughRounds = 2

// RejectsFairRuns reports whether it has proved that the automaton accepts no run of the net that is fair to all groups.
func RejectsFairRuns(b *budget.Budget, net *petri.Net, facts *invariant.Facts, automaton *buchi.Automaton, groups *fairness.Assumptions) (proved bool) {
	if slices.ContainsFunc(automaton.Propositions, tooLarge) {
		return false
	}
	inRounds(b, net, facts, func(p *prover) bool {
		// A walk shows which transitions fire, so that no work goes into proving them dead.
		p.walk(func(int) bool { return true })
		proved = newRecurrence(p, automaton, groups).refuteAll() && !p.stopped()
		return true
	})
	return proved
}

// recurrence is what all cases of one proof share.
type recurrence struct {
	*prover
	automaton *buchi.Automaton
	groups    *fairness.Assumptions
	vectors   *vectors
	// sums has the semi-positive invariants.
	sums *invariant.Facts
	// relevant lists all transitions, first those that are nearest to the automaton's propositions. The first seeds change one.
	relevant []int
	seeds    int
	// lastStep has, for each Fired atom, its unknown value in the marking that a question is about.
	lastStep map[*ltl.Atom]smt.Lit
}

// link is an edge of the automaton with its source.
type link struct {
	from int
	buchi.Edge
}

func newRecurrence(p *prover, automaton *buchi.Automaton, groups *fairness.Assumptions) *recurrence {
	r := &recurrence{prover: p, automaton: automaton, groups: groups, vectors: newVectors(p.model), lastStep: map[*ltl.Atom]smt.Lit{}}
	// Safe units bound their places already, so the given facts lack the invariants that would.
	plain := *p.net
	plain.UnitSafe = false
	r.sums = p.facts
	if facts, err := invariant.Analyse(p.meter.Budget(), &plain); err == nil {
		r.sums = facts
	}
	p.equation().addHints(r.sums.SemiPositive)
	var seeds []int
	for _, proposition := range automaton.Propositions {
		for c, way := range p.changes(proposition) {
			if way != 0 {
				seeds = append(seeds, p.classes[c].members...)
			}
		}
	}
	// The nodes are the transitions and then the places.
	transitions := len(p.rules)
	distance := graph.Distances(p.meter, transitions+len(p.guards), seeds, func(list []int, node int) []int {
		if node < transitions {
			for _, place := range p.placesOf(node) {
				list = append(list, transitions+place)
			}
			return list
		}
		return p.appendUsers(list, node-transitions)
	})
	r.relevant = p.allTransitions()
	// As an unsigned number, Unreached comes last.
	slices.SortStableFunc(r.relevant, func(t, u int) int { return cmp.Compare(uint(distance[t]), uint(distance[u])) })
	for r.seeds < transitions && distance[r.relevant[r.seeds]] == 0 {
		r.seeds++
	}
	return r
}

// placesOf returns the places that a transition reads or changes, some of them twice.
func (m *model) placesOf(t int) (places []int) {
	for _, g := range m.rules[t].Guards {
		places = append(places, g.Place)
	}
	for _, e := range m.rules[t].Effects {
		places = append(places, e.Place)
	}
	return places
}

// appendUsers appends the transitions that read or change a place.
func (m *model) appendUsers(list []int, place int) []int {
	list = append(list, m.guards[place]...)
	for _, e := range m.effects[place] {
		list = append(list, m.classes[e.class].members...)
	}
	return list
}

func (r *recurrence) refuteAll() bool {
	var links []link
	for q, state := range r.automaton.States {
		for _, edge := range state.Edges {
			links = append(links, link{q, edge})
		}
	}
	for _, component := range r.acceptingComponents(links) {
		in := r.newEntry(links, component)
		if !r.newSuffix(in, true).refuteInRounds() || !r.newSuffix(in, false).refuteInRounds() {
			return false
		}
	}
	return true
}

// refutes reports whether it is proven that no reachable marking meets the goals. It is for the
// many questions that are mostly satisfiable, and else easy.
func (r *recurrence) refutes(goals ...smt.Lit) bool {
	switch {
	case slices.Contains(goals, smt.False):
		return true
	case r.round < roughRounds:
		return r.roughly(r.shortDeadline(), goals) == impossible
	}
	return r.reachable(r.shortDeadline(), goals...) == impossible
}

// acceptingComponents returns the inner links of each strongly connected component that has an accepting state.
func (r *recurrence) acceptingComponents(links []link) [][]link {
	targets := make([][]int, len(r.automaton.States))
	for _, l := range links {
		targets[l.from] = append(targets[l.from], l.To)
	}
	home, count := graph.Components(r.meter, len(targets), func(list []int, q int) []int { return append(list, targets[q]...) })
	components := make([][]link, count)
	for _, l := range links {
		if home[l.from] == home[l.To] {
			components[home[l.To]] = append(components[home[l.To]], l)
		}
	}
	return slices.DeleteFunc(components, func(inner []link) bool {
		return !slices.ContainsFunc(inner, func(l link) bool { return r.automaton.States[l.To].Accepting })
	})
}

// anyLabel returns the condition that one of the links' labels holds after the effects, with the given values of the Fired atoms.
func (r *recurrence) anyLabel(links []link, effects []petri.Effect, fired func(*ltl.Atom) smt.Lit) smt.Lit {
	e := r.equation()
	e.fired = fired
	values := make([]smt.Lit, len(r.automaton.Propositions))
	for i, proposition := range r.automaton.Propositions {
		values[i] = e.encode(proposition, effects)
	}
	labels := make([]smt.Lit, len(links))
	for n, l := range links {
		var literals []smt.Lit
		for i := range valuation(l.Must).members {
			literals = append(literals, values[i])
		}
		for i := range valuation(l.MustNot).members {
			literals = append(literals, values[i].Not())
		}
		labels[n] = e.solver.And(literals...)
	}
	return e.solver.Or(labels...)
}

// labelAfter returns the condition that one of the links reads the marking that transition t leads to.
func (r *recurrence) labelAfter(links []link, t int) smt.Lit {
	return r.anyLabel(links, r.rules[t].Effects, func(a *ltl.Atom) smt.Lit { return smt.Constant(a.FiredBy(t)) })
}

// labelNow returns the condition that one of the links reads the present marking, if one of the marked transitions or none has led to it.
func (r *recurrence) labelNow(links []link, among []bool) smt.Lit {
	return r.anyLabel(links, nil, func(a *ltl.Atom) smt.Lit {
		if !slices.ContainsFunc(a.Transitions, func(t int) bool { return among[t] }) {
			return smt.False
		}
		if _, known := r.lastStep[a]; !known {
			r.lastStep[a] = r.equation().either()
		}
		return r.lastStep[a]
	})
}
