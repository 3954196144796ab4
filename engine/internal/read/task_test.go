package read_test

import (
	"strings"
	"testing"

	"enpac/engine"
	"enpac/internal/testenv"
)

const taskNet = "pl a (1)\npl b\npl c\npl {x.<1|T>}\npl next\ntr t a -> b\ntr u b -> c"

// formulaFiles have a name, a text, and what wantProperties takes.
var formulaFiles = [][]string{
	{"f.formula", "AG (a +\n    b <= 1)\n", "G (a + b <= 1)"},
	{"f.task", "FORMULA ALLPATH ALWAYS (a = 1 OR b = 1);", "G (a = 1 | b = 1)"},
	{"f.task", "/* two\nlines */ EF\n(a > 0 { why }\nAND x.<1|T> # 1\n)", `EF (a & "x.<1|T>" != 1)`},
	{"f.task", "AG a # 1", "G a != 1"},
	{"f.task", "a > 0 -> b > 0 -> c > 0", "(a -> b) -> c"},
	{"f.task", "FORMULA AG a < 2; :\nAGEF INITIAL : MAX(a)", "G a < 2", `AG EF (a & a + b + c + "x.<1|T>" + next <= 1)`, "error line 2: LoLA's MAX"},
	{"f.task", "FORMULA AG a < 2;\nFORMULA AG (a < 2\nAND zz = 1);", "G a < 2", `error line 3: the net has no place "zz"`},
	{"f.task", "AG a # 1 AND zz = 1", "error zz"},
	{"f.task", "AG id:a = 1 AND b = 1 & c", "error CTL"},
	{"f.formula", "G a # why\nF b\na -> b -> c", "G a", "F b", "a -> (b -> c)"},
	{"f.formula", "G a\n<> b", "G a", "F b"},
	{"f.formula", "G a\n# b", "G a"},
	{"f.ltl", "FORMULA\n  EXPATH EVENTUALLY\n  a # 1", "EF a != 1"},
	{"f.ltl", "G a = 1 AND\nb # 1", "G a = 1 & b != 1"},
	{"f.ltl", "# a AND b\nG a # a AND b\nF b", "G a", "F b"},

	{"f.ltl", "G (\na\n  # why\n\n& b\n)\nF c", "G (a & b)", "F c"},
	{"f.ltl", "a ->\nb\nU\nc\nG\nF\na", "a -> b U c", "G F a"},
	{"f.ltl", "a\n+ b <= 1\na >= b\n-c\n-a <= 3", "a + b <= 1", "a >= b - c", "-a <= 3"},
	{"f.ltl", "always\na\nimplies\nX[2]\nb\nAG\nc", "G a -> X X b", "G c"},
	{"f.ltl", "G next\n(a | b)\n  [] c\n<> a", "G next", "a | b", "G c", "F a"},
	{"f.ltl", "fireable\n(t,\nu)\n(t)\n?", "fireable(t, u)", "fireable(t)"},
	{"f.ltl", "LTLSPEC G a;\nLTLSPEC\n  F b; X c;", "G a", "error line 3: "},
	{"f.ltl", "F fires\n(t)", "F fires(t)"},
	{"f.ltl", "G a; F b;", "G a", "F b"},
	{"f.ltl", "G (a\nb\nc)\nF a", "error line 2: ", "F a"},
	{"f.ltl", "G (a\nF b", "error line 1: ", "F b"},
	{"f.ltl", "a\n^ b\nb ^\nc\na\nunless b", "error line 2: ", "error line 3: ", "error line 6: "},
	{"f.ltl", "a\nbefore b\nG a before\nb\na\nbefore\nb\nG zz\nF b", "error line 2: ", "error line 3: ", "error line 6: ", "error zz", "F b"},
	{"f.ltl", "G (a &\nb)\nProperty p is: F a end.\nF\nb", "G (a & b)", "F a", "F b"},
}

func TestFormulasOverSeveralLines(t *testing.T) {
	m := must(load(t, taskNet))
	for _, c := range formulaFiles {
		t.Run(c[1], func(t *testing.T) {
			wantProperties(t, m, must(m.ReadProperties(t.Context(), save(t, t.TempDir(), c[0], c[1]))), c[2:]...)
		})
	}
}

// TestNoLineBreakMakesPieces breaks formulas at every set of spaces.
func TestNoLineBreakMakesPieces(t *testing.T) {
	m := must(load(t, taskNet))
	path := save(t, t.TempDir(), "f.ltl", "")
	for _, text := range []string{"A G a - b >= 1 U c", "not enabled (t) xor F[0..1] 2 * a > b", "AG ( a = 1 OR DEADLOCK )"} {
		words := strings.Fields(text)
		for breaks := range 1 << (len(words) - 1) {
			content := words[0]
			for i, word := range words[1:] {
				content += string(" \n"[breaks>>i&1]) + word
			}
			wantProperties(t, m, must(m.ReadProperties(t.Context(), save(t, "", path, content))), text)
		}
	}
}

func TestBadTaskFiles(t *testing.T) {
	m := must(load(t, taskNet))
	for content, want := range map[string]string{
		"/* nothing */":                     "has no formulas",
		"\nAG a = 1 /* open":                "line 2: a comment is not closed",
		"AG (a = 1 {one} AND b = 1 {two} )": "line 1: the text between two comments",
	} {
		_, err := m.ReadProperties(t.Context(), save(t, t.TempDir(), "f.task", content))
		wantError(t, content, err, want)
	}
}

func TestINITIALUnfoldsAColouredNet(t *testing.T) {
	m := must(load(t, page(dotNodes)))
	if got := must(m.Parse(t.Context(), "INITIAL", nil)).String(); !m.Coloured() || got != "p = 2" {
		t.Errorf("got %s", got)
	}
}

func TestEveryTaskOfTheBusinessProcessesParses(t *testing.T) {
	tasks := 0
	for _, row := range rows(t, "programs", "processes.tsv") {
		task, isTask := strings.CutPrefix(row[1], "check --formulas ")
		if !isTask {
			continue
		}
		tasks++
		m := must(engine.Load(t.Context(), testenv.Shared(t, "programs", row[0]), engine.LoadOptions{}))
		list := must(m.ReadProperties(t.Context(), testenv.Shared(t, "programs", task)))
		if len(list) != 1 || list[0].Err != nil || !strings.HasPrefix(list[0].Formula.String(), "EF ") {
			t.Errorf("%s: got %v", task, list)
		}
	}
	if tasks == 0 {
		t.Error("the table names no task")
	}
}
