// Package compatibility checks that what users made with the first release still works: notebooks, Go
// programs, calls from a shell, and journals. The release itself produced the outputs under testdata.
//
// The tests allow additions and rewording. When one fails, mend the product and leave testdata as it is,
// unless the release's result was wrong.
package compatibility

import (
	"os"
	"path/filepath"
	"testing"

	"enpac/engine/experiment"
	"enpac/kernel"
)

// TestMain lets a link to the test binary, named enpac, be the program.
func TestMain(m *testing.M) {
	experiment.ServeIfWorker()
	if filepath.Base(os.Args[0]) == "enpac" {
		os.Exit(kernel.Main(os.Args[1:], os.Stdout, os.Stderr))
	}
	os.Exit(m.Run())
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t *testing.T, elem ...string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(elem...))
	check(t, err)
	return string(text)
}

// copyOf returns a temporary copy of a folder of testdata.
func copyOf(t *testing.T, name string) string {
	t.Helper()
	dir := t.TempDir()
	check(t, os.CopyFS(dir, os.DirFS(filepath.Join("testdata", name))))
	return dir
}
