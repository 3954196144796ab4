package explain

import (
	"fmt"
	"slices"

	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
	"enpac/internal/prose"
)

// finding puts a finding into a sentence.
func (e *explainer) finding(f finding, run petri.Run) string {
	if run.End == petri.EndDeadlock {
		f.from, f.to = min(f.from, len(run.Prefix)), min(f.to, len(run.Prefix))
	}
	name, verb := e.spelled(f.formula), map[bool]string{true: "holds", false: "does not hold"}[f.value]
	next, _ := firing(run, f.from)
	switch {
	case f.isFiring():
		again := map[bool]string{true: ", and so it is again in every turn of the cycle"}[f.to == recurring]
		return fmt.Sprintf("Step %s is %s%s.", prose.Number(f.from+1), e.transition(next), again)
	case f.to == forEver && f.formula.IsFires() && !f.value:
		return fmt.Sprintf("%s, %s never fires.", capital(either(f.from+1, since(0), when(f.from))), list(f.formula.Args[0].Atom.Transitions, "or", e.transition))
	case f.to == forEver:
		return fmt.Sprintf("%s, %s %s.", capital(since(f.from)), name, map[bool]string{true: "always holds", false: "never holds"}[f.value])
	case f.to == recurring:
		return fmt.Sprintf("%s, and again in every turn of the cycle, %s %s%s.", capital(when(f.from)), name, verb, e.values(f, run))
	case f.to > f.from:
		return fmt.Sprintf("From step %s to step %s, %s %s.", prose.Number(f.from), prose.Number(f.to), name, map[bool]string{true: "always holds", false: "never holds"}[f.value])
	}
	return fmt.Sprintf("%s, %s %s%s.", capital(when(f.from)), name, verb, e.values(f, run))
}

// values returns what a proposition reads at the finding's first step, to follow the finding in its sentence.
func (e *explainer) values(f finding, run petri.Run) string {
	rules, err := e.plain.Rules(e.budget)
	if err != nil || !isLocal(f.formula) {
		return ""
	}
	m := e.plain.InitialMarking()
	for step := range f.from {
		if t, fires := firing(run, step); fires {
			rules[t].Fire(m)
		}
	}
	var places []int
	var facts []string
	for _, atom := range f.formula.Atoms() {
		switch atom.Kind {
		case ltl.AtMost:
			for _, term := range atom.Terms {
				places = append(places, term.Place)
			}
		case ltl.Fireable:
			facts = append(facts, e.enabling(atom.Transitions, rules, m))
		case ltl.Deadlock:
			if t := slices.IndexFunc(rules, func(r petri.Rule) bool { return r.Enabled(m) }); t >= 0 {
				facts = append(facts, e.transition(t)+" is enabled")
			} else {
				facts = append(facts, "no transition is enabled, with "+e.tokens(marked(m), m))
			}
		case ltl.Fired:
			if t, fires := firing(run, f.from); fires {
				facts = append(facts, fmt.Sprintf("step %s is %s", prose.Number(f.from+1), e.transition(t)))
			}
		}
	}
	slices.Sort(places)
	if places = slices.Compact(places); len(places) > 0 {
		facts = slices.Insert(facts, 0, e.tokens(places, m))
	}
	if facts = slices.Compact(facts); len(facts) == 0 {
		return ""
	}
	return ": " + list(facts, "and", func(fact string) string { return fact })
}

func marked(m petri.Marking) (places []int) {
	for p, tokens := range m {
		if tokens > 0 {
			places = append(places, p)
		}
	}
	return places
}

// tokens gives the tokens of the places. Of many, it names only the marked ones.
func (e *explainer) tokens(places []int, m petri.Marking) string {
	shown, rest := places, ""
	if len(places) > mostListed/2 {
		shown = slices.DeleteFunc(slices.Clone(places), func(p int) bool { return m[p] == 0 })
	}
	if len(shown) == 0 {
		return "all its places empty"
	}
	if len(shown) < len(places) {
		rest = ", and its other places are empty"
	}
	return list(shown, "and", func(p int) string { return code(fmt.Sprintf("%s = %d", e.place(p), m[p])) }) + rest
}

// enabling names the enabled ones of the transitions, or if there is none what stops the first.
func (e *explainer) enabling(transitions []int, rules []petri.Rule, m petri.Marking) string {
	enabled := slices.DeleteFunc(slices.Clone(transitions), func(t int) bool { return !rules[t].Enabled(m) })
	if len(enabled) > 0 {
		return list(enabled, "and", e.transition) + either(len(enabled), " is", " are") + " enabled"
	}
	if len(transitions) != 1 {
		return "none of those transitions is enabled"
	}
	var stopping []int
	for _, g := range rules[transitions[0]].Guards {
		if m[g.Place] < g.Min || m[g.Place] > g.Max {
			stopping = append(stopping, g.Place)
		}
	}
	return e.transition(transitions[0]) + " is stopped by " + e.tokens(stopping[:min(len(stopping), mostListed/2)], m)
}
