package syntax

// This file reads step bounds, and writes them out with X. X[2] p is X X p, and F[1..2] p is X (p | X p).

import (
	"strconv"
	"strings"

	"enpac/engine/internal/logic/ltl"
	"enpac/internal/lazy"
)

// stepsPattern takes Spot's [a..b], [a:b] and [a to b], and NuSMV's [a,b]. Spot's ! asks that the steps exist, as they always do here.
var stepsPattern = lazy.Regexp(`^\s*\[(\s*(\d*)\s*(?:(\.\.|:|,|to)\s*(\d*|\$|inf))?\s*!?\s*)\]`)

// withSteps extends a temporal operator over the step bound that follows it.
func (p *parser) withSteps(t token) token {
	isRun := t.kind == wordToken && isOperatorRun(t.text) && strings.ContainsAny(t.text[len(t.text)-1:], "GFX")
	if !isRun && !t.is("G", "F", "X", "U", "R", "W") || firstByte(p.text[t.end:]) != '[' {
		return t
	}
	match := stepsPattern().FindStringSubmatch(p.text[t.end:])
	if match == nil {
		return p.computedSteps(t)
	}
	steps, end := strings.TrimSpace(match[1]), t.end+len(match[0])
	// Square brackets also group, so they may hold a place, or a number that a comparison goes on from.
	next, _ := p.scanPlain(end) // an error comes again when that token is read
	if steps == "" || isNumber(steps) && next.inSum() || !isNumber(steps) && p.names.Has(steps) {
		return t
	}
	t.steps, t.end = steps, end
	return t
}

// inSum reports whether the token is an operator of arithmetic or a comparison.
func (t token) inSum() bool { return t.is("+", "-", "*", "/", "%", "<", "<=", "=", "!=", ">=", ">") }

// bounded returns op f within the steps that the token gives.
func (p *parser) bounded(op ltl.Op, f *ltl.Formula, t token) (*ltl.Formula, error) {
	match := stepsPattern().FindStringSubmatch("[" + t.steps + "]")
	isRange := match[3] != ""
	first, _ := strconv.Atoi(match[2]) // 0 if it is left out, and the greatest int if it is too large
	last, _ := strconv.Atoi(match[4])
	endless := !isNumber(match[4]) || match[4] == ""
	switch {
	case op == ltl.Next && isRange:
		return nil, t.errorf("X takes one number of steps: write F[%s] for some of these steps, or G[%[1]s] for all", shorten(t.steps))
	case op != ltl.Next && !isRange:
		return nil, t.errorf("F and G take a range: write [0..n] for the next n steps, or X[n] for step n alone")
	case first > MaxDepth || last > MaxDepth || first+2*(last-first) > MaxDepth:
		return nil, t.wrap(errTooManySteps)
	case !endless && last < first:
		return nil, t.errorf("the range of steps is empty, since %d is above %d", first, last)
	case op == ltl.Next && match[2] == "":
		first = 1
	}
	within := f
	if isRange && endless {
		within = ltl.New(op, f)
	}
	join := ltl.Or
	if op == ltl.Globally {
		join = ltl.And
	}
	for range last - first {
		within = ltl.New(join, f, ltl.New(ltl.Next, within))
	}
	for range first {
		within = ltl.New(ltl.Next, within)
	}
	p.size += max(first, 2*last)
	return within, nil
}
