package syntax

// This file reads and prints the form Greatest, whose spelling bound(p, q) is the contest's.

import (
	"errors"
	"strings"

	"enpac/engine/internal/logic/ltl"
)

// Greatest returns the query for the greatest value of the sum.
func (s *Sum) Greatest() (Query, error) {
	f, err := s.Compare("<=")
	if err == nil && f.Op != ltl.Atomic {
		err = errors.New("this sum does not depend on any place")
	}
	return Query{Greatest, f}, err
}

// ParseSum reads a linear sum of places, as the query for its greatest value. Its errors are of type *Error.
func (n *Names) ParseSum(text string) (Query, error) {
	p, err := n.newParser(text, Definitions{}, false)
	if err == nil {
		err = p.advance()
	}
	if err != nil {
		return Query{}, err
	}
	return p.greatest(false)
}

// startsBound reports whether the text starts with bound and a bracket. No formula about a place of that name does.
func startsBound(text string) bool {
	rest, found := strings.CutPrefix(strings.TrimSpace(text), Greatest.Prefix())
	return found && strings.HasPrefix(strings.TrimSpace(rest), "(")
}

// bound reads a text for which startsBound holds.
func (p *parser) bound() (Query, error) {
	// The first two tokens are the word and the bracket.
	for range 3 {
		if err := p.advance(); err != nil {
			return Query{}, err
		}
	}
	return p.greatest(true)
}

// greatest reads sums with commas between them, up to the end of the text or a bracket just before it.
func (p *parser) greatest(bracketed bool) (Query, error) {
	var total Sum
	for more := true; more; {
		sum, err := p.asNumber(p.sum())
		if err != nil {
			return Query{}, err
		}
		total.addScaled(sum, 1)
		more = p.at(",")
		if err := p.skip(","); err != nil {
			return Query{}, err
		}
	}
	if bracketed {
		if err := p.expect(")"); err != nil {
			return Query{}, err
		}
	}
	if p.token.kind != endToken {
		return Query{}, p.unexpected("the end of the sum")
	}
	q, err := total.Greatest()
	if err != nil {
		return Query{}, span{0, len(p.text)}.wrap(err)
	}
	return q, nil
}

// sum prints the left side of "terms - bound <= 0".
func (p *printer) sum(atom *ltl.Atom) {
	first := true
	add := func(negative bool, text string) {
		switch {
		case first && negative:
			p.WriteString(p.spell("-", "−"))
		case negative:
			p.WriteString(p.spell(" - ", " − "))
		case !first:
			p.WriteString(" + ")
		}
		p.WriteString(text)
		first = false
	}
	for _, term := range p.names.places.spell(atom.Terms, p.display) {
		add(term.coefficient < 0, p.times(term))
	}
	if atom.Bound != 0 {
		add(atom.Bound > 0, magnitude(atom.Bound))
	}
}

// times spells a term without its sign.
func (p *printer) times(term spelledTerm) string {
	if term.coefficient == 1 || term.coefficient == -1 {
		return term.name
	}
	return magnitude(term.coefficient) + p.spell("*", "·") + term.name
}
