package syntax

import (
	"strconv"
	"strings"

	"enpac/engine/internal/logic/ltl"
)

func (p *parser) primary() (value, error) {
	t := p.token
	v := value{span: t.span}
	n, isVariable, err := p.variable()
	switch meaning := t.means; {
	case err != nil:
		return value{}, err
	case isVariable:
		v.sum = &Sum{constant: n}
	case meaning == "(" || meaning == "[":
		return p.parenthesised()
	case meaning == "fireable":
		return p.call(func(list []token) (value, error) { return p.fireable(t.span, list, idOrName) })
	case p.atCall("fires"):
		return p.call(func(list []token) (value, error) { return p.fires(t.span, list) })
	case p.atCall("fired"):
		return value{}, t.errorf("write fires(...), which speaks of the step that leaves a marking")
	case meaning == "tokens":
		return p.call(func(list []token) (value, error) { return p.tokens(t.span, list, idOrName) })
	case meaning == "#tokens":
		return p.call(func(list []token) (value, error) { return p.tokens(t.span, list, idFirst) })
	case meaning == "true" || meaning == "false":
		v.formula = ltl.Constant(meaning == "true")
	case meaning == "deadlock":
		v.formula = ltl.Of(&ltl.Atom{Kind: ltl.Deadlock})
	case t.is("INITIAL", "MAX", "oo"):
		var err error
		if v.formula, err = p.lolaAtom(); err != nil {
			return value{}, err
		}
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
	if err == nil {
		v, err = p.lolaUntil(v)
	}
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
	v.span, v.root = p.since(open.span), token{}
	return p.maybeTransition(v)
}

// atCall reports whether the word at hand is that name before a "(". Elsewhere it is free to be the name of a node.
func (p *parser) atCall(name string) bool {
	return p.token.kind == wordToken && p.token.text == name && strings.HasPrefix(strings.TrimSpace(p.text[p.token.end:]), "(")
}

// call reads a keyword and its list of names.
func (p *parser) call(build func([]token) (value, error)) (value, error) {
	if err := p.advance(); err != nil {
		return value{}, err
	}
	if p.token.text == "()" {
		return value{}, p.token.errorf("expected a name in the brackets")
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
		if p.token.steps != "" {
			p.token.text = p.text[p.token.start:p.token.end]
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
