package engine

import (
	"errors"
	"strings"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/fairness"
	"enpac/engine/internal/logic/syntax"
)

// assumptions returns the file's marks with those of a text, over the net that Model.Net gives, and their clauses as text.
func (m *Model) assumptions(b *budget.Budget, text string) (*fairness.Assumptions, []string, error) {
	net, names := m.Nodes(), m.loadedNames()
	if text = strings.TrimRight(text, "; "); m.Coloured() && text != "" && !strings.EqualFold(text, "off") {
		unfolded, err := m.unfolded(b)
		if err != nil {
			return nil, nil, err
		}
		net, names = unfolded.Net, m.names.unfolded.of(unfolded.Net, false)
	}
	clauses, err := names.ParseFairness(net, text)
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		return nil, nil, &FormulaError{Start: fault.Start, End: fault.End, Message: fault.Error(), cause: fault.Err}
	}
	var groups []fairness.Group
	var texts []string
	for _, clause := range clauses {
		groups, texts = append(groups, clause.Groups...), append(texts, clause.Text)
	}
	return fairness.New(groups, len(net.Transitions)), texts, err
}
