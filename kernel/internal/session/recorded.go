package session

// An experiment that takes hours can come with its runs. compare then shows those, until its reader asks for a rerun.

import (
	"slices"
	"strings"

	"enpac/engine"
	"enpac/kernel/internal/script"
)

var recordedKeys = []engine.Setting{
	{Key: "recorded", Help: "a journal or CSV file whose runs are shown in place of making any; the nets are then not needed"},
	{Key: "rerun", Value: "off", Help: "make the runs although there are recorded ones", Choices: []string{"on", "off"}},
}

// recorded returns the file that stands in for the experiment, if one does, and the arguments without these two keys.
func (a arguments) recorded() (file script.Word, rest arguments, err error) {
	file, _ = a.word("recorded")
	switch rerun, _ := a.word("rerun"); strings.ToLower(rerun.Value) {
	case "on":
		file = script.Word{}
	case "off", "":
	default:
		err = rerun.Errorf("rerun cannot be %q: write on or off", rerun.Value)
	}
	a.options = slices.DeleteFunc(slices.Clone(a.options), func(o script.Option) bool {
		return slices.ContainsFunc(keyNames(recordedKeys), o.Key.Is)
	})
	return file, a, err
}
