package session

import (
	"enpac/engine"
	"enpac/kernel/internal/render"
)

// runFind is a check of EF p that goes on to look for the shortest witness.
func runFind(c *call) error {
	n, err := c.net()
	if err != nil {
		return err
	}
	selected, options, err := c.formulasAndOptions(n)
	if err != nil {
		return err
	}
	if len(selected) > 1 {
		return c.args.Errorf("find takes one condition, and this names %s: check takes several", render.Count(len(selected), "formula"))
	}
	goal := &selected[0]
	if goal.Err == nil {
		goal.Formula, goal.Err = goal.Formula.Reachable()
	}
	if goal.Err != nil {
		return at(c.args, goal.Err)
	}
	_, err = c.checkSelected(n, selected, options, engine.Find)
	return err
}
