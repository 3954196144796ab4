package notebooks_test

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"enpac/internal/notebooktest"
	"enpac/internal/testenv"
	"enpac/notebooks"
)

func paperNotebook(t *testing.T) []byte {
	t.Helper()
	data, err := notebooks.Files.ReadFile("paper.ipynb")
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestPaperNamesThePapersInstances(t *testing.T) {
	cells := notebooktest.Cells(t, paperNotebook(t))
	for _, preset := range []string{"dyn", "drw", "hba"} {
		set, err := os.ReadFile(testenv.Shared(t, "mcc2020", "sets", "paper-"+preset+".tsv"))
		if err != nil {
			t.Fatal(err)
		}
		want := slices.Compact(regexp.MustCompile(`(?m)^\S+`).FindAllString(string(set), -1))
		var got []string
		for _, cell := range cells {
			if strings.Contains(cell.Source, "presets=ori,"+preset) {
				for _, found := range regexp.MustCompile(`mcc:2020/([\w-]+)`).FindAllStringSubmatch(cell.Source, -1) {
					got = append(got, found[1])
				}
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s runs on %q, want %q", preset, got, want)
		}
	}
}

// checkPaper wants the three tables and the four panels, and no verdict in dispute or run gone wrong.
func checkPaper(t *testing.T, cells []notebooktest.Cell) {
	t.Helper()
	var text string
	for _, cell := range cells {
		text += cell.Text
	}
	for _, want := range []string{"T_DYN", "T_DRW", "N_HBA", "1-safe", "NUPN", "P-invariant", "ORI against DRW", "ORI against DYN, HBA"} {
		if !strings.Contains(text, want) {
			t.Errorf("no cell shows %q", want)
		}
	}
	if found := regexp.MustCompile(`(?i).*(disagree|opposite verdicts|no verdict was checked|\bcrash|\berror).*`).FindString(text); found != "" {
		t.Errorf("a cell shows: %s", found)
	}
}

func TestPaperWasCommittedWithoutConflicts(t *testing.T) {
	checkPaper(t, notebooktest.Cells(t, paperNotebook(t)))
}

func TestPaperQuickForm(t *testing.T) {
	t.Setenv("ENPAC_MCC", testenv.Shared(t, "mcc2020", "nets"))
	dir := t.TempDir()
	checkPaper(t, notebooktest.Run(t, dir, paperNotebook(t), "TIMEOUT=0.05s", "FORMULAS=LTLCardinality[0]", "JOBS=2",
		"RESULTS=quick", "EXPECT="+testenv.Shared(t, "mcc2020", "verdicts.tsv")))
	for _, name := range []string{"dyn.jsonl", "dyn.tex", "drw.tex", "hba.tex", "panels.pdf"} {
		if info, err := os.Stat(filepath.Join(dir, "quick", name)); err != nil || info.Size() == 0 {
			t.Errorf("%s is missing or empty: %v", name, err)
		}
	}
}
