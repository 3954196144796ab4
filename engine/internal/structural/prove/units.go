package prove

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/internal/structural/lp"
	"enpac/engine/internal/structural/smt"
	"enpac/engine/petri"
)

// A file may declare that each of its units holds at most one token, and may be wrong. Units tests that
// claim, the cheapest way first: by a cover (cover.go), by the invariants, by a short walk that looks for
// a second token, by induction over all units together, and by a longer walk. Each step has a fixed
// amount of work for a net, so every machine comes to the same result.

// Safety is what is known of a unit that is declared safe.
type Safety uint8

// A Broken unit has been seen with two tokens.
const (
	Unproven Safety = iota
	Proven
	Broken
)

const (
	coverWork = 100 * budget.Millisecond
	proofWork = 200 * budget.Millisecond
)

// Units returns what can be shown about each of the net's units before b ends.
func Units(b *budget.Budget, net *petri.Net) []Safety {
	safety := make([]Safety, len(net.Units))
	initial := net.InitialMarking()
	for u, unit := range net.Units {
		if Overfull(unit, initial) {
			safety[u] = Broken
		}
	}
	steps := []func(*budget.Budget, *petri.Net, []Safety){proveByCovers, proveByInvariants, breakByWalks(0), proveByInduction, breakByWalks(3)}
	for _, step := range steps {
		if slices.Contains(safety, Unproven) && b.Err() == nil {
			step(b, net, safety)
		}
	}
	return safety
}

// BrokenBy returns the units that get a second token while the transitions fire from the initial marking.
func BrokenBy(b *budget.Budget, net *petri.Net, firings []int) (broken []int) {
	meter := b.Meter(lp.StepCost)
	defer meter.Close()
	m, unitOf, safety := net.InitialMarking(), UnitOf(net), make([]Safety, len(net.Units))
	rules := map[int]petri.Rule{}
	for _, t := range firings {
		rule, known := rules[t]
		if !known {
			rule = net.Rule(t)
			rules[t] = rule
			meter.Hold(bytesPerEntry * (1 + len(rule.Effects)))
		}
		if !meter.Spend(10+len(rule.Guards)) || !rule.Enabled(m) || !rule.Fire(m) {
			break
		}
		broken = append(broken, markBroken(meter, net, unitOf, &rule, m, safety)...)
	}
	return broken
}

// markBroken marks and returns the unproven units that are overfull in m, which the rule has led to.
func markBroken(meter *budget.Meter, net *petri.Net, unitOf []int, rule *petri.Rule, m petri.Marking, safety []Safety) (broken []int) {
	for _, e := range rule.Effects {
		u := unitOf[e.Place]
		if u < 0 || !gives(e) || safety[u] != Unproven {
			continue
		}
		meter.Spend(1 + len(net.Units[u].Places)/2)
		if Overfull(net.Units[u], m) {
			safety[u], broken = Broken, append(broken, u)
		}
	}
	return broken
}

// WithUnits returns the net with only those units whose safety is one of the kept.
func WithUnits(net *petri.Net, safety []Safety, kept ...Safety) *petri.Net {
	result := *net
	result.Units, result.UnitSafe = nil, true
	for u, unit := range net.Units {
		if slices.Contains(kept, safety[u]) {
			result.Units = append(result.Units, unit)
		}
	}
	return &result
}

// Overfull reports whether the unit has more than one token in m.
func Overfull(unit petri.Unit, m petri.Marking) bool {
	var tokens int64
	for _, p := range unit.Places {
		tokens += min(m[p], 2)
	}
	return tokens > 1
}

// UnitOf returns the index of each place's unit, or -1.
func UnitOf(net *petri.Net) []int {
	unitOf := slices.Repeat([]int{-1}, len(net.Places))
	for u, unit := range net.Units {
		for _, p := range unit.Places {
			unitOf[p] = u
		}
	}
	return unitOf
}

// atMostOneToken returns the atom that the unit is safe.
func atMostOneToken(unit petri.Unit) *ltl.Atom {
	atom := &ltl.Atom{Kind: ltl.AtMost, Bound: 1}
	for _, p := range slices.Sorted(slices.Values(unit.Places)) {
		atom.Terms = append(atom.Terms, ltl.Term{Place: p, Coefficient: 1})
	}
	return atom
}

// breakByWalks returns a step whose walks are as long as those of a prover's given round.
func breakByWalks(round int) func(*budget.Budget, *petri.Net, []Safety) {
	return func(b *budget.Budget, net *petri.Net, safety []Safety) {
		unitOf, known := UnitOf(net), WithUnits(net, safety, Proven)
		inRounds(b, known, invariant.Declared(known), func(p *prover) bool {
			p.round = round
			p.walk(func(t int) bool {
				if t == restarted || len(markBroken(p.meter, net, unitOf, &p.rules[t], p.walker.Marking, safety)) == 0 {
					return true
				}
				return slices.Contains(safety, Unproven)
			})
			return true
		})
	}
}

func proveByInvariants(b *budget.Budget, net *petri.Net, safety []Safety) {
	facts, err := invariant.Analyse(b, WithUnits(net, safety, Proven))
	if err != nil {
		return
	}
	brief := b.Allow(proofWork + 4*budget.Microsecond*budget.Work(len(net.Places)))
	for u, unit := range net.Units {
		if safety[u] == Unproven && brief.Err() == nil && facts.Decide(brief, ltl.Of(atMostOneToken(unit))).Op == ltl.True {
			safety[u] = Proven
		}
	}
}

// proveByInduction finds the largest set of units of which none can be the first to get a second token.
// Until that happens all of them are safe, so each proof may assume them all. When one fails, it
// leaves the set, as if it were broken, and the others have to be proven again without it.
func proveByInduction(b *budget.Budget, net *petri.Net, safety []Safety) {
	brief, hypothesis := b.Allow(proofWork), slices.Clone(safety)
	for brief.Err() == nil && slices.Contains(hypothesis, Unproven) {
		failed := notInductive(brief, net, hypothesis)
		for _, u := range failed {
			hypothesis[u] = Broken
		}
		if len(failed) > 0 {
			continue
		}
		for u := range safety {
			if hypothesis[u] == Unproven {
				safety[u] = Proven
			}
		}
		return
	}
}

// notInductive returns the unproven units that may get a second token while all that are not broken are safe.
func notInductive(b *budget.Budget, net *petri.Net, hypothesis []Safety) (failed []int) {
	assumed := WithUnits(net, hypothesis, Proven, Unproven)
	// breaks says whether a firing can break each unit, and cleared counts the transitions that cannot.
	breaks, cleared := make([]answer, len(net.Units)), make([]int, len(net.Units))
	inRounds(b, assumed, invariant.Declared(assumed), func(p *prover) bool {
		p.inductive = true
		for u, unit := range net.Units {
			if hypothesis[u] == Unproven && breaks[u] == open && !p.stopped() {
				breaks[u] = p.breaks(atMostOneToken(unit), &cleared[u])
			}
		}
		// A hard unit must not use up the work that the others need for their next proof.
		return p.round > 0
	})
	for u := range net.Units {
		if hypothesis[u] == Unproven && breaks[u] != impossible {
			failed = append(failed, u)
		}
	}
	return failed
}

// breaks asks whether a firing can make the atom false, of the transitions from number *cleared on.
func (p *prover) breaks(safe *ltl.Atom, cleared *int) answer {
	changes := p.changes(ltl.Of(safe))
	for ; *cleared < len(p.rules); *cleared++ {
		t := *cleared
		if p.dead[t] || p.classOf[t] == noClass || changes[p.classOf[t]]&falls == 0 {
			continue
		}
		e := p.equation()
		goals := []smt.Lit{e.enabled(t, nil), e.atom(safe, p.rules[t].Effects).Not()}
		if a := p.reachable(p.deadline(), goals...); a != impossible {
			return a
		}
	}
	return impossible
}
