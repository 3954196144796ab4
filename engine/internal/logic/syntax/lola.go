package syntax

// This file has what is special to the formulas of LoLA 2.0.
//
// LoLA's words are read in any formula. But LoLA also differs in its names, which may hold nearly any character,
// and in how it groups: U and R are the loosest operators and need brackets, -> groups to the left, and A reaches
// no further than G does. So the parser has a second mode, which takes LoLA's grammar and nothing of ours.

import (
	"errors"
	"strings"
	"unicode"

	"enpac/engine/internal/logic/ltl"
)

var lolaWords = map[string]string{
	"FORMULA": heading, "NOT": "!", "AND": "&", "OR": "|", "XOR": "xor", "TRUE": "true", "FALSE": "false",
	"ALWAYS": "G", "EVENTUALLY": "F", "NEXTSTATE": "X", "UNTIL": "U", "RELEASE": "R", "ALLPATH": "A", "EXPATH": "E",
	"REACHABLE": "EF", "INVARIANT": "AG", "IMPOSSIBLE": "AG!",
	"FIREABLE": "fireable", "DEADLOCK": "deadlock", "INITIAL": "INITIAL", "MAX": "MAX", "oo": "oo",
}

var lolaSymbols = [...]symbol{
	{"<->", "<->"}, {"->", "->"}, {"<=", "<="}, {">=", ">="}, {"!=", "!="}, {"<>", "!="}, {"#", "!="},
	{"=", "="}, {"<", "<"}, {">", ">"}, {"+", "+"}, {"-", "-"}, {"*", "*"}, {"(", "("}, {")", ")"}, {";", ";"},
}

// EndsLoLAName reports whether LoLA allows the character in no name.
func EndsLoLAName(r rune) bool {
	switch r {
	case ',', ';', ':', '(', ')', '{', '}':
		return true
	}
	return unicode.IsSpace(r)
}

// errNotVerdict is wrapped by the errors for LoLA's questions that no Form stands for.
var errNotVerdict = errors.New("is not supported in a formula")

// ErrNeedsUnfolding is the error for INITIAL on a net whose places stand for several colours each.
var ErrNeedsUnfolding = errors.New("INITIAL needs the unfolded net")

// ParseLoLA is ParseQuery for a formula in a file of LoLA's. It takes our own spellings where LoLA's grammar fails.
func (n *Names) ParseLoLA(text string) (Query, error) {
	theirs, err := n.parse(text, Definitions{}, true)
	if understood(err) {
		return theirs, err
	}
	ours, ourErr := n.ParseQuery(text, Definitions{})
	if _, unknown := errors.AsType[*UnknownError](err); understood(ourErr) || !unknown && faultStart(ourErr) > faultStart(err) {
		return ours, ourErr
	}
	return Query{}, err
}

// IsLoLA reports whether the text is a formula about the net in LoLA's grammar, even if it cannot be checked.
func (n *Names) IsLoLA(text string) bool {
	_, err := n.parse(text, Definitions{}, true)
	return understood(err)
}

// HasLoLAWord reports whether one of LoLA's words stands in the text, and names no node.
func (n *Names) HasLoLAWord(text string) bool {
	for word := range strings.FieldsFuncSeq(text, EndsLoLAName) {
		if lolaWords[word] != "" && !n.Has(word) {
			return true
		}
	}
	return false
}

// understood reports whether a text with this outcome keeps to the grammar.
func understood(err error) bool {
	return err == nil || errors.Is(err, ErrCTL) || errors.Is(err, errNotVerdict) || errors.Is(err, ErrNeedsUnfolding)
}

func faultStart(err error) int {
	fault, _ := errors.AsType[*Error](err) // every error of the parser is one
	return fault.Start
}

// compareWithLoLA checks our reading of a text that has LoLA's words against the reading of LoLA's grammar.
func (n *Names) compareWithLoLA(text string, ours Query, ourErr error) (Query, error) {
	theirs, err := n.parse(text, Definitions{}, true)
	switch {
	case !understood(err):
		return ours, ourErr
	case err != nil || ourErr != nil:
		return theirs, err
	case n.PrintQuery(ours, false) != n.PrintQuery(theirs, false):
		return Query{}, span{0, len(text)}.errorf("add brackets, since LoLA reads this as %s, and other tools as %s",
			shorten(n.PrintQuery(theirs, false)), shorten(n.PrintQuery(ours, false)))
	}
	return ours, nil
}

func (p *parser) scanLoLA(offset int) (token, error) {
	rest := strings.TrimLeftFunc(p.text[offset:], unicode.IsSpace)
	start := len(p.text) - len(rest)
	if rest == "" {
		return token{span: span{offset, offset}}, nil
	}
	// A long text without spaces, such as a+b+c, must not be searched or looked up again for each token in it.
	const longest = 1024
	if start < p.run.start || start >= p.run.end {
		p.run = span{start, len(p.text)}
		if length := strings.IndexFunc(rest, EndsLoLAName); length >= 0 {
			p.run.end = start + length
		}
	}
	word := p.text[start:p.run.end]
	isNode := func() bool { return len(word) <= longest && p.names.Has(word) }
	for _, s := range lolaSymbols {
		if strings.HasPrefix(rest, s.spelling) && (len(word) <= len(s.spelling) || !isNode()) {
			return symbolAt(start, s), nil
		}
	}
	if word == "" {
		return token{}, span{start, start + 1}.errorf("unexpected character %q", rest[:1])
	}
	// LoLA needs spaces in a+b<=1. They are not insisted on, unless the net has a node of that name.
	if n := wordLength(word); n < len(word) && strings.IndexByte("+-*<>=!#", word[n]) >= 0 && !isNode() &&
		(isNumber(word[:n]) || p.names.places.has(word[:n])) && n > 0 {
		word = word[:n]
	}
	t := token{span: span{start, start + len(word)}, kind: wordToken, text: word}
	switch {
	case isNumber(word):
		t.kind = numberToken
	case lolaWords[word] != "" && !p.names.places.has(word):
		t.means = lolaWords[word]
	case p.standsInSum(t.span) && p.names.places.has(word):
		t.kind = nameToken
	case isOperatorRun(word) || word == "U" || word == "R":
		t.means = keyword(word)
	default:
		t.kind = nameToken
	}
	return t, nil
}

// standsInSum reports whether what is around a word makes it a term. That tells a place F from the operator.
func (p *parser) standsInSum(word span) bool {
	before := strings.TrimRightFunc(p.text[:word.start], unicode.IsSpace)
	if before != "" && strings.IndexByte("+-*<>=#", before[len(before)-1]) >= 0 && !strings.HasSuffix(before, "->") {
		return true
	}
	return strings.IndexByte("+-*<>=!#)", firstByte(p.text[word.end:])) >= 0
}

// lolaUntil reads the rest of (left U right), if the operator is at hand.
func (p *parser) lolaUntil(left value) (value, error) {
	if !p.lola || !p.at("U", "R") {
		return left, nil
	}
	return p.operands(left, binaryOperator{op: binaryOperators[p.token.means].op, level: levelEquiv - 1})
}

// lolaAtom returns the meaning of INITIAL, or refuses MAX or oo.
func (p *parser) lolaAtom() (*ltl.Formula, error) {
	switch {
	case p.at("MAX"):
		return nil, p.token.errorf("LoLA's MAX asks for a number, and %w: to test a bound k, write G (p <= k)", errNotVerdict)
	case p.at("oo"):
		return nil, p.token.errorf("LoLA's oo asks whether a place is unbounded, and %w: to test a bound k, write G (p <= k)", errNotVerdict)
	case p.names.Coloured:
		return nil, p.token.wrap(ErrNeedsUnfolding)
	}
	f, err := exactly(p.names.net.InitialMarking())
	if err != nil {
		return nil, p.token.wrap(err)
	}
	return f, p.mention(p.token.span, len(p.names.net.Places))
}
