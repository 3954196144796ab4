// Package latex writes text and files for pdflatex, for the tables and figures that go into a paper.
package latex

import (
	"fmt"
	"strings"
	"sync"
)

// includable tests \@nodocument, which is \relax once a document has begun.
const includable = `%% \input this file in a document that has \usepackage{%[1]s}, or run pdflatex on it.
\expandafter\ifx\csname @nodocument\endcsname\relax
\def\enpacend{}\else
\documentclass{article}\usepackage{%[1]s}\pagestyle{empty}
\paperwidth=%.2[2]fbp\paperheight=%.2[3]fbp\pdfpagewidth=\paperwidth\pdfpageheight=\paperheight
\textwidth=%.2[4]fbp\textheight=%.2[5]fbp
\hoffset=-1in\voffset=-1in\oddsidemargin=%[6]gbp\topmargin=%[6]gbp\headheight=0pt\headsep=0pt\parindent=0pt
\def\enpacend{\end{document}}\begin{document}\fi
%[7]s\enpacend
`

// Includable returns a file that can be included in a paper, and also compiled alone. Then it loads
// the package that the body needs, and has a page of that size and margin, in points.
func Includable(needs string, width, height, margin float64, body string) string {
	// The text is a little larger than the margins leave, so that a body of just that size fits.
	const slack = 0.1
	return fmt.Sprintf(includable, needs, width, height, width-2*margin+slack, height-2*margin+slack, margin, body)
}

// accented are letters that pdflatex sets from UTF-8 in every font encoding.
const accented = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ" +
	"ĀāĂăĆćČčĎďĒēĖėĚěĞğĪīİıŁłŃńŇňŌōŐőŒœŘřŚśŞşŠšŢţŤťŪūŮůŰűŹźŻżŽž"

var spellingOf = sync.OnceValue(func() map[rune]string {
	spellings := map[rune]string{
		'#': `\#`, '%': `\%`, '&': `\&`, '_': `\_`, '^': `\^{}`, '~': `\~{}`, '"': `\texttt{\char34}`,
		// Braces keep these from joining a ligature or the \\ before them.
		'[': "{[}", '*': "{*}", '`': "{}`{}", '\'': "'{}",
		'–': "--{}", '—': "---{}", '…': `\dots{}`,
		'□': `{\fboxsep=0pt\fbox{\rule{0pt}{1.1ex}\hspace{1.1ex}}}`,
	}
	const mathematics = `$ \$ { \{ } \} \ \backslash < {<} > {>} | | ∞ \infty ∇ \nabla ◇ \diamond ¬ \neg ∧ \wedge ∨ \vee ` +
		`→ \to ↔ \leftrightarrow ≤ \le ≥ \ge ≠ \ne ≈ {\approx} × \times − - µ \mu ` +
		`α \alpha β \beta γ \gamma δ \delta ε \varepsilon ζ \zeta η \eta θ \theta ι \iota κ \kappa λ \lambda μ \mu ν \nu ξ \xi ` +
		`π \pi ρ \rho σ \sigma τ \tau υ \upsilon φ \varphi χ \chi ψ \psi ω \omega ` +
		`Γ \Gamma Δ \Delta Θ \Theta Λ \Lambda Ξ \Xi Π \Pi Σ \Sigma Φ \Phi Ψ \Psi Ω \Omega`
	words := strings.Fields(mathematics)
	for i := 0; i < len(words); i += 2 {
		spellings[[]rune(words[i])[0]] = "$" + words[i+1] + "$"
	}
	return spellings
})

// Escape writes up to limit characters of one line so that pdflatex sets them without any package.
// One that it cannot set is shown as its code point.
func Escape(text string, limit int) string {
	chars := []rune(text)
	if len(chars) > limit {
		chars = append(chars[:limit-1], '…')
	}
	var out strings.Builder
	for i, char := range chars {
		switch spelling := spellingOf()[char]; {
		case spelling != "":
			out.WriteString(spelling)
		case char == '-' && i+1 < len(chars) && strings.ContainsRune("-–—", chars[i+1]):
			out.WriteString("-{}")
		case char < 0x7F || strings.ContainsRune(accented, char):
			out.WriteRune(char)
		default:
			fmt.Fprintf(&out, "{[}U+%04X]", char)
		}
	}
	return out.String()
}
