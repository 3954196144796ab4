package explain

import (
	"cmp"
	"fmt"
	"slices"
	"sort"
	"strings"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/witness"
	"enpac/engine/petri"
	"enpac/internal/prose"
	"enpac/internal/view"
)

// False explains the verdict FALSE by its counterexample.
func False(b *budget.Budget, s Subject, found view.Run) (*view.Explanation, error) {
	e := &explainer{Subject: s, budget: b}
	if !e.unfolded() {
		e.note(e.unfoldErr)
		e.say(view.Lost, "The step at which it is lost cannot be told, as the coloured net did not unfold within the limits.")
		return &e.Explanation, e.failure
	}
	run, err := e.shortened(e.Written, found)
	var l *loss
	if err == nil {
		l, err = lose(b, e.plain.Net, e.on(e.plain, e.Written), run)
	}
	if err != nil {
		e.note(err)
		e.say(view.Lost, "A limit was reached before the counterexample had been replayed.")
		return &e.Explanation, e.failure
	}
	e.Run, e.LostAt, e.Settled = inIDs(e.plain.Net, run), &l.step, l.settled
	e.sayLoss(l, run)
	return &e.Explanation, e.failure
}

// loss is where and how a run loses a formula.
type loss struct {
	step int
	// settled means that after so many steps every continuation violates the formula, and after fewer one does not.
	settled  bool
	findings []finding
	// failing has those of the formula's conjuncts that fail.
	failing []*ltl.Formula
}

func lose(b *budget.Budget, net *petri.Net, f *ltl.Formula, run petri.Run) (*loss, error) {
	m := b.Meter(4)
	defer m.Close()
	l := &loss{}
	if prefix, bad := badPrefix(b, net, f, run); bad || run.End == petri.EndOpen {
		run, l.step, l.settled = petri.Run{Prefix: prefix, End: petri.EndOpen}, len(prefix), true
	}
	word, loop := witness.Word(m, net, f, run)
	why := &blame{valuation: word.Valuation(f, loop), length: word.Len(), loop: loop, room: 64}
	if m.Err() != nil {
		return nil, m.Err()
	}
	if loop < 0 {
		why.length, why.loop = word.Len()+1, word.Len()
	}
	for _, conjunct := range conjuncts(f) {
		if why.is(conjunct, 0, false) {
			l.failing = append(l.failing, conjunct)
		}
	}
	// A prefix that violates the formula by a tautology has no conjunct that surely fails.
	if len(l.failing) > 0 {
		why.at(l.failing[0], false, 0)
	}
	l.findings = why.findings
	slices.SortStableFunc(l.findings, func(a, b finding) int { return cmp.Compare(a.from, b.from) })
	if loop < 0 {
		return l, b.Err()
	}
	// What a dead marking settles is told as its staying for ever.
	if last := len(run.Prefix); !l.settled || !slices.ContainsFunc(l.findings, func(f finding) bool { return f.to >= last }) {
		l.step, l.settled = 0, false
		for _, f := range l.findings {
			l.step = max(l.step, f.from, f.to)
			if f.isFiring() {
				l.step = max(l.step, f.from+1)
			}
		}
	}
	if len(run.Cycle) == 0 {
		l.step = min(l.step, len(run.Prefix))
	}
	return l, b.Err()
}

// badPrefix returns the shortest start of the run after which every continuation violates f, if there is one.
func badPrefix(b *budget.Budget, net *petri.Net, f *ltl.Formula, run petri.Run) (prefix []int, bad bool) {
	const mostUnrolled = 1 << 16
	// Each temporal operator may need one more turn of the cycle.
	steps := slices.Concat(run.Prefix, run.Cycle)
	for _, g := range f.Subformulas() {
		if g.Op.Temporal() && len(steps) < mostUnrolled {
			steps = append(steps, run.Cycle...)
		}
	}
	violated := func(n int) bool {
		_, err := witness.Confirm(b, net, f, petri.Run{Prefix: steps[:n], End: petri.EndOpen})
		return err == nil
	}
	if !violated(len(steps)) {
		return run.Prefix, false
	}
	return steps[:sort.Search(len(steps), violated)], true
}

// conjuncts returns the parts that the formula's outermost & joins.
func conjuncts(f *ltl.Formula) (parts []*ltl.Formula) {
	const most = 256
	for open := []*ltl.Formula{f}; len(open) > 0; open = open[1:] {
		if g := open[0]; g.Op == ltl.And && !isProposition(g) && len(parts)+len(open) < most {
			open = slices.Concat(open[:1], g.Args, open[1:])
		} else {
			parts = append(parts, g)
		}
	}
	return parts
}

func (e *explainer) sayLoss(l *loss, run petri.Run) {
	if all := conjuncts(e.Written); len(all) > 1 && len(l.failing) > 0 {
		e.say(view.Lost, fmt.Sprintf("Of its %d conjuncts, %s on this run.", len(all),
			list(l.failing, "and", e.spelled)+either(len(l.failing), " is the one that fails", " fail")))
	}
	text := "It is lost in the initial marking"
	if t, fires := firing(run, l.step-1); fires {
		text = fmt.Sprintf("It is lost at step %s, when %s fires", prose.Number(l.step), e.transition(t))
	}
	if l.step > len(run.Prefix)+len(run.Cycle) {
		text += " in a later turn of the cycle"
	}
	if l.settled {
		text += ". Whatever follows, the formula is violated."
	} else {
		text += ", given how this run goes on."
	}
	var lines []string
	for _, f := range l.findings {
		if line := e.finding(f, run); !slices.Contains(lines, line) {
			lines = append(lines, line)
		}
	}
	lines = clipped(lines)
	switch {
	case l.settled:
	case run.End == petri.EndDeadlock:
		lines = append(lines, capital(when(len(run.Prefix)))+", no transition is enabled, so the marking stays as it is for ever.")
	case run.End.Repeats():
		text := fmt.Sprintf("%s, the run repeats %s for ever.", capital(since(len(run.Prefix))), list(run.Cycle, "and", e.transition))
		if run.End == petri.EndGrowing {
			text += " Each turn adds tokens to " + e.growing(run) + ", and gives the propositions the same values as the turn before."
		}
		if e.Fairness != nil {
			text += " That is fair to every assumption."
		}
		lines = append(lines, text)
	}
	e.say(view.Lost, text, lines...)
}

func (e *explainer) growing(run petri.Run) string {
	return list(marked(witness.Growth(e.plain.Net, run.Cycle)), "and", func(p int) string { return code(e.place(p)) })
}

// firing returns the transition that fires after so many steps of a run, if one does.
func firing(run petri.Run, steps int) (transition int, fires bool) {
	switch {
	case steps >= 0 && steps < len(run.Prefix):
		return run.Prefix[steps], true
	case steps >= 0 && len(run.Cycle) > 0:
		return run.Cycle[(steps-len(run.Prefix))%len(run.Cycle)], true
	}
	return 0, false
}

func when(step int) string {
	return either(step+1, "in the initial marking", "after step "+prose.Number(step))
}

func since(step int) string {
	return either(step+1, "from the start", "from step "+prose.Number(step)+" on")
}

func capital(text string) string { return strings.ToUpper(text[:1]) + text[1:] }
