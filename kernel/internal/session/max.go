package session

import (
	"errors"
	"strings"

	"enpac/engine"
	"enpac/kernel/internal/render"
)

func runMax(c *call) error {
	n, err := c.net()
	if err != nil {
		return err
	}
	what, options, err := c.whatAndOptions(n)
	if err != nil {
		return err
	}
	text, err := c.cell.Text(what)
	if err != nil {
		return err
	}
	if strings.TrimSpace(text.Value) == "" {
		return c.missing("the sum")
	}
	sum, err := n.model.ParseSum(c.ctx, text.Value)
	if fault, ok := errors.AsType[*engine.FormulaError](err); ok {
		return text.Locate(fault.Start, fault.End).Errorf("%w (max takes a sum of places, as in max p + 2*q)", err)
	}
	if err != nil {
		return at(what, err)
	}
	_, err = c.checkSelected(n, []engine.Property{{Formula: sum}}, options, engine.Check)
	return err
}

// shownBy returns the formula that the run of a check is about. The run to a greatest value shows EF sum >= value.
func (c *call) shownBy(n *loadedNet, check render.Check) (*engine.Formula, error) {
	if check.Value == "" {
		return check.Formula, nil
	}
	sum := strings.TrimPrefix(check.Formula.Display(), "bound")
	return n.model.Parse(c.ctx, "EF ("+sum+" >= "+check.Value+")", nil)
}
