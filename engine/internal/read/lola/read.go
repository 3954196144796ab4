// Package lola reads and writes the net format of the model checker LoLA 2.0, and reads its task files.
//
// A file lists its places, its marking and then its transitions. A name is any text without white space or one of ,;:(){}.
package lola

import (
	"errors"
	"strings"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/read/netfile"
	"enpac/engine/petri"
)

type parser struct {
	scanner
	*netfile.Builder
}

// Sniff reports whether a file starts with a comment or the first keyword of this format.
func Sniff(head []byte) bool {
	first, _, comment := strings.Cut(netfile.FirstWord(head), "{")
	return comment && first == "" || strings.HasPrefix(first, "/*") || first == "PLACE" || first == "SORT"
}

// Read reads UTF-8 text with \n line ends.
func Read(b *budget.Budget, text []byte) (*netfile.Document, error) {
	p := &parser{scanner{rest: text, line: 1}, netfile.NewBuilder(b)}
	document, err := p.document()
	if _, inFile := errors.AsType[*netfile.Error](err); inFile && p.hiddenLine > 0 {
		// LoLA 2.0 would refuse the file, so its comments can only have been meant one by one.
		p = &parser{scanner{rest: text, line: 1, shortComments: true}, netfile.NewBuilder(b)}
		return p.document()
	}
	return document, err
}

func (p *parser) document() (*netfile.Document, error) {
	p.next()
	err := p.places()
	if err == nil {
		err = p.marking()
	}
	for err == nil && (len(p.token) > 0 || p.err != nil) {
		err = p.transition()
	}
	if err != nil {
		return nil, err
	}
	net, err := p.Net("")
	if err != nil {
		return nil, err
	}
	if len(net.Transitions) == 0 {
		return nil, p.expected("TRANSITION")
	}
	if p.hiddenLine > 0 {
		p.Warn("comments", p.hiddenLine, "the text between two comments is left out, since "+hiddenTextCause)
	}
	return &netfile.Document{Net: net, Warnings: p.Warnings()}, nil
}

func (p *parser) places() error {
	if err := p.expect("PLACE"); err != nil {
		return err
	}
	for !p.is("MARKING") {
		// SAFE promises a bound and imposes none. It is not relied on.
		if p.accept("SAFE") {
			if !p.is(":") {
				if _, err := p.number("the bound"); err != nil {
					return err
				}
			}
			if err := p.expect(":"); err != nil {
				return err
			}
		}
		if err := p.list(p.declarePlace); err != nil {
			return err
		}
	}
	return nil
}

func (p *parser) declarePlace(place netfile.Symbol, line int) error {
	if _, fresh := p.Place(place); !fresh {
		return netfile.Errorf(line, "place %s is declared twice", netfile.Quote(p.ID(place)))
	}
	return nil
}

// list reads items that start with the name of a place, up to a semicolon.
func (p *parser) list(item func(place netfile.Symbol, line int) error) error {
	for !p.accept(";") {
		if !p.isName() {
			return p.expected("a place or ;")
		}
		place, line := p.Symbol(p.token), p.line
		p.next()
		if err := item(place, line); err != nil {
			return err
		}
		if !p.is(";") && !p.accept(",") {
			return p.expected(", or ;")
		}
		if err := p.Check(); err != nil {
			return err
		}
	}
	return nil
}

// multiset reads a keyword and its list of declared places, each with a count that is 1 if it is left out.
func (p *parser) multiset(keyword string, add func(place netfile.Symbol, count int64, line int) error) error {
	if err := p.expect(keyword); err != nil {
		return err
	}
	return p.list(func(place netfile.Symbol, line int) (err error) {
		if index, _ := p.Index(place); index == netfile.None {
			return netfile.Errorf(line, "place %s is not declared", netfile.Quote(p.ID(place)))
		}
		count := int64(1)
		if p.accept(":") {
			if count, err = p.number("the count"); err != nil {
				return err
			}
		}
		return add(place, count, line)
	})
}

func (p *parser) number(what string) (int64, error) {
	n, err := netfile.Count(p.line, what, p.token)
	p.next()
	return n, err
}

func (p *parser) marking() error {
	return p.multiset("MARKING", func(symbol netfile.Symbol, count int64, line int) error {
		place, _ := p.Place(symbol)
		if count > petri.MaxTokens-place.Initial {
			return netfile.TooMany(line, "the marking")
		}
		place.Initial += count
		return nil
	})
}

func (p *parser) transition() error {
	if err := p.expect("TRANSITION"); err != nil {
		return err
	}
	if !p.isName() {
		return p.expected("the name of a transition")
	}
	transition := p.Symbol(p.token)
	node, fresh := p.Transition(transition)
	if !fresh {
		return netfile.Errorf(p.line, "transition %s is declared twice", netfile.Quote(p.token))
	}
	p.next()
	if p.accept("WEAK") {
		node.Fairness = petri.WeaklyFair
	} else if p.accept("STRONG") {
		node.Fairness = petri.StronglyFair
	}
	if node.Fairness != "" {
		if err := p.expect("FAIR"); err != nil {
			return err
		}
	}
	for kind, keyword := range [...]string{netfile.Input: "CONSUME", netfile.Output: "PRODUCE"} {
		err := p.multiset(keyword, func(place netfile.Symbol, count int64, line int) error {
			p.Add(netfile.Arc{Source: place, Target: transition, Weight: count, Kind: netfile.Kind(kind), Line: int32(line)})
			return nil
		})
		if err != nil {
			return err
		}
	}
	return p.Check()
}
