package chart

import (
	"strings"

	"enpac/internal/drawing"
)

// shorten cuts the middle out of a text that is too wide, since names and labels often differ at their ends.
func shorten(text string, width, size float64) string {
	text = drawing.Clean(text)
	chars := []rune(text)
	// No glyph that takes room is much narrower than a fifth of an em.
	for keep := min(len(chars)-1, int(5*width/size)); keep >= 0 && drawing.Width(text, size) > width; keep-- {
		text = string(chars[:keep/2]) + "…" + string(chars[len(chars)-(keep+1)/2:])
	}
	return text
}

// wrap breaks a text into lines at its spaces.
func wrap(text string, width, size float64) []string {
	var lines []string
	for word := range strings.FieldsSeq(drawing.Clean(text)) {
		if last := len(lines) - 1; last >= 0 && drawing.Width(lines[last]+" "+word, size) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, shorten(word, width, size))
		}
	}
	return lines
}

// lines centres lines of text under top, and returns the height at which they end.
func (d *canvas) lines(lines []string, middle, top, size float64) float64 {
	for _, line := range lines {
		d.Text(drawing.Label{Text: line, X: middle, Y: top - 0.95*size, Size: size, Anchor: drawing.Middle})
		top -= lineHeight * size
	}
	return top
}

// power is a text with an optional exponent.
type power struct{ base, exponent string }

const exponentSize = 0.75

func (p power) width(em float64) float64 {
	// TeX's minus sign is much wider than that of our font.
	const minusSlack = 0.2
	return drawing.Width(p.base, em) + drawing.Width(p.exponent, exponentSize*em) + minusSlack*em*float64(strings.Count(p.exponent, "−"))
}

func (d *canvas) power(p power, x, y float64) {
	x += drawing.Width(p.base, d.em)
	d.Text(drawing.Label{Text: p.base, X: x, Y: y, Size: d.em, Anchor: drawing.End})
	d.Text(drawing.Label{Text: p.exponent, X: x, Y: y + 0.36*d.em, Size: exponentSize * d.em})
}
