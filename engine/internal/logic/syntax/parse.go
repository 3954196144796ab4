// Package syntax reads and prints formulas as text, and finds the nodes that they name.
//
// The parser descends recursively. A bare name may be a place, a named formula or, before a question mark,
// a transition, so it stays a value (value.go) until its context decides. What is printed parses back.
package syntax

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// Error is a fault in the bytes Start to End of a formula's text.
type Error struct {
	Start, End int
	Err        error
}

func (e *Error) Error() string { return e.Err.Error() }
func (e *Error) Unwrap() error { return e.Err }

func (s span) wrap(err error) error { return &Error{Start: s.start, End: s.end, Err: err} }

func (s span) errorf(format string, args ...any) error { return s.wrap(fmt.Errorf(format, args...)) }

// Definitions are the named formulas that a text may use.
type Definitions struct {
	Names []string
	// Formula returns the formula for one of Names.
	Formula func(name string) (*ltl.Formula, error)
}

// Parse reads a formula about the net. Its errors are of type *Error.
func Parse(text string, net *petri.Net, named map[string]*ltl.Formula) (*ltl.Formula, error) {
	return NewNames(net).Parse(text, Definitions{
		Names:   slices.Sorted(maps.Keys(named)),
		Formula: func(name string) (*ltl.Formula, error) { return named[name], nil },
	})
}

// Parse is the function Parse for many formulas about one net.
func (n *Names) Parse(text string, named Definitions) (*ltl.Formula, error) {
	whole := span{0, len(text)}
	if len(text) > maxText {
		return nil, whole.wrap(sizeError(fmt.Sprintf("is longer than %d MB", maxText>>20)))
	}
	p := &parser{text: text, names: n, named: named}
	f, err := p.whole()
	if err != nil {
		return nil, err
	}
	if err := CheckSize(f); err != nil {
		return nil, whole.wrap(err)
	}
	return f, nil
}

// parser descends recursively, with one token of lookahead.
type parser struct {
	text  string
	names *Names
	named Definitions

	token token
	// previous is the token that was read last.
	previous token
	// depth, size and mentions stop a text that is far past a limit before it is all read.
	depth, size, mentions int
}

func (p *parser) advance() (err error) {
	p.previous = p.token
	p.token, err = p.scan(p.token.end)
	return err
}

func (p *parser) at(meanings ...string) bool { return slices.Contains(meanings, p.token.meaning()) }

func (p *parser) whole() (*ltl.Formula, error) {
	if err := p.advance(); err != nil {
		return nil, err
	}
	if p.token.kind == endToken {
		return nil, span{0, len(p.text)}.errorf("the formula is empty")
	}
	first, parse := p.token, func() (value, error) { return p.binary(levelEquiv) }
	fused := false
	if run := p.operators(); strings.HasPrefix(run, "A") {
		// In AG p the quantifier belongs to the operator, so it must reach to the end.
		fused = run != "A"
		if fused {
			parse = func() (value, error) { return p.unaryRun(run[1:]) }
		} else if err := p.advance(); err != nil {
			return nil, err
		}
	}
	v, err := parse()
	if err != nil {
		return nil, err
	}
	if fused && p.at("&", "|", "->", "<->", "U", "R", "W") {
		return nil, first.errorf(ctlMessage)
	}
	if p.token.kind != endToken {
		return nil, p.unexpected("an operator or the end of the formula")
	}
	return p.formula(v)
}

const ctlMessage = "this is a CTL formula: LTL has no E, and A may only stand once, before the whole formula"

// The binary operators, loosest first.
const (
	levelEquiv = iota
	levelImplies
	levelOr
	levelAnd
	levelUntil
	levelUnary
)

// binaryOperator returns the operator with this main spelling and its level, which is -1 if there is none.
func binaryOperator(meaning string) (ltl.Op, int) {
	for op, s := range spellings {
		if s.plain == meaning && s.level < levelUnary && meaning != "" {
			return ltl.Op(op), s.level
		}
	}
	return 0, -1
}

// binary reads operands joined by operators of the level or tighter ones.
func (p *parser) binary(level int) (value, error) {
	left, err := p.nested(p.unary)
	for err == nil {
		op, opLevel := binaryOperator(p.token.meaning())
		if opLevel < level {
			break
		}
		left, err = p.nested(func() (value, error) { return p.operands(left, op, opLevel) })
	}
	return left, err
}

// operands reads the operator at hand and what follows it.
func (p *parser) operands(left value, op ltl.Op, level int) (value, error) {
	first, err := p.formula(left)
	if err != nil {
		return value{}, err
	}
	f, meaning := ltl.New(op, first), p.token.meaning()
	if level != levelImplies && level != levelUntil {
		level++
	}
	for len(f.Args) < 2 || (op == ltl.And || op == ltl.Or) && p.at(meaning) {
		if err := p.advance(); err != nil {
			return value{}, err
		}
		right, err := p.asFormula(p.binary(level))
		if err != nil {
			return value{}, err
		}
		f.Args = append(f.Args, right)
	}
	return value{span: p.since(left.span), formula: f}, nil
}

// nested runs a rule one level deeper. An operator with its parentheses takes up to three levels.
func (p *parser) nested(rule func() (value, error)) (value, error) {
	p.size++
	p.depth++
	defer func() { p.depth-- }()
	if p.depth > 4*MaxDepth {
		return value{}, p.token.wrap(errTooDeep)
	}
	if p.size > 40*MaxSize {
		return value{}, p.token.wrap(errTooLarge)
	}
	return rule()
}

func (p *parser) unary() (value, error) {
	if run := p.operators(); run != "" {
		return p.unaryRun(run)
	}
	return p.comparison()
}

// operators returns the unary operators and quantifiers that the token at hand spells, one a byte.
func (p *parser) operators() string {
	if p.at("!", "G", "F", "X") {
		return p.token.meaning()
	}
	if p.token.kind != wordToken || !isOperatorRun(p.token.text) {
		return ""
	}
	// A or FF is a name where no operand follows.
	next, err := p.scan(p.token.end)
	if err != nil || next.startsOperand() || next.meaning() == "-" && !p.names.places.has(p.token.text) {
		return p.token.text
	}
	if len(p.token.text) > 1 && !p.names.Has(p.token.text) {
		return p.token.text
	}
	return ""
}

func (t token) startsOperand() bool {
	switch t.meaning() {
	case "":
		return t.kind != endToken
	case "(", "[", "!", "G", "F", "X", "true", "false", "deadlock", "fireable", "tokens", "#tokens":
		return true
	}
	return false
}

// unaryRun reads the operand of the run of unary operators at hand.
func (p *parser) unaryRun(run string) (value, error) {
	first := p.token
	if strings.ContainsAny(run, "AE") {
		return value{}, first.errorf(ctlMessage)
	}
	if len(run) > MaxDepth {
		return value{}, first.wrap(errTooDeep)
	}
	if err := p.advance(); err != nil {
		return value{}, err
	}
	f, err := p.asFormula(p.nested(p.unary))
	if err != nil {
		return value{}, err
	}
	for i := len(run) - 1; i >= 0; i-- {
		f = ltl.New([...]ltl.Op{ltl.Not, ltl.Globally, ltl.Finally, ltl.Next}[strings.IndexByte("!GFX", run[i])], f)
	}
	p.size += len(run)
	return value{span: p.since(first.span), formula: f}, nil
}

// since returns the span from the start of first to the end of the last token read.
func (p *parser) since(first span) span { return span{first.start, p.previous.end} }

// unexpected reports the token at hand, and tells how to name a node that is spelled like a keyword.
func (p *parser) unexpected(wanted string) error {
	for _, t := range [...]token{p.token, p.previous} {
		if t.kind == wordToken && t.meaning() != "" && p.names.places.has(t.text) {
			return t.errorf("%s is a keyword: write %q to name the place", t.text, t.text)
		}
	}
	if p.token.kind == endToken {
		return p.previous.errorf("expected %s after %q, but the formula ends", wanted, p.source(p.previous.span))
	}
	return p.token.errorf("expected %s, but found %q", wanted, p.source(p.token.span))
}

func (p *parser) source(s span) string { return shorten(p.text[s.start:s.end]) }
