package engine

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
	"enpac/internal/testenv"
)

// loadSeats loads a net in which each of so many guests sits down in any seat that is free, and gets up again.
// The last guest never gets up.
func loadSeats(t *testing.T, size int) *Model {
	t.Helper()
	label := func(tag, xml string) string { return fmt.Sprintf("<%s><structure>%s</structure></%[1]s>", tag, xml) }
	const guest, seat, all = `<variable refvariable="g"/>`, `<variable refvariable="s"/>`, `<all><usersort declaration="N"/></all>`
	const pair = "<tuple><subterm>" + guest + "</subterm><subterm>" + seat + "</subterm></tuple>"
	numbers := fmt.Sprintf(`<finiteintrange start="1" end="%d"/>`, size)
	xml := `<pnml><net id="seats" type="http://www.pnml.org/version-2009/grammar/symmetricnet"><page id="page">` +
		`<place id="standing">` + label("type", `<usersort declaration="N"/>`) + label("hlinitialMarking", all) + `</place>` +
		`<place id="free">` + label("type", `<usersort declaration="N"/>`) + label("hlinitialMarking", all) + `</place>` +
		`<place id="seated">` + label("type", `<usersort declaration="Pair"/>`) + `</place><transition id="sit"/><transition id="rise">` +
		label("condition", fmt.Sprintf(`<lessthan><subterm>%s</subterm><subterm><finiteintrangeconstant value="%d">%s`+
			`</finiteintrangeconstant></subterm></lessthan>`, guest, size, numbers)) + `</transition>`
	for i, arc := range [][3]string{
		{"standing", "sit", guest}, {"free", "sit", seat}, {"sit", "seated", pair},
		{"seated", "rise", pair}, {"rise", "standing", guest}, {"rise", "free", seat},
	} {
		xml += fmt.Sprintf(`<arc id="a%d" source=%q target=%q>%s</arc>`, i, arc[0], arc[1], label("hlinscription", arc[2]))
	}
	xml += "</page>" + label("declaration", `<declarations><namedsort id="N" name="N">`+numbers+`</namedsort>`+
		`<namedsort id="Pair" name="Pair"><productsort><usersort declaration="N"/><usersort declaration="N"/></productsort></namedsort>`+
		`<variabledecl id="g" name="g"><usersort declaration="N"/></variabledecl>`+
		`<variabledecl id="s" name="s"><usersort declaration="N"/></variabledecl></declarations>`) + "</net></pnml>"
	m, err := loadFile(t, "seats.pnml", xml)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func parsed(t *testing.T, m *Model, text string, named map[string]*Formula) *Formula {
	t.Helper()
	f, err := m.Parse(t.Context(), text, named)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return f
}

var colourPresets = []string{"enpac+colourprune", "enpac+quotient", "enpac+skeleton", "enpac+colourwalk", "enpac+unroll", "best"}

// checkColoured returns the verdict, and replays a counterexample by its ids on the unfolded net.
func checkColoured(t *testing.T, m *Model, f *Formula, name string) Verdict {
	t.Helper()
	got, err := Check(t.Context(), m, f, preset(t, name))
	net, unfoldErr := m.Net(t.Context())
	if err = errors.Join(err, unfoldErr); err == nil && got.Verdict == False {
		indices := func(ids []string) (list []int) {
			for _, id := range ids {
				list = append(list, slices.IndexFunc(net.Transitions, func(t petri.Transition) bool { return t.ID == id }))
			}
			return list
		}
		c := got.Counterexample
		err = reference.Violates(net, f.on(net), petri.Run{Prefix: indices(c.Prefix), Cycle: indices(c.Cycle), End: c.End})
	}
	if err != nil {
		t.Fatalf("%s with %s: %v", f, name, err)
	}
	return got.Verdict
}

func TestColouredVerdictsUnderEachSwitch(t *testing.T) {
	m := loadSeats(t, 3)
	for text, want := range map[string]Verdict{
		"G (standing + seated = 3)": True, "G !deadlock": True, "G F fireable(rise)": True, "X (seated = 1)": True,
		"X fireable(rise)": False, "F G seated": False, "G (seated <= 2)": False, "F (seated = 2)": False,
		"G (seated[3,1] -> G !free[1])": True, "G F standing[3]": False, "G (fireable(sit[g=1,s=2]) -> free)": True,
	} {
		for _, name := range append([]string{"ori"}, colourPresets...) {
			if got := checkColoured(t, m, parsed(t, m, text, nil), name); got != want {
				t.Errorf("%s with %s: got %s", text, name, got)
			}
		}
	}
}

func TestEachColourTechniqueAnswersANetTooLargeToUnfold(t *testing.T) {
	m := loadSeats(t, 4000)
	for _, c := range []struct {
		technique, formula string
		want               Verdict
	}{
		{"quotient", "G F fireable(rise)", True},
		{"quotient", "F (seated = 2)", False},
		{"skeleton", "G (standing + seated = 4000)", True},
		{"colourwalk", "F G seated", False},
		{"unroll", "fireable(rise) R fireable(sit) | !seated", True},
		{"skeleton", "F G seated", Unknown},
	} {
		got, err := Check(t.Context(), m, parsed(t, m, c.formula, nil), preset(t, "enpac+"+c.technique))
		if err != nil || got.Verdict != c.want {
			t.Errorf("%s with %s: got %+v, %v", c.formula, c.technique, got, err)
		} else if c.want == Unknown && got.Limit != LimitSize ||
			c.want != Unknown && !slices.Contains(got.Techniques, strings.ToUpper(c.technique)) {
			t.Errorf("%s with %s: got %+v", c.formula, c.technique, got.Effort)
		}
	}
}

func TestOnlyAnUnfoldedNameCostsAnUnfolding(t *testing.T) {
	m := loadSeats(t, 4000)
	_, err := m.Parse(t.Context(), "G F seatd", nil)
	if e, ok := errors.AsType[*FormulaError](err); !ok || e.Start != 4 || e.End != 9 || !strings.Contains(e.Message, "seated") {
		t.Errorf("a slip: got %v", err)
	}
	if _, err := m.Parse(t.Context(), "G F seated[1,1]", nil); !errors.Is(err, budget.ErrSize) {
		t.Errorf("an unfolded name: got %v", err)
	}
}

func TestNamedFormulasCarryOver(t *testing.T) {
	m, other := loadSeats(t, 2), loadSeats(t, 3)
	named := map[string]*Formula{"busy": parsed(t, m, "seated > free", nil), "third": parsed(t, other, "free[3]", nil)}
	for text, want := range map[string]string{"G busy": "G (free < seated)", "busy U free[1]": "(free < seated) U free[1]"} {
		for _, model := range []*Model{m, other} {
			if got := parsed(t, model, text, named).String(); got != want {
				t.Errorf("%s: got %s, want %s", text, got, want)
			}
		}
	}
	_, err := m.Parse(t.Context(), "G third", named)
	if e, ok := errors.AsType[*FormulaError](err); !ok || e.Start != 2 || !strings.Contains(e.Message, `no place "free[3]"`) {
		t.Errorf("a node of another net: got %v", err)
	}
}

func TestContestNetsUnfoldToTheirStateSpaces(t *testing.T) {
	table, err := os.ReadFile(testenv.Shared(t, "mcc2020", "statespace.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	nets := 0
	for line := range strings.Lines(string(table)) {
		var name string
		var want [4]int64
		_, err := fmt.Sscan(line, &name, &want[0], &want[1], &want[2], &want[3])
		if err != nil || !strings.Contains(name, "-COL-") || want[0] > 100_000 {
			continue
		}
		m, err := Load(t.Context(), testenv.Shared(t, "mcc2020", "nets", name+".tgz"), LoadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		s, err := States(t.Context(), m, preset(t, "enpac"))
		if got := [4]int64{s.Markings, s.Edges, s.MaxTokensInPlace, s.MaxTokensInMarking}; err != nil || got != want {
			t.Errorf("%s: got %v, %v, want %v", name, got, err, want)
		}
		nets++
	}
	if nets < 20 {
		t.Errorf("only %d nets were compared", nets)
	}
}

func TestALongChainOfEquivalencesOnColours(t *testing.T) {
	m, parity := loadSeats(t, 3), "seated <= 0"
	for bound := 1; bound < 70; bound++ {
		parity = fmt.Sprintf("(%s <-> seated + %d * free <= %d)", parity, bound+1, 3*bound+3)
	}
	f := parsed(t, m, "G F "+parity, nil)
	for _, name := range []string{"enpac+unroll", "enpac+colourwalk"} {
		if got, err := Check(t.Context(), m, f, preset(t, name)); err != nil || got.Verdict != False {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}
}
