package syntax

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind uint8

const (
	endToken tokenKind = iota
	symbolToken
	wordToken
	numberToken
	// A name token is quoted or follows id: or name:, so it is never a keyword.
	nameToken
)

type token struct {
	span
	kind tokenKind
	text string
	by   lookup
	// means is the main spelling of the operator or keyword that the token stands for, or "".
	means string
	// steps is what stands in the brackets of a step bound, as in F[1..3].
	steps string
}

// span is a range of bytes in the text of a formula.
type span struct{ start, end int }

func (t token) is(meanings ...string) bool { return slices.Contains(meanings, t.means) }

func symbolAt(start int, s symbol) token {
	return token{span: span{start, start + len(s.spelling)}, kind: symbolToken, text: s.spelling, means: s.meaning}
}

// scan returns the first token at or after the offset.
func (p *parser) scan(offset int) (token, error) {
	if p.lola {
		return p.scanLoLA(offset)
	}
	t, err := p.scanPlain(offset)
	return p.withSteps(t), err
}

// scanPlain is scan without step bounds.
func (p *parser) scanPlain(offset int) (token, error) {
	rest := strings.TrimLeftFunc(p.text[offset:], unicode.IsSpace)
	start := len(p.text) - len(rest)
	if rest == "" {
		return token{span: span{offset, offset}}, nil
	}
	by, prefix := idOrName, 0
	if strings.HasPrefix(rest, "id:") {
		by, prefix = idOnly, len("id:")
	} else if strings.HasPrefix(rest, "name:") {
		by, prefix = nameOnly, len("name:")
	}
	if strings.HasPrefix(rest[prefix:], `"`) {
		name, length, closed := unquote(rest[prefix:])
		if !closed {
			return token{}, span{start + prefix, len(p.text)}.errorf("this quote is never closed")
		}
		return token{span: span{start, start + prefix + length}, kind: nameToken, text: name, by: by}, nil
	}
	if wordLength(rest[prefix:]) > 0 {
		return p.scanWord(start, prefix, by)
	}
	if prefix > 0 {
		return token{}, span{start, start + prefix}.errorf("a name must follow %s directly", rest[:prefix])
	}
	if rest[0] == '\\' {
		if command := rest[:1+wordLength(rest[1:])]; texCommands[command] != "" {
			return symbolAt(start, symbol{command, texCommands[command]}), nil
		}
	}
	for _, s := range symbols {
		if !strings.HasPrefix(rest, s.spelling) {
			continue
		}
		if t := symbolAt(start, s); s.meaning != "" {
			return t, nil
		}
		return token{}, symbolAt(start, s).errorf("%s is not read: %s", s.spelling, advice[s.spelling])
	}
	if len(p.scope) > 0 && (rest[0] == '/' || rest[0] == '%') {
		return symbolAt(start, symbol{spelling: rest[:1], meaning: rest[:1]}), nil
	}
	_, length := utf8.DecodeRuneInString(rest)
	return token{}, span{start, start + length}.errorf(
		`unexpected character %q; put a name that has it in double quotes`, rest[:length])
}

func (p *parser) scanWord(start, prefix int, by lookup) (token, error) {
	const mostHyphens = 16
	rest := p.text[start+prefix:]
	first := wordLength(rest)
	length := first
	// A hyphen is a minus, except within a keyword or the name of a node.
	for end, n := first, 0; n < mostHyphens && strings.HasPrefix(rest[end:], "-") && wordLength(rest[end+1:]) > 0; n++ {
		end += 1 + wordLength(rest[end+1:])
		if keyword(rest[:end]) != "" || p.names.Has(rest[:end]) || functions[rest[:end]] != "" && strings.HasPrefix(rest[end:], "(") {
			length = end
		}
	}
	word := rest[:length]
	if length > first && prefix == 0 && keyword(word) == "" && p.names.places.has(word) &&
		(isNumber(rest[:first]) || p.names.places.has(rest[:first])) {
		return token{}, span{start, start + length}.errorf(
			"%s could be a place or a subtraction: quote it, or put spaces around the minus", shorten(word))
	}
	// A[p U q] is not a node with a colour.
	if keyword(word) == "" && (!isOperatorRun(word) || p.names.Has(word)) {
		word = rest[:length+colourLength(rest[length:])]
	}
	t := token{span: span{start, start + prefix + len(word)}, kind: wordToken, text: word, by: by}
	switch {
	case prefix > 0:
		t.kind = nameToken
	case isNumber(word):
		t.kind = numberToken
	default:
		t.means = p.meaningOf(word, p.text[t.end:])
	}
	return p.computedName(t)
}

// wordLength returns the bytes of the word that the text starts with.
func wordLength(text string) int {
	for i, r := range text {
		inside := i > 0 && (r == '.' || r == '\'' || unicode.IsMark(r))
		if !inside && r != '_' && !unicode.IsLetter(r) && !unicode.IsNumber(r) {
			return i
		}
	}
	return len(text)
}

// colourLength returns the bytes of a colour or a binding in brackets, as in Fork[3] and take[x=1,y=2].
func colourLength(text string) int {
	if !strings.HasPrefix(text, "[") {
		return 0
	}
	for i := 1; i < len(text); {
		if text[i] == ']' && i > 1 {
			return i + 1
		}
		length := wordLength(text[i:])
		if length == 0 && strings.IndexByte("=,()-", text[i]) < 0 {
			break
		}
		i += max(length, 1)
	}
	return 0
}

func isNumber(word string) bool { return strings.Trim(word, "0123456789") == "" }

// isOperatorRun reports whether a word could be operators without spaces, such as GF or AGEF.
func isOperatorRun(word string) bool { return strings.Trim(word, "AEGFX") == "" }

// unquote reads the quoted name that the text starts with. A backslash that starts no Go escape is itself.
func unquote(text string) (name string, length int, closed bool) {
	var b strings.Builder
	for rest := text[1:]; rest != ""; {
		if rest[0] == '"' {
			return b.String(), len(text) - len(rest) + 1, true
		}
		r, multibyte, tail, err := strconv.UnquoteChar(rest, '"')
		switch {
		case rest[0] != '\\' || err != nil:
			b.WriteByte(rest[0])
			tail = rest[1:]
		case multibyte:
			b.WriteRune(r)
		default:
			b.WriteByte(byte(r))
		}
		rest = tail
	}
	return "", 0, false
}

// Quote spells a name so that it reads back as that name.
func Quote(name string) string {
	length := wordLength(name)
	word := name[:length]
	if isNumber(word) || isOperatorRun(word) || keyword(word) != "" || length+colourLength(name[length:]) < len(name) {
		return strconv.Quote(name)
	}
	return name
}

// CheckName returns an error if a formula with this name could not be used in another formula.
func CheckName(name string) error {
	switch {
	case name == "":
		return errors.New("the name is empty")
	case isNumber(name) || wordLength(name) < len(name):
		return fmt.Errorf("%q is not a name: use letters, digits and _", shorten(name))
	case keyword(name) != "" || isOperatorRun(name):
		return fmt.Errorf("%q is reserved in formulas: choose another name", shorten(name))
	}
	return nil
}
