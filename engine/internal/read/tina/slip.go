package tina

// This file says what to write for the usual slips in a net that is typed by hand.
// Some slips are valid text with another meaning. Those load, and get a warning.

import (
	"bytes"
	"fmt"

	"golang.org/x/text/unicode/norm"

	"enpac/engine/internal/read/netfile"
)

const (
	markingAdvice = "write the tokens in round brackets, as in pl p (1)"
	arrowAdvice   = "write the arrow as ->, as in tr t p -> q"
	listAdvice    = "separate the places of a transition by spaces, and give each place that is declared its own pl"
)

// markAdvice is by the mark that was not expected.
var markAdvice = map[string]string{
	",": listAdvice, "+": listAdvice, "&": listAdvice,
	">": arrowAdvice, "<": arrowAdvice, "→": arrowAdvice,
	"-": arrowAdvice + ", and a name with a hyphen in braces, as in {p-1}",
	"=": markingAdvice + ", and the arrow as ->",
	"[": markingAdvice,
	"(": "write a weight as in tr t p*2 -> q, and tokens as in pl p (1)",
	";": "end a declaration with a line break", "/": "start a comment with #", "%": "start a comment with #",
	`"`: "write a name with spaces in braces, as in {my place}",
}

// advice returns what to write in place of the token, with a colon before it, or "".
func (t token) advice() string {
	if advice := markAdvice[string(t.text)]; advice != "" && t.kind == mark {
		return ": " + advice
	}
	return ""
}

func isNumber(text []byte) bool { return len(text) > 0 && len(bytes.Trim(text, "0123456789")) == 0 }

// missingArrow reports a list of arcs that has no arrow after it. The list starts with first, and ends on the line.
func (p *parser) missingArrow(owner netfile.Symbol, ownerIsPlace bool, first token, line int) error {
	switch {
	case p.err != nil || p.line == line && p.advice() != "":
		return p.expected("->")
	case ownerIsPlace && isNumber(first.text):
		return netfile.Errorf(line, "the tokens of a place go in round brackets: write pl %s (%s)", spell(p.ID(owner)), first.text)
	case ownerIsPlace:
		return netfile.Errorf(line, "expected -> between inputs and outputs: to declare several places, give each its own pl")
	}
	return netfile.Errorf(line, "expected -> between inputs and outputs, as in tr t p -> q")
}

// doubt is text that is most likely a slip if its name turns out to be that of a place.
type doubt struct {
	name    token
	warning string
}

// doubtLabel looks at a label whose colon touches the node's name, as in tr t: p -> q and pl p: 1.
func (p *parser) doubtLabel(label token, ownerIsPlace bool) {
	if ownerIsPlace && isNumber(label.text) && !p.is("(") {
		p.Warn("label", label.line, fmt.Sprintf("%s after a colon is a label: %s", label, markingAdvice))
	} else if !ownerIsPlace {
		p.doubt(label, "%s after a colon is a label and not an input: leave out the colon, as in tr t p -> q")
	}
}

// doubtAccents looks at a name whose accents are characters of their own, as text that is pasted on macOS may have them.
func (p *parser) doubtAccents(id string, line int) {
	if norm.NFC.QuickSpanString(id) == len(id) {
		return
	}
	if composed := norm.NFC.String(id); composed != id {
		p.doubt(token{kind: word, text: []byte(composed), line: line}, "%s is two places, since its accents are encoded in two ways: type the name again here")
	}
}

func (p *parser) doubt(name token, warning string) {
	const most = 1000
	if len(p.doubts) < most && !p.outlining {
		p.doubts = append(p.doubts, doubt{name, warning})
	}
}

func (p *parser) warnOfDoubts() {
	for _, d := range p.doubts {
		if place, _ := p.Index(p.Symbol(d.name.text)); place != netfile.None {
			p.Warn(d.warning, d.name.line, fmt.Sprintf(d.warning, d.name))
			p.slips.add(d.name.line, "")
			p.slips.mentions[place].role = repeated
		}
	}
}
