package bottom

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/firing"
	"enpac/engine/internal/explicit/store"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/question"
	"enpac/engine/petri"
)

// watch follows the targets of one question.
type watch struct {
	question.Question
	index int
	// tested are the targets that must be evaluated in each marking. The others only ask for an enabled transition.
	tested []test
	// heldIn has the newest marking in which each of those has held.
	heldIn []store.ID
	// The targets before seen have all held.
	seen int
}

type test struct {
	target    int
	condition *firing.Propositions
}

func (s *search) newWatch(index int, q question.Question) *watch {
	w := &watch{Question: q, index: index, heldIn: budget.Make[store.ID](s.meter, len(q.Targets.Conditions))}
	for i, f := range q.Targets.Conditions {
		if s.meter.Spend(stepCost) && !f.IsFireable() {
			w.tested = append(w.tested, test{i, s.machine.CompilePropositions(s.meter, []*ltl.Formula{f})})
		}
	}
	return w
}

// keepOpen drops the questions that conclude reports to be answered.
func (s *search) keepOpen(conclude func(*watch) bool) { s.open = slices.DeleteFunc(s.open, conclude) }

// observe notes which targets hold in the newest marking, which is loaded.
func (s *search) observe() {
	news := s.path.Len() == 1
	for _, t := range s.enabled {
		news = news || s.enabledIn[t] == 0
		s.enabledIn[t] = s.newest
	}
	for _, w := range s.open {
		w.tested = slices.DeleteFunc(w.tested, func(t test) bool {
			if s.machine.Values(t.condition) == 0 {
				return false
			}
			w.heldIn[t.target] = s.newest
			once := w.Goal == question.Reachable
			news = news || once
			return once
		})
	}
	if news {
		s.keepOpen(s.concludeIfAllSeen)
	}
}

// heldSince reports whether the target holds in that marking or a newer one.
func (s *search) heldSince(w *watch, target int, since store.ID) bool {
	f := w.Targets.Conditions[target]
	s.meter.Spend(stepCost)
	if f.IsFireable() {
		return slices.ContainsFunc(f.Atom.Transitions, func(t int) bool { return s.enabledIn[t] >= since })
	}
	return w.heldIn[target] >= since
}

// unseen returns the targets that have not held since a marking: those that are sure to be out of reach if the
// markings since then are closed under the edges followed, and those that a reduced graph may have missed.
func (s *search) unseen(w *watch, since store.ID, reduced bool) (sure, doubtful []int) {
	for target, f := range w.Targets.Conditions {
		switch {
		case s.heldSince(w, target, since):
		case reduced && !f.IsFireable():
			doubtful = append(doubtful, target)
		default:
			sure = append(sure, target)
		}
	}
	return sure, doubtful
}

func (s *search) concludeIfAllSeen(w *watch) bool {
	if w.Goal != question.Reachable {
		return false
	}
	for w.seen < len(w.heldIn) && s.heldSince(w, w.seen, 1) {
		w.seen++
	}
	return w.seen == len(w.heldIn) && s.answer(w, nil, nil)
}

func (s *search) concludeAtBottom(w *watch, root store.ID) bool {
	if w.Goal != question.AlwaysReachable {
		return false
	}
	// A component of one marking fires all that it enables, so nothing is left out there.
	missed, doubtful := s.unseen(w, root, s.Sets != nil && root < s.newest)
	if missed == nil && doubtful != nil {
		var err error
		missed, err = s.Recheck(w.index, s.steps(), doubtful)
		s.meter.Fail(err)
	}
	return missed != nil && s.answer(w, missed, s.steps())
}

func (s *search) concludeAtEnd(w *watch) bool {
	if w.Goal == question.AlwaysReachable {
		return s.answer(w, nil, nil)
	}
	missed, _ := s.unseen(w, 1, s.Sets != nil)
	return missed != nil && s.answer(w, missed, nil)
}

// answer gives the verdict True if no target is missed. It gives none, and reports false, once the meter has ended.
func (s *search) answer(w *watch, missed, steps []int) bool {
	if s.meter.Err() != nil {
		return false
	}
	a := question.Answer{Verdict: question.True}
	if missed != nil {
		a = question.Missing(w.Net.Net, &petri.Run{Prefix: steps, End: petri.EndOpen}, missed)
	}
	a.Search = s.size()
	s.Answered(w.index, a)
	return true
}
