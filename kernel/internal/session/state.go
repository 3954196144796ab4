package session

import (
	"slices"

	"enpac/engine"
	"enpac/engine/experiment"
)

// state is all that commands change. A copy is taken before each command and put back if it
// fails, so nothing that a field points to may be changed in place: replace it.
type state struct {
	options engine.Options
	// The last of nets is the current one, and the last of experiments is the one to plot.
	nets        []*loadedNet
	experiments []namedRuns
	lets        []definition
	// products holds the latest of each kind of thing that save can write, the newest last.
	products []product
	// journals are the files that compare has appended to, which save must not replace.
	journals []string
}

// loadedNet is a model under the name by which use finds it.
type loadedNet struct {
	name  string
	model *engine.Model
	// given are the formulas that came with the source.
	given []engine.Property
	// added are the formulas that the formulas command has read, by file.
	added []formulaFile
	// fairness is the text for engine.Options.Fairness. It is empty until the fair command changes the assumptions.
	fairness string
	play
}

type formulaFile struct {
	path       string
	properties []engine.Property
}

// definition is a formula that let has named. It serves on any net that has its nodes.
type definition struct {
	name    string
	formula *engine.Formula
	// net names the net that was current at the time.
	net string
}

// namedRuns is the outcome of compare or results. Its name may be empty.
type namedRuns struct {
	name    string
	records []experiment.Record
	// options are those of the compare that made the runs.
	options []typedOption
}

// current returns the current net, or nil before the first is loaded.
func (s *state) current() *loadedNet {
	if len(s.nets) == 0 {
		return nil
	}
	return s.nets[len(s.nets)-1]
}

// replacing returns a new list that ends in item, without the items that it replaces.
func replacing[T any](list []T, item T, replaced func(T) bool) []T {
	return append(slices.DeleteFunc(slices.Clone(list), replaced), item)
}

// namesOf returns the name of each item of a list.
func namesOf[T any](list []T, name func(T) string) []string {
	names := make([]string, len(list))
	for i, item := range list {
		names[i] = name(item)
	}
	return names
}
