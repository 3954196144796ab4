package syntax

import (
	"strings"

	"enpac/engine/internal/logic/ltl"
)

// The binary operators, loosest first.
const (
	levelEquiv = iota
	levelImplies
	levelOr
	levelAnd
	levelUntil
	levelUnary
)

type binaryOperator struct {
	op    ltl.Op
	level int
	// toTheRight makes a op b op c mean a op (b op c).
	toTheRight bool
}

// binaryOperators are by their main spelling. The function operands rewrites xor and M.
var binaryOperators = map[string]binaryOperator{
	"<->": {ltl.Equiv, levelEquiv, false},
	"->":  {ltl.Implies, levelImplies, true},
	"|":   {ltl.Or, levelOr, false}, "xor": {ltl.Equiv, levelOr, false}, "xnor": {ltl.Equiv, levelOr, false},
	"&": {ltl.And, levelAnd, false},
	"U": {ltl.Until, levelUntil, true}, "R": {ltl.Release, levelUntil, true},
	"W": {ltl.WeakUntil, levelUntil, true}, "M": {ltl.Until, levelUntil, true},
}

var unaryOperators = map[byte]ltl.Op{'!': ltl.Not, 'G': ltl.Globally, 'F': ltl.Finally, 'X': ltl.Next}

// binary reads operands joined by operators of the level or tighter ones.
func (p *parser) binary(level int) (value, error) {
	left, err := p.nested(p.unary)
	for err == nil {
		operator, found := binaryOperators[p.token.means]
		if !found || operator.level < level || p.lola && operator.level == levelUntil {
			break
		}
		operator.toTheRight = operator.toTheRight && !p.lola
		left, err = p.nested(func() (value, error) { return p.operands(left, operator) })
	}
	return left, err
}

// operands reads the operator at hand and what follows it.
func (p *parser) operands(left value, operator binaryOperator) (value, error) {
	t, op := p.token, operator.op
	if t.steps != "" {
		return value{}, t.errorf("only X, F and G take a step bound")
	}
	first, err := p.operand(left, op)
	if err != nil {
		return value{}, err
	}
	level := operator.level + 1
	if operator.toTheRight {
		level--
	}
	f := ltl.New(op, first)
	var right value
	for len(f.Args) < 2 || (op == ltl.And || op == ltl.Or) && p.at(t.means) {
		if err := p.advance(); err != nil {
			return value{}, err
		}
		right, err = p.binary(level)
		if err != nil {
			return value{}, err
		}
		next, err := p.operand(right, op)
		if err != nil {
			return value{}, err
		}
		f.Args = append(f.Args, next)
	}
	switch t.means {
	case "xor":
		f = ltl.New(ltl.Not, f)
	case "M":
		f = ltl.New(ltl.Until, f.Args[1], ltl.New(ltl.And, f.Args...))
	}
	return value{span: p.since(left.span), formula: f, root: t}, p.checkGrouping(t, right.root)
}

// checkGrouping refuses an operator without brackets where the tools that spell it so disagree on the grouping.
// The operator at the root of its right operand is inner.
func (p *parser) checkGrouping(t, inner token) error {
	isBorrowed := func(t token) bool { return t.kind == wordToken && keyword(t.text) == "" && t.means != "M" }
	operator := binaryOperators[t.means]
	other := inner
	switch {
	case p.lola:
		return nil
	case t.is("xor", "xnor") && p.at("|"):
		other = p.token
	case !operator.toTheRight || binaryOperators[inner.means].level != operator.level || !isBorrowed(t) && !isBorrowed(inner):
		return nil
	}
	return other.errorf("tools differ on how this groups: write (a %s b) %s c or a %[1]s (b %[2]s c)", t.text, other.text)
}

// operand returns v as an operand of op. Spot's 1 and 0 count as true and false only under a temporal
// operator, because p = 0 or 1 must not pass for true.
func (p *parser) operand(v value, op ltl.Op) (*ltl.Formula, error) {
	if v.sum != nil && op.Temporal() && !p.lola {
		if text := strings.Trim(p.source(v.span), "( )"); (text == "0" || text == "1") && !p.names.Has(text) {
			return ltl.Constant(text == "1"), nil
		}
	}
	return p.formula(v)
}

func (p *parser) unary() (value, error) {
	if p.isBinder(p.token) {
		return p.binder()
	}
	if run := p.operators(); run != "" {
		return p.unaryRun(run)
	}
	return p.comparison()
}

// operators returns the unary operators and quantifiers that the token at hand spells, one a byte.
func (p *parser) operators() string {
	if p.token.isUnary() {
		return p.token.means
	}
	if p.token.kind != wordToken || !isOperatorRun(p.token.text) {
		return ""
	}
	// A or FF is a name where no operand follows.
	next, err := p.scan(p.token.end)
	if err != nil || next.startsOperand() || next.is("-") && !p.names.places.has(p.token.text) {
		return p.token.text
	}
	if p.token.steps != "" || len(p.token.text) > 1 && !p.names.Has(p.token.text) {
		return p.token.text
	}
	return ""
}

func (t token) isUnary() bool { return t.means != "" && strings.Trim(t.means, "!GFXAE") == "" }

func (t token) startsOperand() bool {
	_, isBinary := binaryOperators[t.means]
	return t.kind != endToken && !isBinary && !t.inSum() && !t.is(")", "]", ",", "?", ";")
}

// unaryRun reads the operand of the run of unary operators at hand.
func (p *parser) unaryRun(run string) (value, error) {
	first := p.token
	if len(run) > MaxDepth {
		return value{}, first.wrap(errTooDeep)
	}
	if err := p.advance(); err != nil {
		return value{}, err
	}
	rule := p.unary
	if len(first.means) > 1 {
		// LoLA's REACHABLE, INVARIANT and IMPOSSIBLE reach as far as they can.
		rule = func() (value, error) { return p.binary(levelEquiv) }
	}
	v, err := p.nested(rule)
	if err != nil {
		return value{}, err
	}
	f, err := p.operand(v, unaryOperators[run[len(run)-1]])
	if err == nil && first.steps != "" {
		f, err = p.bounded(unaryOperators[run[len(run)-1]], f, first)
		run = run[:len(run)-1]
	}
	if err != nil {
		return value{}, err
	}
	return value{span: p.since(first.span), formula: p.apply(run, first.span, f)}, nil
}

// apply puts a run of unary operators and quantifiers before f.
func (p *parser) apply(run string, at span, f *ltl.Formula) *ltl.Formula {
	for i := len(run) - 1; i >= 0; i-- {
		if op, ok := unaryOperators[run[i]]; ok {
			f = ltl.New(op, f)
		} else {
			f = p.quantify(run[i], at, f)
		}
	}
	p.size += len(run)
	return f
}
