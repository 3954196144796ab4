// The reason for TRUE is found anew, since the technique that was quickest is seldom the one that is easiest to
// follow. Three kinds are tried: the formula holds on any net, the first steps settle it, or a few facts of the
// net's structure rule every violation out. Each is a complete proof, and none uses fairness.

package explain

import (
	"cmp"
	"fmt"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/structural/prove"
	"enpac/internal/prose"
	"enpac/internal/view"
)

// certificate gives a short proof, and reports whether it has found one.
func (e *explainer) certificate() bool {
	if !e.unfolded() {
		return false
	}
	b := e.budget.Allow(min(e.Work, 3*budget.Second))
	violations, err := buchi.Translate(b, rewrite.Negate(e.on(e.plain, e.Written)), buchi.Options{Compact: true})
	if err != nil {
		return false
	}
	if len(violations.Initial) == 0 {
		e.say(view.Reason, "It holds by its form alone, whatever the net does.")
		return true
	}
	rules, err := e.plain.Rules(b)
	if err != nil {
		return false
	}
	switch steps := settledWithin(b.Allow(quickWork), e.plain.Net, rules, violations); {
	case steps == 0:
		e.say(view.Reason, "The initial marking settles it, whatever follows.")
		return true
	case steps > 0:
		e.say(view.Reason, fmt.Sprintf("The first markings settle it: every run has satisfied it after at most %s, whatever follows.", prose.Count(steps, "step")))
		return true
	}
	net, err := e.plain.Proven(b)
	if err != nil {
		return false
	}
	c := prove.Certify(b, net.Net, violations)
	if c != nil {
		e.sayCertificate(c)
	}
	return c != nil
}

func (e *explainer) sayCertificate(c *prove.Certificate) {
	var lemmas []string
	slices.SortStableFunc(c.Lemmas, func(a, b prove.Lemma) int { return cmp.Compare(a.Kind, b.Kind) })
	for i, lemma := range c.Lemmas {
		fact, because := e.lemma(lemma)
		if i == 0 || c.Lemmas[i-1].Kind != lemma.Kind {
			fact += because
		}
		lemmas = append(lemmas, fact+".")
	}
	these := either(len(lemmas), "this fact, which holds", "these "+prose.Number(len(lemmas))+" facts, which hold") + " in every reachable marking"
	needed := either(len(lemmas), ":", ". The proof needs each of them:")
	if len(c.Stays) == 0 && len(lemmas) == 0 {
		e.say(view.Reason, "A violation would need a marking or a step that contradicts itself, given what its propositions mean on this net.")
	} else if len(c.Stays) == 0 {
		e.say(view.Reason, "It follows from "+these+needed, clipped(lemmas)...)
	}
	for i, stay := range c.Stays {
		text := fmt.Sprintf("%s would have to keep %s true for ever from some step on. It cannot stop in such a marking, as none of them is dead. ",
			either(i+1, "A run that violates it", "Or it"), e.spelled(readable(stay.Condition)))
		if len(stay.Exits) == 0 {
			text += "Nor can it go on for ever: the net has no repetitive vector, that is, no mix of firings that gives back the tokens it takes."
		} else {
			text += fmt.Sprintf("Nor can it go on for ever: every mix of firings that gives back the tokens it takes (a repetitive vector) includes %s, "+
				"which cannot fire while that stays true.", list(stay.Exits, "or", e.transition))
		}
		e.say(view.Reason, text)
	}
	if len(c.Stays) > 0 && len(lemmas) > 0 {
		e.say(view.Reason, "That follows from "+these+needed, clipped(lemmas)...)
	}
}

// readable undoes what the rewriter has done to a condition: it gives back fires(...), and turns a negated comparison round.
func readable(f *ltl.Formula) *ltl.Formula {
	if f.Op == ltl.Not && f.Args[0].Op == ltl.Atomic && f.Args[0].Atom.Kind == ltl.AtMost {
		return ltl.Of(opposite(f.Args[0].Atom))
	}
	if f.IsFired() {
		return ltl.Fires(f.Atom.Transitions)
	}
	if f.Op == ltl.Atomic {
		return f
	}
	args := make([]*ltl.Formula, len(f.Args))
	for i, arg := range f.Args {
		args[i] = readable(arg)
	}
	return ltl.New(f.Op, args...)
}

// opposite returns the comparison that holds where the given one fails.
func opposite(a *ltl.Atom) *ltl.Atom {
	negated := &ltl.Atom{Kind: ltl.AtMost, Bound: ^a.Bound}
	for _, term := range a.Terms {
		negated.Terms = append(negated.Terms, ltl.Term{Place: term.Place, Coefficient: -term.Coefficient})
	}
	return negated
}

// lemma returns the fact, and what to add for a reader who meets that kind of fact for the first time.
func (e *explainer) lemma(l prove.Lemma) (fact, because string) {
	places := func() string {
		return list(l.Formula.Atom.Terms, "or", func(t ltl.Term) string { return code(e.place(t.Place)) })
	}
	switch l.Kind {
	case prove.Invariant:
		return e.spelled(l.Formula) + " is a place invariant", ": it holds at first, and every firing keeps it"
	case prove.Monotone:
		return e.spelled(l.Formula) + " holds at first, and no firing moves it towards failing", ""
	case prove.Trap:
		return "There is always a token in " + places() + ". That is a trap", ": it has one at first, and a firing that takes from it leaves one there"
	case prove.Siphon:
		return "There is never a token in " + places() + ". That is a siphon", ": it is empty at first, and a firing that adds to it needs a token from it"
	case prove.Capacity:
		return e.spelled(l.Formula) + " is the place's capacity", ""
	case prove.SafeUnit:
	}
	return e.spelled(l.Formula) + " holds because these places are a unit that has been proven safe", ""
}
