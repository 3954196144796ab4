package plan

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"enpac/engine/experiment/internal/csvtable"
	"enpac/engine/internal/read"
	"enpac/internal/contest"
	"enpac/internal/prose"
)

func isSetName(path string) bool {
	return slices.Contains([]string{".tsv", ".csv", ".txt"}, strings.ToLower(filepath.Ext(path)))
}

// readSet reads a set file, whose lines are INSTANCE, INSTANCE EXAMINATION or INSTANCE EXAMINATION INDEX.
// It returns nil if the file is not one, and so may be a net.
func readSet(path string, year int) ([]*entry, error) {
	if info, err := os.Stat(path); err != nil || info.IsDir() || !isSetName(path) {
		return nil, nil
	}
	text, err := ReadText(path, "")
	if err != nil {
		return nil, err
	}
	entries, err := parseSet(path, text.Content, year)
	if err != nil && strings.EqualFold(filepath.Ext(path), ".txt") {
		return nil, nil
	}
	var instances []string
	for _, e := range entries {
		instances = append(instances, e.instance)
	}
	warnings, err := text.Check(instances, err)
	if err != nil {
		return nil, err
	}
	entries[0].setWarnings = warnings
	return entries, nil
}

func parseSet(path, text string, year int) ([]*entry, error) {
	var entries []*entry
	byInstance := map[string]*entry{}
	for i, line := range strings.Split(text, "\n") {
		cells := setCells(line)
		heading := len(cells) > 0 && slices.Contains([]string{"instance", "net", "model"}, strings.ToLower(cells[0])) &&
			(len(cells) == 1 || strings.HasPrefix(strings.ToLower(cells[1]), "exam"))
		if len(cells) == 0 || cells[0][0] == '#' || cells[0] == "sep=" || heading {
			continue
		}
		selector, err := setSelector(cells[1:])
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", path, i+1, err)
		}
		e := byInstance[cells[0]]
		if e == nil {
			e = &entry{instance: cells[0], source: locate(cells[0], filepath.Dir(path), year), optional: true}
			byInstance[cells[0]] = e
			entries = append(entries, e)
		}
		e.listed = append(e.listed, selector)
	}
	if len(entries) == 0 {
		return nil, fmt.Errorf("%s: the set lists no net", path)
	}
	return entries, nil
}

func setCells(line string) []string {
	line = strings.Trim(line, " \t\x1a")
	cells := strings.Fields(line)
	// Only a line without other separators is split at spaces, so that a path may hold some.
	if at := strings.IndexAny(line, "\t;,|"); at >= 0 {
		cells = strings.Split(line, line[at:at+1])
	}
	for i := range cells {
		cells[i] = strings.Trim(strings.TrimSpace(cells[i]), `"`)
	}
	return slices.DeleteFunc(cells, func(cell string) bool { return cell == "" })
}

// setSelector returns what formulas= would say for the cells after an instance.
func setSelector(cells []string) (string, error) {
	switch {
	case len(cells) == 0:
		return All, nil
	case !csvtable.IsExamination(cells[0]):
		return "", fmt.Errorf("%q is not an examination with formulas: a line of a set is an instance, as in Kanban-PT-00005, "+
			"and then perhaps %s and an index", cells[0], prose.List(contest.WithFormulas(), "or"))
	case len(cells) == 1:
		return cells[0], nil
	}
	return csvtable.ContestFormula(cells[0], cells[1])
}

// locate returns the source of an instance: a file near its set, or else the contest's.
func locate(instance, dir string, year int) string {
	for _, near := range []string{instance, instance + ".tgz", filepath.Join("..", "nets", instance+".tgz")} {
		if _, err := os.Stat(read.Resolve(dir, near)); err == nil {
			return read.Resolve(dir, near)
		}
	}
	switch {
	case strings.HasPrefix(instance, "mcc:") || strings.HasPrefix(instance, "example:"):
		return instance
	case strings.ContainsAny(instance, `./\`):
		return read.Resolve(dir, instance)
	}
	return fmt.Sprintf("mcc:%d/%s", year, instance)
}
