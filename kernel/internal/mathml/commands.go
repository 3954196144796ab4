package mathml

import (
	"fmt"
	"slices"
	"strings"
)

// command reads what follows a command of that name.
func (p *parser) command(name string) element {
	t := tables()
	switch {
	case t.letters[name] != "":
		return element{markup: leaf("mi", t.letters[name])}
	case t.upright[name] != "":
		return element{markup: leaf(`mi mathvariant="normal"`, t.upright[name])}
	case t.operators[name] != "":
		return element{markup: operator(t.operators[name])}
	case t.large[name] != "":
		return element{markup: leaf("mo", t.large[name]), limits: !strings.HasSuffix(name, "int")}
	case t.accents[name] != "":
		return p.accent(name, t.accents[name])
	case slices.Contains(t.functions, name):
		return element{markup: leaf("mi", name), function: true}
	case slices.Contains(t.withLimits, name):
		return element{markup: leaf(`mo movablelimits="true" form="prefix" lspace="0" rspace="0"`, name), limits: true, function: true}
	}
	if mu, isSpace := t.spaces[name]; isSpace {
		return element{markup: space(mu)}
	}
	if a, isAlphabet := t.alphabets[name]; isAlphabet {
		return element{markup: p.argumentIn(a)}
	}
	if a, isSwitch := t.alphabets["math"+name]; isSwitch {
		p.alphabet = a
		return element{}
	}
	if style, isText := t.textStyles[name]; isText {
		return element{markup: p.text(style)}
	}
	if name == "operatorname" {
		limits := p.skip("*")
		return element{markup: p.argumentIn(t.alphabets["mathrm"]), limits: limits, function: true}
	}
	return element{markup: p.structure(name)}
}

// structure reads a command that arranges its arguments.
func (p *parser) structure(name string) string {
	switch name {
	case "frac", "dfrac", "tfrac", "cfrac":
		return tag("mfrac", p.argument(), p.argument())
	case "binom":
		return fenced("(", tag(`mfrac linethickness="0"`, p.argument(), p.argument()), ")")
	case "sqrt":
		if index := p.optional(); index != "" {
			return tag("mroot", p.argument(), index)
		}
		return tag("msqrt", p.argument())
	case "overset", "stackrel", "underset":
		script := p.argument()
		return tag(map[bool]string{true: "munder", false: "mover"}[name == "underset"], p.argument(), script)
	case "xrightarrow", "xleftarrow":
		below := tag("mrow", p.optional())
		above := tag("mrow", space(4), p.argument(), space(4))
		return tag("munderover", leaf(`mo stretchy="true"`, tables().operators[name[1:]]), below, above)
	case "left":
		open, inside := p.delimiter(), p.row()
		p.expect(`\right`)
		return fenced(open, inside, p.delimiter())
	case "middle":
		return leaf(`mo stretchy="true"`, p.delimiter())
	case "begin":
		return p.environment()
	case "not":
		// A combining stroke goes over the sign.
		return strings.Replace(p.element(false).markup, "</m", "\u0338</m", 1)
	case "mathbin", "mathrel":
		return tag("mrow", space(4), p.argument(), space(4))
	case "mathop", "mathord", "ensuremath":
		return p.argument()
	case "phantom":
		return tag("mphantom", p.argument())
	case "boxed":
		return tag(`mrow style="border:1px solid;padding:0.2em"`, p.argument())
	case "pmod":
		return tag("mrow", space(12), operator("("), leaf("mi", "mod"), space(6), p.argument(), operator(")"))
	case "tag":
		return tag("mrow", space(36), leaf("mtext", "("+p.word()+")"))
	case "displaystyle", "textstyle":
		return tag(fmt.Sprintf(`mstyle displaystyle="%v"`, name == "displaystyle"), p.row())
	case "newcommand", "renewcommand", "def", "DeclareMathOperator":
		p.define(name == "DeclareMathOperator")
	case "label":
		p.rawArgument()
	case "nonumber", "notag":
	default:
		// The sizes go with a letter for the side, as in \Bigl.
		if size := slices.Index([]string{"big", "Big", "bigg", "Bigg"}, strings.TrimRight(name, "lrm")); size >= 0 {
			return leaf(fmt.Sprintf(`mo stretchy="true" symmetric="true" minsize="%.1[1]fem" maxsize="%.1[1]fem"`, 1.2+0.6*float64(size)), p.delimiter())
		}
		p.fail(`\%s is not known`, name)
	}
	return ""
}

func (p *parser) argumentIn(a alphabet) string {
	defer func(outer alphabet) { p.alphabet = outer }(p.alphabet)
	p.alphabet = a
	return p.argument()
}

// optional reads an argument in square brackets, if there is one.
func (p *parser) optional() string {
	if !p.skip("[") {
		return ""
	}
	inside := p.row("]")
	p.expect("]")
	return inside
}

func (p *parser) accent(name, sign string) element {
	wide := strings.HasPrefix(name, "wide") || strings.HasPrefix(name, "over") || strings.HasPrefix(name, "under")
	base, mark := p.argument(), leaf(fmt.Sprintf(`mo stretchy="%v"`, wide), sign)
	switch name {
	case "overline":
		// Few fonts have a line that stretches.
		return element{markup: tag(`mrow style="border-top:0.06em solid;padding-top:0.12em"`, base)}
	case "underline":
		return element{markup: tag(`mrow style="border-bottom:0.06em solid;padding-bottom:0.12em"`, base)}
	case "underbrace":
		return element{markup: tag(`munder accentunder="true"`, base, mark), limits: true}
	}
	return element{markup: tag(`mover accent="true"`, base, mark), limits: name == "overbrace"}
}

// text reads words, in which dollars enclose mathematics again.
func (p *parser) text(style string) string {
	var parts []string
	var words strings.Builder
	flush := func() {
		// Browsers trim ordinary spaces.
		parts = append(parts, leaf("mtext"+style, strings.ReplaceAll(words.String(), " ", "\u00A0")))
		words.Reset()
	}
	for tokens := p.rawArgument(); len(tokens) > 0; tokens = tokens[1:] {
		switch token := tokens[0]; {
		case token == "$" && slices.Contains(tokens[1:], "$"):
			flush()
			end := 1 + slices.Index(tokens[1:], "$")
			inner := &parser{Document: p.Document, tokens: append(slices.Clone(tokens[1:end]), "}"), depth: p.depth, expansions: p.expansions}
			parts = append(parts, inner.row())
			inner.expect("}")
			p.expansions, tokens = inner.expansions, tokens[end:]
			if inner.err != nil {
				p.fail("%w", inner.err)
				return ""
			}
		case token == "{" || token == "}":
		case token == "~" || token == `\,`:
			words.WriteString(" ")
		case token[0] == '\\' && !isOneOf(token[1:], `_%&#${} `):
			p.fail("%s is not known in text", token)
		default:
			words.WriteString(strings.TrimPrefix(token, `\`))
		}
	}
	flush()
	return tag("mrow", parts...)
}

// delimiter reads the bracket after \left or the like. A full stop is none.
func (p *parser) delimiter() string {
	token := p.take()
	switch sign := tables().operators[strings.TrimPrefix(token, `\`)]; {
	case token == ".":
		return ""
	case token == "<":
		return "⟨"
	case token == ">":
		return "⟩"
	case isOneOf(token, "()[]|/"):
		return token
	case sign != "":
		return sign
	}
	p.fail("a bracket is missing")
	return ""
}

func fenced(open, inside, closing string) string {
	fence := func(sign, form string) string {
		if sign == "" {
			return ""
		}
		return leaf(`mo stretchy="true" symmetric="true" lspace="0" rspace="0" form="`+form+`"`, sign)
	}
	return tag("mrow", fence(open, "prefix"), inside, fence(closing, "postfix"))
}
