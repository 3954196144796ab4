package tina

import "enpac/engine/internal/read/netfile"

// nodeDeclaration reads what follows tr, pl or lb.
func (p *parser) nodeDeclaration(keyword string) error {
	name, err := p.fullName(keyword == "tr")
	switch {
	case err != nil:
		return err
	case keyword == "tr":
		return p.transition(name)
	case keyword == "pl":
		return p.place(name)
	case !p.isName():
		return p.expected("a text")
	}
	text, err := p.fullName(false)
	if !p.outlining {
		const labelBytes = 256
		p.Charge(labelBytes + len(name.text) + len(text.text))
		p.labels = append(p.labels, [2]token{name, text})
	}
	return err
}

func (p *parser) applyLabels() {
	for _, label := range p.labels {
		symbol := p.Symbol(label[0].text)
		if place, transition := p.Index(symbol); transition != netfile.None {
			node, _ := p.Transition(symbol)
			node.Name = string(label[1].text)
		} else if place != netfile.None {
			node, _ := p.Place(symbol)
			node.Name = string(label[1].text)
		}
	}
}

func (p *parser) node(name token) (netfile.Symbol, error) {
	if len(name.text) == 0 {
		return 0, netfile.Errorf(name.line, "a node has an empty name")
	}
	return p.Symbol(name.text), nil
}

func (p *parser) label(owner netfile.Symbol, name *string, ownerIsPlace bool) error {
	colon := p.token
	if !p.accept(":") {
		return nil
	}
	if !p.isName() || p.first && !p.continues() {
		return p.expected("a label")
	}
	label, err := p.fullName(!ownerIsPlace)
	if err != nil {
		return err
	}
	*name = p.Name("", label.text)
	if _, t := p.Index(owner); label.kind == braced && !ownerIsPlace && !p.outlining {
		p.slips.bracedLabels[t] = true
	}
	if colon.touches {
		p.doubtLabel(label, ownerIsPlace)
	}
	return nil
}

func (p *parser) transition(name token) error {
	symbol, err := p.node(name)
	if err != nil {
		return err
	}
	node, _ := p.Transition(symbol)
	if p.is("->") {
		p.doubt(name, "%s is read as the name of a transition without inputs: the name comes first, as in tr t p -> q")
	}
	if err := p.label(symbol, &node.Name, false); err != nil {
		return err
	}
	if p.is("[") || p.is("]") {
		const tokens = len("[0,w[")
		var interval []byte
		for range tokens {
			interval = append(interval, p.next().text...)
		}
		if string(interval) != "[0,w[" {
			return netfile.Unsupported(name.line, "time intervals on transitions", name.String()+" has "+netfile.Quote(interval))
		}
	}
	firstArc := p.Arcs()
	if err := p.arcs(symbol, false); err != nil {
		return err
	}
	p.declareTransition(name, symbol, firstArc)
	return nil
}

func (p *parser) place(name token) error {
	symbol, err := p.node(name)
	if err != nil {
		return err
	}
	place := p.mentionPlace(symbol, name.line, declared)
	if err := p.label(symbol, &place.Name, true); err != nil {
		return err
	}
	if p.is("(") {
		tokens, err := p.amount("the marking")
		switch {
		case err != nil:
			return err
		case p.outlining:
			tokens = 0
		case place.Initial > 0:
			return netfile.Errorf(name.line, "place %s is given a marking twice", name)
		}
		place.Initial = tokens
		if err := checkCapacity(name, place); err != nil {
			return err
		}
	}
	return p.arcs(symbol, true)
}
