package tina

// This file runs the loops and conditions of an outline: first to measure it, and then to build the net.

import (
	"errors"
	"fmt"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/param"
	"enpac/engine/internal/read/netfile"
)

// expansion is one walk through an outline.
type expansion struct {
	*parser
	meter *budget.Meter
	// measuring is set on the walk that builds nothing. Size counts declarations, arcs, conditions and passes of loops.
	measuring bool
	size      uint64
}

func (p *parser) expand(b *budget.Budget, body []*statement) error {
	const passCost = 20
	meter := b.Meter(passCost)
	defer meter.Close()
	for _, measuring := range []bool{true, false} {
		p.scope = nil
		if err := (&expansion{parser: p, meter: meter, measuring: measuring}).walk(body); err != nil {
			return p.withValues(err)
		}
	}
	return nil
}

// withValues adds the variables to the error of a line. A loop that fails leaves its variable in the scope for this.
func (p *parser) withValues(err error) error {
	if fault, ok := errors.AsType[*netfile.Error](err); ok && len(p.scope) > 0 {
		return &netfile.Error{Line: fault.Line, Err: fmt.Errorf("%w (with %s)", fault.Err, p.scope)}
	}
	return err
}

func (e *expansion) walk(body []*statement) (err error) {
	for _, s := range body {
		switch {
		case s.isParameter:
			// The scope must be as it was in the outline, since expressions know their variables by position.
			e.scope = append(e.scope, e.instance.Parameters[len(e.scope)])
		case s.variable != "":
			err = e.repeat(s)
		case s.condition != nil:
			err = e.choose(s)
		case e.measuring:
			err = e.count(s, 1, s.size)
		default:
			e.scanner = s.start
			if err = e.declaration(); err == nil {
				err = e.Check()
			}
		}
		if err != nil {
			return err
		}
	}
	if !e.meter.Spend(1 + len(body)) {
		return e.meter.Err()
	}
	return nil
}

func (e *expansion) count(s *statement, times, size uint64) error {
	if times > netfile.MaxItems || e.size+times*size > netfile.MaxItems {
		return &netfile.Error{Line: s.line,
			Err: netfile.TooLarge("the text expands to more than %d declarations, arcs and passes of loops", netfile.MaxItems)}
	}
	e.size += times * size
	return nil
}

func (e *expansion) choose(s *statement) error {
	value, err := s.condition.Value(e.scope)
	if err != nil {
		return &netfile.Error{Line: s.line, Err: err}
	}
	if err := e.count(s, 1, 1); err != nil {
		return err
	}
	if value == 0 {
		return e.walk(s.otherwise)
	}
	return e.walk(s.body)
}

func (e *expansion) repeat(s *statement) error {
	first, step, passes, err := s.values.Values(e.scope)
	if err != nil {
		return &netfile.Error{Line: s.line, Err: err}
	}
	if err := e.count(s, max(passes, 1), 1); err != nil {
		return err
	}
	position, before := len(e.scope), e.size
	e.loops++
	defer func() { e.loops-- }()
	for pass := range passes {
		e.scope = append(e.scope, param.Variable{Name: s.variable, Value: first + int64(pass)*step})
		if err := e.walk(s.body); err != nil {
			return err
		}
		e.scope = e.scope[:position]
		if e.measuring && !s.uneven {
			// Each further pass is as large as the first.
			return e.count(s, passes-1, e.size-before)
		}
	}
	return nil
}
