// Package tina reads and writes the textual .net format of the Tina toolbox.
//
// Nodes need no declaration, so a misspelt keyword could pass for a list of arcs. To keep that an error,
// a list goes on over a line break only if the next line is indented further.
package tina

import (
	"strings"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/read/netfile"
)

type parser struct {
	scanner
	*netfile.Builder
	name string
	// margin is the indent of the current declaration.
	margin int
	// labels are the lb declarations, which may come before their nodes.
	labels [][2]token
	doubts []doubt
}

// Sniff reports whether a file starts with a comment or a declaration of this format.
func Sniff(head []byte) bool {
	first, _, _ := strings.Cut(netfile.FirstWord(head), "{")
	return strings.HasPrefix(first, "#") || isKeyword(first)
}

// Read reads UTF-8 text with \n line ends. A node's label becomes its display name.
func Read(b *budget.Budget, text []byte) (*netfile.Document, error) {
	p := &parser{scanner: scanner{rest: text, restLine: 1}, Builder: netfile.NewBuilder(b)}
	for p.next(); p.kind != end; {
		if err := p.declaration(); err != nil {
			return nil, err
		}
		if err := p.Check(); err != nil {
			return nil, err
		}
	}
	if p.err != nil {
		return nil, p.err
	}
	p.applyLabels()
	p.warnOfDoubts()
	net, err := p.Net(p.name)
	if err != nil {
		return nil, err
	}
	return &netfile.Document{Net: net, Warnings: p.Warnings()}, nil
}

func (p *parser) declaration() error {
	if !p.isKeyword() {
		return p.expected("a declaration that starts with tr, pl or net")
	}
	if text := string(p.text); !p.first && text != "tr" && text != "pl" {
		return netfile.Errorf(p.line, "%s is a keyword: start a new line with it, or write {%[1]s} for a name", text)
	}
	keyword := p.next()
	p.margin = keyword.indent
	if string(keyword.text) == "pr" {
		return netfile.Unsupported(keyword.line, "priorities", "a pr declaration")
	}
	if !p.isName() || p.first && p.isKeyword() {
		return p.expected("a name after " + string(keyword.text))
	}
	name := p.next()
	switch string(keyword.text) {
	case "tr":
		return p.transition(name)
	case "pl":
		return p.place(name)
	case "net":
		if p.name != "" && p.name != string(name.text) {
			return netfile.Errorf(name.line, "a second net, %s, starts here: a .net file holds one", name)
		}
		p.name = string(name.text)
		return nil
	case "nt":
		p.next()
	}
	if !p.isName() {
		return p.expected("a text")
	}
	if text := p.next(); string(keyword.text) == "lb" {
		p.labels = append(p.labels, [2]token{name, text})
	}
	return nil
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

func (p *parser) label(name *string, ownerIsPlace bool) error {
	colon := p.token
	if !p.accept(":") {
		return nil
	}
	if !p.isName() || p.first && !p.continues() {
		return p.expected("a label")
	}
	label := p.next()
	*name = p.Name("", label.text)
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
	if err := p.label(&node.Name, false); err != nil {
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
	return p.arcs(symbol, false)
}

func (p *parser) place(name token) error {
	symbol, err := p.node(name)
	if err != nil {
		return err
	}
	place, _ := p.Place(symbol)
	if err := p.label(&place.Name, true); err != nil {
		return err
	}
	if p.accept("(") {
		tokens, err := p.number("the marking")
		switch {
		case err != nil:
			return err
		case !p.accept(")"):
			return p.expected(")")
		case place.Initial > 0:
			return netfile.Errorf(name.line, "place %s is given a marking twice", name)
		}
		place.Initial = tokens
	}
	return p.arcs(symbol, true)
}
