package syntax

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

var borrowedSpellings = [][2]string{
	// Spin
	{`[] (p /\ q \/ r)`, "G ((p & q) | r)"}, {"p V q", "p R q"}, {"always (p implies eventually q)", "G (p -> F q)"},
	{"(p stronguntil q) equivalent (p weakuntil next q)", "(p U q) <-> (p W X q)"}, {"p release q", "p R q"},
	// Spot
	{"~p => q", "!p -> q"}, {"p --> q <--> r", "(p -> q) <-> r"}, {"p <=> q", "p <-> q"}, {"p ⇒ ⊤", "p -> true"},
	{"p M q", "q U (p & q)"}, {"p | q xor r", "!(p | q <-> r)"}, {"p xor q & r", "!(p <-> q & r)"},
	{"1 U p", "true U p"}, {"(0) R p", "false R p"}, {"()p", "X p"}, {"X[!] p", "X p"},
	{"X[3] p", "X X X p"}, {"X[0] p", "p"}, {"X[2!](p)", "X X p"}, {"F[1..3] p", "X (p | X (p | X p))"}, {"G[0:1] p", "p & X p"},
	{"F[2..] p", "X X F p"}, {"G[1:$] p", "X G p"}, {"F[..1] p", "p | X p"}, {"GF[0..1] p & q", "G (p | X p) & q"}, {"AG[1..1] p", "X p"},
	// NuSMV
	{"LTLSPEC G (p xnor TRUE);", "G (p <-> true)"}, {"F [0, 1] p", "p | X p"},
	// TeX
	{`\Box (\neg p \to \Diamond\top \land q \leq 1)`, "G (!p -> F true & q <= 1)"},
	// English
	{"Globally Finally p", "G F p"}, {"NOT p Until q iff r", "(!p U q) <-> r"}, {"always[p or q]", "G (p | q)"},
	{"enabled(t) & is-enabled(u) & Fireable (t, u)", "fireable(t) & fireable(u) & fireable(t, u)"},
	// LoLA
	{"FORMULA ALLPATH ALWAYS (p = 1 OR DEADLOCK);", "G (p = 1 | deadlock)"}, {"AG (p <> 1 AND q # 2)", "G (p != 1 & q != 2)"},
	{"IMPOSSIBLE p > 0 AND FIREABLE(t)", "G !(p & fireable(t))"}, {"NOT EF p > 0", "!F p"}, {"(AG p)", "G p"},
	// Square brackets still group.
	{"F[1] < p", "F (p >= 2)"}, {"G[2 < p]", "G (p >= 3)"}, {"X[2] - p > 0", "X (p <= 1)"},
}

type fault struct{ text, at, says string }

var borrowedFaults = []fault{
	{"p ^ q", "^", "write xor or &"}, {"p v q", "v", "write | for or"}, {"p => 1", "1", "write >="}, {"p + q => r", "p + q", "write >="},
	{"p =< 1", "=<", "write <="}, {"p <> 1", "<>", "write !="}, {"G (p = 0 or 1)", "1", "as in p = 1"}, {"G (p + q)", "(p + q)", "write | for or"},
	{"#p > 0", "#", "write p for the tokens"}, {"p ~> q", "~>", "G (p -> F q)"}, {"never p", "p", "write G !p"}, {"p S q", "S", "past"},
	{"G H p", "H", "past"}, {"G marked(p)", "marked", "write p for a marked place"}, {"M(p) > 0", "M", "tokens(p)"}, {"F dead", "dead", "write deadlock"},
	{"p xor q | r", "|", "(a xor b) | c or a xor (b | c)"}, {"p until q until r", "until", "tools differ"}, {"p implies q -> r", "->", "tools differ"},
	{"p > 0 -> q > 0 -> r > 0 AND TRUE", "p > 0 -> q > 0 -> r > 0 AND TRUE", "LoLA reads this as (p -> q) -> r & true"},
	{"(p > 0 AND q > 0 U r > 0)", "(p > 0 AND q > 0 U r > 0)", "add brackets"},
	{"F[3] p", "F[3]", "write [0..n]"}, {"X[1..2] p", "X[1..2]", "write F[1..2]"}, {"F[2..1] p", "F[2..1]", "empty"}, {"p U[0..1] q", "U[0..1]", "only X, F and G"},
	{"tokens(F[1]) > 0", "F[1]", `no place "F[1]"`},
	{"AG (p -> AF q)", "AF", "write G (p -> F q)"}, {"AG p & AF q", "AG", "write G p & F q"}, {"AG !EF p", "EF", "write G !F p"},
	{"AF AG p", "AG", "only EF"}, {"AG p | AG q", "AG", "only EF"}, {"AG (F p | AG q)", "AG", "only EF"}, {"EF G p", "EF", "only EF"},
	{"EF p & q", "EF", "only EF"}, {"AG EF X p", "EF", "only EF"}, {"AG (p <-> AF q)", "AF", "only EF"}, {"EF[0..2] p", "EF[0..2]", "CTL"},
	{"EF p = oo", "oo", "unbounded"}, {"MAX(p + q)", "MAX", "asks for a number"},
}

func netOf(places, transitions []string) *Names {
	net := &petri.Net{}
	for _, id := range places {
		net.Places = append(net.Places, petri.Place{ID: id})
	}
	for _, id := range transitions {
		net.Transitions = append(net.Transitions, petri.Transition{ID: id})
	}
	return NewNames(net)
}

func TestNoNewWordHidesAName(t *testing.T) {
	for _, table := range []map[string]string{englishWords, functions, otherCapitals, lolaWords, advice} {
		for _, word := range slices.Sorted(maps.Keys(table)) {
			if keyword(word) != "" || wordLength(word) < len(word) {
				continue
			}
			named := Definitions{Names: []string{word}, Query: func(string) (Query, error) { return Query{LTL, ltl.Constant(true)}, nil }}
			for _, c := range []struct {
				names      *Names
				named      Definitions
				text, want string
			}{
				{netOf([]string{word}, nil), Definitions{}, "G (@ -> F @ >= 2)", "G (@ -> F (@ >= 2))"},
				{netOf(nil, []string{word}), Definitions{}, "@? U (@)? & (@, @)? & fireable(@)", "(fireable(@) U fireable(@)) & fireable(@) & fireable(@)"},
				{netOf(nil, nil), named, "F @", "F true"},
			} {
				f, err := c.names.Parse(strings.ReplaceAll(c.text, "@", word), c.named)
				if err != nil || c.names.Print(f) != strings.ReplaceAll(c.want, "@", word) {
					t.Errorf("%s with %s: got %v, %v", c.text, word, f, err)
				}
			}
		}
	}
	if _, err := netOf([]string{"p", "V"}, nil).Parse("p V p", Definitions{}); err == nil || !strings.Contains(err.Error(), "write R") {
		t.Errorf("got %v", err)
	}
}

func TestQueries(t *testing.T) {
	names := NewNames(testNet())
	for text, want := range map[string]string{
		"EF p": "EF p", "E F (p & q)": "EF (p & q)", "E<> p > 1": "EF (p >= 2)", "REACHABLE p > 0 AND q > 0": "EF (p & q)", "!AG p": "EF !p",
		"AGEF p": "AG EF p", "A(G(E(F(p))))": "AG EF p", "ALLPATH ALWAYS EXPATH EVENTUALLY p": "AG EF p",
	} {
		q, err := names.ParseQuery(text, Definitions{})
		if err != nil || names.PrintQuery(q, false) != want || !q.Formula.IsState() {
			t.Errorf("%s: got %v, %v, want %s", text, q, err, want)
		}
		if _, err := names.Parse(text, Definitions{}); !errors.Is(err, ErrCTL) {
			t.Errorf("%s passes for LTL: %v", text, err)
		}
	}
}

func TestLoLAsGrammar(t *testing.T) {
	names := netOf([]string{"a", "b", "c", "F", "W", "a+b", "x.<1|T>", "not"}, []string{"U", "AND"})
	for text, want := range map[string]string{
		"a > 0 -> b > 0 -> c > 0":          "(a -> b) -> c",
		"A (a > 0 AND b > 0 UNTIL c > 0)":  "(a & b) U c",
		"(NOT a > 0 R b > 0 -> c > 0)":     "!a R (b -> c)",
		"a > 0 XOR b > 0 OR c > 0":         "!(a <-> b) | c",
		"INVARIANT a > 0 -> b > 0":         "G (a -> b)",
		"G a > 0 AND NEXTSTATE b > 0":      "G a & X b",
		"F F > W -> F 0 < F":               `F ("W" < "F") -> F "F"`,
		"a+b + x.<1|T> + 2 * not >= -1":    `"a+b" + "x.<1|T>" + 2*"not" >= -1`,
		"b+c<=1":                           "b + c <= 1",
		"FIREABLE(U) AND FIREABLE ( AND )": `fireable("U") & fireable(AND)`,
		"G (a & b U c)":                    "G (a & (b U c))",
		"A G a > 0 -> b > 0":               "error CTL",
		"a > 0 AND y.<2> = 1":              `error no place "y.<2>"`,
	} {
		q, err := names.ParseLoLA(text)
		if cause, fails := strings.CutPrefix(want, "error "); fails {
			if err == nil || !strings.Contains(err.Error(), cause) {
				t.Errorf("%s: got %v, want %s", text, err, want)
			}
		} else if err != nil {
			t.Errorf("%s: %v", text, err)
		} else if got := names.PrintQuery(q, false); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestINITIALHoldsInTheInitialMarkingAlone(t *testing.T) {
	net := &petri.Net{Places: []petri.Place{{ID: "p", Initial: 2}, {ID: "q"}}}
	f, err := Parse("INITIAL", net, nil)
	if err != nil {
		t.Fatal(err)
	}
	for i := range int64(16) {
		if m := (petri.Marking{i / 4, i % 4}); evaluate(f, m) != slices.Equal(m, net.InitialMarking()) {
			t.Errorf("INITIAL is wrong in %v", m)
		}
	}
}

func TestStepBoundsMeanWhatTheySay(t *testing.T) {
	const length = 5
	for i := range length * length {
		first, last := i/length, i%length
		if first > last {
			continue
		}
		some, err := Parse(fmt.Sprintf("F[%d..%d] p", first, last), testNet(), nil)
		all, errAll := Parse(fmt.Sprintf("G[%d..%d] p", first, last), testNet(), nil)
		if err != nil || errAll != nil {
			t.Fatal(err, errAll)
		}
		window := 1<<(last+1) - 1<<first
		for word := range 1 << length {
			value := func(_ *ltl.Atom, position int) bool { return word>>position&1 == 1 }
			if some.HoldsOn(length, 0, value) != (word&window != 0) || all.HoldsOn(length, 0, value) != (word&window == window) {
				t.Errorf("[%d..%d] is wrong on %05b", first, last, word)
			}
		}
	}
}
