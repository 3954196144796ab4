// A workflow net is sound (van der Aalst, "Verification of Workflow Nets", 1997) if it has three traits: a final marking
// can be reached from everywhere, no reachable marking has more than a final one, and every transition can fire.

package engine

import (
	"errors"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/portfolio"
	"enpac/engine/internal/question"
	"enpac/engine/petri"
)

func (m *Model) finalMarkings() ([]petri.Marking, error) {
	if m.Coloured() {
		return nil, errors.New("a coloured net has no final marking")
	}
	return m.net.FinalMarkings()
}

// anyOf returns the target of being in one of the markings.
func anyOf(markings []petri.Marking) *question.Targets {
	if len(markings) == 1 {
		return question.TheMarking(markings[0])
	}
	each := make([]*ltl.Formula, len(markings))
	for i, m := range markings {
		each[i] = question.TheMarking(m).Conditions[0]
	}
	return question.NewTargets(ltl.New(ltl.Or, each...))
}

// completes is the trait that a final marking can be reached from everywhere. The step after which none can says little
// of what goes wrong, so its evidence is a run that leaves tokens over, or one that gets stuck, if there is a short one.
func (m *Model) completes(finals []petri.Marking, c portfolio.Config) *trait {
	t := returning(verb(len(finals), "the", "a")+" final marking", m.targeting(question.AlwaysReachable, anyOf(finals)))
	fatalStep := t.refuted
	c.Threads, c.Surveyed, c.Paper.Stored = 1, nil, nil
	t.refuted = func(b *budget.Budget, missed []int, found *finding) {
		fatalStep(b, missed, found)
		for _, plainer := range []*trait{m.completesProperly(finals), m.neverStuck(finals)} {
			brief, release := b.Nested(evidenceWork / 2)
			plainer.thorough = true
			answer, err := plainer.solve(brief, c)
			if release(); err == nil && answer.Verdict == question.False {
				*found = plainer.found
				found.otherFault = true
				return
			}
		}
	}
	return t
}

func (m *Model) neverStuck(finals []petri.Marking) *trait {
	stuck := ltl.New(ltl.And, ltl.Of(&ltl.Atom{Kind: ltl.Deadlock}), ltl.New(ltl.Not, anyOf(finals).Conditions[0]))
	return &trait{bad: m.condition(stuck), refuted: func(b *budget.Budget, _ []int, found *finding) {
		for p, tokens := range m.markingAfter(b, found.run) {
			if tokens > 0 {
				found.places = append(found.places, m.net.Places[p].ID)
			}
		}
		found.text = "the net is stuck " + after(found.run)
		if found.places != nil {
			found.text += ", with tokens in " + m.placeWords(found.places)
		}
	}}
}

func (m *Model) completesProperly(finals []petri.Marking) *trait {
	covered := make([]*ltl.Formula, len(finals))
	for i, final := range finals {
		var enough []*ltl.Formula
		for p, tokens := range final {
			if tokens > 0 {
				enough = append(enough, ltl.New(ltl.Not, ltl.TokensAtMost(p, tokens-1)))
			}
		}
		covered[i] = ltl.Join(ltl.And, enough...)
	}
	improper := ltl.New(ltl.And, ltl.Join(ltl.Or, covered...), ltl.New(ltl.Not, anyOf(finals).Conditions[0]))
	refuted := func(b *budget.Budget, _ []int, found *finding) {
		end := m.markingAfter(b, found.run)
		if i := slices.IndexFunc(covered, func(f *ltl.Formula) bool { return end != nil && f.HoldsIn(nil, end) }); i >= 0 {
			for p, tokens := range end {
				if tokens > finals[i][p] {
					found.places = append(found.places, m.net.Places[p].ID)
				}
			}
		}
		found.text = "the final marking is covered " + after(found.run) + ", with tokens left over"
		if found.places != nil {
			found.text += " in " + m.placeWords(found.places)
		}
	}
	return &trait{bad: m.condition(rewrite.Simplify(improper)), holds: "no tokens are left over in the end", refuted: refuted}
}
