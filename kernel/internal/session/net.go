package session

import (
	"cmp"
	"errors"
	"strings"

	"enpac/engine"
	"enpac/internal/lazy"
	"enpac/kernel/internal/script"
)

func runNet(c *call) error {
	args, err := c.arguments(0, "the name")
	if err != nil {
		return c.withHeaderAdvice(err)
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
		return c.withHeaderAdvice(c.faultInNet(text, fault.Line-linesAbove, err))
	}
	if err != nil {
		return err
	}
	return c.introduce(&loadedNet{name: name, model: model})
}

// parameterInHeader finds the N of net ring(N), net ring(N=4) and net ring N=4.
var parameterInHeader = lazy.Regexp(`^(\w+)(?: *\( *([A-Za-z]\w*) *(?:= *(\d+))?.*\)| +(\w+) *= *(\d+))$`)

// withHeaderAdvice returns a better error than err if the net's name is followed by a parameter that its text does not declare.
func (c *call) withHeaderAdvice(err error) error {
	found := parameterInHeader().FindStringSubmatch(c.cell.Raw(c.args))
	if found == nil || strings.Contains(c.cell.Raw(c.body), "param ") {
		return err
	}
	return c.args.Errorf("a parameter has a line of its own: write net %s, and below it param %s = %s",
		found[1], found[2]+found[4], cmp.Or(found[3]+found[5], "3"))
}

// usesParameters finds a line of a net that is about parameters, loops or indices.
var usesParameters = lazy.Regexp(`^\s*(param|for|if|else|end)\b|=|\w\[|[(*] *[A-Za-z]`)

// faultInNet places an error on a line of the net, counted from 1.
func (c *call) faultInNet(text script.Text, line int, err error) error {
	lines := strings.SplitAfter(text.Value, "\n")
	line = min(line, len(lines))
	start := len(strings.Join(lines[:line-1], ""))
	span := c.cell.Trim(text.Locate(start, start+len(lines[line-1])))
	if words := strings.Fields(lines[line-1]); len(words) > 0 && len(c.commandsOf(words[0])) > 0 {
		return span.Errorf("the rest of the cell is the net: put %s in a cell of its own", words[0])
	}
	if usesParameters().MatchString(lines[line-1]) {
		return span.Errorf("%w. A parameter is declared as param N = 3, and a loop goes from for i in 0..N-1 to end: help parameters has the rest", err)
	}
	return span.Errorf("%w. A place is written pl p (1), and a transition tr t p*2 q -> r: help nets has the rest", err)
}
