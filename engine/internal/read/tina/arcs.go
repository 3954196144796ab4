package tina

import (
	"strings"

	"enpac/engine/internal/read/netfile"
	"enpac/engine/petri"
)

// continues reports whether a further arc follows. A new line that is
// not indented is more likely a misspelt declaration, and must not pass for arcs.
func (p *parser) continues() bool {
	return p.isName() && !p.isKeyword() && (!p.extended || !p.atAddedKeyword()) && (!p.first || p.indent > p.margin)
}

// arcs reads the lists on both sides of an arrow, if there are any.
func (p *parser) arcs(owner netfile.Symbol, ownerIsPlace bool) error {
	line, first := 0, p.token
	for p.continues() {
		line = p.line
		if err := p.arc(owner, ownerIsPlace, !ownerIsPlace); err != nil {
			return err
		}
	}
	if !p.accept("->") {
		if line == 0 {
			return nil
		}
		return p.missingArrow(owner, ownerIsPlace, first, line)
	}
	for p.continues() {
		if err := p.arc(owner, ownerIsPlace, ownerIsPlace); err != nil {
			return err
		}
	}
	return nil
}

func (p *parser) arc(owner netfile.Symbol, ownerIsPlace, fromPlace bool) error {
	name, err := p.fullName(false)
	if err != nil {
		return err
	}
	other, err := p.node(name)
	if err != nil {
		return err
	}
	arc := netfile.Arc{Source: other, Target: owner, Weight: 1, Kind: netfile.Output, Line: int32(name.line)}
	if ownerIsPlace {
		arc.Source, arc.Target = owner, other
	}
	as := output
	if fromPlace {
		arc.Kind, as = netfile.Input, input
	}
	p.mentionPlace(arc.Source, name.line, as)
	p.Transition(arc.Target)
	switch {
	case p.is("!"):
		return netfile.Unsupported(p.line, "stopwatch arcs", "the ! after "+name.String())
	case p.is("?") && !fromPlace:
		return netfile.Errorf(p.line, "a read or inhibitor arc must lead from a place to a transition")
	case p.accept("?"):
		arc.Kind = netfile.Read
		if p.accept("-") {
			arc.Kind = netfile.Inhibit
		}
		arc.Weight, err = p.amount("the weight")
	case p.accept("*"):
		if isNumber(name.text) && p.isName() && p.text != nil && p.text[0] > '9' {
			return netfile.Errorf(p.line, "a weight comes after its node: write %s*%s", spell(string(p.text)), name.text)
		}
		arc.Weight, err = p.amount("the weight")
	}
	if err != nil {
		return err
	}
	if arc.Kind == netfile.Inhibit && arc.Weight == 0 && p.extended && !p.outlining {
		// The builder would refuse it too, but only when the values of the loops are gone.
		return netfile.Errorf(name.line, "an inhibitor arc has weight 0: write 1 to test for an empty place")
	}
	p.Add(arc)
	return p.Check()
}

// number reads digits, which one of K, M, G, T, P and E multiplies by a power of 1000.
func (p *parser) number(what string) (int64, error) {
	if p.kind != word {
		return 0, p.expected(what)
	}
	t := p.next()
	power := strings.IndexByte("KMGTPE", t.text[len(t.text)-1]) + 1
	n, err := netfile.Count(t.line, what, t.text[:len(t.text)-min(power, 1)])
	for ; power > 0 && err == nil; power-- {
		if n > petri.MaxTokens/1000 {
			return 0, netfile.TooMany(t.line, what)
		}
		n *= 1000
	}
	return n, err
}
