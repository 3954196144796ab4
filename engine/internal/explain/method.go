package explain

import (
	"fmt"

	"enpac/engine/internal/portfolio"
	"enpac/internal/prose"
	"enpac/internal/view"
)

// contributions says what it means that a technique has taken part in a TRUE. One that is not here is described by its line of help.
var contributions = map[portfolio.Techniques]string{
	portfolio.Walk:        "fired transitions at random",
	portfolio.ColourWalk:  "fired transitions of the coloured net at random",
	portfolio.Growing:     "looked for a cycle that leaves more tokens each time",
	portfolio.Climb:       "followed the steps that add the most tokens",
	portfolio.Initial:     "decided propositions from the first few markings",
	portfolio.Equation:    "showed by the state equation, traps and siphons that propositions never change",
	portfolio.Prune:       "ruled out ways to violate the formula, by the state equation and the net's repetitive vectors",
	portfolio.Split:       "checked parts of the formula apart",
	portfolio.Reduce:      "removed places and transitions that cannot change the verdict",
	portfolio.Agglomerate: "merged steps that the formula cannot tell apart",
	portfolio.Approximate: "proved it on a smaller net that has more runs",
	portfolio.Stubborn:    "left out orders of independent steps that the formula cannot tell apart",
	portfolio.Awaited:     "followed only the steps that can bring about what a violation waits for",
	portfolio.ColourPrune: "unfolded only the colours that can reach each place",
	portfolio.Quotient:    "merged the colours that the net does not tell apart",
	portfolio.Skeleton:    "proved it on the net without its colours, which has more runs",
	portfolio.Unroll:      "proved it from the first few steps of the coloured net",
	portfolio.Symmetry:    "searched one marking for all that differ only by a symmetry of the net",
	portfolio.Advance:     "took the first steps, and proved the rest of the formula from each marking after them",
	portfolio.Relax:       "proved it without the fairness assumptions",
	portfolio.Recurrence:  "showed from the net's structure that no transitions can fire infinitely often in a way that is fair and violates it",
	portfolio.Tally:       "went through the conditions that must be reached, by walks first and then one by one",
	portfolio.DeadEnd:     "found a dead marking",
	portfolio.Strand:      "walked to a marking, and asked what can still be reached from there",
	portfolio.Bottom:      "left out orders of independent steps that lead to the same parts of the graph",
	portfolio.Theorem:     "applied a classical result on the net's class",
	portfolio.Shrink:      "removed places and transitions by rules that keep the answer",
	portfolio.Home:        "showed that every marking leads to one of a few, and looked only at those",
	portfolio.Diagrams:    "built a decision diagram of all reachable markings, and found no run through them that violates it",
	portfolio.Share:       "used the reduced net or the decision diagram that it shares with the other formulas",
}

// mechanics change how a search runs, and not what it shows.
const mechanics = portfolio.Compact | portfolio.Sweep | portfolio.Parallel | portfolio.Terminal | portfolio.Guide

func contributionsOf(used portfolio.Techniques) (steps []string) {
	for _, s := range portfolio.Switches() {
		if (used &^ mechanics).Has(s.Technique) {
			text, known := contributions[s.Technique]
			if !known {
				text = "took part: " + s.Help
			}
			steps = append(steps, code(s.Key)+" "+text+".")
		}
	}
	return steps
}

// method says how the check came by its verdict. Without a short proof, that is the reason.
func (e *explainer) method(result portfolio.Result, certified bool) {
	steps := contributionsOf(result.Used)
	topic, text := view.Reason, "The check needed no search."
	if search := result.Search; search.Markings > 0 {
		text = fmt.Sprintf("A complete search, of %[2]s and %[3]s, found no %[1]srun that violates it.",
			map[bool]string{true: "fair "}[e.Fairness != nil], prose.Count(search.Markings, "marking"), prose.Count(search.States, "product state"))
	} else if len(steps) == 0 && !certified {
		text = "The check needed no search: no violation is left once the formula is simplified by the net's bounds and invariants."
	}
	switch {
	case certified:
		topic = view.Method
	case e.plain == nil:
		text += " No invariant or trap can be named, as the coloured net did not unfold within the limits."
	case result.Search.Markings == 0:
		text += " No short proof by a few invariants and traps was found."
	}
	if len(steps) > 0 {
		text += " It rests on " + either(len(steps), "this technique:", "these techniques:")
	}
	e.say(topic, text, steps...)
	if len(result.Assumed) > 0 && certified {
		e.say(view.Method, "The check assumed that declared units are safe. The proof above does without that.")
	} else if len(result.Assumed) > 0 {
		e.say(view.Reason, "It also assumes that "+list(result.Assumed, "and", code)+either(len(result.Assumed), " is a safe unit", " are safe units")+
			". The file says so, but that could not be proven.")
	}
}
