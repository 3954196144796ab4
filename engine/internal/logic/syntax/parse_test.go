package syntax

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

func testNet() *petri.Net {
	net := &petri.Net{}
	for _, labels := range []string{
		"p/", "q/", "r/r", "p4/", "p5/p4", "n1/Idle", "n2/twin", "n3/twin", "a b/", "F/", "A/", "FF/",
		"P-start/", "p-q/", "42/", `say "x"\/`, "Fork[3]/", "eating/", "größe/",
	} {
		id, name, _ := strings.Cut(labels, "/")
		net.Places = append(net.Places, petri.Place{ID: id, Name: name})
	}
	for _, id := range []string{"t", "u", "U", "take[x=1,y=(a,-2)]"} {
		net.Transitions = append(net.Transitions, petri.Transition{ID: id})
	}
	return net
}

var spelledAs = [][2]string{
	{"G F p", "G F p"}, {"GF p", "G F p"}, {"[]<>p", "G F p"}, {"□◇p", "G F p"}, {"XXG(p)", "X X G p"},
	{"A G p", "G p"}, {"AG p", "G p"}, {"A[p U q]", "p U q"}, {"A (p) | q", "p | q"}, {"A[] p", "G p"},
	{"not p and q or true", "(!p & q) | true"}, {"¬p ∧ q ∨ false", "(!p & q) | false"}, {"p&&q||r", "(p & q) | r"},
	{"p & q & r", "p & q & r"}, {"(p & q) & r", "(p & q) & r"},
	{"p U q R r W p", "p U (q R (r W p))"}, {"!p U q & r", "(!p U q) & r"}, {"G p U q", "G p U q"},
	{"p->q → r", "p -> (q -> r)"}, {"p | q -> r <-> p", "(p | q -> r) <-> p"}, {"p <-> q <-> r", "(p <-> q) <-> r"},
	{"!p >= 2", "!(p >= 2)"}, {"G p + q <= 3 & r", "G (p + q <= 3) & r"},
	{"p >= 1", "p"}, {"0 < p", "p"}, {"p == 2", "p = 2"}, {"2 = p", "p = 2"}, {"p != q", "p != q"},
	{"p - q = 0", "p = q"}, {"q - p >= 2", "p + 2 <= q"}, {"p > q", "q < p"}, {"p<-1", "p <= -2"}, {"-p <= 3", "p >= -3"},
	{"p + 1 = q", "p + 1 = q"}, {"2*(p + q*3) - p <= r + 1 + 1", "p + 6*q <= r + 2"},
	{"p - p <= 0", "true"}, {"1 > 2", "false"}, {"2 <= p < 4", "p >= 2 & p <= 3"},
	{"p <= 9223372036854775807", "p <= 9223372036854775807"},
	{"tokens(p, q, p) > tokens-count(r)", "r < 2*p + q"}, {"tokens(F, 42) > 1", `"F" + "42" >= 2`},
	{"fireable(u, t, u)", "fireable(t, u)"}, {"is-fireable(U) | deadlock", `fireable("U") | deadlock`},
	{`A X !"t"? U ("u", "t")?`, "X !fireable(t) U fireable(t, u)"}, {`("t")?`, "fireable(t)"},
	{`A ((3) <= (#tokens("p", "q")))`, "p + q >= 3"}, {`#tokens("p4") > 0`, "id:p4"},
	{"n1 & Idle", "Idle & Idle"}, {"id:p4 | name:p4", "id:p4 | p5"}, {`id:"a b" & n2`, `"a b" & n2`},
	{`G "F"`, `G "F"`}, {"A U FF", `"A" U "FF"`}, {"A - FF > 1", `"FF" + 2 <= "A"`}, {"FF FF", `F F "FF"`},
	{"P-start-q > 0", `q < "P-start"`}, {`"say \"x\"\\"`, `"say \"x\"\\"`}, {"größe", "größe"},
	{"Fork[3] & fireable(take[x=1,y=(a,-2)])", "Fork[3] & fireable(take[x=1,y=(a,-2)])"},
	{"G\n\tp\u00a0", "G p"},
}

func TestSpellings(t *testing.T) {
	names := NewNames(testNet())
	for _, c := range slices.Concat(spelledAs, borrowedSpellings) {
		f, err := names.Parse(c[0], Definitions{})
		if err != nil {
			t.Errorf("%s: %v", c[0], err)
			continue
		}
		if got := names.Print(f); got != c[1] {
			t.Errorf("%s prints as %s, want %s", c[0], got, c[1])
		}
		for _, text := range []string{c[1], names.Typeset(f)} {
			if again, err := names.Parse(text, Definitions{}); err != nil || !reflect.DeepEqual(again, f) {
				t.Errorf("%s does not parse back from %s: %v", c[0], text, err)
			}
		}
	}
}

func TestComparisonsMeanWhatTheySay(t *testing.T) {
	for op, holds := range map[string]func(a, b int64) bool{
		"<": func(a, b int64) bool { return a < b }, "<=": func(a, b int64) bool { return a <= b },
		">": func(a, b int64) bool { return a > b }, ">=": func(a, b int64) bool { return a >= b },
		"=": func(a, b int64) bool { return a == b }, "!=": func(a, b int64) bool { return a != b },
	} {
		f, err := Parse("3 - 2*p "+op+" q - 4", testNet(), nil)
		if err != nil {
			t.Fatal(err)
		}
		for i := range int64(64) {
			m := petri.Marking{i / 8, i % 8}
			if evaluate(f, m) != holds(3-2*m[0], m[1]-4) {
				t.Errorf("%s is wrong in %v", op, m)
			}
		}
	}
}

func evaluate(f *ltl.Formula, m petri.Marking) bool {
	switch f.Op {
	case ltl.Not:
		return !evaluate(f.Args[0], m)
	case ltl.And:
		return evaluate(f.Args[0], m) && evaluate(f.Args[1], m)
	default:
		return f.Atom.Holds(nil, m)
	}
}

func TestErrorsPointAtTheCause(t *testing.T) {
	for _, c := range append(borrowedFaults, []fault{
		{" ", " ", "empty"}, {"G (p & q", "(", "never closed"}, {"p &", "&", "formula ends"},
		{"p q", "q", "expected an operator"}, {"p)", ")", "expected an operator"}, {"(p]", "]", `expected ")"`},
		{`G "p`, `"p`, "never closed"}, {"p @ q", "@", "unexpected character"}, {"id: p", "id:", "must follow"},
		{"G eatin", "eatin", "did you mean eating?"}, {"idle", "idle", "did you mean Idle?"},
		{"F deadlok", "deadlok", "did you mean deadlock?"}, {"GFp", "GFp", "did you mean GF p?"},
		{"2p > 1", "2p", "did you mean 2*p?"}, {"G t", "t", "fireable(t)"}, {"fireable(p)", "p", "is a place"},
		{"id:Idle", "id:Idle", "name:Idle"}, {"fireable()", "()", "expected a name"},
		{"G p4", "p4", "id:p4 or name:p4"}, {"twin", "twin", "id:n2 or id:n3"}, {`#tokens("twin") > 0`, `"twin"`, "ambiguous"},
		{"G F", "F", `write "F"`}, {"p-q > 0", "p-q", "subtraction"},
		{"AG EG p", "EG", "CTL"}, {"E (p U q)", "E", "CTL"}, {"A G (p -> A F q)", "A", "CTL"},
		{"AG p -> q", "AG", "CTL"}, {"E[p U q]", "E", "CTL"}, {"AFEF p", "AFEF", "CTL"}, {"!AF p", "AF", "CTL"},
		{"G (p + q)", "(p + q)", "not a proposition"}, {"(p & q) > 1", "(p & q)", "not a number"},
		{"p * q > 1", "p * q", "linear"}, {`("t", "u") & p`, "&", `expected "?"`},
		{"p < 9223372036854775808", "9223372036854775808", "beyond"},
		{"p > 9223372036854775807", "p > 9223372036854775807", "beyond"},
		{"4294967296*4294967296*p > 0", "4294967296*4294967296*p > 0", "beyond"},
		{"9223372036854775807*p + p > 0", "9223372036854775807*p + p > 0", "beyond"},
	}...) {
		_, err := Parse(c.text, testNet(), nil)
		if e, ok := errors.AsType[*Error](err); !ok {
			t.Errorf("%s: got %v, want an error", c.text, err)
		} else if at := c.text[e.Start:e.End]; at != c.at || !strings.Contains(e.Error(), c.says) {
			t.Errorf("%s: got %q at %q, want %q at %q", c.text, e, at, c.says, c.at)
		}
	}
}

func TestNamedFormulaHidesAPlaceUnlessQuoted(t *testing.T) {
	net := testNet()
	named := map[string]*ltl.Formula{"q": ltl.Constant(true), "safe": ltl.Constant(false)}
	f, err := Parse(`q & "q" & q > 1 & safe`, net, named)
	if err != nil || Print(f, net) != "true & q & q >= 2 & false" {
		t.Errorf("got %v, %v", f, err)
	}
	if _, err := Parse("safe > 1", net, named); err == nil || !strings.Contains(err.Error(), "not a number") {
		t.Errorf("got %v", err)
	}
	for name, valid := range map[string]bool{"safe": true, "x1": true, "": false, "GF": false, "and": false, "a b": false, "7": false} {
		if (CheckName(name) == nil) != valid {
			t.Errorf("CheckName(%q) = %v", name, CheckName(name))
		}
	}
}

func TestLimits(t *testing.T) {
	net := testNet()
	doubled := ltl.Constant(true)
	for range 60 {
		doubled = ltl.New(ltl.And, doubled, doubled)
	}
	const many = 200_000
	for _, text := range []string{
		strings.Repeat("(", many), strings.Repeat("!", many), strings.Repeat("X", many) + " p",
		strings.Repeat("-", many), strings.Repeat("p U ", many), strings.Repeat("X ", MaxDepth+1) + "p",
		strings.Repeat("true <-> ", 2*MaxDepth) + "p", strings.Repeat("true & ", MaxSize) + "p", "G doubled",
		"X[1001] p", "F[0..501] p", "G[0..99999999999999999999] p", "F[0..300] G[0..150] p", strings.Repeat("X[999] ", many),
		strings.Repeat("p M ", 40) + "p",
	} {
		if _, err := Parse(text, net, map[string]*ltl.Formula{"doubled": doubled}); !errors.Is(err, budget.ErrSize) {
			t.Errorf("%.20s...: got %v, want a size limit", text, err)
		}
	}
	deepest, err := Parse(strings.Repeat("p U ", MaxDepth)+"q", net, nil)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := Parse(Print(deepest, net), net, nil); err != nil {
		t.Errorf("the deepest formula does not parse back: %v", err)
	}
}

func TestColouredNodesStandForTheirMembers(t *testing.T) {
	net := &petri.Net{
		Places:           []petri.Place{{ID: "p[1]"}, {ID: "p[2]"}, {ID: "q"}},
		PlaceGroups:      []petri.Group{{ID: "p", Members: []int{0, 1}}, {ID: "q", Members: []int{2}}},
		Transitions:      []petri.Transition{{ID: "t[x=1]"}, {ID: "t[x=2]"}},
		TransitionGroups: []petri.Group{{ID: "t", Members: []int{0, 1}}, {ID: "never"}},
	}
	for text, want := range map[string]string{
		"p[1] + p[2] > q": "q < p", "p > p[1]": "p[2]", "p + p[1] > 0": "2*p[1] + p[2] >= 1",
		"fireable(t[x=1], t[x=2])": "fireable(t)", "fireable(t[x=2])": "fireable(t[x=2])", "fireable(never)": "false",
	} {
		if f, err := Parse(text, net, nil); err != nil || Print(f, net) != want {
			t.Errorf("%s: got %v, %v, want %s", text, f, err, want)
		}
	}
}

func TestScanAndIndexAgree(t *testing.T) {
	names := NewNames(testNet())
	for range 2 * scansPerIndex {
		for ref, want := range map[string]string{"p4": "[3] false", "Idle": "[5] false", "twin": "[] true", "": "[] true"} {
			if places, err := names.Tokens(ref); fmt.Sprint(places, err != nil) != want {
				t.Fatalf("%q: got %v, %v", ref, places, err)
			}
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, c := range slices.Concat(spelledAs, borrowedSpellings) {
		f.Add(c[0], "x")
	}
	f.Fuzz(func(t *testing.T, text, name string) {
		net := testNet()
		net.Places[0].Name, net.Transitions[0].Name = name, name
		names := NewNames(net)
		formula, err := names.Parse(text, Definitions{})
		if err != nil {
			if e, ok := errors.AsType[*Error](err); !ok || e.Start < 0 || e.Start > e.End || e.End > len(text) {
				t.Fatalf("no span in %#v", err)
			}
			return
		}
		printed := names.Print(formula)
		for _, text := range []string{printed, names.Typeset(formula)} {
			if again, err := names.Parse(text, Definitions{}); err != nil || !sameFormula(again, formula) {
				t.Fatalf("%s does not parse back: %v", text, err)
			}
		}
	})
}

// sameFormula compares trees, but for the order of an equation's two halves.
func sameFormula(a, b *ltl.Formula) bool {
	if IsEquation(a) && IsEquation(b) && reflect.DeepEqual(a.Args[0], b.Args[1]) {
		return true
	}
	for i := range min(len(a.Args), len(b.Args)) {
		if !sameFormula(a.Args[i], b.Args[i]) {
			return false
		}
	}
	return a.Op == b.Op && len(a.Args) == len(b.Args) && reflect.DeepEqual(a.Atom, b.Atom)
}
