package syntax

// The contest's global examinations are queries without a formula. Each is spelt as its name with empty brackets,
// as in Liveness(), which no text about a place of that name can be.

import (
	"strings"

	"enpac/engine/internal/logic/ltl"
)

// Global reports whether the form is one of the global examinations.
func (f Form) Global() bool { return f >= QuasiLiveness }

// Examination returns the query for the global examination of that name, if there is one.
func Examination(name string) (q Query, found bool) {
	for form := QuasiLiveness; form <= OneSafe; form++ {
		if strings.EqualFold(name, form.Prefix()) {
			return Query{form, ltl.Constant(true)}, true
		}
	}
	return Query{}, false
}

func parseExamination(text string) (q Query, found bool) {
	name, called := strings.CutSuffix(strings.TrimSpace(text), "()")
	if !called {
		return Query{}, false
	}
	return Examination(name)
}
