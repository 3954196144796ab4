package mathml

import (
	"encoding/xml"
	"regexp"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"
)

// outline writes MathML short: the texts of its leaves, and other elements as name[children].
func outline(markup string) string {
	markup = regexp.MustCompile(`</?(math|mrow|mi|mn|mo|mspace)( [^>]*)?>`).ReplaceAllString(markup, " ")
	markup = regexp.MustCompile(`<m(\w+)[^>]*>`).ReplaceAllString(markup, " $1[")
	markup = regexp.MustCompile(`</\w+>`).ReplaceAllString(markup, "] ")
	return strings.NewReplacer("[ ", "[", " ]", "]").Replace(strings.Join(strings.Fields(markup), " "))
}

var examples = map[string]string{
	`\Box(p \to \Diamond q)`:                  "□ ( p → ◇ q )",
	`x_i^2 - 3.14y^10`:                        "subsup[x i 2] − 3.14 sup[y 1] 0",
	`{}^\bullet t < M'`:                       "sup[∙] t &lt; M ′",
	`\frac12 + \sqrt[3]{x+1}`:                 "frac[1 2] + root[x + 1 3]",
	`\sum_{p \in P} M(p) \max\nolimits_x`:     "under[∑ p ∈ P] M ( p ) sub[max x]",
	`\mathbb{N} \mathcal L \mathrm{ORI}x`:     "ℕ ℒ ORI x",
	`{\bf G} a \mathbin{\mathsf{U}} b`:        "𝐆 a 𝖴 b",
	`M \xrightarrow{t} M \not\models \varphi`: "M underover[→ t] M ⊨\u0338 φ",
	`\text{a\_b <$n$>} % remark`:              "text[a_b &lt;] n text[&gt;]",
	`\left\{ \hat x \right.`:                  "{ over[x ˆ]",
	`\begin{pmatrix}1&0\\0&1\\\end{pmatrix}`:  "( table[tr[td[1] td[0]] tr[td[0] td[1]]] )",
	`\def\pre#1{{}^\bullet #1}\pre{t_1}`:      "sup[∙] sub[t 1]",
	`\newcommand{\f}[2]{#2/#1}\f a{bc}`:       "b c / a",
}

func TestConvert(t *testing.T) {
	for tex, want := range examples {
		markup, err := new(Document).Convert(tex, false)
		if got := outline(markup); err != nil || got != want {
			t.Errorf("%s: got %s, %v, want %s", tex, got, err, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for tex, want := range map[string]string{
		`\href{a}{b}`: `\href is not known`, `\frac{a`: "} is missing", `a}`: "not expected", `x^`: "too early", `x_a_b`: "needs braces",
		`\left( a`: `\right is missing`, `\begin{cases}a\end{array}`: `\end{cases} is missing`, `\begin{tikzcd}`: "not known",
		`\def\a{\a}\a`: "without end", `\def\a#1{\a{#1#1}}\a x`: "without end", strings.Repeat("{", 1e5): "too deeply",
	} {
		if _, err := new(Document).Convert(tex, true); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: got %v, want %q", tex, err, want)
		}
	}
}

// node is an element of MathML.
type node struct {
	XMLName  xml.Name
	Children []node `xml:",any"`
}

func (n node) check(t *testing.T) {
	arity := map[string]int{"mfrac": 2, "mroot": 2, "msub": 2, "msup": 2, "munder": 2, "mover": 2, "msubsup": 3, "munderover": 3}
	if want, fixed := arity[n.XMLName.Local]; fixed && len(n.Children) != want || n.XMLName.Local[0] != 'm' {
		t.Errorf("%s with %d children", n.XMLName.Local, len(n.Children))
	}
	for _, child := range n.Children {
		child.check(t)
	}
}

func FuzzWellFormed(f *testing.F) {
	for tex := range examples {
		f.Add(tex)
	}
	f.Add(`\bf^2 \notag_a \text{<b>}\tag{<i>}`)
	f.Fuzz(func(t *testing.T, tex string) {
		markup, err := new(Document).Convert(tex, true)
		if err != nil || !utf8.ValidString(tex) || strings.ContainsFunc(tex, func(char rune) bool { return !unicode.IsPrint(char) }) {
			return
		}
		var root node
		if err := xml.Unmarshal([]byte(markup), &root); err != nil {
			t.Fatalf("%v in %s", err, markup)
		}
		root.check(t)
	})
}
