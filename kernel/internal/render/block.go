// Package render turns values into outputs that have a plain-text and an HTML form.
//
// The HTML has no scripts and no style sheet, and takes its text and background colours from the
// page, so that it reads in light and dark themes. All text that comes in is escaped.
package render

import (
	"html"
	"strings"
	"unicode"

	"enpac/kernel/internal/jupyter"
)

// Block is a part of an output that takes whole lines. The zero Block is nothing.
type Block struct{ Text, HTML string }

// Stack puts blocks one below the other.
func Stack(blocks ...Block) Block {
	var lines []string
	var markup strings.Builder
	for _, b := range blocks {
		if b.Text != "" {
			lines = append(lines, b.Text)
		}
		markup.WriteString(b.HTML)
	}
	return Block{strings.Join(lines, "\n"), markup.String()}
}

// Bundle makes the block an output. Its classes keep MathJax from typesetting names with a $ in them.
func (b Block) Bundle() jupyter.Bundle {
	return jupyter.Bundle{Text: b.Text, HTML: `<div class="enpac tex2jax_ignore mathjax_ignore">` + b.HTML + "</div>"}
}

// Line is a paragraph of parts, with a space between them.
func Line(parts ...Inline) Block {
	line := Join(" ", parts...)
	if line.Text == "" {
		return Block{}
	}
	return Block{line.Text, `<div style="margin:0.3em 0">` + line.HTML + "</div>"}
}

// Hint is a faint paragraph, in which `backquotes` mark code.
func Hint(text string) Block {
	hint := Line(Prose(text))
	hint.HTML = `<div style="opacity:0.7">` + hint.HTML + "</div>"
	return hint
}

// Pre is text whose lines and spaces matter.
func Pre(text string) Block {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		lines[i] = printable(line)
	}
	return Block{"    " + strings.Join(lines, "\n    "), `<pre style="margin:0.3em 0 0.3em 1.5em">` + html.EscapeString(strings.Join(lines, "\n")) + "</pre>"}
}

// Fold hides body behind a summary that opens it. Plain text shows both.
func Fold(summary Inline, open bool, body Block) Block {
	tag := "<details>"
	if open {
		tag = "<details open>"
	}
	return Block{
		summary.Text + "\n  " + strings.ReplaceAll(body.Text, "\n", "\n  "),
		tag + `<summary style="cursor:pointer;display:list-item">` + summary.HTML + `</summary><div style="margin-left:1.2em">` + body.HTML + "</div></details>",
	}
}

// Warning is a remark that the reader should not miss.
func Warning(text string) Block {
	return flagged(amber, Line(Strong("Warning:"), Plain(text)))
}

// Caveat keeps a reader from misreading a result. In its text, `backquotes` mark code.
func Caveat(text string) Block {
	if text == "" {
		return Block{}
	}
	return flagged(amber, Line(Prose(text)))
}

// Alarm says that something is wrong with the results.
func Alarm(title string, body ...Block) Block {
	return flagged(red, Stack(Line(Strong(title)), Stack(body...)))
}

func flagged(colour string, b Block) Block {
	b.HTML = `<div style="border-left:4px solid ` + colour + `;padding:0.1em 0.7em;margin:0.4em 0">` + b.HTML + "</div>"
	return b
}

// printable replaces what would break a line or steer a terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.IsControl(r), unicode.Is(unicode.Bidi_Control, r):
			return unicode.ReplacementChar
		}
		return r
	}, text)
}
