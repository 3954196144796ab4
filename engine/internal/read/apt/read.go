// Package apt reads the nets of APT, the University of Oldenburg's tool for the analysis of Petri nets and transition systems.
//
// A file has sections such as .places and .flows, in any order. Nodes, flows and the net may have options in
// brackets. APT gives a meaning only to a transition's label, and tools built on it add their own.
package apt

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/read/netfile"
	"enpac/engine/petri"
)

type parser struct {
	scanner
	*netfile.Builder
	netName string
	// seen lists the sections so far that may occur only once.
	seen []string
	// marking waits for the end of the file, since its places may be declared after it.
	marking []netfile.Tokens
}

// Sniff reports whether a file starts with one of APT's sections, after any comments.
func Sniff(head []byte) bool {
	s := scanner{rest: head}
	s.next()
	return slices.Contains([]string{".name", ".type", ".description", ".options", ".places", ".transitions", ".flows", ".initial_marking"}, string(s.token))
}

// Read reads UTF-8 text with \n line ends. A transition's label becomes its display name.
func Read(b *budget.Budget, text []byte) (*netfile.Document, error) {
	p := &parser{scanner: scanner{rest: text, line: 1}, Builder: netfile.NewBuilder(b)}
	p.next()
	for len(p.token) > 0 {
		p.section()
	}
	if !slices.Contains(p.seen, ".type") {
		p.expected(".type LPN or .type PN")
	}
	p.applyMarking()
	if p.err != nil {
		return nil, p.err
	}
	net, err := p.Net(p.netName)
	if err != nil {
		return nil, err
	}
	return &netfile.Document{Net: net, Warnings: p.Warnings()}, nil
}

func (p *parser) section() {
	switch {
	case p.acceptOnce(".name"):
		p.netName = string(p.text())
	case p.acceptOnce(".description"):
		p.text()
	case p.acceptOnce(".type"):
		if !p.accept("LPN") && !p.accept("PN") && !p.is("LTS") {
			p.expected("LPN or PN")
		}
	case p.accept(".options"):
		if p.isName() {
			p.options(theNet)
		}
	case p.accept(".places"):
		for p.isName() {
			p.Place(p.freshNode())
			p.bracketedOptions("a place")
		}
	case p.accept(".transitions"):
		for p.isName() {
			node, _ := p.Transition(p.freshNode())
			node.Name = p.Name(node.ID, p.bracketedOptions("a transition").label)
		}
	case p.accept(".flows"):
		for p.isName() {
			p.flow()
		}
	case p.acceptOnce(".initial_marking"):
		if p.is("{") {
			p.marking = p.multiset()
		}
	case p.accept(".final_markings"):
		for p.is("{") {
			p.AddFinal(p.multiset())
		}
	case p.is("LTS") || p.is(".states") || p.is(".labels"):
		p.fail(netfile.Errorf(p.line, "this is a labelled transition system, not a net: APT's synthesize module can make a net from it"))
	default:
		p.expected("a section such as .places, .transitions or .flows")
	}
}

func (p *parser) acceptOnce(section string) bool {
	if !p.is(section) {
		return false
	}
	if slices.Contains(p.seen, section) {
		p.fail(netfile.Errorf(p.line, "the file has a second %s", section))
	}
	p.seen = append(p.seen, section)
	p.next()
	return true
}

// freshNode reads the id that is being declared. Places and transitions may not share one.
func (p *parser) freshNode() netfile.Symbol {
	node := p.Symbol(p.token)
	if place, transition := p.Index(node); place != netfile.None || transition != netfile.None {
		p.fail(netfile.Errorf(p.line, "%s is declared twice", netfile.Quote(p.token)))
	}
	p.next()
	p.fail(p.Check())
	return node
}

// flow reads t: {inputs} -> {outputs}.
func (p *parser) flow() {
	owner := p.Symbol(p.next())
	line := p.line
	p.expect(":")
	inputs := p.multiset()
	p.expect("->")
	outputs := p.multiset()
	kind := netfile.Normal
	if p.bracketedOptions(aFlow).inhibitor {
		kind = netfile.Inhibit
		if len(outputs) > 0 || slices.ContainsFunc(inputs, func(t netfile.Tokens) bool { return t.Count != 1 }) {
			p.fail(netfile.Errorf(line, "an inhibitor flow can have neither outputs nor weights"))
		}
	}
	for _, t := range inputs {
		p.Add(netfile.Arc{Source: t.Place, Target: owner, Weight: t.Count, Line: int32(t.Line), Kind: kind, Undirected: true})
	}
	for _, t := range outputs {
		p.Add(netfile.Arc{Source: owner, Target: t.Place, Weight: t.Count, Line: int32(t.Line), Kind: kind, Undirected: true})
	}
	p.fail(p.Check())
}

func (p *parser) multiset() (terms []netfile.Tokens) {
	const termBytes = 48 // with the spare room of the slice
	p.expect("{")
	for more := !p.is("}"); more; more = p.accept(",") {
		t := netfile.Tokens{Count: 1, Line: p.line}
		name := p.name("a place")
		if p.accept("*") {
			var err error
			t.Count, err = netfile.Count(t.Line, "the count before *", name)
			p.fail(err)
			name = p.name("a place")
		}
		t.Place = p.Symbol(name)
		terms = append(terms, t)
		p.Charge(termBytes)
		p.fail(p.Check())
	}
	p.expect("}")
	p.Charge(-termBytes * len(terms))
	return terms
}

func (p *parser) applyMarking() {
	for _, t := range p.marking {
		if index, _ := p.Index(t.Place); index == netfile.None {
			p.fail(netfile.Errorf(t.Line, "place %s is not declared", netfile.Quote(p.ID(t.Place))))
			return
		}
		place, _ := p.Place(t.Place)
		if t.Count > petri.MaxTokens-place.Initial {
			p.fail(netfile.TooMany(t.Line, "the marking"))
		}
		place.Initial += t.Count
	}
}
