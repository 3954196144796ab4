package engine

import (
	"errors"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/fairness"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/question"
	"enpac/engine/petri"
)

// askFairly returns a question, still without its formula, under the assumptions of a text, and their clauses.
// It is about the unfolded net if the caller wants that, or something is assumed.
func (m *Model) askFairly(b *budget.Budget, text string, unfold bool) (q question.Question, clauses []string, err error) {
	q = m.ask(question.Holds)
	q.Fairness, clauses, err = m.assumptions(b, text)
	if err == nil && (unfold || q.Fairness != nil) {
		q.Coloured = nil
		q.Net, err = m.unfolded(b)
	}
	return q, clauses, err
}

// assumptions returns the file's marks with those of a text, over the net that Model.Net gives, and their clauses as text.
func (m *Model) assumptions(b *budget.Budget, text string) (*fairness.Assumptions, []string, error) {
	net, clauses, err := m.clauses(b, text, true)
	if err != nil {
		return nil, nil, err
	}
	var groups []fairness.Group
	for _, clause := range clauses {
		groups = append(groups, clause.Groups...)
	}
	return fairness.New(groups, len(net.Transitions)), textsOf(clauses), nil
}

// clauses reads assumptions, and returns the net that their groups are about. A coloured net is unfolded if the text
// may name a binding, or if it assumes something and the bindings are wanted. A mere slip costs no unfolding.
func (m *Model) clauses(b *budget.Budget, text string, bindings bool) (*petri.Net, []syntax.Clause, error) {
	net := m.Nodes()
	names := m.loadedNames()
	clauses, err := names.ParseFairness(net, text)
	if m.Coloured() && (bindings && len(clauses) > 0 || namesUnfoldedNode(err, names) || errors.Is(err, syntax.ErrNoMatch)) {
		unfolded, unfoldErr := m.unfolded(b)
		if unfoldErr != nil {
			return nil, nil, unfoldErr
		}
		net = unfolded.Net
		clauses, err = m.names.unfolded.of(net, false).ParseFairness(net, text)
	}
	if err != nil {
		return nil, nil, formulaError(err)
	}
	return net, clauses, nil
}

func textsOf(clauses []syntax.Clause) (texts []string) {
	for _, clause := range clauses {
		texts = append(texts, clause.Text)
	}
	return texts
}
