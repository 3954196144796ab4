package ipynb

// This file sets the TeX in Markdown. As in Jupyter, formulas are taken out before the Markdown is
// read, so that their stars, bars and underscores mean nothing to it, and put back into the HTML.

import (
	"html"
	"regexp"
	"strconv"
	"strings"

	"enpac/kernel/internal/mathml"
)

// A formula's number between these two characters, which are for private use, holds its place.
const placeStart, placeEnd = "\uE000", "\uE001"

// formula is TeX with and without its delimiters.
type formula struct {
	source, tex string
	display     bool
}

// formulas are those of a page.
type formulas struct {
	list     []formula
	document mathml.Document
}

// takeOut returns the Markdown with a placeholder for each formula.
func (f *formulas) takeOut(markdown string) string {
	// An escaped character, a link's target and an address hold no formula.
	literal := regexp.MustCompile(`^(\\[^\\]|\\\\|\]\([^)\s]*\)|https?://\S*)`)
	var out strings.Builder
	for rest := strings.NewReplacer(placeStart, "\uFFFD", "\r\n", "\n").Replace(markdown); rest != ""; {
		if found, ok := formulaAt(rest); ok {
			out.WriteString(placeStart + strconv.Itoa(len(f.list)) + placeEnd)
			f.list, rest = append(f.list, found), rest[len(found.source):]
			continue
		}
		length := max(1, codeLength(rest))
		if strings.IndexByte(`\]h`, rest[0]) >= 0 {
			length = max(length, len(literal.FindString(rest)))
		}
		out.WriteString(rest[:length])
		rest = rest[length:]
	}
	return out.String()
}

// codeLength returns the length of the code span or fenced block with which text starts, or 0.
func codeLength(text string) int {
	if text[0] != '`' && !strings.HasPrefix(text, "~~~") {
		return 0
	}
	fence := text[:len(text)-len(strings.TrimLeft(text, text[:1]))]
	inside, _, closed := strings.Cut(text[len(fence):], fence)
	if !closed || len(fence) < 3 && strings.Contains(inside, "\n\n") {
		return len(fence)
	}
	return len(inside) + 2*len(fence)
}

// formulaAt reads the formula with which text starts.
func formulaAt(text string) (formula, bool) {
	if rest, ok := strings.CutPrefix(text, `\begin{`); ok {
		name, _, _ := strings.Cut(rest, "}")
		end := `\end{` + name + "}"
		inside, _, closed := strings.Cut(text, end)
		return formula{inside + end, inside + end, true}, closed
	}
	for _, d := range []struct {
		open, closing string
		display       bool
	}{{"$$", "$$", true}, {`\\[`, `\\]`, true}, {`\\(`, `\\)`, false}, {"$", "$", false}} {
		rest, opens := strings.CutPrefix(text, d.open)
		if !opens {
			continue
		}
		tex, closed := upTo(rest, d.closing)
		if !closed || strings.TrimSpace(tex) == "" || d.open == "$" && isProse(tex, rest[len(tex)+1:]) {
			return formula{}, false
		}
		return formula{d.open + tex + d.closing, tex, d.display}, true
	}
	return formula{}, false
}

// upTo returns the text before a closing delimiter, which must come within the paragraph. One in
// braces, as in \text{if $x$}, counts only if there is no other, so that a lost brace is reported.
func upTo(text, closing string) (string, bool) {
	text, _, _ = strings.Cut(text, "\n\n")
	open := 0
	for i := 0; i < len(text); i++ {
		switch {
		case open <= 0 && strings.HasPrefix(text[i:], closing):
			return text[:i], true
		case text[i] == '\\':
			i++
		case text[i] == '{':
			open++
		case text[i] == '}':
			open--
		}
	}
	inside, _, closed := strings.Cut(text, closing)
	return inside, closed && open > 0
}

// isProse reports whether two dollars are rather prices or variables, as in "$5 or $10" and "$NET and $LIMIT".
func isProse(between, after string) bool {
	spaced := strings.TrimLeft(between, " \n") != between
	return spaced != (strings.TrimRight(between, " \n") != between) || strings.Contains(between, "`") ||
		after != "" && '0' <= after[0] && after[0] <= '9'
}

// putBack replaces the placeholders in HTML. In code or in a tag, and if it cannot be set, a formula is shown as it was typed.
func (f *formulas) putBack(page string, warn func(string)) string {
	place := regexp.MustCompile(placeStart + `\d+` + placeEnd)
	lookUp := func(placeholder string) (found formula) {
		if i, err := strconv.Atoi(strings.Trim(placeholder, placeStart+placeEnd)); err == nil && i < len(f.list) {
			found = f.list[i]
		}
		return found
	}
	asTyped := func(placeholder string) string { return html.EscapeString(lookUp(placeholder).source) }
	return regexp.MustCompile(`(?s)<code[ >].*?</code>|<[^>]*>|`+place.String()).ReplaceAllStringFunc(page, func(match string) string {
		if match[0] == '<' {
			return place.ReplaceAllStringFunc(match, asTyped)
		}
		found := lookUp(match)
		markup, err := f.document.Convert(found.tex, found.display)
		if err != nil {
			warn(strings.Join(strings.Fields(found.source), " ") + " is shown as it was typed: " + err.Error())
			return "<code>" + asTyped(match) + "</code>"
		}
		return markup
	})
}
