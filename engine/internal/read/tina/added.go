package tina

// This file reads the declarations that enpac adds to the format: unit, capacity, alias and formula.

import (
	"bytes"

	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/read/netfile"
	"enpac/engine/petri"
	"enpac/internal/lazy"
)

// units collects the unit declarations. Several with one name add up.
type units struct {
	list    []petri.Unit
	byName  map[string]int
	ofPlace map[int]int
}

func (p *parser) addedDeclaration() error {
	keyword := p.next()
	p.margin = keyword.indent
	if !p.isName() || p.first {
		return p.expected("a name after " + string(keyword.text))
	}
	switch string(keyword.text) {
	case "formula":
		return p.formula()
	case "alias":
		return p.alias()
	}
	name, err := p.fullName(false)
	if err != nil {
		return err
	}
	if string(keyword.text) == "unit" {
		return p.unit(name)
	}
	return p.capacity(name)
}

// unit reads the places that hold at most one token between them.
func (p *parser) unit(name token) error {
	if !p.continues() {
		return p.expected("the places of the unit, as in unit process idle busy")
	}
	for p.continues() {
		member, err := p.fullName(false)
		if err != nil {
			return err
		}
		symbol, err := p.node(member)
		if err != nil {
			return err
		}
		p.mentionPlace(symbol, member.line, declared)
		if p.outlining {
			continue
		}
		place, _ := p.Index(symbol)
		if other, taken := p.units.ofPlace[place]; taken {
			return netfile.Errorf(member.line, "place %s is in unit %s already", member, netfile.Quote(p.units.list[other].ID))
		}
		const memberBytes = 160
		p.Charge(memberBytes + len(name.text))
		p.units.add(string(name.text), place)
	}
	return nil
}

func (u *units) add(name string, place int) {
	unit, known := u.byName[name]
	if !known {
		unit = len(u.list)
		u.byName[name], u.list = unit, append(u.list, petri.Unit{ID: name})
	}
	u.ofPlace[place], u.list[unit].Places = unit, append(u.list[unit].Places, place)
}

func (p *parser) capacity(name token) error {
	symbol, err := p.node(name)
	if err != nil {
		return err
	}
	most, err := p.amount("the capacity")
	place := p.mentionPlace(symbol, name.line, declared)
	switch {
	case err != nil || p.outlining:
		return err
	case most == 0:
		return netfile.Errorf(name.line, "the capacity of %s is 0, and must be at least 1", name)
	case place.Capacity > 0:
		return netfile.Errorf(name.line, "place %s is given a capacity twice", name)
	}
	place.Capacity = most
	return checkCapacity(name, place)
}

func checkCapacity(name token, place *petri.Place) error {
	if place.Capacity > 0 && place.Initial > place.Capacity {
		return netfile.Errorf(name.line, "place %s starts with %d tokens, and its capacity is %d", name, place.Initial, place.Capacity)
	}
	return nil
}

// alias reads alias next = p[i], after which the bare word next means that node.
func (p *parser) alias() error {
	short := p.next()
	if !p.accept("=") || !p.isName() || p.first {
		return netfile.Errorf(short.line, "write an alias as in alias next = p[i+1]")
	}
	name, err := p.fullName(false)
	if !p.outlining {
		p.aliases[string(short.text)] = name.text
	}
	return err
}

// formulaLine takes the text of a formula up to a comment, whose # has space around it and stands outside quotes.
var formulaLine = lazy.Regexp(`^((?:"(?:\\.|[^"\\])*"|.)*?)(?:[\s\pZ]#(?:[\s\pZ].*)?)?$`)

// formula reads formula NAME = TEXT. The text is parsed when the net is there.
func (p *parser) formula() error {
	line, _, _ := bytes.Cut(p.rest, []byte("\n"))
	p.rest = p.rest[len(line):]
	name := p.next()
	text, found := bytes.CutPrefix(bytes.TrimSpace(formulaLine().FindSubmatch(line)[1]), []byte("="))
	if !found {
		return netfile.Errorf(name.line, "write a formula as in formula safe = G (p <= 1)")
	}
	if !p.outlining {
		return nil
	}
	if err := syntax.CheckName(string(name.text)); err != nil {
		return &netfile.Error{Line: name.line, Err: err}
	}
	if p.formulaNames[string(name.text)] {
		return netfile.Errorf(name.line, "there is a formula %s already", name)
	}
	p.formulaNames[string(name.text)] = true
	p.formulas = append(p.formulas, netfile.Formula{Name: string(name.text), Text: string(bytes.TrimSpace(text)), Line: name.line})
	return nil
}
