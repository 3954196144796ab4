// An occurrence of a proposition makes no difference if the formula holds whatever stands there. It is enough to try
// the worst value. See Beer, Ben-David, Eisner and Rodeh (2001), and Kupferman and Vardi (2003).

package explain

import (
	"fmt"
	"slices"

	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/question"
	"enpac/internal/view"
)

const mostOccurrences = 32

// trial is the check of the formula with another value for one occurrence.
type trial struct {
	occurrence
	// variant is the formula that answer is about. If that is TRUE, the occurrence makes no difference.
	variant *ltl.Formula
	answer  question.Answer
	// unsettled is set if it stands under <->, the worst case fails, and both constants hold.
	unsettled bool
}

// trials checks each occurrence, or if they are many the largest parts without a temporal operator.
// It then says in a sentence what it has left out.
func (e *explainer) trials() (trials []trial, leftOut string) {
	found := occurrences(e.Written, mostOccurrences+1, isProposition)
	if len(found) > mostOccurrences {
		found = occurrences(e.Written, mostOccurrences+1, isLocal)
		leftOut = "It has too many propositions to try one by one, so its largest parts without a temporal operator were tried instead."
	}
	if len(found) > mostOccurrences {
		leftOut = fmt.Sprintf("It has too many propositions to try. Only its first %d parts without a temporal operator were tried.", mostOccurrences)
	}
	for _, o := range found[:min(len(found), mostOccurrences)] {
		t := trial{occurrence: o}
		t.variant, _ = extremes(e.Written, o.path)
		t.answer = e.check(t.variant, e.Fairness, min(quickWork, e.Work))
		trials = append(trials, t)
	}
	for i := range trials {
		t := &trials[i]
		if t.answer.Verdict == question.Unknown && e.Work > quickWork {
			t.answer = e.check(t.variant, e.Fairness, e.Work)
		}
		if t.mixed && t.answer.Verdict != question.True {
			e.tryConstants(t)
		}
	}
	return trials, leftOut
}

// tryConstants is for an occurrence under <->. No one proposition has its worst case, so only a constant shows that it matters.
func (e *explainer) tryConstants(t *trial) {
	t.unsettled = true
	for _, value := range []bool{false, true} {
		t.variant = replaced(e.Written, t.path, ltl.Constant(value))
		t.answer = e.decide(t.variant, e.Fairness)
		t.unsettled = t.unsettled && t.answer.Verdict == question.True
		if t.answer.Verdict == question.False {
			return
		}
	}
	t.answer = question.Answer{}
}

func (e *explainer) vacuity() {
	trials, leftOut := e.trials()
	if leftOut != "" {
		e.say(view.Vacuity, leftOut)
	}
	var idle, open []string
	for _, t := range trials {
		name := e.nameAmong(t, trials)
		switch {
		case t.answer.Verdict == question.True:
			e.Vacuous = append(e.Vacuous, e.Names.Print(t.proposition))
			idle = append(idle, name+" makes no difference: "+e.strongerForm(t))
		case t.unsettled:
			open = append(open, name+" stands under `<->`, so it counts both ways. The formula holds with `true` and with `false` there, but may not with anything else.")
		case t.answer.Verdict == question.Unknown:
			open = append(open, name+": the check with another value in its place was UNKNOWN.")
		}
	}
	if len(idle) > 0 {
		text := "The formula is vacuous: it holds whatever stands in the place of " + either(len(idle), "this proposition.", "any one of these propositions.")
		if premise := e.idlePremise(func(f *ltl.Formula) question.Answer { return e.decide(f, nil) }); premise != nil {
			text = "The premise " + e.written(premise) + " never holds. " + text
		}
		e.say(view.Vacuity, text, clipped(idle)...)
	}
	if len(open) > 0 {
		e.say(view.Vacuity, "It is not known whether "+either(len(open), "this makes", "these make")+" a difference:", clipped(open)...)
	}
	switch {
	case len(idle)+len(open) > 0, len(trials) == 0:
	case leftOut != "":
		e.say(view.Vacuity, "Each of those makes a difference.")
	case len(trials) == 1:
		e.say(view.Vacuity, "It is not vacuous: its proposition makes a difference.")
	default:
		e.say(view.Vacuity, fmt.Sprintf("It is not vacuous: each of its %d propositions makes a difference.", len(trials)))
	}
	if len(idle) == 0 {
		e.witness(slices.DeleteFunc(trials, func(t trial) bool { return t.answer.Verdict != question.False }))
	}
}

// nameAmong spells the proposition, and says which occurrence is meant if there are several.
func (e *explainer) nameAmong(t trial, trials []trial) string {
	name, number, count := e.written(t.proposition), 0, 0
	for _, other := range trials {
		if e.written(other.proposition) == name {
			count++
		}
		if slices.Equal(other.path, t.path) {
			number = count
		}
	}
	if count == 1 {
		return name
	}
	return fmt.Sprintf("%s (occurrence %d of %d)", name, number, count)
}

func (e *explainer) strongerForm(t trial) string {
	text := "even " + e.written(t.variant) + " holds"
	if t.mixed {
		text = "the formula holds even where it takes the worst value for each direction of `<->`"
	}
	if len(t.answer.Assumed) > 0 {
		text += ", if the declared units are safe"
	}
	return text + "."
}
