package session

import "enpac/engine"

// runFind is a check of EF p that goes on to look for the shortest witness.
func runFind(c *call) error {
	n, goal, options, err := c.oneFormula()
	if err != nil {
		return err
	}
	if goal.Formula, err = goal.Formula.Reachable(); err != nil {
		return at(c.args, err)
	}
	_, err = c.checkSelected(n, []engine.Property{goal}, options, engine.Find)
	return err
}
