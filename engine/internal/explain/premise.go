package explain

import (
	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/question"
)

// IdlePremise returns a warning if a little work shows that the premise of a G (a -> ...) never holds, and otherwise "".
// The work is counted, and is done on one thread and on a net of which nothing is known, so the outcome is the same each time.
func IdlePremise(b *budget.Budget, s Subject) string {
	const work = 200 * budget.Millisecond
	e := &explainer{Subject: s, budget: b}
	premises := premisesOf(s.Written)
	if len(premises) == 0 {
		return ""
	}
	e.Config.Threads = 1
	if s.Net != nil {
		e.Net = question.NewNet(s.Net.Net)
	} else {
		e.Coloured = question.NewColouredNet(s.Coloured.Net)
	}
	premise := e.idlePremise(func(f *ltl.Formula) question.Answer { return e.check(f, nil, work/budget.Work(len(premises))) })
	if premise == nil {
		return ""
	}
	return "The premise " + e.written(premise) + " never holds, so its conclusion is never put to the test."
}

// idlePremise returns a premise that holds at no step of any run, or nil.
func (e *explainer) idlePremise(check func(*ltl.Formula) question.Answer) *ltl.Formula {
	for _, premise := range premisesOf(e.Written) {
		if answer := check(ltl.New(ltl.Globally, ltl.New(ltl.Not, premise))); answer.Verdict == question.True && len(answer.Assumed) == 0 {
			return premise
		}
	}
	return nil
}

// premisesOf returns the first few a of the G (a -> ...) that the formula demands, alone or among others.
func premisesOf(f *ltl.Formula) (premises []*ltl.Formula) {
	const most = 8
	seen := map[*ltl.Formula]bool{}
	var visit func(g *ltl.Formula, always bool)
	visit = func(g *ltl.Formula, always bool) {
		if seen[g] || len(premises) == most {
			return
		}
		seen[g] = true
		switch {
		case g.Op == ltl.And, g.Op == ltl.Globally:
			for _, arg := range g.Args {
				visit(arg, always || g.Op == ltl.Globally)
			}
		case g.Op == ltl.Implies && always:
			premises = append(premises, g.Args[0])
		case g.Op == ltl.Implies:
			visit(g.Args[1], false)
		}
	}
	visit(f, false)
	return premises
}
