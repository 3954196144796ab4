package prose

import (
	"slices"
	"strings"
	"testing"
)

func TestFairnessIsBrief(t *testing.T) {
	many := strings.Join(slices.Repeat([]string{`{"a, b", sit[g=1, s=2]}`}, 1000), ", ")
	for want, clauses := range map[string][]string{
		"":                           nil,
		"weak all; strong {t, u}, v": {"weak all", "strong {t, u}, v"},
		`weak {"a, b", sit[g=1, s=2]}, {"a, b", sit[g=1, s=2]}, {"a, b", sit[g=1, s=2]} and 997 more`: {"weak " + many},
		"weak {" + strings.Repeat("é", 73) + "… and 1 more":                                           {"weak {" + strings.Repeat("é", 500) + "}, t"},
		strings.Repeat("weak t; ", 6) + "and 4 more":                                                  slices.Repeat([]string{"weak t"}, 10),
	} {
		if got := Fairness(clauses); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
