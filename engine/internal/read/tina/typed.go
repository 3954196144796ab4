package tina

// This file finds what is most likely a slip in a net that is typed by hand, although programs write it on purpose:
// a place that appears only once, a transition that is declared twice, and a label that is the name of a place.

import (
	"fmt"
	"slices"

	"enpac/engine/internal/read/netfile"
	"enpac/engine/petri"
)

// role is the way in which the text mentions a place.
type role uint8

const (
	declared role = iota
	input
	output
	repeated
)

// mention is the first that a place gets. Its position counts the bytes to the end of the text, and is the same in each pass of a loop.
type mention struct {
	line, position int32
	role           role
}

// openDeclaration is the line of a transition that was first declared without arcs, so that later lines may add them.
const openDeclaration = -1

// slips notes how the text mentions each node.
type slips struct {
	mentions []mention
	// declaredOn has for each transition the line of its tr, or 0.
	declaredOn []int32
	// bracedLabels has the transitions whose label stands in braces, and so is meant as one.
	bracedLabels map[int]bool
	lines        []slip
}

type slip struct {
	line int
	// text is empty where the net has a warning of this line already.
	text string
}

const mostSlips = 20

// add keeps one slip for a line, since a loop would repeat it.
func (s *slips) add(line int, format string, args ...any) {
	if len(s.lines) < mostSlips && !slices.ContainsFunc(s.lines, func(other slip) bool { return other.line == line }) {
		s.lines = append(s.lines, slip{line, fmt.Sprintf(format, args...)})
	}
}

// mentionPlace returns the place that the symbol names, and adds it if it is fresh.
func (p *parser) mentionPlace(symbol netfile.Symbol, line int, as role) *petri.Place {
	place, fresh := p.Place(symbol)
	switch index, _ := p.Index(symbol); {
	case p.outlining:
	case fresh:
		p.slips.mentions = append(p.slips.mentions, mention{int32(line), int32(len(p.rest)), as})
		p.doubtAccents(place.ID, line)
	case int(p.slips.mentions[index].position) != len(p.rest):
		p.slips.mentions[index].role = repeated
	}
	return place
}

// declareTransition notes a tr line, whose arcs are those from the given one on.
func (p *parser) declareTransition(name token, symbol netfile.Symbol, firstArc int) {
	if p.outlining {
		return
	}
	_, t := p.Index(symbol)
	for len(p.slips.declaredOn) <= t {
		p.slips.declaredOn = append(p.slips.declaredOn, 0)
	}
	switch before := &p.slips.declaredOn[t]; {
	case *before == openDeclaration:
	case p.Arcs() == firstArc:
		if *before == 0 {
			*before = openDeclaration
		}
	case p.loops > 0 && p.isOneSided(firstArc):
		// This is how a loop gives a transition an arc for each pass.
	case *before == 0:
		*before = int32(name.line)
	case int(*before) == name.line && p.loops > 0:
		p.slips.add(name.line, "each pass of the loop adds its arcs to the one transition %s. Give it an index, "+
			"or if that is meant, put tr %s alone on a line above the loop", name, spell(string(name.text)))
	default:
		p.slips.add(name.line, "the transition %s is declared on line %d already, and gets the arcs of both lines. Rename one, "+
			"or if that is meant, put tr %s alone on a line above", name, *before, spell(string(name.text)))
	}
}

func (p *parser) isOneSided(firstArc int) bool {
	outputs := 0
	for i := firstArc; i < p.Arcs(); i++ {
		if link, _ := p.Link(i); link.Kind == netfile.Output {
			outputs++
		}
	}
	return outputs == 0 || outputs == p.Arcs()-firstArc
}
