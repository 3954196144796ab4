package engine

import (
	"context"
	"math"
	"strings"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/paper"
	"enpac/engine/internal/portfolio"
	"enpac/engine/internal/question"
	"enpac/internal/view"
)

// typeset prints a formula over the net that Model.Net gives.
func (in *inspector) typeset(net *question.Net, f *ltl.Formula) string {
	// Rewriting shares subformulas, and each would be printed once for every use.
	if syntax.CheckSize(f) != nil {
		return "(too large to print)"
	}
	return in.names(net).Typeset(plainly(ltl.WithFires(f), map[*ltl.Formula]*ltl.Formula{}))
}

// plainly undoes the normal form of comparisons: ¬(p ≤ 1) becomes p ≥ 2, and p ≤ 0 becomes ¬p.
func plainly(f *ltl.Formula, done map[*ltl.Formula]*ltl.Formula) *ltl.Formula {
	if done[f] != nil {
		return done[f]
	}
	switch {
	case f.Op == ltl.Not && opposite(f.Args[0]) != nil:
		done[f] = opposite(f.Args[0])
	case saysEmpty(f):
		done[f] = ltl.New(ltl.Not, opposite(f))
	case f.Op == ltl.Atomic || syntax.IsEquation(f):
		done[f] = f
	default:
		args := make([]*ltl.Formula, len(f.Args))
		for i, arg := range f.Args {
			args[i] = plainly(arg, done)
		}
		done[f] = ltl.New(f.Op, args...)
	}
	return done[f]
}

func saysEmpty(f *ltl.Formula) bool {
	return f.Op == ltl.Atomic && f.Atom.Bound == 0 && len(f.Atom.Terms) == 1 && f.Atom.Terms[0].Coefficient == 1
}

// opposite returns the comparison that holds where f does not, or nil if there is none.
func opposite(f *ltl.Formula) *ltl.Formula {
	if f.Op != ltl.Atomic || f.Atom.Kind != ltl.AtMost {
		return nil
	}
	atom := &ltl.Atom{Bound: -1 - f.Atom.Bound}
	for _, term := range f.Atom.Terms {
		if term.Coefficient == math.MinInt64 {
			return nil
		}
		atom.Terms = append(atom.Terms, ltl.Term{Place: term.Place, Coefficient: -term.Coefficient})
	}
	return ltl.Of(atom)
}

// question asks for the formula on the net that Model.Net gives.
func (in *inspector) question(net *question.Net) question.Question {
	return question.Question{Goal: question.Holds, Net: net, Formula: in.formula.on(net.Net)}
}

func (in *inspector) Stages(ctx context.Context) ([]view.Stage, error) {
	return describe(ctx, in, func(b *budget.Budget, net *question.Net) ([]view.Stage, error) {
		stages, q := []view.Stage{{Step: "as written", Formula: in.formula.Typeset()}}, in.question(net)
		step := func(name string, f *ltl.Formula) {
			q.Formula = rewrite.Simplify(f)
			stages = append(stages, view.Stage{Step: name, Formula: in.typeset(net, q.Formula)})
		}
		step("in negation normal form, simplified", q.Formula)
		simpler, assumed, err := portfolio.AssumeUnits(b, q)
		if err != nil {
			return nil, err
		}
		if len(assumed) > 0 {
			step("assuming that these unproven units are safe: "+strings.Join(assumed, ", "), simpler.Formula)
		}
		simplified, err := paper.Simplify(b, q)
		if err != nil {
			return nil, err
		}
		step("after bounds and invariants", simplified)
		portfolio.Simplifications(b, q, in.options.config(), 2*budget.Second, func(after string, f *ltl.Formula) { step("after "+after, f) })
		step("negated, for the search", rewrite.Negate(q.Formula))
		return stages, b.Err()
	})
}

func (in *inspector) Automaton(ctx context.Context) (*view.Automaton, error) {
	return describe(ctx, in, func(b *budget.Budget, net *question.Net) (*view.Automaton, error) {
		negation, err := paper.Negation(b, in.question(net))
		if err != nil {
			return nil, err
		}
		a, err := paper.Translate(b, negation, buchi.Options{Heuristic: in.options.HBA})
		if err != nil {
			return nil, err
		}
		result := viewAutomaton(a)
		result.Accepts, result.Heuristic = in.typeset(net, negation), in.options.HBA
		for _, p := range a.Propositions {
			if saysEmpty(p) {
				p = opposite(p)
			}
			result.Propositions = append(result.Propositions, in.typeset(net, p))
		}
		return result, nil
	})
}

// viewAutomaton relies on the paper's form, in which all edges into a state have one label.
// Its literals speak of a place being marked, where the automaton's speak of it being empty.
func viewAutomaton(a *buchi.Automaton) *view.Automaton {
	labels := make([]buchi.Label, len(a.States))
	targets := func(edges []buchi.Edge) []int {
		list := make([]int, len(edges))
		for i, e := range edges {
			list[i], labels[e.To] = e.To, e.Label
		}
		return list
	}
	result := &view.Automaton{Initial: targets(a.Initial)}
	for _, state := range a.States {
		result.States = append(result.States, view.State{Successors: targets(state.Edges), Accepting: state.Accepting, Distance: state.Distance})
	}
	for q, label := range labels {
		for p, proposition := range a.Propositions {
			if (label.Must|label.MustNot)>>p&1 != 0 {
				negated := (label.MustNot>>p&1 != 0) != saysEmpty(proposition)
				result.States[q].Label = append(result.States[q].Label, view.Literal{Proposition: p, Negated: negated})
			}
		}
	}
	return result
}
