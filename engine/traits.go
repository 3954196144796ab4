// This file says what each trait asks, and puts its evidence into words.

package engine

import (
	"cmp"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured/game"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/question"
	"enpac/engine/internal/witness"
	"enpac/engine/petri"
	"enpac/internal/label"
	"enpac/internal/prose"
)

func (m *Model) bounded() *trait {
	refuted := func(_ *budget.Budget, _ []int, found *finding) {
		found.places = found.run.Growing
		found.text = m.placeWords(found.places) + verb(len(found.places), " grows", " grow") + " without bound, by a cycle of " +
			prose.Count(len(found.run.Cycle), "step")
	}
	return &trait{ask: m.targeting(question.Bounded, nil), holds: "there are finitely many reachable markings", refuted: refuted}
}

func (m *Model) safe() *trait {
	places := m.Nodes().Places
	overfull := make([]*ltl.Formula, len(places))
	for p := range places {
		overfull[p] = ltl.New(ltl.Not, ltl.TokensAtMost(p, 1))
	}
	refuted := func(b *budget.Budget, _ []int, found *finding) {
		found.places = m.placeIDs(m.holdingAfter(b, overfull, found.run))
		subject := cmp.Or(m.placeWords(found.places), "a place")
		found.text = subject + verb(max(len(found.places), 1), " holds", " hold") + " more than one token " + after(found.run)
	}
	return &trait{bad: m.condition(ltl.Join(ltl.Or, overfull...)), holds: "no place ever holds more than one token", refuted: refuted}
}

// holdingAfter returns which conditions on the nodes as loaded hold at the end of a run, before which none does. A limit leaves some out.
func (m *Model) holdingAfter(b *budget.Budget, conditions []*ltl.Formula, run *Counterexample) (holding []int) {
	var end petri.Marking
	if !m.Coloured() {
		if end = m.markingAfter(b, run); end == nil {
			return nil
		}
	}
	for i, f := range conditions {
		var holds bool
		if m.Coloured() {
			_, err := game.Reach(b, m.coloured, rewrite.Simplify(f), run.Prefix)
			holds = err == nil
		} else {
			holds = f.HoldsIn(nil, end)
		}
		if holds {
			holding = append(holding, i)
		}
	}
	return holding
}

// markingAfter replays a run of a place/transition net. A limit makes it return nil.
func (m *Model) markingAfter(b *budget.Budget, run *Counterexample) petri.Marking {
	_, end, err := witness.Follow(b, m.net, witness.Indices(m.net, run.Prefix))
	if err != nil {
		return nil
	}
	return end
}

func (m *Model) deadlockFree() *trait {
	refuted := func(b *budget.Budget, _ []int, found *finding) {
		found.text = "no transition is enabled " + after(found.run)
		if finals, err := m.finalMarkings(); err == nil && isAmong(m.markingAfter(b, found.run), finals) {
			found.text += ", which is the final marking"
		}
	}
	return &trait{bad: m.condition(ltl.Of(&ltl.Atom{Kind: ltl.Deadlock})), holds: "every reachable marking enables a transition", refuted: refuted}
}

func isAmong(m petri.Marking, markings []petri.Marking) bool {
	return slices.ContainsFunc(markings, func(other petri.Marking) bool { return slices.Equal(m, other) })
}

func (m *Model) quasiLive() *trait {
	refuted := func(_ *budget.Budget, missed []int, found *finding) {
		found.transitions = m.transitionIDs(missed)
		found.text = m.transitionWords(found.transitions) + " can never fire"
		if found.partial {
			found.text += ", and there may be others"
		}
	}
	return &trait{ask: m.targeting(question.Reachable, question.EachFireable(len(m.Nodes().Transitions))),
		holds: "every transition can fire", refuted: refuted}
}

func (m *Model) live() *trait {
	refuted := func(_ *budget.Budget, missed []int, found *finding) {
		found.transitions = m.transitionIDs(missed)
		found.text = m.transitionWords(found.transitions) + " can never fire"
		if found.run == nil || len(found.run.Prefix) > 0 {
			found.text += " " + after(found.run)
		}
	}
	return &trait{ask: m.targeting(question.AlwaysReachable, question.EachFireable(len(m.Nodes().Transitions))),
		holds: "from every reachable marking, every transition can fire again", refuted: refuted}
}

func (m *Model) stable() *trait {
	places := m.Nodes().Places
	changed := make([]*ltl.Formula, len(places))
	for p, place := range places {
		changed[p] = ltl.New(ltl.Not, ltl.TokensAtMost(p, place.Initial))
		if place.Initial > 0 {
			changed[p] = ltl.New(ltl.Or, changed[p], ltl.TokensAtMost(p, place.Initial-1))
		}
	}
	refuted := func(_ *budget.Budget, missed []int, found *finding) {
		found.places = m.placeIDs(missed)
		found.text = "the number of tokens in " + m.placeWords(found.places) + " never changes"
	}
	return &trait{ask: m.targeting(question.Reachable, question.NewTargets(changed...)), opposite: true,
		holds: "the number of tokens in each place can change", refuted: refuted}
}

func (f *Formula) alwaysReachable() *trait {
	return returning("a marking that satisfies the condition", func(b *budget.Budget) (question.Question, error) {
		q, _, err := f.question(b, noFairness)
		if err != nil {
			return q, err
		}
		q.Goal, q.Formula, q.Targets = question.AlwaysReachable, nil, question.NewTargets(rewrite.Simplify(q.Formula))
		return q, nil
	})
}

const initialMarking = "the initial marking"

func (m *Model) reversible() *trait {
	return returning(initialMarking, func(b *budget.Budget) (question.Question, error) {
		net, err := m.unfolded(b)
		if err != nil {
			return question.Question{}, err
		}
		return question.Question{Goal: question.AlwaysReachable, Net: net, Targets: question.TheMarking(net.InitialMarking())}, nil
	})
}

// returning is the trait that one target, which the words name, can be reached from everywhere.
func returning(words string, ask func(*budget.Budget) (question.Question, error)) *trait {
	return &trait{ask: ask, holds: words + " can be reached from every reachable marking",
		refuted: func(_ *budget.Budget, _ []int, found *finding) { found.text = outOfReach(words, found.run) }}
}

func outOfReach(words string, run *Counterexample) string {
	switch {
	case run == nil:
	case len(run.Prefix) == 0:
		return words + " cannot be reached at all"
	case run.End == petri.EndDeadlock:
		return words + " is out of reach " + after(run) + ", where no transition is enabled"
	}
	return words + " is out of reach " + after(run)
}

func after(run *Counterexample) string {
	if run == nil {
		return "after some run"
	}
	if len(run.Prefix) == 0 {
		return "in the initial marking"
	}
	return "after " + prose.Count(len(run.Prefix), "step")
}

func verb(subjects int, one, several string) string {
	if subjects == 1 {
		return one
	}
	return several
}

func (m *Model) placeIDs(places []int) (ids []string) {
	for _, p := range places {
		ids = append(ids, m.Nodes().Places[p].ID)
	}
	return ids
}

func (m *Model) transitionIDs(transitions []int) (ids []string) {
	for _, t := range transitions {
		ids = append(ids, m.Nodes().Transitions[t].ID)
	}
	return ids
}

func (m *Model) placeWords(ids []string) string {
	return nodeWords(ids, label.Places(m.Nodes()), func(p int) string { return m.Nodes().Places[p].ID })
}

func (m *Model) transitionWords(ids []string) string {
	return nodeWords(ids, label.Transitions(m.Nodes()), func(t int) string { return m.Nodes().Transitions[t].ID })
}

// nodeWords names the first few nodes by the labels that they have in runs and pictures, spelled as in a formula.
func nodeWords(ids, labels []string, idOf func(node int) string) string {
	const mostNamed = 6
	named := ids[:min(len(ids), mostNamed)]
	words := slices.Clone(named)
	for node := range labels {
		if i := slices.Index(named, idOf(node)); i >= 0 {
			words[i] = labels[node]
		}
	}
	for i := range words {
		words[i] = QuoteName(words[i])
	}
	if more := len(ids) - mostNamed; more > 0 {
		words = append(words, prose.Number(more)+" more")
	}
	if len(words) == 0 {
		return ""
	}
	return prose.List(words, "and")
}
