package session

import (
	"errors"
	"strings"

	"enpac/engine"
	"enpac/kernel/internal/script"
)

func runNet(c *call) error {
	args, err := c.arguments(0, "the name")
	if err != nil {
		return err
	}
	if strings.TrimSpace(c.cell.Raw(c.body)) == "" {
		return c.head.To(c.args).Errorf("the net is missing: write it on the lines below, as in pl p (1) and tr t p -> q")
	}
	text, err := c.cell.Text(c.body)
	if err != nil {
		return err
	}
	// Empty lines in front make the net's line numbers those of the cell.
	linesAbove := strings.Count(c.cell.Raw(script.Span{End: c.body.Start}), "\n")
	name := args.words[0].Value
	model, err := engine.LoadText(c.ctx, name, strings.Repeat("\n", linesAbove)+text.Value)
	if fault, ok := errors.AsType[*engine.LoadError](err); ok && fault.Line > linesAbove {
		return c.faultInNet(text, fault.Line-linesAbove, err)
	}
	if err != nil {
		return err
	}
	return c.introduce(&loadedNet{name: name, model: model})
}

// faultInNet places an error on a line of the net, counted from 1.
func (c *call) faultInNet(text script.Text, line int, err error) error {
	lines := strings.SplitAfter(text.Value, "\n")
	line = min(line, len(lines))
	start := len(strings.Join(lines[:line-1], ""))
	span := c.cell.Trim(text.Locate(start, start+len(lines[line-1])))
	if words := strings.Fields(lines[line-1]); len(words) > 0 && len(c.commandsOf(words[0])) > 0 {
		return span.Errorf("the rest of the cell is the net: put %s in a cell of its own", words[0])
	}
	return span.Errorf("%w. A place is written pl p (1), and a transition tr t p*2 q -> r: help nets has the rest", err)
}
