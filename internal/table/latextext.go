package table

import (
	"fmt"
	"strings"
	"sync"
)

// cellLength keeps a row below TeX's largest dimension.
const cellLength = 100

// accented are letters that pdflatex sets from UTF-8 in every font encoding.
const accented = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ" +
	"ĀāĂăĆćČčĎďĒēĖėĚěĞğĪīİıŁłŃńŇňŌōŐőŒœŘřŚśŞşŠšŢţŤťŪūŮůŰűŹźŻżŽž"

var latexSpellings = sync.OnceValue(func() map[rune]string {
	spellings := map[rune]string{
		'#': `\#`, '%': `\%`, '&': `\&`, '_': `\_`, '^': `\^{}`, '~': `\~{}`, '"': `\texttt{\char34}`,
		// Braces keep these from joining a ligature or the \\ before them.
		'[': "{[}", '*': "{*}", '`': "{}`{}", '\'': "'{}",
		'–': "--{}", '—': "---{}", '…': `\dots{}`,
		'□': `{\fboxsep=0pt\fbox{\rule{0pt}{1.1ex}\hspace{1.1ex}}}`,
	}
	const mathematics = `$ \$ { \{ } \} \ \backslash < {<} > {>} | | ∞ \infty ∇ \nabla ◇ \diamond ¬ \neg ∧ \wedge ∨ \vee ` +
		`→ \to ↔ \leftrightarrow ≤ \le ≥ \ge ≠ \ne × \times − - µ \mu ` +
		`α \alpha β \beta γ \gamma δ \delta ε \varepsilon ζ \zeta η \eta θ \theta ι \iota κ \kappa λ \lambda μ \mu ν \nu ξ \xi ` +
		`π \pi ρ \rho σ \sigma τ \tau υ \upsilon φ \varphi χ \chi ψ \psi ω \omega ` +
		`Γ \Gamma Δ \Delta Θ \Theta Λ \Lambda Ξ \Xi Π \Pi Σ \Sigma Φ \Phi Ψ \Psi Ω \Omega`
	words := strings.Fields(mathematics)
	for i := 0; i < len(words); i += 2 {
		spellings[[]rune(words[i])[0]] = "$" + words[i+1] + "$"
	}
	return spellings
})

// escapeLaTeX writes up to limit characters so that pdflatex sets them without any package.
// One that it cannot set is shown as its code point.
func escapeLaTeX(text string, limit int) string {
	chars := []rune(Text(text).Text)
	if len(chars) > limit {
		chars = append(chars[:limit-1], '…')
	}
	var out strings.Builder
	for i, char := range chars {
		switch spelling := latexSpellings()[char]; {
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
