package compatibility

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"enpac/internal/testenv"
)

// TestGoProgram builds testdata/program as another module, and runs its tests. It holds the release's
// examples, a use of all that the release exported, and experiments by a caller without ServeIfWorker.
func TestGoProgram(t *testing.T) {
	t.Parallel()
	root, err := filepath.Abs("..")
	check(t, err)
	dir, bin := copyOf(t, "program"), t.TempDir()
	// With our own requirements and checksums, the build needs no network.
	module := strings.Replace(read(t, root, "go.mod"), "module enpac", "module example.org/study", 1) +
		fmt.Sprintf("\nrequire enpac v0.0.0\n\nreplace enpac => %q\n", root)
	check(t, os.WriteFile(filepath.Join(dir, "go.mod"), []byte(module), 0o600))
	check(t, os.WriteFile(filepath.Join(dir, "go.sum"), []byte(read(t, root, "go.sum")), 0o600))
	if runtime.GOOS != "windows" {
		self, err := os.Executable()
		check(t, err)
		check(t, os.Symlink(self, filepath.Join(bin, "enpac")))
	}
	runGo := func(workspace string, args ...string) {
		cmd := exec.CommandContext(t.Context(), testenv.Tool(t, "go"), args...)
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOWORK="+workspace, "ENPAC_FOLDER="+bin)
		if output, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("go %s: %v\n%s", args[0], err, output)
		}
	}
	// Users find enpac through the replace directive, so the imports must resolve that way. The build
	// uses a workspace, which reuses the packages that were compiled for this test.
	runGo("off", "list", "-test", "-deps")
	runGo("", "work", "init", ".", root)
	runGo("", "test", "-vet=off")
}
