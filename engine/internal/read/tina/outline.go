package tina

// This file reads the lines that enpac adds to the format for nets with parameters: param, for, if, else and end.
//
// Their words are keywords only where Tina's own syntax would have an error, so any file of Tina's keeps its
// meaning. From the first of them on, the text is read once without values. That checks the syntax of every
// branch, and gives an outline that expand.go measures and then builds.

import (
	"enpac/engine/internal/param"
	"enpac/engine/internal/read/netfile"
)

// statement is a parameter, a declaration, a loop or a condition.
type statement struct {
	line        int
	isParameter bool
	// A declaration is read again from start for each pass. Its size counts itself and its arcs.
	start scanner
	size  uint64

	variable string
	values   param.Range
	// uneven is set on a loop if its variable decides what is built, and not only what it is called.
	uneven bool

	condition       *param.Expression
	body, otherwise []*statement
}

// statementBytes is the memory of a statement with its expressions.
const statementBytes = 512

// atAddedKeyword reports whether a line starts with one of the words that enpac adds.
func (t token) atAddedKeyword() bool {
	if t.kind != word || !t.first {
		return false
	}
	switch string(t.text) {
	case "param", "for", "if", "else", "end", "unit", "capacity", "alias", "formula":
		return true
	}
	return false
}

func (t token) isAdded(keyword string) bool { return t.atAddedKeyword() && string(t.text) == keyword }

// outline reads the rest of the text with a builder that is thrown away, and gives the parameters their values.
func (p *parser) outline(scratch *netfile.Builder) ([]*statement, error) {
	builder := p.Builder
	p.Builder, p.outlining, p.extended = scratch, true, true
	defer func() { p.Builder, p.outlining = builder, false }()
	body, err := p.block(0)
	if err == nil && p.kind != end {
		err = netfile.Errorf(p.line, "this %s has no for or if before it", p.text)
	}
	return body, err
}

// block reads up to an else, an end, or the end of the text.
func (p *parser) block(depth int) (body []*statement, err error) {
	if depth > param.MaxVariables {
		return nil, netfile.Errorf(p.line, "for and if are nested more than %d deep", param.MaxVariables)
	}
	for p.kind != end && !p.isAdded("end") && !p.isAdded("else") {
		s := &statement{line: p.line}
		switch {
		case depth > 0 && (p.isAdded("param") || p.isAdded("formula") || p.isKeyword() && string(p.text) == "net"):
			err = netfile.Errorf(p.line, "%s cannot stand inside a for or an if: is an end missing above?", p.text)
		case p.isAdded("param"):
			s.isParameter, err = true, p.parameter()
		case p.isAdded("for"):
			err = p.loop(s, depth)
		case p.isAdded("if"):
			err = p.choice(s, depth)
		default:
			// A long line counts for more, since it is read again in each pass.
			const bytesPerItem = 64
			s.start = p.scanner
			arcs := p.Arcs()
			err = p.declaration()
			s.size = uint64(1 + max(p.Arcs()-arcs, (len(s.start.rest)-len(p.rest))/bytesPerItem))
		}
		p.Charge(statementBytes)
		if err == nil {
			err = p.Check()
		}
		if err != nil {
			return nil, err
		}
		body = append(body, s)
	}
	return body, p.err
}

// restOfLine passes what follows the current token to read, which must use it up, and moves to the next line.
func (p *parser) restOfLine(read func(*param.Parser)) error {
	line := &param.Parser{Rest: p.rest, Scope: p.scope}
	read(line)
	if !line.AtEnd() {
		line.Expected("the end of the line")
	}
	if line.Err != nil {
		return &netfile.Error{Line: p.line, Err: line.Err}
	}
	p.rest = line.Rest
	p.next()
	return nil
}

// parameter reads param N = 3, or param N = 3 in 2..10.
func (p *parser) parameter() error {
	return p.restOfLine(func(line *param.Parser) {
		name := line.NewName()
		if !line.Accept("=") {
			line.Expected("= and a default value, as in param N = 3")
		}
		usual := line.Sum()
		value, given := p.arguments.For(name, len(p.scope))
		if line.Err == nil && !given {
			value, line.Err = usual.Value(p.scope)
		}
		if line.Accept("in") {
			p.checkBounds(line, param.Variable{Name: name, Value: value})
		}
		p.scope = append(p.scope, param.Variable{Name: name, Value: value})
		p.instance.Parameters = append(p.instance.Parameters, p.scope[len(p.scope)-1])
	})
}

func (p *parser) checkBounds(line *param.Parser, v param.Variable) {
	first := line.Sum()
	line.Expect("..")
	last := line.Sum()
	var least, most int64
	if line.Err == nil {
		least, line.Err = first.Value(p.scope)
	}
	if line.Err == nil {
		most, line.Err = last.Value(p.scope)
	}
	if v.Value < least || v.Value > most {
		line.Fail("%s takes a value from %d to %d, not %d", v.Name, least, most, v.Value)
	}
}

func (p *parser) loop(s *statement, depth int) error {
	err := p.restOfLine(func(line *param.Parser) {
		s.variable = line.NewName()
		line.Expect("in")
		s.values = line.Range()
	})
	if err != nil {
		return err
	}
	position := len(p.scope)
	p.scope = append(p.scope, param.Variable{Name: s.variable})
	s.body, err = p.block(depth + 1)
	p.scope = p.scope[:position]
	if err != nil {
		return err
	}
	s.uneven = dependsOn(s.body, position)
	return p.closing(s, "for")
}

func (p *parser) choice(s *statement, depth int) error {
	err := p.restOfLine(func(line *param.Parser) { s.condition = line.Expression() })
	if err == nil {
		s.body, err = p.block(depth + 1)
	}
	if err == nil && p.isAdded("else") {
		if err = p.restOfLine(func(*param.Parser) {}); err == nil {
			s.otherwise, err = p.block(depth + 1)
		}
	}
	if err != nil {
		return err
	}
	return p.closing(s, "if")
}

func (p *parser) closing(s *statement, keyword string) error {
	switch {
	case p.isAdded("else"):
		return netfile.Errorf(p.line, "expected the end of the %s on line %d, and found else", keyword, s.line)
	case p.kind == end:
		return netfile.Errorf(s.line, "this %s has no end", keyword)
	}
	return p.restOfLine(func(*param.Parser) {})
}

// dependsOn reports whether a range or a condition in the body uses the variable at that position.
func dependsOn(body []*statement, position int) bool {
	for _, s := range body {
		uses := s.variable != "" && s.values.Uses(position) || s.condition != nil && s.condition.Uses(position)
		if uses || dependsOn(s.body, position) || dependsOn(s.otherwise, position) {
			return true
		}
	}
	return false
}
