// Package mathml turns the TeX of a notebook's prose into MathML Core, which browsers set without scripts.
//
// It knows the common mathematics of LaTeX and amsmath, and macros. It refuses anything else, so that a
// formula is either set as written or shown as its source. All text in the result is escaped.
package mathml

import (
	"fmt"
	"html"
	"slices"
	"strings"
	"unicode"
)

// Document converts the formulas of one page, and keeps the macros that they define. Its zero value is ready for use.
type Document struct{ macros map[string]macro }

// Convert returns a math element. One for display stands on a line of its own.
func (d *Document) Convert(tex string, display bool) (string, error) {
	p := &parser{Document: d, tokens: tokenise(tex)}
	content := p.lines(layout{})
	if rest := p.peek(); rest != "" {
		p.fail("%s is not expected here", rest)
	}
	if p.err != nil {
		return "", p.err
	}
	if display {
		return `<math display="block">` + content + "</math>", nil
	}
	return "<math>" + content + "</math>", nil
}

// parser reads tokens: a command with its backslash, or one character. After an error there are none left.
type parser struct {
	*Document
	tokens []string
	err    error
	// alphabet is that of the enclosing \mathbf or the like.
	alphabet          alphabet
	depth, expansions int
}

func (p *parser) fail(format string, args ...any) {
	if p.err == nil {
		p.err = fmt.Errorf(format, args...)
	}
	p.tokens = nil
}

// element is a part of a row.
type element struct {
	markup string
	// limits puts its scripts below and above it, and function leaves a thin space after them.
	limits, function bool
}

func tag(name string, children ...string) string {
	closing, _, _ := strings.Cut(name, " ")
	return "<" + name + ">" + strings.Join(children, "") + "</" + closing + ">"
}

func leaf(name, text string) string { return tag(name, html.EscapeString(text)) }

// row reads up to the end of a group, a cell or a line, or up to one of the tokens.
func (p *parser) row(ends ...string) string {
	ends = append(ends, "", "}", "&", `\\`, `\end`, `\right`)
	// A switch such as \bf ends with its group.
	defer func(outer alphabet) { p.alphabet = outer }(p.alphabet)
	var parts []string
	for !slices.Contains(ends, p.peek()) {
		parts = append(parts, p.scripted())
	}
	return tag("mrow", parts...)
}

// scripted reads an element with its subscript, superscript and primes.
func (p *parser) scripted() string {
	base := element{markup: tag("mrow")}
	if next := p.peek(); next != "^" && next != "_" {
		base = p.element(true)
	}
	if base.markup == "" {
		// A switch or a definition shows nothing, and takes no script.
		return ""
	}
	var below, above []string
	for done := false; !done; {
		switch next := p.peek(); next {
		case "_":
			p.take()
			below = append(below, p.argument())
		case "^":
			p.take()
			above = append(above, p.argument())
		case "'":
			p.take()
			// A browser's prime is already raised.
			base.markup = tag("mrow", base.markup, `<mo lspace="0" rspace="0">′</mo>`)
		case `\limits`, `\nolimits`:
			base.limits = p.take() == `\limits`
		default:
			done = true
		}
	}
	if len(below) > 1 || len(above) > 1 {
		p.fail("a double subscript or superscript needs braces")
		return ""
	}
	names := [...]string{"mrow", "msub", "msup", "msubsup"}
	if base.limits {
		names = [...]string{"mrow", "munder", "mover", "munderover"}
	}
	markup := base.markup
	if kind := len(below) + 2*len(above); kind > 0 {
		markup = tag(names[kind], slices.Concat([]string{markup}, below, above)...)
	}
	if base.function && p.peek() != "(" && p.peek() != `\left` {
		markup += space(3)
	}
	return markup
}

// argument reads a group, or one token, as one element.
func (p *parser) argument() string { return tag("mrow", p.element(false).markup) }

// element reads one. In a run, a number has all its digits, where as an argument it has one.
func (p *parser) element(inRun bool) element {
	const deepest = 100
	p.depth++
	defer func() { p.depth-- }()
	token := p.take()
	switch first := []rune(token + " ")[0]; {
	case p.depth > deepest:
		p.fail("the formula is nested too deeply")
	case token == "":
		p.fail("the formula ends too early")
	case token == "{":
		group := p.row()
		p.expect("}")
		return element{markup: group}
	case first == '\\':
		return p.command(token[1:])
	case isOneOf(token, "}&^_#"):
		p.fail("%s is not expected here", token)
	case token == "~":
		return element{markup: space(5)}
	case unicode.IsDigit(first):
		if inRun {
			token += p.restOfNumber()
		}
		return element{markup: leaf("mn", p.alphabet.spell(token))}
	case unicode.IsLetter(first):
		return element{markup: p.identifier(token, inRun)}
	default:
		return element{markup: operator(token)}
	}
	return element{}
}

func (p *parser) restOfNumber() string {
	isDigit := func(i int) bool { return i < len(p.tokens) && isOneOf(p.tokens[i], "0123456789") }
	n := 0
	for isDigit(n) || n < len(p.tokens) && p.tokens[n] == "." && isDigit(n+1) {
		n++
	}
	rest := strings.Join(p.tokens[:n], "")
	p.tokens = p.tokens[n:]
	return rest
}

// identifier joins the letters of a word in \mathrm or \mathit, so that they are spaced as text.
func (p *parser) identifier(letters string, inRun bool) string {
	if p.alphabet == (alphabet{}) {
		return leaf("mi", letters)
	}
	for inRun && len(p.tokens) > 0 && unicode.IsLetter([]rune(p.tokens[0])[0]) {
		letters, p.tokens = letters+p.tokens[0], p.tokens[1:]
	}
	return leaf(`mi mathvariant="normal"`, p.alphabet.spell(letters))
}

// operator does not stretch, as in TeX only \left and \right make a bracket grow.
func operator(sign string) string {
	switch sign {
	case "-":
		sign = "−"
	case "*":
		sign = "∗"
	case ":":
		return leaf(`mo lspace="0.278em" rspace="0.278em"`, sign)
	case "|", "‖", "/", ".":
		return leaf(`mo stretchy="false" lspace="0" rspace="0"`, sign)
	}
	return leaf(`mo stretchy="false"`, sign)
}

// space is in eighteenths of an em.
func space(mu int) string { return tag(fmt.Sprintf(`mspace width="%.3fem"`, float64(mu)/18)) }

func (p *parser) expect(token string) {
	if p.take() != token {
		p.fail("a %s is missing", token)
	}
}
