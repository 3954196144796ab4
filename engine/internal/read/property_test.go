package read_test

import (
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"enpac/engine"
)

// shifted has a place whose name is the id of another.
const shifted = "pl a : b (1)\npl b : other\npl c : third\npl d : twin\npl e : twin\ntr t : go a -> b\ntr u b -> c"

func tag(name string, inside ...string) string {
	return "<" + name + ">" + strings.Join(inside, "") + "</" + name + ">"
}

func tokens(place string) string { return tag("tokens-count", tag("place", place)) }

func marked(place string) string {
	return tag("integer-le", tag("integer-constant", "1"), tokens(place))
}

// propertySet puts each formula on a line of its own, from line 2.
func propertySet(formulas ...string) string {
	text := "<property-set>"
	for _, f := range formulas {
		text += "\n" + tag("property", tag("id", "f"), tag("formula", f))
	}
	return text + "</property-set>"
}

// wantProperties takes for each property a typed formula, or "error " and part of its error.
func wantProperties(t *testing.T, m *engine.Model, got []engine.Property, want ...string) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("got %d properties, want %d: %v", len(got), len(want), got)
	}
	for i, p := range got {
		if cause, fails := strings.CutPrefix(want[i], "error "); fails {
			wantError(t, p.ID, p.Err, cause)
		} else if p.Err != nil || p.Formula.String() != must(m.Parse(t.Context(), want[i], nil)).String() {
			t.Errorf("property %d: got %v, %v, want %s", i, p.Formula, p.Err, want[i])
		}
	}
}

func readProperties(t *testing.T, m *engine.Model, content string) ([]engine.Property, error) {
	t.Helper()
	return m.ReadProperties(t.Context(), save(t, t.TempDir(), "my formulas.txt", content))
}

var contestFormulas = [][2]string{
	{tag("all-paths", tag("globally", tag("disjunction", marked("a"), marked("b"), marked("third")))), "G (1 <= a | 1 <= id:b | 1 <= c)"},
	{tag("all-paths", tag("until", tag("reach", "<deadlock/>"), tag("before", tag("negation", "<false/>")))), "!false U deadlock"},
	{tag("next", tag("finally", tag("conjunction", tag("is-fireable", tag("transition", "u"), tag("transition", "go"))))), "X F fireable(t, u)"},
	{tag("integer-gt", tag("integer-sum", tokens("a"), tokens("c")), tag("integer-difference", tokens("d"), tokens("e"))), "a + c + e > d"},
	{tag("implication", "<true/>", tag("exclusive-disjunction", marked("a"), marked("c"))), "true -> !(1 <= a <-> 1 <= c)"},
	{marked("missing"), `error line 7: the net has no place "missing"`},
	{marked("twin"), "error twin"},
	{tag("exists-path", tag("finally", marked("a"))), "EF 1 <= a"},
	{tag("all-paths", tag("globally", tag("exists-path", tag("finally", marked("a"))))), "AG EF 1 <= a"},
	{tag("exists-path", tag("finally", tag("next", marked("a")))), "error line 11: this is a CTL formula"},
	{tag("exists-path", tag("globally", marked("a"))), "error line 12: this is a CTL formula"},
	{tag("all-paths", tag("globally", tag("all-paths", tag("finally", marked("a"))))), "error CTL"},
	{tag("place-bound", tag("place", "a")), "bound(a)"},
	{tag("negation", tag("place-bound", tag("place", "a"))), "error not an LTL formula"},
	{tag("negation", marked("a"), marked("c")), "error cannot have 2 operands"},
	{tag("until", marked("a"), marked("c")), "error <before> and <reach>"},
	{tag("sometimes", marked("a")), "error <sometimes> is not an operator"},
	{tag("is-fireable", tag("place", "a")), "error holds only <transition>"},
	{tag("integer-le", tag("integer-constant", "1.5"), tokens("a")), "error not a whole number"},
	{strings.Repeat("<next>", 2000) + "<true/>" + strings.Repeat("</next>", 2000), "error size limit"},
}

func TestContestXML(t *testing.T) {
	var formulas, want []string
	for _, c := range contestFormulas {
		formulas, want = append(formulas, c[0]), append(want, c[1])
	}
	m := must(load(t, shifted))
	wantProperties(t, m, must(readProperties(t, m, propertySet(formulas...))), want...)
}

const contestText = `Property first
  "this is: generated # here"
  is:
    A G ((#tokens("a", "third") <= (1))
      | ("go", "u")?)
  end.
Property second
  "CTL" is: E G "u"? end.
Property third is: A F "nothing"? end.
`

func TestContestTextInAnyEncoding(t *testing.T) {
	m := must(load(t, shifted))
	wide := must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(contestText, "\n", "\r\n")))
	for _, content := range []string{contestText, wide, zipped(wide)} {
		got := must(readProperties(t, m, content))
		wantProperties(t, m, got, "G (a + c <= 1 | fireable(t, u))", "error CTL", "error line 9: ")
		if got[1].ID != "second" || got[1].Index != 1 {
			t.Errorf("got %+v", got[1])
		}
	}
}

func TestOneFormulaPerLine(t *testing.T) {
	m := must(load(t, shifted))
	got := must(readProperties(t, m, "<> a # soon\n\n# a comment\n// another\n#tokens(\"a\") <= 1\nG (a\n"))
	wantProperties(t, m, got, "F a", "a <= 1", "error my formulas.txt, line 6: ")
	if got[1].ID != "my_formulas-01" || got[1].Exam != "my formulas" || len(must(m.Properties(t.Context()))) != 0 {
		t.Errorf("got %+v, and the model has %v", got[1], must(m.Properties(t.Context())))
	}
}

func TestBadFormulaFiles(t *testing.T) {
	m := must(load(t, shifted))
	for content, want := range map[string]string{
		"# none\n":                          "has no formulas",
		"G a\x00\x01":                       "not a text file",
		page(twoNodes):                      "not <pnml>",
		propertySet("<true/>", "<oops>"):    "line 3: malformed XML",
		"\nProperty x\nis: G a\nProperty y": `line 2: property "x" needs is:`,
	} {
		_, err := readProperties(t, m, content)
		wantError(t, content, err, want)
	}
}

func TestEveryExampleLoadsWithItsFormulas(t *testing.T) {
	for _, example := range engine.Examples() {
		m := must(engine.Load(t.Context(), "example:"+example.Name, engine.LoadOptions{}))
		if first, err := m.Property(t.Context(), "", 0); err != nil || first.Formula == nil {
			t.Errorf("%s: got %+v, %v", m.Name(), first, err)
		}
	}
	if m := must(engine.Load(t.Context(), "EXAMPLE:Philosophers( 3 )", engine.LoadOptions{})); m.Name() != "philosophers(3)" {
		t.Errorf("got the name %s", m.Name())
	}
	for from, want := range map[string]string{"example:philosophers(x)": "whole number", "example:philosophers(3": "brackets", "example:none": "philosophers"} {
		_, err := engine.Load(t.Context(), from, engine.LoadOptions{})
		wantError(t, from, err, want)
	}
}
