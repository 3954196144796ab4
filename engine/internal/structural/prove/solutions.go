// A solution of the state equation that no lemma excludes is often the Parikh vector of a real run: it says how often
// each transition fires, and leaves only their order open. So the searches for counterexamples ask for solutions too
// (Thierry-Mieg, "Structural reductions revisited", 2020). Nothing here is a proof.

package prove

import (
	"math"
	"math/rand/v2"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/internal/structural/lp"
	"enpac/engine/internal/structural/smt"
	"enpac/engine/petri"
)

// Solutions solves the state equation of one net from any of its reachable markings.
type Solutions struct {
	*model
	rng *rand.Rand
	// effort is the steps for one question. It doubles whenever they do not suffice.
	effort int64
}

// NewSolutions returns nil and the reason if the budget ends. Otherwise the caller must close the result.
func NewSolutions(b *budget.Budget, net *petri.Net, facts *invariant.Facts, rng *rand.Rand) (*Solutions, error) {
	meter := b.Meter(lp.StepCost)
	m := newModel(meter, net, facts)
	if m == nil {
		meter.Close()
		return nil, meter.Err()
	}
	// Its own copy of the places takes the marking that a question starts from.
	m.net = &petri.Net{Places: budget.Make[petri.Place](meter, len(net.Places)), Transitions: net.Transitions, Units: net.Units}
	return &Solutions{m, rng, int64(firstEffort + 200*m.size)}, nil
}

// Close gives the memory back.
func (s *Solutions) Close() { s.meter.Close() }

// Firings returns how often each transition might fire on a way from a marking to one that satisfies the goal, which
// is a state formula. Unless to is nil, the way must end in that very marking.
// It returns nil if it finds no solution. Asked again, it may give another.
func (s *Solutions) Firings(from petri.Marking, goal *ltl.Formula, to petri.Marking) []float64 {
	if tooLarge(goal) || hasFired(goal) {
		return nil
	}
	for place, tokens := range from {
		s.net.Places[place].Initial = tokens
	}
	m := *s.model
	m.meter = s.meter.Budget().Meter(lp.StepCost)
	defer m.meter.Close()
	p := &prover{model: &m, built: newEquation(&m), effort: s.effort, unitAsserted: make([]bool, len(m.net.Units))}
	p.built.solver.Vary(s.rng.Uint32())
	for place, tokens := range to {
		if !m.meter.Spend(200) {
			return nil
		}
		p.built.solver.Assert(p.built.solver.Below(p.built.tokens[place], tokens))
		p.built.solver.Assert(p.built.solver.Below(p.built.tokens[place], tokens-1).Not())
	}
	switch p.solve(p.deadline(), []smt.Lit{p.built.encode(goal, nil)}) {
	case open:
		s.effort += min(s.effort, math.MaxInt64/4-s.effort)
		return nil
	case impossible:
		return nil
	case possible:
	}
	firings := make([]float64, len(m.rules))
	for c, count := range p.built.counts {
		if members := m.classes[c].members; p.built.positive(count) {
			firings[members[s.rng.IntN(len(members))]] = p.built.solver.Value(count)
		}
	}
	return firings
}
