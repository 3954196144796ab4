// Package contest has the table of the Model Checking Contest's examinations that enpac answers.
// The readers, the commands, their help and the experiments all take their lists from it.
package contest

import "strings"

// Kind is what an examination asks for.
type Kind uint8

const (
	// Formulas asks for a verdict on each formula in a file that is named after the examination.
	Formulas Kind = iota + 1
	// Deadlock asks whether a dead marking can be reached. It has that one formula, on every net, and needs no file.
	Deadlock
	// Global asks for a verdict on the net as a whole. Like Deadlock, it has one formula and needs no file.
	Global
	// Bounds asks for the greatest value of each sum in a file that is named after the examination.
	Bounds
	// StateSpace asks for the size of the state space.
	StateSpace
)

// Examination is one row of the table.
type Examination struct {
	Name string
	Kind Kind
	// Code stands for the name in the contest's files of verdicts, as in Kanban-PT-00005-RC.out.
	Code string
	// Default is set if the formulas are among a net's own. Those of other examinations are read only when it is named.
	Default bool
}

var table = []Examination{
	{"LTLCardinality", Formulas, "LTLC", true},
	{"LTLFireability", Formulas, "LTLF", true},
	{"ReachabilityCardinality", Formulas, "RC", false},
	{"ReachabilityFireability", Formulas, "RF", false},
	{"ReachabilityDeadlock", Deadlock, "RD", false},
	{"QuasiLiveness", Global, "QL", false},
	{"StableMarking", Global, "SM", false},
	{"Liveness", Global, "L", false},
	{"OneSafe", Global, "OS", false},
	{"UpperBounds", Bounds, "UB", false},
	{"StateSpace", StateSpace, "SS", false},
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

// HasVerdicts reports whether the examination asks for TRUE or FALSE.
func (e Examination) HasVerdicts() bool { return e.Kind == Formulas || e.Single() }

// Single reports whether the examination has one formula, on every net, whose id is the examination's name.
func (e Examination) Single() bool { return e.Kind == Deadlock || e.Kind == Global }

// HasFormulas reports whether the examination is a list of formulas, which ask for verdicts or for numbers.
func (e Examination) HasFormulas() bool { return e.HasVerdicts() || e.Kind == Bounds }

// WithFormulas lists the names of the examinations that are lists of formulas.
func WithFormulas() []string { return names(Examination.HasFormulas) }

// WithFile lists the names of the examinations that come with a file of formulas.
func WithFile() []string {
	return names(func(e Examination) bool { return e.Kind == Formulas || e.Kind == Bounds })
}

// Defaults lists the names of the examinations whose formulas are a net's own.
func Defaults() []string { return names(func(e Examination) bool { return e.Default }) }

func names(wanted func(Examination) bool) []string {
	var list []string
	for _, e := range table {
		if wanted(e) {
			list = append(list, e.Name)
		}
	}
	return list
}
