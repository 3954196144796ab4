package plan

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"sync"

	"enpac/engine"
)

// Program is an executable that makes runs. Its Version, which the runs record,
// includes a hash of the file when the version alone does not identify the code.
type Program struct{ Path, Version string }

// ThisProgram returns the running program. On Linux its path stays valid after an update replaces the file.
var ThisProgram = sync.OnceValue(func() Program {
	path := "/proc/self/exe"
	if _, err := os.Stat(path); err != nil || runtime.GOOS != "linux" {
		path, _ = os.Executable() // starting or copying the program reports an empty path
	}
	return newProgram(path, engine.Version())
})

// InstalledProgram returns the enpac on the PATH.
func InstalledProgram(ctx context.Context) (Program, error) {
	command := exec.CommandContext(ctx, "enpac", "version")
	output, err := command.Output()
	return newProgram(command.Path, strings.TrimPrefix(strings.TrimSpace(string(output)), "enpac version ")), err
}

func newProgram(path, version string) Program {
	if version == "devel" || strings.HasSuffix(version, "+dirty") {
		if hash := sha256.New(); CopyFile(hash, path) == nil {
			version = fmt.Sprintf("%s.%x", version, hash.Sum(nil)[:6])
		}
	}
	return Program{path, version}
}

// CopyFile writes the file at path to w.
func CopyFile(w io.Writer, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	_, err = io.Copy(w, file)
	return err
}
