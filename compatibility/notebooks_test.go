package compatibility

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"enpac/internal/notebooktest"
	"enpac/internal/testenv"
)

// The notebooks are the release's own, and commands.ipynb, which uses each command, option, setting and
// example net. Their outputs are cut down to the verdicts, and an empty picture for each that was shown.
func TestNotebooks(t *testing.T) {
	for _, name := range []string{"commands", "tour", "mutex", "optimisations", "report"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			rerun(t, name, "REPEAT=1")
		})
	}
}

// The paper's verdicts depend on the time limit, so they are compared with the contest's instead.
func TestPaperNotebook(t *testing.T) {
	t.Setenv("ENPAC_MCC", testenv.Shared(t, "mcc2020", "nets"))
	cells := rerun(t, "paper", "TIMEOUT=0.02s", "FORMULAS=LTLCardinality[0]", "JOBS=2", "EXPECT="+testenv.Shared(t, "mcc2020", "verdicts.tsv"))
	for _, cell := range cells {
		if strings.Contains(cell.Text, "TRUE by") {
			t.Errorf("verdicts disagree:\n%s", cell.Text)
		}
	}
}

var (
	verdict = regexp.MustCompile(`\b(TRUE|FALSE)\b`)
	// savedFile matches the file of a save command, and parameter gives ${NAME:-default} its default.
	savedFile = regexp.MustCompile(`(?m)^save (?:\w+ )?(\S+)$`)
	parameter = regexp.MustCompile(`\$\{\w+:-(\w+)\}`)
)

// rerun checks that each cell succeeds, shows the release's verdicts in their order
// and at least as many pictures, and writes the files that it saves.
func rerun(t *testing.T, name string, parameters ...string) []notebooktest.Cell {
	notebook, dir := []byte(read(t, "testdata", "notebooks", name+".ipynb")), copyOf(t, "files")
	released, cells := notebooktest.Cells(t, notebook), notebooktest.Run(t, dir, notebook, parameters...)
	for i, want := range released {
		if got := cells[i]; !isSubsequence(strings.Fields(want.Text), verdicts(got.Text)) || got.Pictures < want.Pictures {
			t.Errorf("%s\nshows %d pictures and\n%s\nbut the release showed %d and %s", want.Source, got.Pictures, got.Text, want.Pictures, want.Text)
		}
		for _, saved := range savedFile.FindAllStringSubmatch(want.Source, -1) {
			if info, err := os.Stat(filepath.Join(dir, parameter.ReplaceAllString(saved[1], "$1"))); err != nil || info.Size() == 0 {
				t.Errorf("%s wrote nothing: %v", saved[0], err)
			}
		}
	}
	return cells
}

// verdicts leaves out lines with both words, such as the heading of a table, which would hide a changed verdict.
func verdicts(text string) []string {
	var list []string
	for line := range strings.Lines(text) {
		if found := slices.Compact(verdict.FindAllString(line, -1)); len(found) == 1 {
			list = append(list, found[0])
		}
	}
	return list
}

func isSubsequence(part, whole []string) bool {
	for _, item := range whole {
		if len(part) > 0 && part[0] == item {
			part = part[1:]
		}
	}
	return len(part) == 0
}
