// To find the assumptions that a TRUE needs, try those near the formula. If they are not enough, start with none, and add
// those that each counterexample starves, until the formula holds. Then try to do without each,
// and to make each strong one weak.

package explain

import (
	"fmt"
	"slices"

	"enpac/engine/internal/logic/fairness"
	"enpac/engine/internal/question"
	"enpac/engine/internal/witness"
	"enpac/engine/petri"
	"enpac/internal/prose"
	"enpac/internal/view"
)

// mostGroupsTried bounds the checks: so many rounds add groups, and so many groups are tested one by one.
const mostGroupsTried = 32

func (e *explainer) neededFairness(certified bool) {
	if e.Fairness == nil {
		return
	}
	all := e.Fairness.Groups()
	answer := question.Answer{Verdict: question.True}
	if !certified {
		answer = e.under(nil)
	}
	switch answer.Verdict {
	case question.True:
		e.say(view.Fairness, "It needs no fairness: it holds on the unfair runs too.")
	case question.False:
		groups, minimal := e.fewest(e.sufficient(answer))
		text := fmt.Sprintf("It fails without fairness. Of the %s, ", prose.Count(len(all), "assumption"))
		switch {
		case len(all) == 1:
			text = "It fails without fairness, so it needs the one assumption:"
		case !minimal && len(groups) == len(all):
			e.say(view.Fairness, "It fails without fairness. Which of the "+prose.Count(len(all), "assumption")+" it needs was not settled within the limits.")
			return
		case minimal && len(groups) == 1:
			text += "this one is enough:"
		case minimal:
			text += fmt.Sprintf("these %d are enough, and none of them can be left out:", len(groups))
		default:
			text += fmt.Sprintf("these %s are enough. Whether each is needed was not settled:", prose.Number(len(groups)))
		}
		e.say(view.Fairness, text, e.strengths(groups)...)
	case question.Unknown, question.Counted:
		e.say(view.Fairness, "Whether it needs the fairness assumptions is not known: the check without them was UNKNOWN.")
	}
}

func (e *explainer) under(groups []fairness.Group) question.Answer {
	return e.decide(e.Written, fairness.New(groups, len(e.Net.Transitions)))
}

// sufficient returns groups under which the formula holds, given the answer without any.
func (e *explainer) sufficient(answer question.Answer) []fairness.Group {
	all := e.Fairness.Groups()
	if near := e.near(); len(near) > 0 && len(near) < len(all) && e.under(near).Verdict == question.True {
		return near
	}
	chosen := make([]bool, len(all))
	for round := 0; round < mostGroupsTried && answer.Verdict == question.False; round++ {
		services, err := witness.Services(e.budget, e.Net.Net, e.Fairness, *answer.Run)
		e.note(err)
		var groups []fairness.Group
		for i, service := range services {
			chosen[i] = chosen[i] || !service.Fair(all[i].Strong)
			if chosen[i] {
				groups = append(groups, all[i])
			}
		}
		if answer = e.under(groups); answer.Verdict == question.True {
			return groups
		}
	}
	return all
}

// near returns the groups with a transition that the formula names, or that changes a place which it names.
func (e *explainer) near() []fairness.Group {
	rules, err := e.Net.Rules(e.budget)
	if err != nil {
		return nil
	}
	places, transitions := map[int]bool{}, map[int]bool{}
	for _, atom := range e.Formula.Atoms() {
		for _, term := range atom.Terms {
			places[term.Place] = true
		}
		for _, t := range atom.Transitions {
			transitions[t] = true
		}
	}
	isNear := func(t int) bool {
		return transitions[t] || slices.ContainsFunc(rules[t].Effects, func(effect petri.Effect) bool { return places[effect.Place] })
	}
	return slices.DeleteFunc(slices.Clone(e.Fairness.Groups()), func(g fairness.Group) bool { return !slices.ContainsFunc(g.Transitions, isNear) })
}

// fewest leaves out ever shorter stretches of the groups, and reports whether each that is left is shown to be needed.
func (e *explainer) fewest(groups []fairness.Group) (kept []fairness.Group, minimal bool) {
	checks := 4 * mostGroupsTried
	for length := (len(groups) + 1) / 2; len(groups) > 1; length = (length + 1) / 2 {
		for from := 0; from < len(groups) && len(groups) > 1; {
			rest := slices.Concat(groups[:from], groups[min(from+length, len(groups)):])
			verdict := e.under(rest).Verdict
			if verdict == question.True {
				groups = rest
			} else {
				from += length
			}
			checks--
			if checks == 0 || verdict == question.Unknown {
				return groups, false
			}
		}
		if length == 1 {
			break
		}
	}
	return groups, true
}

// strengths names the groups, and says of each strong one whether weak would do. The weaker forms suffice together.
func (e *explainer) strengths(groups []fairness.Group) (lines []string) {
	groups = slices.Clone(groups)
	for i, group := range groups {
		line := code("weak " + group.Name)
		if group.Strong {
			line = code("strong " + group.Name)
		}
		if group.Strong && len(groups) <= mostListed {
			groups[i].Strong = false
			verdict := e.under(groups).Verdict
			groups[i].Strong = verdict != question.True
			line += map[question.Verdict]string{question.True: ", though weak would do", question.False: ", where weak would not do"}[verdict]
		}
		lines = append(lines, line)
	}
	return clipped(lines)
}
