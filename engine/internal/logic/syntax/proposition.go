package syntax

import (
	"strconv"

	"enpac/engine/internal/logic/ltl"
)

// comparison reads a sum, or a chain such as 1 <= p < 4.
func (p *parser) comparison() (value, error) {
	first, err := p.sum()
	if err != nil || !p.atComparison() {
		return first, err
	}
	left, err := p.number(first)
	if err != nil {
		return value{}, err
	}
	var links []*ltl.Formula
	for p.atComparison() {
		op := p.token.meaning()
		if len(links) >= MaxSize {
			return value{}, p.token.wrap(errTooLarge)
		}
		if err := p.advance(); err != nil {
			return value{}, err
		}
		right, err := p.asNumber(p.sum())
		if err != nil {
			return value{}, err
		}
		left.addScaled(right, -1)
		link, err := left.Compare(op)
		if err != nil {
			return value{}, p.since(first.span).wrap(err)
		}
		links, left = append(links, link), right
	}
	if len(links) == 1 {
		return value{span: p.since(first.span), formula: links[0]}, nil
	}
	return value{span: p.since(first.span), formula: ltl.New(ltl.And, links...)}, nil
}

func (p *parser) atComparison() bool { return p.at("<", "<=", "=", "!=", ">=", ">") }

func (p *parser) sum() (value, error) {
	first, err := p.product()
	if err != nil || !p.at("+", "-") {
		return first, err
	}
	total, err := p.number(first)
	if err != nil {
		return value{}, err
	}
	for p.at("+", "-") {
		sign := p.sign()
		if err := p.advance(); err != nil {
			return value{}, err
		}
		term, err := p.asNumber(p.product())
		if err != nil {
			return value{}, err
		}
		total.addScaled(term, sign)
	}
	return value{span: p.since(first.span), sum: total}, nil
}

func (p *parser) sign() int64 {
	if p.at("-") {
		return -1
	}
	return 1
}

func (p *parser) product() (value, error) {
	v, err := p.signed()
	for err == nil && p.at("*") {
		v, err = p.times(v)
	}
	return v, err
}

func (p *parser) times(first value) (value, error) {
	left, err := p.number(first)
	if err != nil {
		return value{}, err
	}
	if err := p.advance(); err != nil {
		return value{}, err
	}
	right, err := p.asNumber(p.signed())
	if err != nil {
		return value{}, err
	}
	if len(right.terms) > 0 {
		left, right = right, left
	}
	if len(right.terms) > 0 {
		return value{}, p.since(first.span).errorf("places cannot be multiplied: a sum must be linear")
	}
	product := &Sum{overflow: right.overflow}
	product.addScaled(left, right.constant)
	return value{span: p.since(first.span), sum: product}, p.mention(first.span, len(left.terms)-1)
}

func (p *parser) signed() (value, error) {
	if !p.at("+", "-") {
		return p.primary()
	}
	first, sign := p.token, p.sign()
	if err := p.advance(); err != nil {
		return value{}, err
	}
	operand, err := p.asNumber(p.nested(p.signed))
	if err != nil {
		return value{}, err
	}
	var sum Sum
	sum.addScaled(operand, sign)
	return value{span: p.since(first.span), sum: &sum}, nil
}

func (p *parser) primary() (value, error) {
	t := p.token
	v := value{span: t.span}
	switch meaning := t.meaning(); {
	case meaning == "(" || meaning == "[":
		return p.parenthesised()
	case meaning == "fireable":
		return p.call(func(list []token) (value, error) { return p.fireable(t.span, list, idOrName) })
	case meaning == "tokens":
		return p.call(func(list []token) (value, error) { return p.tokens(t.span, list, idOrName) })
	case meaning == "#tokens":
		return p.call(func(list []token) (value, error) { return p.tokens(t.span, list, idFirst) })
	case meaning == "true" || meaning == "false":
		v.formula = ltl.Constant(meaning == "true")
	case meaning == "deadlock":
		v.formula = ltl.Of(&ltl.Atom{Kind: ltl.Deadlock})
	case t.kind == numberToken:
		n, err := strconv.ParseInt(t.text, 10, 64)
		if err != nil {
			return value{}, t.wrap(errOverflow)
		}
		v.sum = &Sum{constant: n}
	case meaning == "" && t.kind != endToken:
		v.name = t
	default:
		return value{}, p.unexpected("a proposition or a number")
	}
	if err := p.advance(); err != nil {
		return value{}, err
	}
	return p.maybeTransition(v)
}

// maybeTransition turns a name into a transition if the contest's question mark follows.
func (p *parser) maybeTransition(v value) (value, error) {
	if v.name.kind == endToken || !p.at("?") {
		return v, nil
	}
	return p.contestFireable(v.span, []token{v.name})
}

func (p *parser) contestFireable(first span, list []token) (value, error) {
	if err := p.expect("?"); err != nil {
		return value{}, err
	}
	return p.fireable(first, list, idFirst)
}

// parenthesised reads a formula, a sum or the contest's list of transitions.
func (p *parser) parenthesised() (value, error) {
	open, closing := p.token, ")"
	if p.at("[") {
		closing = "]"
	}
	if err := p.advance(); err != nil {
		return value{}, err
	}
	v, err := p.binary(levelEquiv)
	if err != nil {
		return value{}, err
	}
	if v.name.kind != endToken && p.at(",") {
		list, err := p.list([]token{v.name})
		if err != nil {
			return value{}, err
		}
		return p.contestFireable(open.span, list)
	}
	if p.token.kind == endToken {
		return value{}, open.errorf("this %q is never closed", open.text)
	}
	if err := p.expect(closing); err != nil {
		return value{}, err
	}
	v.span = p.since(open.span)
	return p.maybeTransition(v)
}

// call reads a keyword and its list of names.
func (p *parser) call(build func([]token) (value, error)) (value, error) {
	if err := p.advance(); err != nil {
		return value{}, err
	}
	if !p.at("(") {
		return value{}, p.unexpected(`"("`)
	}
	list, err := p.list(nil)
	if err != nil {
		return value{}, err
	}
	return build(list)
}

// list reads on from the "(" or "," at hand to the ")". Here even a keyword or a number is a name.
func (p *parser) list(names []token) ([]token, error) {
	for more := true; more; more = p.at(",") {
		if err := p.advance(); err != nil {
			return nil, err
		}
		if p.token.kind == endToken || p.token.kind == symbolToken {
			return nil, p.unexpected("a name")
		}
		names = append(names, p.token)
		if len(names) > maxMentions {
			return nil, p.token.wrap(errTooWide)
		}
		if err := p.advance(); err != nil {
			return nil, err
		}
	}
	return names, p.expect(")")
}

func (p *parser) expect(meaning string) error {
	if !p.at(meaning) {
		return p.unexpected(strconv.Quote(meaning))
	}
	return p.advance()
}
