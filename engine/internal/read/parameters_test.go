package read_test

import (
	"strings"
	"testing"

	"enpac/engine"
)

// expansions are texts with the plain texts of the same nets.
var expansions = [][2]string{
	{"param N = 2\nfor i in 0..N-1\n  tr t[i] p[i] -> p[(i-1)%N]*(i+2)\nend", "tr {t[0]} {p[0]} -> {p[1]}*2\ntr {t[1]} {p[1]} -> {p[0]}*3"},
	{"param N = 2\nparam M = N*N # four\npl p (M/3 + -7/2 + 5)\ntr t p?N q?-(M) -> p*M", "pl p (2)\ntr t p?2 q?-4 -> p*4"},
	{"for i in 5..0 by -2\nif i > 1 && 6%(i-1) == 0\npl a<i>_<i+1> (i)\nelse\npl b[i][0]\nend\nend", "pl {b[5,0]}\npl a3_4 (3)\npl {b[1,0]}"},
	{"if 0\npl p (1/0)\nelse\npl p (1)\n    end\nfor i in 1..0\npl q\nend", "pl p (1)"},
	{"alias at = p\nfor i in 1..2\ntr t[i] at -> q[i]\nalias at = q[i]\nend", "tr {t[1]} p -> {q[1]}\ntr {t[2]} {q[1]} -> {q[2]}"},
	{"for i in 1..1\ntr t[i][0,w[ {a b}[i] ->\n  c\nlb c l[i]\nend", "tr {t[1]} {a b[1]} -> c\npl c : {l[1]}"},
	{"for i in 1..1\npl p[i]\nend\nparam N = 7\npl q[N]", "pl {p[1]}\npl {q[7]}"},
	// These were nets before the format had parameters.
	{"tr for if -> end\n  for else\n  param\npl unit (\n1K )", "tr {for} {if} -> {end} {for} {else} {param}\npl {unit} (1000)"},
	{"tr t[0,w[ p -> q\ntr u : l[ 0 , w [ p ->", "tr t p -> q\ntr u : l p ->"},
}

var expansionRefusals = [][2]string{
	{"param N = 3\nfor i in 0..N\n  for j in 0..1\n    pl p[j/(2-i)]\n  end\nend", "line 4: division by zero (with N=3, i=2, j=0)"},
	{"for i in 0..2\npl p (1)\nend", `line 2: place "p" is given a marking twice (with i=1)`},
	{"for i in 0..2\ntr t p*(1-i) ->\nend", "line 2: the weight is -1, which is not a whole number from 0 up (with i=2)"},
	{"for i in 0..2\ntr t p?-i ->\nend", "for an empty place (with i=0)"},
	{"for i in 0..2\nif 1/(i-1)\nend\nend", "line 2: division by zero (with i=1)"},
	{"param N = 9223372036854775807\npl p (N+1)", "line 2: a value is beyond"},
	{"param N = 99999999999999999999", "line 1: a value is beyond"},
	{"for i in 0..999999999999\nend", "line 1: size limit"},
	{"for i in -9223372036854775807..9223372036854775807\npl p\nend", "line 1: size limit"},
	{"for i in 0..99999\nfor j in 0..99999\ntr t[i,j] ->\nend\nend", "size limit"},
	{"for i in 1..40000000\npl p[i]\nend\nfor i in 1..40000000\npl q[i]\nend", "line 4: size limit"},
	{"for i in 0..99999\nfor j in 0..9*i\nend\nend", "size limit"},
	{"for i in 0..1 by 0\nend", "the step after by is 0"},
	{"for i in 0..1\npl p", "line 1: this for has no end"},
	{"pl p\nend", "line 2: this end has no for or if"},
	{"for i in 0..1\nelse\nend", "expected the end of the for on line 1"},
	{"for i in 0..1\nfor i in 0..1\nend\nend", "line 2: i is already"},
	{"for i in 0..1\nparam N = 1\nend", "param cannot stand inside"},
	{"for i in 0..1\nend\npl p[i]", `line 3: "i" is not a whole number`},
	{"for i = 0..1\nend", `expected "in"`},
	{"param N", "a default value"},
	{"if 0\ntr t p q\nend", "line 2: expected ->"},
	{"if 0 < 1 < 2\nend", "chain"},
	{"pl p[1", `expected "]"`},
	{"tr t[1,2] p ->", "time intervals"},
	{"pl p[" + strings.Repeat("(", 2000), "more than 1000 parts"},
	{strings.Repeat("if 1\n", 200), "nested more than 100"},
	{"unit a p\nunit b p", `line 2: place "p" is in unit "a" already`},
	{"pl p (3)\ncapacity p 2", "its capacity is 2"},
	{"capacity p 2\npl p (3)", "its capacity is 2"},
	{"pl p\nformula f = p\nformula f = !p", "line 3: there is a formula"},
}

func TestExpansions(t *testing.T) {
	for _, c := range expansions {
		got, err := engine.LoadText(t.Context(), "n", c[0])
		if err != nil {
			t.Errorf("%s: %v", c[0], err)
		} else if got.Hash() != must(engine.LoadText(t.Context(), "n", c[1])).Hash() {
			t.Errorf("%s gives %s", c[0], describe(got.Nodes()))
		}
	}
}

func TestExpansionRefusals(t *testing.T) {
	for _, c := range expansionRefusals {
		if _, err := engine.LoadText(t.Context(), "n", c[0]); err == nil || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("%.80s: %v, want %s", c[0], err, c[1])
		}
	}
}
