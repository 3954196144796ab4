package syntax

// This file reads the proposition final, which holds in the net's final markings. It is written out
// in comparisons, so nothing after the parser knows of it, and a journal's key follows the markings.

import (
	"errors"
	"slices"

	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

const finalWord = "final"

// exactly returns the formula that holds in that marking alone: it has all of its tokens, and no more in total.
func exactly(marking petri.Marking) (*ltl.Formula, error) {
	var total Sum
	var parts []*ltl.Formula
	for place, tokens := range marking {
		total.AddPlaces([]int{place}, 1)
		total.AddConstant(-tokens)
		if tokens > 0 {
			parts = append(parts, atMost([]ltl.Term{{Place: place, Coefficient: 1}}, -1, -tokens))
		}
	}
	noMore, err := total.Compare("<=")
	if err != nil || parts == nil {
		return noMore, err
	}
	return ltl.New(ltl.And, append(parts, noMore)...), nil
}

// finalFormula returns the meaning of final. It is the same node each time, by which the printer knows it.
func (n *Names) finalFormula() (*ltl.Formula, error) {
	if f := n.final.Load(); f != nil {
		return f, nil
	}
	if n.Coloured {
		return nil, errors.New("a coloured net has no final marking")
	}
	markings, err := n.net.FinalMarkings()
	if err != nil {
		return nil, err
	}
	if len(markings)*len(n.net.Places) > maxMentions {
		return nil, errTooWide
	}
	f := ltl.New(ltl.Or)
	for _, marking := range markings {
		part, err := exactly(marking)
		if err != nil {
			return nil, err
		}
		f.Args = append(f.Args, part)
	}
	if len(f.Args) == 1 {
		f = f.Args[0]
	}
	n.final.CompareAndSwap(nil, f)
	return n.final.Load(), nil
}

// IsFinal reports whether f was written as final.
func (n *Names) IsFinal(f *ltl.Formula) bool { return f == n.final.Load() }

// UsesFinal reports whether a part of f was written as final.
func (n *Names) UsesFinal(f *ltl.Formula) bool {
	return n.final.Load() != nil && slices.ContainsFunc(f.Subformulas(), n.IsFinal)
}

// isFinalWord reports whether the token is the bare word final, and no node has that name.
func (p *parser) isFinalWord(t token) bool {
	return t.kind == wordToken && t.text == finalWord && !p.names.Has(finalWord)
}

// final returns the meaning of the word. Where it has none, the user may as well have meant a place.
func (p *parser) final(word token) (*ltl.Formula, error) {
	f, err := p.names.finalFormula()
	if err != nil {
		return nil, word.wrap(&UnknownError{Name: finalWord, Kind: "place", hint: ", and " + err.Error() + p.names.places.suggest(finalWord)})
	}
	return f, p.mention(word.span, len(p.names.net.Places))
}
