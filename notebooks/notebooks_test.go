package notebooks_test

import (
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"enpac/engine/experiment"
	"enpac/internal/notebooktest"
	"enpac/notebooks"
)

func TestMain(m *testing.M) {
	experiment.ServeIfWorker()
	os.Exit(m.Run())
}

// rerun runs a notebook in a folder of its own, which it returns, and checks
// that the verdicts and the number of pictures are those that were committed.
func rerun(t *testing.T, name string) ([]notebooktest.Cell, string) {
	t.Helper()
	committed, err := notebooks.Files.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	before, after := notebooktest.Cells(t, committed), notebooktest.Run(t, dir, committed)
	verdicts := regexp.MustCompile(`\b(TRUE|FALSE|UNKNOWN|disagree)\b`)
	for i, cell := range after {
		if !slices.Equal(verdicts.FindAllString(cell.Text, -1), verdicts.FindAllString(before[i].Text, -1)) || cell.Pictures != before[i].Pictures {
			t.Errorf("%s\nshows\n%s\nbut was committed with\n%s", cell.Source, cell.Text, before[i].Text)
		}
	}
	return after, dir
}

// wantInOrder checks that the cells show the texts one after the other, whatever the white space.
func wantInOrder(t *testing.T, cells []notebooktest.Cell, texts ...string) {
	t.Helper()
	var text string
	for _, cell := range cells {
		text += strings.Join(strings.Fields(cell.Text), " ") + " "
	}
	for _, want := range texts {
		_, rest, found := strings.Cut(text, want)
		if !found {
			t.Fatalf("want %q next in:\n%s", want, text)
		}
		text = rest
	}
}

func TestAllAreCommittedExecuted(t *testing.T) {
	names, _ := fs.Glob(notebooks.Files, "*.ipynb")
	for _, name := range names {
		data, _ := notebooks.Files.ReadFile(name)
		if len(notebooktest.Cells(t, data)) == 0 {
			t.Errorf("%s has no code", name)
		}
		if strings.Contains(string(data), `"image/svg+xml":`) {
			t.Errorf("%s has a picture that shows only once the notebook is trusted", name)
		}
	}
}

func TestTourEndsInAScatterChart(t *testing.T) {
	cells, _ := rerun(t, "tour.ipynb")
	if last := cells[len(cells)-1]; last.Pictures == 0 || !strings.Contains(last.Text, "ORI against DYN, DRW") {
		t.Errorf("the tour ends in %+v", last)
	}
}

func TestOptimisationsDoWhatTheTextSays(t *testing.T) {
	cells, _ := rerun(t, "optimisations.ipynb")
	type effort struct{ states, kilobytes float64 }
	pair := func(command string) (without, with effort) {
		cell := cells[slices.IndexFunc(cells, func(c notebooktest.Cell) bool { return strings.HasSuffix(c.Source, command) })]
		var efforts []effort
		for _, found := range regexp.MustCompile(`([\d,]+) product states · .* · ([\d.]+) ([KM])B`).FindAllStringSubmatch(cell.Text, -1) {
			states, _ := strconv.ParseFloat(strings.ReplaceAll(found[1], ",", ""), 64)
			size, _ := strconv.ParseFloat(found[2], 64)
			efforts = append(efforts, effort{states, size * map[string]float64{"K": 1, "M": 1024}[found[3]]})
		}
		if len(efforts) != 2 {
			t.Fatalf("want two results in:\n%s", cell.Text)
		}
		return efforts[0], efforts[1]
	}
	if ori, dyn := pair("gradual dyn=on"); dyn.states != ori.states || 2*dyn.kilobytes > ori.kilobytes {
		t.Errorf("DYN takes %+v, and ORI %+v", dyn, ori)
	}
	if ori, drw := pair("service drw=on"); drw.states != ori.states || math.Abs(drw.kilobytes/ori.kilobytes-1) > 0.05 {
		t.Errorf("DRW takes %+v, and ORI %+v", drw, ori)
	}
	if wide, narrow := pair("drw=on encoding=safe"); narrow.kilobytes >= wide.kilobytes {
		t.Errorf("the safe encoding takes %+v, and the default one %+v", narrow, wide)
	}
	if ori, hba := pair("refute productive hba=on"); 10*hba.states > ori.states {
		t.Errorf("on a formula that fails, HBA takes %+v, and ORI %+v", hba, ori)
	}
	if ori, hba := pair("keeps_working hba=on"); hba.states != ori.states {
		t.Errorf("on a formula that holds, HBA takes %+v, and ORI %+v", hba, ori)
	}
}

func TestReportWritesItsFiles(t *testing.T) {
	t.Setenv("REPEAT", "1")
	_, dir := rerun(t, "report.ipynb")
	for _, name := range []string{"runs.jsonl", "runs.csv", "summary.tex", "time.pdf", "cactus.pdf"} {
		if info, err := os.Stat(filepath.Join(dir, "report", name)); err != nil || info.Size() == 0 {
			t.Errorf("%s is missing or empty: %v", name, err)
		}
	}
}

func TestExploringFindsAndRepairsBothFaults(t *testing.T) {
	cells, _ := rerun(t, "exploring.ipynb")
	wantInOrder(t, cells, "bounded no", "live yes", "inf bound(buffer)", "bounded yes", "2 bound(buffer)", "sound no", "left over", "sound yes")
}
