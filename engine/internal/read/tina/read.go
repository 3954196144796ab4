// Package tina reads and writes the textual .net format of the Tina toolbox.
//
// Nodes need no declaration, so a misspelt keyword could pass for a list of arcs. To keep that an error,
// a list goes on over a line break only if the next line is indented further.
// outline.go describes what enpac adds to the format for nets with parameters.
package tina

import (
	"maps"
	"slices"
	"strings"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/param"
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
	slips  slips
	workflow

	// extended is set from the first keyword that enpac adds, and outlining while the text is read without values.
	extended, outlining bool
	// loops counts those around the current declaration.
	loops               int
	arguments           param.Arguments
	instance            param.Instance
	scope               param.Scope
	stems, formulaNames map[string]bool
	aliases             map[string][]byte
	units               units
	formulas            []netfile.Formula
	// The keys of these caches count the bytes to the end of the text.
	suffixes    map[int]parsed[param.Suffix]
	expressions map[int]parsed[*param.Expression]
}

// Sniff reports whether a file starts with a comment or a declaration of this format.
func Sniff(head []byte) bool {
	first, _, _ := strings.Cut(netfile.FirstWord(head), "{")
	return strings.HasPrefix(first, "#") || isKeyword(first) || first == "param"
}

// Read reads UTF-8 text with \n line ends. A node's label becomes its display name.
func Read(b *budget.Budget, text []byte) (*netfile.Document, error) {
	return ReadInstance(b, text, nil)
}

// Parameters returns the parameters of a net with their default values, and runs no loop.
func Parameters(b *budget.Budget, text []byte) (param.Scope, error) {
	p := newParser(b, text, nil)
	_, err := p.read(b)
	return p.instance.Parameters, err
}

func newParser(b *budget.Budget, text []byte, arguments param.Arguments) *parser {
	return &parser{
		scanner: scanner{rest: text, restLine: 1}, Builder: netfile.NewBuilder(b), arguments: arguments,
		stems: map[string]bool{}, formulaNames: map[string]bool{}, aliases: map[string][]byte{},
		slips: slips{bracedLabels: map[int]bool{}}, workflow: workflow{finalAt: map[int]int{}},
		units:    units{byName: map[string]int{}, ofPlace: map[int]int{}},
		suffixes: map[int]parsed[param.Suffix]{}, expressions: map[int]parsed[*param.Expression]{},
	}
}

// read builds what stands before the first keyword that enpac adds, and returns the outline of the rest.
func (p *parser) read(b *budget.Budget) ([]*statement, error) {
	for p.next(); p.kind != end; {
		if p.atAddedKeyword() {
			return p.outline(netfile.NewBuilder(b))
		}
		if err := p.declaration(); err != nil {
			return nil, err
		}
		if err := p.Check(); err != nil {
			return nil, err
		}
	}
	return nil, p.err
}

// ReadInstance is Read with values for some of the net's parameters.
func ReadInstance(b *budget.Budget, text []byte, arguments param.Arguments) (*netfile.Document, error) {
	p := newParser(b, text, arguments)
	outline, err := p.read(b)
	if err == nil {
		err = arguments.Check(p.instance.Parameters)
	}
	if err == nil {
		err = p.expand(b, outline)
	}
	if err == nil {
		err = p.applyWorkflow()
	}
	if err != nil {
		return nil, err
	}
	p.applyLabels()
	p.warnOfDoubts()
	net, err := p.Net(p.name)
	if err != nil {
		return nil, err
	}
	net.Units, net.UnitSafe = p.units.list, p.units.list != nil
	p.instance.Stems = slices.Sorted(maps.Keys(p.stems))
	document := &netfile.Document{Net: net, Warnings: p.Warnings(), Instance: p.instance, Formulas: p.formulas}
	noted, stems := p.slips, p.instance.Stems
	document.Slips = func() []string { return noted.warnings(net, stems) }
	if p.instance.Parameters != nil {
		document.Text = string(text)
	}
	return document, nil
}

func (p *parser) declaration() error {
	switch {
	case p.atAddedKeyword():
		return p.addedDeclaration()
	case p.startsLineWith("final"):
		return p.final()
	case p.startsLineWith("silent"):
		return p.silence()
	case !p.isKeyword():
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
	if kind := string(keyword.text); kind != "net" && kind != "nt" {
		return p.nodeDeclaration(kind)
	}
	name := p.next()
	if string(keyword.text) == "net" {
		if p.name != "" && p.name != string(name.text) {
			return netfile.Errorf(name.line, "a second net, %s, starts here: a .net file holds one", name)
		}
		p.name = string(name.text)
		return nil
	}
	if p.next(); !p.isName() {
		return p.expected("a text")
	}
	p.next()
	return nil
}
