package notebooks_test

import (
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"enpac/engine/experiment"
	"enpac/internal/notebooktest"
	"enpac/internal/testenv"
	"enpac/kernel"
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

func TestPaperNeedsNoNetsInAnInstalledCopy(t *testing.T) {
	dir := t.TempDir()
	// Without a folder of instances or a cache to download into, loading a net would fail.
	for _, name := range []string{"ENPAC_MCC", "XDG_CACHE_HOME", "HOME", "LocalAppData"} {
		t.Setenv(name, "")
	}
	if status := kernel.Main([]string{"notebooks", dir}, io.Discard, io.Discard); status != 0 {
		t.Fatalf("exit status %d", status)
	}
	checkPaper(t, notebooktest.Run(t, dir, paperNotebook(t)))
}

func TestTheRecordedRunsAreCompleteAndNameNoHost(t *testing.T) {
	const formulas, presets = 32, 2
	for name, instances := range map[string]int{"dyn": 8, "safe": 8, "nupn": 10, "invariant": 5, "hba": 10} {
		report, err := experiment.Read(filepath.Join("paper-runs", name+".jsonl.gz"))
		if err != nil {
			t.Fatal(err)
		}
		if runs := len(experiment.Medians(report.Records)); runs != instances*formulas*presets || len(report.Conflicts) > 0 {
			t.Errorf("%s has %d runs, and the conflicts %v", name, runs, report.Conflicts)
		}
		if i := slices.IndexFunc(report.Records, func(r experiment.Record) bool {
			return r.Node != "" || strings.Contains(r.Net+r.Reason, "/") || r.TimeoutSeconds < 10
		}); i >= 0 {
			t.Errorf("%s has the run %+v", name, report.Records[i])
		}
	}
}

func TestPaperQuickForm(t *testing.T) {
	t.Setenv("ENPAC_MCC", testenv.Shared(t, "mcc2020", "nets"))
	dir := t.TempDir()
	checkPaper(t, notebooktest.Run(t, dir, paperNotebook(t), "RERUN=on", "TIMEOUT=0.05s", "FORMULAS=LTLCardinality[0]", "JOBS=2",
		"RESULTS=quick", "EXPECT="+testenv.Shared(t, "mcc2020", "verdicts.tsv")))
	for _, name := range []string{"dyn.jsonl", "dyn.tex", "drw.tex", "hba.tex", "panels.pdf"} {
		if info, err := os.Stat(filepath.Join(dir, "quick", name)); err != nil || info.Size() == 0 {
			t.Errorf("%s is missing or empty: %v", name, err)
		}
	}
}
