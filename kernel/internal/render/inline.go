package render

import (
	"html"
	"strings"
	"unicode/utf8"

	"enpac/internal/label"
)

// Inline is a part of a line. The zero Inline is nothing.
type Inline struct{ Text, HTML string }

// The colours carry white text, and differ in hue for colour-blind readers too.
const (
	green = "#00785a"
	red   = "#c24400"
	amber = "#b58900"
	grey  = "#6b7280"
)

// Plain is ordinary text.
func Plain(text string) Inline { return styled("", text, "") }

// Strong is text in bold.
func Strong(text string) Inline { return styled("<b>", text, "</b>") }

// Faint is text of less importance.
func Faint(text string) Inline { return styled(`<span style="opacity:0.7">`, text, "</span>") }

// Code is a name, a formula or a command.
func Code(text string) Inline {
	return styled(`<samp style="overflow-wrap:break-word">`, text, "</samp>")
}

func styled(open, text, closing string) Inline {
	if text == "" {
		return Inline{}
	}
	text = printable(text)
	return Inline{text, open + html.EscapeString(text) + closing}
}

func badge(colour, text string) Inline {
	return styled(`<b style="background-color:`+colour+`;color:#fff;padding:0.1em 0.5em;border-radius:0.3em;font-size:90%">`, text, "</b>")
}

// Prose is text in which `backquotes` mark code.
func Prose(text string) Inline {
	var markup strings.Builder
	for i, part := range strings.Split(text, "`") {
		if i%2 == 0 {
			markup.WriteString(Plain(part).HTML)
		} else {
			markup.WriteString(Code(part).HTML)
		}
	}
	return Inline{printable(text), markup.String()}
}

// Join puts a separator between the parts that are not empty.
func Join(separator string, parts ...Inline) Inline {
	var texts, markups []string
	for _, part := range parts {
		if part.Text != "" {
			texts, markups = append(texts, part.Text), append(markups, part.HTML)
		}
	}
	return Inline{strings.Join(texts, separator), strings.Join(markups, html.EscapeString(separator))}
}

// Clip shortens text to at most limit characters, and marks the cut. It keeps the end that tells a label from others.
func Clip(text string, limit int) string {
	if utf8.RuneCountInString(text) <= limit {
		return text
	}
	suffix := label.Suffix(text)
	if len(suffix) > limit*2/3 {
		suffix = ""
	}
	return string([]rune(text)[:limit-1-utf8.RuneCountInString(suffix)]) + "…" + suffix
}
