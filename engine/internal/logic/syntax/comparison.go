package syntax

import "enpac/engine/internal/logic/ltl"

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
		op := p.token.means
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
	for err == nil && p.at("*", "/", "%") {
		if p.at("*") {
			v, err = p.times(v)
		} else {
			v, err = p.divide(v)
		}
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
		return value{}, p.since(first.span).errorf("places cannot be multiplied: a sum must be linear, and a conjunction is written &")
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
