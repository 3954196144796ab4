package kernel

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"enpac/engine/experiment"
	"enpac/internal/testenv"
)

const (
	// longFormula holds on example:kanban(30), whose markings preset ori cannot get through.
	longFormula = "G F !deadlock"
	// longCheck is a cell that runs for longer than any test waits.
	longCheck = "load example:kanban(30)\ncheck " + longFormula + " preset=ori"
)

// TestMain lets a copy of the test binary, named enpac, be the program.
func TestMain(m *testing.M) {
	experiment.ServeIfWorker()
	if strings.TrimSuffix(filepath.Base(os.Args[0]), ".exe") == "enpac" {
		os.Exit(Main(os.Args[1:], os.Stdout, os.Stderr))
	}
	os.Exit(m.Run())
}

// user is a new account: an empty home folder, and an environment that leads nowhere else.
type user struct {
	t    *testing.T
	home string
	env  []string
}

func newUser(t *testing.T) *user {
	t.Helper()
	if runtime.GOOS == "windows" {
		t.Skip("this test needs a Unix shell and signals")
	}
	// The space and the quote find scripts that fail to quote.
	u := &user{t: t, home: filepath.Join(t.TempDir(), "ann's home")}
	if err := os.Mkdir(u.home, 0o700); err != nil {
		t.Fatal(err)
	}
	for _, variable := range os.Environ() {
		if !strings.HasPrefix(variable, "JUPYTER") && !strings.HasPrefix(variable, "XDG_") && !strings.HasPrefix(variable, "JPY_") {
			u.env = append(u.env, variable)
		}
	}
	u.env = append(u.env, "HOME="+u.home)
	return u
}

func (u *user) path(elem ...string) string { return filepath.Join(u.home, filepath.Join(elem...)) }

func (u *user) command(name string, args ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(u.t.Context(), 8*time.Minute)
	u.t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Dir, cmd.Env, cmd.WaitDelay = u.home, u.env, 20*time.Second
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) }
	return cmd
}

// run returns all that a program prints, and ends the test if it fails.
func (u *user) run(name string, args ...string) string {
	u.t.Helper()
	output, err := u.command(name, args...).CombinedOutput()
	if err != nil {
		u.t.Fatalf("%s %q: %v\n%s", name, args, err, output)
	}
	return string(output)
}

// download puts the program in a folder of the user's, and returns its path.
func (u *user) download() string {
	u.t.Helper()
	self, err := os.Open(u.must(os.Executable()))
	if err != nil {
		u.t.Fatal(err)
	}
	defer self.Close()
	program := filepath.Join(u.must(os.MkdirTemp(u.home, "download")), "enpac")
	// Another process writes it: a file open for writing here could not be run
	// while a parallel test is between its fork and its exec.
	cmd := u.command("sh", "-c", `cat >"$0" && chmod +x "$0"`, program)
	cmd.Stdin = self
	if err := cmd.Run(); err != nil {
		u.t.Fatal(err)
	}
	return program
}

func (u *user) must(value string, err error) string {
	u.t.Helper()
	if err != nil {
		u.t.Fatal(err)
	}
	return value
}

func (u *user) read(elem ...string) string {
	u.t.Helper()
	content, err := os.ReadFile(u.path(elem...))
	return u.must(string(content), err)
}

func (u *user) write(name, content string) {
	u.t.Helper()
	if err := os.WriteFile(u.path(name), []byte(content), 0o600); err != nil {
		u.t.Fatal(err)
	}
}

// python returns Debian's Python, if it has the modules.
func python(t *testing.T, modules ...string) string {
	t.Helper()
	const path = "/usr/bin/python3"
	const find = "import importlib.util, sys; sys.exit(not all(map(importlib.util.find_spec, sys.argv[1:])))"
	if exec.Command(path, append([]string{"-c", find}, modules...)...).Run() != nil {
		testenv.Missing(t, path+" with "+strings.Join(modules, ", "))
	}
	return path
}

func wantIn(t *testing.T, got string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(got, part) {
			t.Errorf("no %q in\n%.3000s", part, got)
		}
	}
}
