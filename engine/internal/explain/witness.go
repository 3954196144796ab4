// A run on which the formula fails with the worst value for a proposition needs that proposition. One that
// does so for all of them shows the formula at work: Beer et al. call it an interesting witness.

package explain

import (
	"math"
	"slices"

	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/question"
	"enpac/internal/view"
)

// witness shows a run on which as many of the occurrences as can be are needed, the last ones first.
func (e *explainer) witness(trials []trial) {
	if len(trials) == 1 && e.Written.Op == ltl.Globally && isProposition(e.Written.Args[0]) && e.tightness(trials[0]) {
		return
	}
	var shown []trial
	var variants []*ltl.Formula
	var answer question.Answer
	for _, t := range slices.Backward(trials) {
		found := t.answer
		if len(shown) > 0 {
			found = e.check(ltl.Join(ltl.Or, append(slices.Clip(variants), t.variant)...), e.Fairness, min(e.Work, 5*quickWork))
		}
		if found.Verdict == question.False {
			shown, variants, answer = slices.Insert(shown, 0, t), append(variants, t.variant), found
		}
	}
	if len(shown) == 0 {
		return
	}
	names := list(shown, "or", func(t trial) string { return e.nameAmong(t, trials) })
	text := "It is really exercised on this run, where it would fail with the wrong value in the place of " + names + "."
	if len(shown) < len(trials) {
		text += " No one run was found that does so for the other propositions too."
	}
	all := ltl.Join(ltl.Or, variants...)
	if len(shown) == len(trials) && rewrite.Simplify(all).Op == ltl.False {
		text = "Every run exercises it, such as this one."
	}
	e.show(text, all, answer)
}

// tightness is for G of one comparison, which every run exercises. It shows the run that comes closest, if one reaches the bound.
func (e *explainer) tightness(t trial) bool {
	atom := t.proposition.Atom
	if atom == nil || atom.Kind != ltl.AtMost || atom.Bound == math.MinInt64 {
		return false
	}
	// That places are all empty is no bound to come close to.
	if atom.Bound == 0 && !slices.ContainsFunc(atom.Terms, func(t ltl.Term) bool { return t.Coefficient < 0 }) {
		return false
	}
	variant := ltl.New(ltl.Globally, ltl.Of(&ltl.Atom{Kind: ltl.AtMost, Terms: atom.Terms, Bound: atom.Bound - 1}))
	switch answer := e.decide(variant, e.Fairness); answer.Verdict {
	case question.False:
		e.show("The bound is tight: it is reached on this run.", variant, answer)
	case question.True:
		e.say(view.Witness, "The bound is never reached: even "+e.written(variant)+" holds.")
	case question.Unknown, question.Counted:
		return false
	}
	return true
}

// show makes a counterexample to f the run of the explanation.
func (e *explainer) show(text string, f *ltl.Formula, answer question.Answer) {
	e.Run = inIDs(answer.Net, *answer.Run)
	if e.unfolded() {
		run, err := e.shortened(f, *e.Run)
		e.note(err)
		e.Run = inIDs(e.plain.Net, run)
	}
	e.say(view.Witness, text)
}
