// Package contest has the table of the Model Checking Contest's examinations that enpac answers.
// The readers, the commands, their help and the experiments all take their lists from it.
package contest

import "strings"

// Kind is what an examination asks for.
type Kind uint8

const (
	// Formulas asks for a verdict on each formula in a file that is named after the examination.
	Formulas Kind = iota + 1
	// StateSpace asks for the size of the state space.
	StateSpace
)

// Examination is one row of the table.
type Examination struct {
	Name string
	Kind Kind
}

var table = []Examination{
	{"LTLCardinality", Formulas},
	{"LTLFireability", Formulas},
	{"StateSpace", StateSpace},
}

// Find returns the examination of that name, in any letter case, or else the zero value.
func Find(name string) Examination {
	for _, e := range table {
		if strings.EqualFold(e.Name, name) {
			return e
		}
	}
	return Examination{}
}

// HasFormulas reports whether the examination comes with a file of formulas.
func (e Examination) HasFormulas() bool { return e.Kind == Formulas }

// WithFormulas lists the names of the examinations that come with a file of formulas.
func WithFormulas() []string {
	var names []string
	for _, e := range table {
		if e.HasFormulas() {
			names = append(names, e.Name)
		}
	}
	return names
}
