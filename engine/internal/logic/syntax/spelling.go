package syntax

// This file lists the ways to spell each operator: ours, and those of Spin, Spot, NuSMV and LoLA.
//
// The keywords are reserved. Every other word yields to a place or a named formula that has its spelling,
// so adding one cannot change what a formula means on a net that uses it as a name.

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
)

type symbol struct{ spelling, meaning string }

// symbols lists each spelling before those that it starts with. One without a meaning gets advice.
var symbols = [...]symbol{
	{"<->", "<->"}, {"<-->", "<->"}, {"<=>", "<->"}, {"↔", "<->"}, {"⇔", "<->"}, {"⟷", "<->"}, {"⟺", "<->"},
	{"->", "->"}, {"-->", "->"}, {"=>", "->"}, {"→", "->"}, {"⇒", "->"}, {"⟶", "->"}, {"⟹", "->"},
	{"&&", "&"}, {"&", "&"}, {`/\`, "&"}, {"∧", "&"}, {"∩", "&"},
	{"||", "|"}, {"|", "|"}, {`\/`, "|"}, {"∨", "|"}, {"∪", "|"}, {"⊕", "xor"},
	{"[]", "G"}, {"□", "G"}, {"◻", "G"}, {"⬜", "G"}, {"<>", "F"}, {"◇", "F"}, {"◊", "F"}, {"⋄", "F"}, {"♢", "F"},
	{"()", "X"}, {"○", "X"}, {"◯", "X"}, {"⊤", "true"}, {"⊥", "false"},
	{"<=", "<="}, {"≤", "<="}, {">=", ">="}, {"≥", ">="}, {"!=", "!="}, {"≠", "!="},
	{"=<", ""}, {"~>", ""}, {"~=", ""}, {"^", ""},
	{"==", "="}, {"=", "="}, {"<", "<"}, {">", ">"}, {"!", "!"}, {"~", "!"}, {"¬", "!"},
	{"+", "+"}, {"-", "-"}, {"−", "-"}, {"*", "*"}, {"·", "*"}, {"×", "*"},
	{"(", "("}, {")", ")"}, {"[", "["}, {"]", "]"}, {",", ","}, {"?", "?"}, {";", ";"},
	{"#tokens", "#tokens"}, {"#", ""},
}

// texCommands are for formulas that are pasted from a paper.
var texCommands = map[string]string{
	`\Box`: "G", `\square`: "G", `\Diamond`: "F", `\diamond`: "F", `\lozenge`: "F", `\bigcirc`: "X",
	`\neg`: "!", `\lnot`: "!", `\land`: "&", `\wedge`: "&", `\lor`: "|", `\vee`: "|",
	`\to`: "->", `\rightarrow`: "->", `\Rightarrow`: "->", `\implies`: "->", `\leftrightarrow`: "<->", `\Leftrightarrow`: "<->", `\iff`: "<->",
	`\le`: "<=", `\leq`: "<=", `\ge`: ">=", `\geq`: ">=", `\ne`: "!=", `\neq`: "!=", `\top`: "true", `\bot`: "false",
}

// keyword returns the meaning of a reserved word, or "".
func keyword(word string) string {
	switch word {
	case "G", "F", "X", "U", "R", "W", "true", "false", "deadlock", "fireable", "tokens":
		return word
	case "not":
		return "!"
	case "and":
		return "&"
	case "or":
		return "|"
	case "is-fireable":
		return "fireable"
	case "tokens-count":
		return "tokens"
	}
	return ""
}

// englishWords may be in any letter case.
var englishWords = map[string]string{
	"not": "!", "and": "&", "or": "|", "xor": "xor", "xnor": "xnor", "implies": "->", "iff": "<->", "equivalent": "<->",
	"always": "G", "globally": "G", "eventually": "F", "finally": "F", "next": "X",
	"until": "U", "stronguntil": "U", "weakuntil": "W", "release": "R", "releases": "R",
	"true": "true", "false": "false", "deadlock": "deadlock",
}

// functions may be in any letter case, and count only before a bracket.
var functions = map[string]string{
	"fireable": "fireable", "firable": "fireable", "is_fireable": "fireable", "isfireable": "fireable",
	"enabled": "fireable", "is-enabled": "fireable", "is_enabled": "fireable", "isenabled": "fireable", "en": "fireable",
	"tokens": "tokens", "tokens_count": "tokens",
}

// heading is the meaning of a word that announces a formula.
const heading = "FORMULA"

// otherCapitals are the words of Spin, Spot and NuSMV that are not English.
var otherCapitals = map[string]string{"V": "R", "M": "M", "LTLSPEC": heading, "CTLSPEC": heading, "SPEC": heading}

// meaningOf returns the meaning of a word that the text after follows, or "" if it is a name.
func (p *parser) meaningOf(word, after string) string {
	if meaning := keyword(word); meaning != "" {
		return meaning
	}
	lower := strings.ToLower(word)
	// No name can touch an opening bracket.
	if functions[lower] != "" && strings.HasPrefix(after, "(") {
		return functions[lower]
	}
	meaning := cmp.Or(englishWords[lower], otherCapitals[word], lolaWords[word])
	next := firstByte(after)
	if functions[lower] != "" && next == '(' {
		meaning = functions[lower]
	}
	switch {
	case meaning == "" || p.names.places.has(word) || slices.Contains(p.named.Names, word):
		return ""
	case (next == '?' || next == ',' || next == ')' && firstByte(strings.TrimLeft(after, ") \t\n")) == '?') && p.names.transitions.has(word):
		// The contest writes fireable(t, u) as (t, u)?.
		return ""
	}
	return meaning
}

// firstByte returns the first byte of text that is not white space, or 0.
func firstByte(text string) byte {
	if text = strings.TrimLeftFunc(text, unicode.IsSpace); text != "" {
		return text[0]
	}
	return 0
}

const (
	pastAdvice    = "the operators about the past (Y, Z, H, O, S, T) are not supported"
	leadsToAdvice = "write G (p -> F q) for p leads to q"
)

// advice says what to write for a spelling that is ambiguous or not supported.
var advice = map[string]string{
	"^":  "it means exclusive or in Spot, and conjunction in many texts; write xor or &",
	"=<": "write <=", "~=": "write !=", "~>": leadsToAdvice, "leadsto": leadsToAdvice,
	"#":       `write p for the tokens in place p, != for a difference, and "p#1" for a name with # in it`,
	"v":       "write | for or, and R for release",
	"initial": "analyse reversible asks whether the initial marking can always be reached again",
	"sum":     "write p + q for a sum, and the name of a family, such as eat, for the sum of all eat[i]",
	"never":   "write G !p for never p", "dead": "write deadlock", "unless": "write p W q for p unless q",
	"u": "the temporal operators are capitals, as in U", "g": "the temporal operators are capitals, as in G",
	"f": "the temporal operators are capitals, as in F", "x": "the temporal operators are capitals, as in X",
	"gf": "the temporal operators are capitals, as in GF", "fg": "the temporal operators are capitals, as in FG",
	"Y": pastAdvice, "Z": pastAdvice, "H": pastAdvice, "O": pastAdvice, "S": pastAdvice, "T": pastAdvice,
}

// adviceOn returns what to write for a word that is no name, with a semicolon before it, or "".
func (p *parser) adviceOn(t token) string {
	switch {
	case t.kind != wordToken || p.names.Has(t.text) || p.isDefined(t):
		return ""
	case advice[t.text] != "":
		return "; " + advice[t.text]
	case t.is("", "M") && strings.HasPrefix(p.text[t.end:], "("):
		return "; write p for a marked place, tokens(p) for its tokens, and fireable(t) for an enabled transition"
	}
	return ""
}
