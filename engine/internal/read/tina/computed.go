package tina

// This file reads the names and numbers that are computed from parameters and the variables of loops.

import (
	"slices"

	"enpac/engine/internal/param"
	"enpac/engine/internal/read/netfile"
	"enpac/internal/lazy"
)

// parsed is something that was read from a place in the text, and the text after it.
type parsed[T any] struct {
	value T
	rest  []byte
}

// parseOnce reads what follows the current token. The outline fills the cache, so that a loop does not parse it again.
func parseOnce[T any](p *parser, cache map[int]parsed[T], parse func(*param.Parser) T) (T, error) {
	known, found := cache[len(p.rest)]
	if !found {
		line := &param.Parser{Rest: p.rest, Scope: p.scope}
		known.value = parse(line)
		known.rest = line.Rest
		if line.Err != nil {
			return known.value, &netfile.Error{Line: p.line, Err: line.Err}
		}
		if p.outlining {
			cache[len(p.rest)] = known
			p.Charge(statementBytes)
		}
	}
	p.rest = known.rest
	return known.value, nil
}

var closedInterval = lazy.Regexp(`^\[ *\d+ *, *(\d+ *[\[\]]|w *\[)`)

// isInterval reports whether the text starts with one of Tina's time intervals, which may touch a transition's name.
func isInterval(text []byte) bool {
	const always = "[0,w["
	ahead := scanner{rest: text}
	var interval []byte
	for range len(always) {
		ahead.next()
		interval = append(interval, ahead.text...)
	}
	return string(interval) == always || closedInterval().Match(text)
}

// fullName moves past a name with its indices, and returns it as computed. A time interval may follow it if timed is set.
func (p *parser) fullName(timed bool) (token, error) {
	if !param.StartsSuffix(p.rest) || p.rest[0] == '<' && !p.extended {
		name := p.next()
		if meaning, found := p.aliases[string(name.text)]; found && name.kind == word {
			name.text = meaning
		}
		return name, nil
	}
	suffix, err := parseOnce(p, p.suffixes, func(line *param.Parser) param.Suffix {
		return line.Suffix(func(rest []byte) bool { return timed && isInterval(rest) })
	})
	name := p.next()
	if err != nil {
		return name, err
	}
	if p.outlining {
		if suffix.Spliced() {
			p.stems[string(name.text)] = true
		}
		return name, nil
	}
	if name.text, err = suffix.Append(slices.Clip(name.text), p.scope); err != nil {
		return name, &netfile.Error{Line: name.line, Err: err}
	}
	return name, nil
}

// amount reads a number of tokens: digits, a variable, or an expression in round brackets.
func (p *parser) amount(what string) (int64, error) {
	if position := p.scope.Find(string(p.text)); position >= 0 && p.kind == word {
		return p.checkAmount(what, p.next().line, p.scope[position].Value)
	}
	if !p.is("(") {
		return p.number(what)
	}
	// A lone number is Tina's, which may have a factor such as K, and line breaks around it.
	open := p.scanner
	if p.next(); p.kind == word && p.text[0] >= '0' && p.text[0] <= '9' {
		if n, err := p.number(what); p.accept(")") {
			return n, err
		}
	}
	p.scanner = open
	expression, err := parseOnce(p, p.expressions, func(line *param.Parser) *param.Expression {
		defer line.Expect(")")
		return line.Expression()
	})
	p.next()
	if err != nil || p.outlining {
		return 0, err
	}
	n, err := expression.Value(p.scope)
	if err != nil {
		return 0, &netfile.Error{Line: open.line, Err: err}
	}
	return p.checkAmount(what, open.line, n)
}

func (p *parser) checkAmount(what string, line int, n int64) (int64, error) {
	if n < 0 && !p.outlining {
		return 0, netfile.Errorf(line, "%s is %d, which is not a whole number from 0 up", what, n)
	}
	return n, nil
}
