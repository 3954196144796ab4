package experiment

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"enpac/engine/experiment/internal/oracle"
	"enpac/engine/experiment/internal/plan"
	"enpac/engine/experiment/internal/record"
	"enpac/engine/internal/read"
)

// Conflict is a problem that was found both to hold and to fail, or to have different values.
type Conflict = record.Conflict

// Conflicts returns the problems on which records disagree.
func Conflicts(records []Record) []Conflict {
	var tally record.Tally
	for i := range records {
		tally.AddRun(&records[i])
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
				if name := entry.Name(); oracle.IsContestFile(name) {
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

// problemName is the net and formula of a problem.
type problemName struct{ net, formula string }

// canonical makes the two ways to write an accented letter equal. File names on macOS have the rarer one.
func (n problemName) canonical() problemName {
	return problemName{norm.NFC.String(n.net), norm.NFC.String(n.formula)}
}

// loose also ignores letter case, width and full stops. Names that differ in these may still be different problems.
func (n problemName) loose() problemName {
	fold := func(name string) string { return strings.ReplaceAll(strings.ToLower(norm.NFKC.String(name)), ".", "") }
	return problemName{fold(n.net), fold(n.formula)}
}

// addTo adds the known verdicts on the problems to the tally. It warns of a file that covers none of them,
// or that seems to misspell one, because the absence of conflicts would look like agreement.
func (e expected) addTo(tally *record.Tally, problems []plan.Problem) (warnings []string) {
	if len(e) == 0 {
		return nil
	}
	all := len(problems)
	problems = slices.DeleteFunc(slices.Clone(problems), func(p plan.Problem) bool { return p.Net.Assumed != "" })
	if fair := all - len(problems); fair > 0 {
		warnings = []string{fmt.Sprintf("formulas that are checked under fairness, to which the known verdicts do not apply: %d", fair)}
	}
	if len(problems) == 0 {
		return warnings
	}
	for _, item := range e {
		warnings = append(warnings, item.warnings...)
		warnings = append(warnings, item.addTo(tally, problems)...)
	}
	return warnings
}

func (item *expectedItem) addTo(tally *record.Tally, problems []plan.Problem) (warnings []string) {
	verdicts, similar := map[problemName][]oracle.Known{}, map[problemName]problemName{}
	for _, known := range item.verdicts {
		name := problemName{known.Net, known.Formula}
		verdicts[name.canonical()] = append(verdicts[name.canonical()], known)
		similar[name.loose()] = name
	}
	used := false
	for _, p := range problems {
		name := problemName{p.Net.Name, p.Formula.Name}
		matches := verdicts[name.canonical()]
		for _, known := range matches {
			source := item.name
			if known.NotFirm {
				source += " (not firm)"
			}
			tally.Add(name.net, name.formula, source, known.Answer(p.Formula.Numeric))
			used = true
		}
		if other, found := similar[name.loose()]; found && matches == nil && warnings == nil {
			warnings = []string{fmt.Sprintf("%s has a verdict on %s, %s, which was not checked because the experiment spells it %s, %s",
				item.name, other.net, other.formula, name.net, name.formula)}
		}
	}
	if !used {
		warnings = append(warnings, fmt.Sprintf("%s names none of the problems, such as %s, %s: no verdict was checked against it",
			item.name, problems[0].Net.Name, problems[0].Formula.Name))
	}
	return warnings
}
