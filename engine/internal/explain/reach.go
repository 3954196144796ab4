package explain

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/internal/prose"
	"enpac/internal/view"
)

// Reached explains that EF of a condition is TRUE, by its witness.
func Reached(b *budget.Budget, s Subject, condition *ltl.Formula, witness view.Run) *view.Explanation {
	e := &explainer{Subject: s, budget: b}
	steps := len(witness.Prefix)
	var lines []string
	if e.unfolded() {
		lines = []string{e.finding(finding{e.on(e.plain, condition), true, steps, steps}, e.inIndices(witness))}
	}
	e.say(view.Reason, "A run of "+prose.Count(steps, "step")+" leads to such a marking.", lines...)
	return &e.Explanation
}

// Greatest explains the greatest value of a sum, which a run of so many steps reaches. The subject says that it is never passed.
func Greatest(b *budget.Budget, s Subject, steps int) *view.Explanation {
	e := &explainer{Subject: s, budget: b}
	// The run may be shown shortened, so its length is not given.
	reached := "A run reaches that value"
	if steps == 0 {
		reached = "The initial marking has that value"
	}
	e.say(view.Reason, reached+", and "+e.written(s.Written)+" holds.")
	if !e.certificate() {
		e.say(view.Reason, "No short proof of that was found. Check it, and ask why, for more.")
	}
	return &e.Explanation
}

// Unbounded explains that a sum has no greatest value, by one growing run or a chain of them.
func Unbounded(pumps []view.Run) *view.Explanation {
	e := &explainer{}
	var lines []string
	for _, pump := range pumps {
		start := "Each"
		if len(pump.Prefix) > 0 {
			start = "After " + prose.Count(len(pump.Prefix), "step") + ", each"
		}
		lines = append(lines, start+" turn of "+list(pump.Cycle, "and", code)+
			" adds tokens to "+list(pump.Growing, "and", code)+".")
	}
	e.say(view.Reason, either(len(pumps), "A cycle can repeat for ever, and raises the sum each time.",
		"Each of these cycles in a row can repeat any number of times, if those before it have repeated often enough. The last one raises the sum."), lines...)
	return &e.Explanation
}

// Unreachable turns the explanation of G !p, which is the subject, into that of an EF p that is FALSE.
// A run that exercises the one is no witness of the other, and is left out.
func Unreachable(s Subject, e *view.Explanation) {
	first := view.Note{Topic: view.Reason, Text: "No such marking can be reached, which is to say that " + code(display(s.Names, s.Written)) + " holds. The rest explains that formula."}
	e.Notes = slices.DeleteFunc(slices.Insert(e.Notes, 0, first), func(n view.Note) bool { return n.Topic == view.Witness })
	e.Run = nil
}
