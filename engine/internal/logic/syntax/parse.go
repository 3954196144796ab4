// Package syntax reads and prints formulas as text, and finds the nodes that they name.
//
// The parser descends recursively. A bare name may be a place, a named formula or, before a question mark,
// a transition, so it stays a value (value.go) until its context decides. What is printed parses back.
package syntax

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/param"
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
	// Query returns what one of Names stands for.
	Query func(name string) (Query, error)
}

// Parse reads an LTL formula about the net. Its errors are of type *Error.
func Parse(text string, net *petri.Net, named map[string]*ltl.Formula) (*ltl.Formula, error) {
	return NewNames(net).Parse(text, Definitions{
		Names: slices.Sorted(maps.Keys(named)),
		Query: func(name string) (Query, error) { return Query{LTL, named[name]}, nil },
	})
}

// Parse is ParseQuery for a text that must be LTL.
func (n *Names) Parse(text string, named Definitions) (*ltl.Formula, error) {
	q, err := n.ParseQuery(text, named)
	if err == nil && q.Form != LTL {
		return nil, span{0, len(text)}.errorf("%w, and LTL is needed here", ErrCTL)
	}
	return q.Formula, err
}

// ParseQuery reads a formula about the net. Its errors are of type *Error.
func (n *Names) ParseQuery(text string, named Definitions) (Query, error) {
	if q, found := parseExamination(text); found {
		return q, nil
	}
	if name := strings.TrimSpace(text); slices.Contains(named.Names, name) {
		if q, err := named.Query(name); err == nil && q.Form.Global() {
			return q, nil
		}
	}
	q, err := n.parse(text, named, false)
	hidden := slices.ContainsFunc(named.Names, func(name string) bool { return lolaWords[name] != "" })
	if !hidden && n.HasLoLAWord(text) {
		return n.compareWithLoLA(text, q, err)
	}
	return q, err
}

func (n *Names) newParser(text string, named Definitions, lola bool) (*parser, error) {
	if len(text) > maxText {
		return nil, span{0, len(text)}.wrap(sizeError(fmt.Sprintf("is longer than %d MB", maxText>>20)))
	}
	return &parser{text: text, names: n, named: named, lola: lola, scope: n.Instance.Parameters, quantifiers: map[*ltl.Formula]quantifier{}}, nil
}

func (n *Names) parse(text string, named Definitions, lola bool) (Query, error) {
	p, err := n.newParser(text, named, lola)
	if err != nil {
		return Query{}, err
	}
	if !lola && startsBound(text) {
		return p.bound()
	}
	f, err := p.whole()
	if err != nil {
		return Query{}, err
	}
	return p.query(f)
}

// parser descends recursively, with one token of lookahead.
type parser struct {
	text  string
	names *Names
	named Definitions
	// lola selects LoLA's grammar.
	lola bool
	// run is the last stretch of characters that LoLA would take for one name.
	run span

	quantifiers map[*ltl.Formula]quantifier
	token       token
	// previous is the token that was read last.
	previous token
	// depth, size and mentions stop a text that is far past a limit before it is all read.
	depth, size, mentions int

	// scope has the net's parameters, and then the variables of the quantifiers around the token at hand.
	scope param.Scope
	// bytes is the text again, for package param.
	bytes []byte
	// passes and reread count the bodies of quantifiers that were read, and their bytes.
	passes, reread int
	// skipping is set in the body of an empty range, where an index need not name a node.
	skipping bool
	// explained is set once an error has the values of the variables.
	explained bool
}

func (p *parser) advance() (err error) {
	p.previous = p.token
	p.token, err = p.scan(p.token.end)
	return err
}

func (p *parser) at(meanings ...string) bool { return p.token.is(meanings...) }

// skip moves past the token at hand if it has the meaning.
func (p *parser) skip(meaning string) error {
	if !p.at(meaning) {
		return nil
	}
	return p.advance()
}

func (p *parser) whole() (*ltl.Formula, error) {
	if err := p.advance(); err != nil {
		return nil, err
	}
	if p.token.kind == endToken {
		return nil, span{0, len(p.text)}.errorf("the formula is empty")
	}
	if err := p.skip(heading); err != nil {
		return nil, err
	}
	// A lone A at the start reaches to the end, as in the contest's texts. So it changes nothing.
	if !p.lola && p.token.text == "A" && p.operators() == "A" {
		if err := p.advance(); err != nil {
			return nil, err
		}
	}
	v, err := p.binary(levelEquiv)
	if err != nil {
		return nil, err
	}
	if err := p.skip(";"); err != nil {
		return nil, err
	}
	if p.token.kind != endToken {
		return nil, p.unexpected("an operator or the end of the formula")
	}
	return p.formula(v)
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

// since returns the span from the start of first to the end of the last token read.
func (p *parser) since(first span) span { return span{first.start, p.previous.end} }

// unexpected reports the token at hand, and says what to write if a spelling is the likely cause.
func (p *parser) unexpected(wanted string) error {
	hint := cmp.Or(p.adviceOn(p.previous), p.adviceOn(p.token))
	for _, t := range [...]token{p.token, p.previous} {
		if t.kind != wordToken || !p.names.places.has(t.text) {
			continue
		}
		if keyword(t.text) != "" {
			return t.errorf("%s is a keyword: write %q to name the place", t.text, t.text)
		}
		if meaning := cmp.Or(englishWords[strings.ToLower(t.text)], otherCapitals[t.text]); meaning != "" && meaning != t.text {
			hint = fmt.Sprintf("; %s is a place of this net, so write %s for the operator", t.text, meaning)
		}
	}
	if p.token.text == "<>" && !p.lola {
		hint = "; <> means eventually, so write != for a difference"
	}
	if p.token.kind == endToken {
		return p.previous.errorf("expected %s after %q, but the formula ends%s", wanted, p.source(p.previous.span), hint)
	}
	return p.token.errorf("expected %s, but found %q%s", wanted, p.source(p.token.span), hint)
}

func (p *parser) source(s span) string { return shorten(p.text[s.start:s.end]) }
