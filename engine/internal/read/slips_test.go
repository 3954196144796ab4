package read_test

import (
	"strings"
	"testing"

	"enpac/engine"
)

// slips are typed nets with the start of their one warning, or "" if they must have none.
var slips = [][2]string{
	{"pl idle (1)\ntr go idle -> busy\ntr back busy -> idel", `line 3: the place "idel" appears only once, so no token ever leaves it`},
	{"pl a (1)\ntr t a key -> a", `line 2: the place "key" appears only once, so it never has a token`},
	{"pl idel (1)\ntr go idle -> idle", `line 1: the place "idel" appears only once, so no arc touches it`},
	{"pl a (1)\nfor i in 1..3\ntr t[i] a -> a fre\nend", `line 3: the place "fre"`},
	{"for i in 1..3\npl a[i] (1)\ntr t[i] a[i] -> a[i] crti[i]\nend", `line 3: the place "crti[1]"`},
	{"for i in 1..3\npl a[i] (1)\ntr t[i] a[i+1] ->\ntr u[i] a[i] ->\nend", `line 3: the place "a[4]"`},
	{"pl a (1)\ntr t a -> b\ntr t b -> a", `line 3: the transition "t" is declared on line 2 already`},
	{"for i in 1..3\npl a[i] (1)\ntr t a[i] -> a[i]\nend", "line 3: each pass of the loop"},
	{"pl a (1)\ntr t : a -> b\ntr u b -> a", `line 2: "a" after a colon`},
	{"pl a (1)\ntr t: a -> b\ntr u b ->", `line 2: "a" after a colon`},
	{"pl a (2)\ntr t 2a -> b\ntr u b ->", "line 2: 2a is a place of its own"},

	{"pl i (1)\ntr t i -> m\ntr u m -> o", ""},
	{"pl p1 (1)\ntr t p1 -> p2", ""},
	{"pl a (1)\ntr t a -> a log\npl log", ""},
	{"pl a (1)\ntr t a -> yes\ntr u a -> no\nfinal yes\nfinal no", ""},
	{"pl p[0] (2)\nfor i in 0..3\ntr t[i] p[i] -> p[i+1]\nend", ""},
	{"pl a (1)\ntr t\ntr t a -> b\ntr t b -> a", ""},
	{"for i in 1..3\npl a[i] (1)\ntr all a[i] ->\ntr all -> a[i]\nend", ""},
	{"pl a (1)\nif 1\ntr t a -> a\nelse\ntr t a ->\nend", ""},
	{"pl a (1)\ntr t : {a} a -> a", ""},
}

func TestSlipsInTypedNets(t *testing.T) {
	for _, c := range slips {
		got := must(engine.LoadText(t.Context(), "n", c[0])).Warnings()
		if len(got) != min(len(c[1]), 1) || len(got) > 0 && !strings.HasPrefix(got[0], c[1]) {
			t.Errorf("%s\n got %q\nwant %s", c[0], got, c[1])
		}
	}
	if got := must(load(t, slips[0][0])).Warnings(); len(got) > 0 {
		t.Errorf("a file warns %q", got)
	}
}

func TestExamplesHaveNoSlips(t *testing.T) {
	for _, example := range engine.Examples() {
		text := must(engine.Load(t.Context(), "example:"+example.Name, engine.LoadOptions{})).Text()
		for _, warning := range must(engine.LoadText(t.Context(), "n", text)).Warnings() {
			if !strings.Contains(warning, "no tokens") {
				t.Errorf("%s: %s", example.Name, warning)
			}
		}
	}
}
