package syntax

import (
	"strings"
	"unicode"
)

const fairnessSymbols = "{},;"

func (p *fairnessParser) at(symbol string) bool {
	return p.item.kind == symbolToken && p.item.text == symbol
}

func (p *fairnessParser) atEnd() bool { return p.err != nil || p.item.kind == endToken || p.at(";") }

func (p *fairnessParser) source() string { return p.text[p.item.start:p.item.end] }

func (p *fairnessParser) isWord(word string) bool {
	return p.item.kind == wordToken && strings.EqualFold(p.item.text, word)
}

// isKeyword is isWord where a transition may stand too.
func (p *fairnessParser) isKeyword(word string) bool { return p.isWord(word) && !p.has(p.item.text) }

func (p *fairnessParser) fail(format string, args ...any) {
	if p.err == nil {
		p.err = p.item.errorf(format, args...)
	}
}

// advance reads the next item.
func (p *fairnessParser) advance() {
	rest := strings.TrimLeftFunc(p.text[p.item.end:], unicode.IsSpace)
	p.item = token{span: span{start: len(p.text) - len(rest)}, kind: wordToken}
	if id, found := strings.CutPrefix(rest, "id:"); found {
		rest, p.item.by, p.item.kind = id, idOnly, nameToken
	} else if name, found := strings.CutPrefix(rest, "name:"); found {
		rest, p.item.by, p.item.kind = name, nameOnly, nameToken
	}
	length, closed := 0, true
	switch {
	case strings.HasPrefix(rest, `"`):
		p.item.kind = nameToken
		p.item.text, length, closed = unquote(rest)
	case p.item.kind == wordToken && rest == "":
		p.item.kind = endToken
	case p.item.kind == wordToken && strings.IndexByte(fairnessSymbols, rest[0]) >= 0:
		p.item.kind, p.item.text, length = symbolToken, rest[:1], 1
	default:
		length = bareLength(rest)
		p.item.text = rest[:length]
	}
	p.item.end = len(p.text) - len(rest) + length
	if !closed {
		p.item.end = len(p.text)
		p.fail("this quote is never closed")
	}
}

// bareLength is the length of the name or pattern that text starts with. It may hold any character but a space,
// a quote or a symbol, and commas in square brackets, as in the binding sit[g=1,s=2].
func bareLength(text string) int {
	depth := 0
	for i, r := range text {
		switch {
		case r == '[':
			depth++
		case r == ']':
			depth--
		case r == ',' && depth > 0:
		case unicode.IsSpace(r) || strings.ContainsRune(fairnessSymbols+`"`, r):
			return i
		}
	}
	return len(text)
}
