package ipynb

import (
	"fmt"
	"strings"
	"testing"
)

// report returns the body of a page with these cells of prose, and its warnings.
func report(t *testing.T, cells ...string) (body string, warnings []string) {
	t.Helper()
	for i, prose := range cells {
		cells[i] = fmt.Sprintf(`{"cell_type":"markdown","metadata":{},"source":%q}`, prose)
	}
	var page strings.Builder
	if err := notebook(t, cells...).WriteHTML(&page, Report{Warn: func(text string) { warnings = append(warnings, text) }}); err != nil {
		t.Fatal(err)
	}
	_, body, _ = strings.Cut(page.String(), "<body>")
	return body, warnings
}

func TestWhatIsAFormula(t *testing.T) {
	for prose, formulas := range map[string]int{
		"$a_1 * b$ and $c_2 * d$, $ e $":                       3,
		"$$\na\n- b\n=\n$$":                                    1,
		`\\(a\\) \\[b\\] \begin{align}c&=d\end{align}`:         3,
		"| a |\n|---|\n| $|P|$ |":                              1,
		`$\text{if $x$} \$$`:                                   1,
		"costs $5 or $10, $5-$10":                              0,
		"set $NET and $LIMIT":                                  0,
		"`$a$` \\$b\\$ [c](http://d/$e$f) $`x`$":               0,
		"```\n$a$\n```\n\n    $b$\n\n![$c$](data:image/png,x)": 0,
		"$a\n\nb$": 0,
	} {
		body, warnings := report(t, prose)
		if strings.Count(body, "<math") != formulas || len(warnings) > 0 || strings.Contains(body, placeStart) || strings.Contains(body, "<em>") ||
			formulas == 0 && strings.Count(body, "$") != strings.Count(prose, "$") {
			t.Errorf("%q: want %d formulas, and got %q with\n%s", prose, formulas, warnings, body)
		}
	}
}

func TestMacrosLastAndUnknownTeXStaysText(t *testing.T) {
	body, warnings := report(t, `$\newcommand{\G}{\Box}$`, `$\G p$ and $\odd <script>$`)
	want(t, body, []string{">□</mi>", `<code>$\odd &lt;script&gt;$</code>`}, []string{"<script"})
	if len(warnings) != 1 || !strings.Contains(warnings[0], "test.ipynb, cell 2") || !strings.Contains(warnings[0], `\odd is not known`) {
		t.Errorf("warnings: %q", warnings)
	}
}

func TestTableOfContents(t *testing.T) {
	body, _ := report(t, "# Title\nIntro\n## Results\n#### Aside", "### Of `a<b` and $x$", "## Results")
	before, rest, _ := strings.Cut(body, "<nav")
	contents, after, _ := strings.Cut(rest, "</nav>")
	want(t, before, []string{"Intro"}, []string{"Results"})
	want(t, contents, []string{`"#results"`, `"#results-1"`, `class="depth1"`, "Of a&lt;b and <math>", "To repeat"}, []string{"Title", "Aside"})
	want(t, after, []string{`id="results"`, `id="results-1"`, `id="to-repeat-this-report"`}, nil)
	body, _ = report(t, "# Title\n## Only")
	want(t, body, nil, []string{"<nav"})
}
