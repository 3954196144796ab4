package syntax

import (
	"strings"

	"enpac/engine/internal/param"
)

// Tokens is a number of tokens for each of some places.
type Tokens struct {
	Places []int
	Count  int64
}

// ParseMarking reads a list such as p=2, idle[0]=N-1. Its errors are of type *Error.
func (n *Names) ParseMarking(text string) ([]Tokens, error) {
	p := &parser{text: text, names: n, scope: n.Instance.Parameters}
	var list []Tokens
	for {
		name, err := p.scanPlain(p.token.end)
		if err != nil {
			return nil, err
		}
		if name.kind == endToken || name.kind == symbolToken {
			return nil, name.errorf("expected a place, as in p=2, q=0")
		}
		places, err := p.resolve(&n.places, []token{name}, idOrName)
		if err != nil {
			return nil, err
		}
		e := p.expressions(name.end)
		count := tokensAfter(e)
		p.token.span = span{name.start, p.offsetOf(e)}
		if e.Err != nil {
			return nil, p.token.errorf("%w; write the tokens as in p=2, q=0", e.Err)
		}
		list = append(list, Tokens{places, count})
		e.Accept(",")
		if p.token.end = p.offsetOf(e); strings.TrimSpace(text[p.token.end:]) == "" {
			return list, nil
		}
	}
}

func tokensAfter(e *param.Parser) (count int64) {
	e.Expect("=")
	expression := e.Sum()
	if e.Err == nil {
		count, e.Err = expression.Value(e.Scope)
	}
	if count < 0 {
		e.Fail("a place cannot hold %d tokens", count)
	}
	return count
}
