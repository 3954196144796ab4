package mathml

// This file cuts TeX into tokens, and expands macros as they are read.

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
)

func isLetter(char rune) bool { return char < unicode.MaxASCII && unicode.IsLetter(char) }

func isOneOf(token, chars string) bool { return len(token) == 1 && strings.ContainsAny(token, chars) }

// tokenise drops comments, and writes all white space as a space.
func tokenise(tex string) []string {
	var tokens []string
	for chars := []rune(tex); len(chars) > 0; {
		length := 1
		switch {
		case chars[0] == '%':
			for length < len(chars) && chars[length] != '\n' {
				length++
			}
		case unicode.IsSpace(chars[0]):
			tokens = append(tokens, " ")
		case chars[0] == '\\' && len(chars) > 1:
			length = 2
			for isLetter(chars[1]) && length < len(chars) && isLetter(chars[length]) {
				length++
			}
			tokens = append(tokens, strings.ReplaceAll(string(chars[:length]), "\n", " "))
		default:
			tokens = append(tokens, string(chars[0]))
		}
		chars = chars[length:]
	}
	return tokens
}

// peekRaw returns the next token that is no space, without expanding it. At the end it returns "".
func (p *parser) peekRaw() string {
	for len(p.tokens) > 0 && p.tokens[0] == " " {
		p.tokens = p.tokens[1:]
	}
	if len(p.tokens) == 0 {
		return ""
	}
	return p.tokens[0]
}

func (p *parser) takeRaw() string {
	token := p.peekRaw()
	if token != "" {
		p.tokens = p.tokens[1:]
	}
	return token
}

// peek returns the next token that is neither a space nor a macro.
func (p *parser) peek() string {
	for {
		m, isMacro := p.macros[p.peekRaw()]
		if !isMacro {
			return p.peekRaw()
		}
		p.expand(p.takeRaw(), m)
	}
}

func (p *parser) take() string {
	p.peek()
	return p.takeRaw()
}

// skip takes the next token if it is the given one.
func (p *parser) skip(token string) bool {
	found := p.peekRaw() == token
	if found {
		p.takeRaw()
	}
	return found
}

// rawArgument returns the tokens of a group without its braces, or else one token.
func (p *parser) rawArgument() []string {
	first := p.takeRaw()
	if first == "" {
		p.fail("the formula ends too early")
		return nil
	}
	if first != "{" {
		return []string{first}
	}
	open := 1
	for i, token := range p.tokens {
		switch token {
		case "{":
			open++
		case "}":
			open--
		}
		if open == 0 {
			group := slices.Clone(p.tokens[:i])
			p.tokens = p.tokens[i+1:]
			return group
		}
	}
	p.fail("a } is missing")
	return nil
}

// word returns an argument as it was typed, without spaces around it.
func (p *parser) word() string { return strings.TrimSpace(strings.Join(p.rawArgument(), "")) }

// macro is a command that the document defines.
type macro struct {
	parameters int
	body       []string
}

// define reads what follows \newcommand, \def or \DeclareMathOperator.
func (p *parser) define(isOperator bool) {
	p.skip("*")
	name := p.word()
	var m macro
	if p.skip("[") {
		m.parameters, _ = strconv.Atoi(p.takeRaw())
		p.expect("]")
	}
	for p.skip("#") {
		m.parameters, _ = strconv.Atoi(p.takeRaw())
	}
	if !strings.HasPrefix(name, `\`) || p.peekRaw() != "{" {
		p.fail(`a definition reads \newcommand{\name}[2]{...}`)
	}
	m.body = p.rawArgument()
	if isOperator {
		m.body = slices.Concat([]string{`\operatorname`, "{"}, m.body, []string{"}"})
	}
	if p.macros == nil {
		p.macros = map[string]macro{}
	}
	if p.err == nil {
		p.macros[name] = m
	}
}

// expand puts the body of a macro in the place of its arguments.
func (p *parser) expand(name string, m macro) {
	const mostExpansions, mostTokens = 1000, 20_000
	p.expansions++
	arguments := make([][]string, m.parameters)
	for i := range arguments {
		arguments[i] = p.rawArgument()
	}
	var body []string
	for i, token := range m.body {
		n, _ := strconv.Atoi(token)
		if i > 0 && m.body[i-1] == "#" && 1 <= n && n <= len(arguments) && len(body) < mostTokens {
			body = append(body[:len(body)-1], arguments[n-1]...)
		} else {
			body = append(body, token)
		}
	}
	if p.expansions > mostExpansions || len(body)+len(p.tokens) > mostTokens {
		p.fail("%s expands without end", name)
	}
	if p.err == nil {
		p.tokens = append(body, p.tokens...)
	}
}
