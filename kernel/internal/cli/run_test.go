package cli

import (
	"crypto/sha256"
	"fmt"
	"html"
	"os"
	"strings"
	"testing"

	"enpac/engine"
)

func writeNotebook(t *testing.T, path string, sources ...string) {
	t.Helper()
	var cells []string
	for _, source := range sources {
		cells = append(cells, fmt.Sprintf(`{"cell_type":"code","metadata":{},"execution_count":null,"outputs":[],"source":%q}`, source))
	}
	write(t, path, `{"nbformat":4,"nbformat_minor":4,"metadata":{},"cells":[`+strings.Join(cells, ",")+`]}`)
}

func TestRunWithParametersAndPathsBesideTheNotebook(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "study/a=b, c.net", "pl p (1)\ntr t p -> q\n")
	writeNotebook(t, "study/n.ipynb", `load "$NET"`, "refute G p")
	before := read(t, "study/n.ipynb")
	call := []string{"run", "study/n.ipynb", "--param", "NET=a=b, c.net"}
	expect(t, 0, anything+"FALSE"+anything, "", call...)
	expect(t, 0, "", "", append(call, "--out", "new/n.HTML", "--out", "new/n.ipynb")...)
	for _, out := range []string{"new/n.HTML", "new/n.ipynb"} {
		if !strings.Contains(read(t, out), "FALSE") {
			t.Errorf("%s has no verdict", out)
		}
	}
	if read(t, "study/n.ipynb") != before {
		t.Error("the notebook changed")
	}
}

func TestFailedCell(t *testing.T) {
	t.Chdir(t.TempDir())
	writeNotebook(t, "n.ipynb", "load example:philosophers(3)", "assert G F eat0", "states")
	before := read(t, "n.ipynb")
	expect(t, 1, "", "n.ipynb, cell 2", "run", "n.ipynb", "--out", "n.html", "--out", "./n.ipynb")
	if !strings.Contains(read(t, "n.html"), `class="output error"`) {
		t.Error("the report does not show the error")
	}
	if read(t, "n.ipynb") != before {
		t.Error("a failed run replaced its own notebook")
	}
}

func TestRunRefusesBeforeItStarts(t *testing.T) {
	t.Chdir(t.TempDir())
	writeNotebook(t, "n.ipynb", "load example:philosophers(3)\nsave ran.pnml")
	expect(t, 2, "", "must end in .ipynb or .html", "run", "n.ipynb", "--out", "n.pdf")
	expect(t, 2, "", "write NAME=VALUE", "run", "n.ipynb", "--param", "TIMEOUT")
	expect(t, 1, "", "cannot write n.ipynb/out.html", "run", "n.ipynb", "--out", "n.ipynb/out.html")
	expect(t, 1, "", "missing.ipynb", "run", "missing.ipynb")
	if left, _ := os.ReadDir("."); len(left) != 1 {
		t.Errorf("the folder holds %v", left)
	}
}

func TestNotebooksKeepsChanges(t *testing.T) {
	t.Chdir(t.TempDir())
	expect(t, 0, anything+"tour.ipynb\n"+anything, "", "notebooks", "book")
	tour := read(t, "book/tour.ipynb")
	write(t, "book/tour.ipynb", "mine")
	expect(t, 0, anything, "kept your", "notebooks", "book")
	if read(t, "book/tour.ipynb") != "mine" {
		t.Error("a changed notebook was replaced")
	}
	expect(t, 0, anything, "", "notebooks", "book", "--force")
	if read(t, "book/tour.ipynb") != tour {
		t.Error("--force did not replace it")
	}
}

func TestCheckRepeatsTheStoredResults(t *testing.T) {
	t.Chdir(t.TempDir())
	writeNotebook(t, "n.ipynb", "set preset enpac\nload example:mutex($N)", "check all\ncheck no_starvation\nstates\nshow environment",
		"compare presets=ori,dyn,drw,hba journal=runs.jsonl\ntable hba\ntable dyn top=1\nplot paper",
		"net endless\ntr t p?-4000000000000000000 -> p\npl on (1)", "check G (on | p = 7) preset=ori bound=1000000000\nstates timeout=300ms", "# only a remark")
	expect(t, 1, anything+"no stored output"+anything, "in 6 of 6 cells", "run", "n.ipynb", "--check", "--param", "N=2")
	expect(t, 0, "", "", "run", "n.ipynb", "--param", "N=2", "--out", "n.ipynb")
	stored := read(t, "n.ipynb")
	if err := os.Remove("runs.jsonl"); err != nil {
		t.Fatal(err)
	}
	expect(t, 0, "n.ipynb: the same results in 6 cells\n", "", "run", "n.ipynb", "--check")
	expect(t, 1, "cell 1 differs: set preset enpac\n  stored: mutex"+anything+"cell 2 differs"+anything+"cell 3 differs"+anything, "in 3 of 6 cells",
		"run", "n.ipynb", "--check", "--param", "N=3", "--out", "n.ipynb")
	if read(t, "n.ipynb") != stored {
		t.Error("a check that failed replaced the notebook")
	}
	expect(t, 1, "cell 1 differs"+anything, "in 1 of 1 cell", "run", "n.ipynb", "--check", "--param", "N=x")
}

func TestReportWithoutInputEndsWithItsEnvironment(t *testing.T) {
	t.Chdir(t.TempDir())
	writeNotebook(t, "n.ipynb", "load example:mutex(2)", "check exclusion")
	expect(t, 2, "", "add --out FILE.html", "run", "n.ipynb", "--no-input")
	expect(t, 0, "", "", "run", "n.ipynb", "--no-input", "--param", "WHO=it's me", "--out", "n.html")
	body, end, _ := strings.Cut(html.UnescapeString(read(t, "n.html")), "<footer>")
	if strings.Contains(body, "check exclusion") || !strings.Contains(body, "TRUE") {
		t.Errorf("want the verdict without the command:\n%s", body)
	}
	for _, want := range []string{
		`enpac run n.ipynb --param 'WHO=it'\''s me' --no-input --out n.html`, fmt.Sprintf("%x", sha256.Sum256([]byte(read(t, "n.ipynb")))),
		engine.Version(), "preset=best", "mutex(2)",
	} {
		if !strings.Contains(end, want) {
			t.Errorf("no %s in\n%s", want, end)
		}
	}
}
