package kernel

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"enpac/internal/testenv"
)

// developer is a new user who shares the caches of Go, and the path of this repository.
func developer(t *testing.T) (u *user, repository string) {
	t.Helper()
	python(t, "nbconvert")
	top, err := exec.Command(testenv.Tool(t, "git"), "rev-parse", "--show-toplevel").Output()
	if err != nil {
		testenv.Missing(t, "a git checkout")
	}
	t.Parallel()
	u = newUser(t)
	for _, name := range []string{"GOCACHE", "GOMODCACHE", "GOENV"} {
		value, err := exec.Command("go", "env", name).Output()
		u.env = append(u.env, name+"="+strings.TrimSpace(u.must(string(value), err)))
	}
	return u, strings.TrimSpace(string(top))
}

// wantTour has Jupyter run the tour with the installed kernel, and looks for the scatter chart.
func (u *user) wantTour(prefix string) {
	u.t.Helper()
	wantIn(u.t, u.read(prefix, "share/enpac/tour.html"), "<svg", "FALSE")
	u.run(python(u.t), "-m", "nbconvert", "--execute", "--ClearOutputPreprocessor.enabled=True", "--to", "notebook",
		"--output-dir", u.home, "--output", "executed", u.path(prefix, "share/enpac/notebooks/tour.ipynb"))
	var executed struct {
		Cells []struct {
			Source  []string
			Outputs []struct{ Data map[string]json.RawMessage }
		}
	}
	if err := json.Unmarshal([]byte(u.read("executed.ipynb")), &executed); err != nil {
		u.t.Fatal(err)
	}
	for _, cell := range executed.Cells {
		for _, output := range cell.Outputs {
			if strings.Contains(strings.Join(cell.Source, ""), "plot scatter") && len(output.Data["image/png"]) > 1000 {
				return
			}
		}
	}
	u.t.Error("the executed tour has no scatter chart")
}

func TestInstallFromAnArchiveWithoutGo(t *testing.T) {
	u, repository := developer(t)
	name := "enpac-v0.0.0-test-" + runtime.GOOS + "-" + runtime.GOARCH
	u.run(filepath.Join(repository, ".ci/release"), "--out", "dist", "--version", "v0.0.0-test", runtime.GOOS+"/"+runtime.GOARCH)
	sum := sha256.Sum256([]byte(u.read("dist", name+".tar.gz")))
	wantIn(t, u.read("dist/SHA256SUMS"), fmt.Sprintf("%x  %s.tar.gz\n", sum, name))
	u.run("tar", "xzf", "dist/"+name+".tar.gz")
	wantIn(t, u.read(name, "NOTICES.txt"), "SIL OPEN FONT LICENSE", u.run(u.path(name, "enpac"), "licences"))

	// A PATH with what install.sh needs, and so with neither Go nor Jupyter.
	tools := t.TempDir()
	for _, tool := range strings.Fields("cat chmod cp dirname mkdir mktemp mv rm sed") {
		if err := os.Symlink(testenv.Tool(t, tool), filepath.Join(tools, tool)); err != nil {
			t.Fatal(err)
		}
	}
	u.env = append(u.env, "PATH="+tools)
	wantIn(t, u.run(u.path(name, "install.sh")), "enpac version v0.0.0-test\n", "Jupyter is not on your PATH", `ann'\''s home`)
	if err := os.RemoveAll(u.path(name)); err != nil {
		t.Fatal(err)
	}
	u.wantTour(".local")

	wantIn(t, u.run(u.path(".local/bin/enpac"), "uninstall"), "Removed")
	wantIn(t, u.run(u.path(".local/bin/enpac"), "uninstall"), "There is no kernel")
}

func TestInstallFromACloneThatIsDeleted(t *testing.T) {
	u, repository := developer(t)
	u.run("git", "clone", "--quiet", "file://"+repository, "clone")
	// What an earlier install left: an old program, and a notebook that the user has changed.
	u.run("sh", "-c", "mkdir -p opt/bin opt/share/enpac/notebooks && echo old >opt/bin/enpac && echo mine >opt/share/enpac/notebooks/report.ipynb")
	wantIn(t, u.run("clone/install.sh", "--prefix", "opt"), "JUPYTER_PATH=", "jupyter notebook", "kept your")
	if err := os.RemoveAll(u.path("clone")); err != nil {
		t.Fatal(err)
	}
	wantIn(t, u.read("opt/share/enpac/notebooks/report.ipynb"), "mine\n")
	wantIn(t, u.read("opt/share/jupyter/kernels/enpac/kernel.json"), u.path("opt/bin/enpac"))
	u.env = append(u.env, "JUPYTER_PATH="+u.path("opt/share/jupyter"))
	u.wantTour("opt")
}
