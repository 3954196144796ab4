package experiment

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"enpac/engine/experiment/internal/oracle"
	"enpac/engine/experiment/internal/plan"
	"enpac/engine/experiment/internal/record"
	"enpac/engine/internal/read"
)

// Conflict is a problem that was found both to hold and to fail.
type Conflict = record.Conflict

// Conflicts returns the problems on which records disagree.
func Conflicts(records []Record) []Conflict {
	var tally record.Tally
	for i := range records {
		tally.Add(records[i].Net, records[i].Formula, records[i].Preset, records[i].Verdict)
	}
	return tally.Conflicts()
}

// expected holds the known verdicts of each item of expect=.
type expected []expectedItem

type expectedItem struct {
	name     string
	verdicts []oracle.Known
	warnings []string
}

// readExpected reads files, and folders of the contest's oracle files.
func readExpected(dir string, items []string) (expected, error) {
	var all expected
	for _, item := range items {
		path := read.Resolve(dir, item)
		paths := []string{path}
		if entries, err := os.ReadDir(path); err == nil {
			paths = nil
			for _, entry := range entries {
				if name := entry.Name(); strings.Contains(name, "LTL") && filepath.Ext(name) == ".out" {
					paths = append(paths, filepath.Join(path, name))
				}
			}
		}
		read := expectedItem{name: filepath.Base(path)}
		for _, file := range paths {
			if err := read.readFile(file); err != nil {
				return nil, err
			}
		}
		all = append(all, read)
	}
	return all, nil
}

func (item *expectedItem) readFile(path string) error {
	text, err := plan.ReadText(path, "")
	if err != nil {
		return err
	}
	verdicts, err := oracle.Read(path, text.Content)
	var names []string
	for _, known := range verdicts {
		names = append(names, known.Net, known.Formula)
	}
	warnings, err := text.Check(names, err)
	item.verdicts, item.warnings = append(item.verdicts, verdicts...), append(item.warnings, warnings...)
	return err
}

// addTo adds the known verdicts on the problems to the tally. It warns of a file that covers
// none of them, because the absence of conflicts would look like agreement.
func (e expected) addTo(tally *record.Tally, problems []plan.Problem) (warnings []string) {
	planned := make(map[[2]string]bool, len(problems))
	for _, p := range problems {
		planned[[2]string{p.Net.Name, p.Formula.Name}] = true
	}
	for _, item := range e {
		warnings = append(warnings, item.warnings...)
		used := false
		for _, known := range item.verdicts {
			if planned[[2]string{known.Net, known.Formula}] {
				name := item.name
				if known.NotFirm {
					name += " (not firm)"
				}
				tally.Add(known.Net, known.Formula, name, known.Verdict)
				used = true
			}
		}
		if !used {
			warnings = append(warnings, fmt.Sprintf("%s names none of the problems, such as %s, %s: no verdict was checked against it",
				item.name, problems[0].Net.Name, problems[0].Formula.Name))
		}
	}
	return warnings
}
