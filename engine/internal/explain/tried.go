package explain

import (
	"errors"
	"fmt"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/portfolio"
	"enpac/engine/internal/question"
	"enpac/internal/prose"
	"enpac/internal/view"
)

// Stop is how a check has ended without a verdict.
type Stop struct {
	Reason   string
	Search   question.Search
	Attempts []portfolio.Attempt
	// Alone means that the paper's method ran without other techniques, and Fair that fairness was assumed.
	Alone, Fair bool
}

// Unknown says what was tried on a formula, and how to ask an easier question. It does no work of its own.
func Unknown(f *ltl.Formula, stop Stop) *view.Explanation {
	e := &explainer{}
	var tried, off []string
	declined := map[question.Features][]string{}
	for _, a := range stop.Attempts {
		switch {
		case a.Role == portfolio.Option:
		case a.Off:
			off = append(off, a.Key)
		case a.Lacks != 0:
			declined[a.Lacks] = append(declined[a.Lacks], a.Key)
		case a.Ran:
			tried = append(tried, attempt(a))
		}
	}
	text := "The check stopped: " + stop.Reason + "."
	switch {
	case stop.Alone && stop.Search.Markings > 0:
		text += " Only the paper's search was switched on. It " + progress(stop.Search) + "."
	case stop.Alone:
		text += " Only the paper's search was switched on, and it had stored no marking yet."
	case len(tried) == 0:
		text += " No technique had come to an end by then."
	default:
		text += " These techniques had their turns:"
	}
	e.say(view.Tried, text, tried...)
	for _, lacks := range []question.Features{question.Fairness, question.Firings, question.Fairness | question.Firings} {
		if keys := declined[lacks]; len(keys) > 0 {
			e.say(view.Tried, fmt.Sprintf("%s declined the question, since it has %s.", prose.List(codes(keys), "and"), featureNames[lacks]))
		}
	}
	if len(off) > 0 {
		e.say(view.Tried, prose.List(codes(off), "and")+either(len(off), " was", " were")+" switched off.")
	}
	e.easierQuestions(f, stop)
	return &e.Explanation
}

var featureNames = map[question.Features]string{
	question.Fairness: "fairness assumptions", question.Firings: "`fires(...)`", question.Fairness | question.Firings: "fairness assumptions and `fires(...)`",
}

func codes(keys []string) (marked []string) {
	for _, key := range keys {
		marked = append(marked, code(key))
	}
	return marked
}

func progress(s question.Search) string {
	return fmt.Sprintf("came to %s and %s, without finding a violation", prose.Count(s.Markings, "marking"), prose.Count(s.States, "product state"))
}

func attempt(a portfolio.Attempt) string {
	name := code(a.Key) + " (" + a.Help + ")"
	if a.Key == "" {
		name = map[bool]string{true: "The complete search", false: "The unfolding"}[a.Role == portfolio.Searching]
	}
	var outcome string
	switch {
	case a.Role == portfolio.Hunting:
		outcome = "found no counterexample"
	case a.Search.Markings > 0:
		outcome = progress(a.Search)
	case a.Helped && a.Key == "":
		outcome = "was made"
	case a.Helped:
		outcome = "simplified the question, but not to an answer"
	case a.Err != nil:
		outcome = "did not finish"
	case a.Role == portfolio.Proving:
		outcome = "proved nothing"
	default:
		outcome = "found nothing to do on this net and formula"
	}
	switch {
	case errors.Is(a.Err, budget.ErrMemory):
		outcome += ", and ran out of memory"
	case errors.Is(a.Err, budget.ErrSize):
		outcome += " (" + a.Err.Error() + ")"
	case errors.Is(a.Err, budget.ErrSpent) && a.Role == portfolio.Searching:
		outcome += ", and gave up as it saved too little"
	}
	return name + " " + outcome + "."
}

func (e *explainer) easierQuestions(f *ltl.Formula, stop Stop) {
	var ideas []string
	if parts := len(conjuncts(f)); parts > 1 {
		ideas = append(ideas, fmt.Sprintf("Check its %d conjuncts one by one, to see which is the hard one.", parts))
	}
	if stop.Fair {
		ideas = append(ideas, "Check it without fairness: what holds on all runs holds on the fair ones.")
	}
	if slices.ContainsFunc(f.Subformulas(), func(g *ltl.Formula) bool { return g.Op == ltl.Next }) {
		ideas = append(ideas, "Say it without `X` and `fires(...)` if you can: they keep steps from being merged or left out.")
	}
	if len(ideas) > 0 {
		e.say(view.Advice, "An easier question may have an answer.", ideas...)
	}
}
