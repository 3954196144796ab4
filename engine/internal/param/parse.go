package param

import (
	"bytes"
	"fmt"
	"strconv"
	"unicode"
	"unicode/utf8"

	"enpac/internal/prose"
)

const (
	// maxOperands limits the operands, signs and brackets that one parser reads, and with them its depth.
	maxOperands = 1000
	// MaxVariables limits a scope.
	MaxVariables = 100
)

// Parser reads expressions from the start of a text, and never past the end of its line.
// Its first error stays, and what it returns after that is not to be used.
type Parser struct {
	// Rest is the text that is not read yet.
	Rest     []byte
	Scope    Scope
	Err      error
	operands int
}

type spelling struct {
	text     string
	operator operator
}

// levels lists the binary operators, loosest first.
var levels = [...][]spelling{
	{{"||", or}, {"|", or}, {"or", or}},
	{{"&&", and}, {"&", and}, {"and", and}},
	{{"==", equal}, {"=", equal}, {"!=", unequal}, {"<=", atMost}, {">=", atLeast}, {"<", less}, {">", greater}},
	{{"+", plus}, {"-", minus}},
	{{"*", times}, {"/", quotient}, {"%", remainder}},
}

const (
	comparisonLevel = 2
	sumLevel        = 3
)

// WordLength returns the bytes of the name or number that the text starts with.
func WordLength(text []byte) int {
	length := bytes.IndexFunc(text, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	if length < 0 {
		return len(text)
	}
	return length
}

// Fail records an error, unless there is one already.
func (p *Parser) Fail(format string, args ...any) {
	if p.Err == nil {
		p.Err = fmt.Errorf(format, args...)
	}
}

func (p *Parser) skipSpace() {
	p.Rest = bytes.TrimLeftFunc(p.Rest, func(r rune) bool { return r != '\n' && unicode.IsSpace(r) })
}

// Accept moves past a sign or a whole word, if that comes next.
func (p *Parser) Accept(text string) bool {
	p.skipSpace()
	rest, found := bytes.CutPrefix(p.Rest, []byte(text))
	if !found || p.Err != nil || unicode.IsLetter(rune(text[0])) && WordLength(rest) > 0 {
		return false
	}
	p.Rest = rest
	return true
}

// Expect is Accept for what has to come next.
func (p *Parser) Expect(text string) {
	if !p.Accept(text) {
		p.Expected(strconv.Quote(text))
	}
}

// Expected fails at what comes next.
func (p *Parser) Expected(what string) {
	found := "the end of the line"
	if !p.AtEnd() {
		_, size := utf8.DecodeRune(p.Rest)
		found = fmt.Sprintf("%.40q", p.Rest[:max(size, WordLength(p.Rest))])
	}
	p.Fail("expected %s, and found %s", what, found)
}

// AtEnd reports whether the line has nothing more, or only a comment.
func (p *Parser) AtEnd() bool {
	p.skipSpace()
	return len(p.Rest) == 0 || p.Rest[0] == '\n' || p.Rest[0] == '#'
}

// Name reads a word that does not start with a digit.
func (p *Parser) Name() string {
	p.skipSpace()
	length := WordLength(p.Rest)
	if length == 0 || unicode.IsDigit(rune(p.Rest[0])) {
		p.Expected("a name")
	}
	name := string(p.Rest[:length])
	p.Rest = p.Rest[length:]
	return name
}

// NewName reads the name of a variable that is to join the scope.
func (p *Parser) NewName() string {
	name := p.Name()
	if p.Scope.Find(name) >= 0 {
		p.Fail("%.40s is already a parameter or a variable here: choose another name", name)
	}
	if len(p.Scope) >= MaxVariables {
		p.Fail("there are more than %d parameters and variables", MaxVariables)
	}
	return name
}

// Expression reads a whole expression.
func (p *Parser) Expression() *Expression { return p.binary(0) }

// Sum reads an expression that has comparisons only within brackets.
func (p *Parser) Sum() *Expression { return p.binary(sumLevel) }

// Range reads A..B or A..B by STEP.
func (p *Parser) Range() Range {
	r := Range{First: p.Sum(), Step: &Expression{number: 1}}
	p.Expect("..")
	r.Last = p.Sum()
	if p.Accept("by") {
		r.Step = p.Sum()
	}
	return r
}

func (p *Parser) binary(level int) *Expression {
	if level == len(levels) {
		return p.operand()
	}
	left := p.binary(level + 1)
	for count := 0; ; count++ {
		operator, found := p.operator(level)
		if !found {
			return left
		}
		if level == comparisonLevel && count > 0 {
			p.Fail("comparisons do not form a chain here: join them with &&")
		}
		left = &Expression{operator: operator, left: left, right: p.binary(level + 1)}
	}
}

func (p *Parser) operator(level int) (operator, bool) {
	for _, s := range levels[level] {
		if p.Accept(s.text) {
			return s.operator, true
		}
	}
	return 0, false
}

func (p *Parser) operand() *Expression {
	if p.operands++; p.operands > maxOperands {
		p.Fail("the expression has more than %d parts", maxOperands)
	}
	switch {
	case p.Accept("-"):
		return &Expression{operator: minus, left: &Expression{}, right: p.operand()}
	case p.Accept("!"):
		return &Expression{operator: equal, left: &Expression{}, right: p.operand()}
	case p.Accept("("):
		inner := p.Expression()
		p.Expect(")")
		return inner
	}
	word := string(p.Rest[:WordLength(p.Rest)])
	if word == "" {
		p.Expected("a number or a parameter")
		return &Expression{}
	}
	p.Rest = p.Rest[len(word):]
	if position := p.Scope.Find(word); position >= 0 {
		return &Expression{operator: variable, number: int64(position)}
	}
	number, err := strconv.ParseInt(word, 10, 64)
	switch {
	case err == nil:
	case number != 0:
		p.Fail("%w", errOverflow)
	case len(p.Scope) == 0:
		p.Fail("%.40q is not a whole number, and no parameter or variable has that name", word)
	default:
		p.Fail("%.40q is not a whole number, nor one of the names known here: %s", word, p.Scope.names())
	}
	return &Expression{number: number}
}

func (s Scope) names() string {
	names := make([]string, len(s))
	for i, v := range s {
		names[i] = v.Name
	}
	return prose.List(names, "and")
}
