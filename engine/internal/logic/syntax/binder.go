package syntax

// This file reads forall and exists. The body is read again for each value, so nothing after the parser knows of them.

import (
	"errors"
	"slices"

	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/param"
	"enpac/internal/lazy"
)

var binderPattern = lazy.Regexp(`^[\s\pZ]+[\pL_][\pL\pN_]*[\s\pZ]+in\b`)

// isBinder reports whether the token starts forall i in or exists i in. Nothing else can follow a node of that name so.
func (p *parser) isBinder(t token) bool {
	return t.kind == wordToken && (t.text == "forall" || t.text == "exists") && binderPattern().MatchString(p.text[t.end:])
}

// binder reads forall or exists, whose body reaches as far as it can.
func (p *parser) binder() (value, error) {
	first, e := p.token, p.expressions(p.token.end)
	name := e.NewName()
	e.Expect("in")
	values := e.Range()
	e.Expect(":")
	head := token{span: span{first.start, p.offsetOf(e)}, kind: symbolToken}
	if e.Err != nil {
		return value{}, head.errorf("%w; write %s i in 0..N-1: F", e.Err, first.text)
	}
	start, step, count, err := values.Values(p.scope)
	switch {
	case p.skipping:
		count = 0
	case err != nil:
		return value{}, head.wrap(err)
	case count > MaxSize:
		return value{}, head.wrap(errTooLarge)
	}
	outer, wasSkipping := p.scope, p.skipping
	defer func() { p.scope, p.skipping = outer, wasSkipping }()
	// The body of an empty range is read once, only to find its end.
	p.skipping = count == 0
	var parts []*ltl.Formula
	for pass := range max(count, 1) {
		p.scope = append(slices.Clip(outer), param.Variable{Name: name, Value: start + int64(pass)*step})
		part, err := p.body(head)
		if err != nil {
			return value{}, p.withVariables(err)
		}
		parts = append(parts, part)
	}
	v := value{span: p.since(first.span), formula: parts[0]}
	switch {
	case count == 0:
		v.formula = ltl.Constant(first.text == "forall")
	case count > 1 && first.text == "forall":
		v.formula = ltl.New(ltl.And, parts...)
	case count > 1:
		v.formula = ltl.New(ltl.Or, parts...)
	}
	return v, nil
}

// body reads what follows the head of a quantifier.
func (p *parser) body(head token) (*ltl.Formula, error) {
	p.token = head
	if err := p.advance(); err != nil {
		return nil, err
	}
	v, err := p.binary(levelEquiv)
	if err != nil {
		return nil, err
	}
	p.passes++
	p.reread += p.previous.end - head.end
	if p.passes > 2*MaxSize || p.reread > maxReread {
		return nil, head.wrap(errTooLarge)
	}
	return p.formula(v)
}

// withVariables adds the values of the variables to the first error that passes.
func (p *parser) withVariables(err error) error {
	fault, ok := errors.AsType[*Error](err)
	if !ok || p.skipping || p.explained {
		return err
	}
	p.explained = true
	return span{fault.Start, fault.End}.errorf("%w (with %s)", fault.Err, p.scope)
}
