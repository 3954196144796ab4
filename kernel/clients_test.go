package kernel

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"enpac/internal/testenv"
	"enpac/kernel/internal/jupyter/jupytertest"
)

// userWithKernel has installed the kernel and written out the notebooks, and then deleted the download.
func userWithKernel(t *testing.T) *user {
	t.Helper()
	u := newUser(t)
	u.env = append(u.env, "LONG_CHECK="+longCheck)
	program := u.download()
	u.run(program, "install")
	u.run(program, "notebooks")
	if err := os.RemoveAll(filepath.Dir(program)); err != nil {
		t.Fatal(err)
	}
	return u
}

func (u *user) client(name string) string {
	return u.must(filepath.Abs(filepath.Join("testdata", "clients", name)))
}

func TestJupyterKernelTest(t *testing.T) {
	python := python(t, "jupyter_kernel_test")
	t.Parallel()
	u := userWithKernel(t)
	wantIn(t, u.run(python, u.client("conformance.py"), "-v"), "test_error", "\nOK")
}

func TestJupyterConsole(t *testing.T) {
	python := python(t, "jupyter_console", "pexpect")
	t.Parallel()
	u := userWithKernel(t)
	u.run(python, u.client("console.py"))
}

func TestJupyterRun(t *testing.T) {
	python := python(t, "jupyter_client")
	t.Parallel()
	u := userWithKernel(t)
	u.write("load.enpac", "load example:badmutex\n")
	u.write("check.enpac", "refute exclusion\n")
	wantIn(t, u.run(python, "-m", "jupyter_client.runapp", "--kernel=enpac", "load.enpac", "check.enpac"), "FALSE")
}

// withServer runs a JavaScript client against a notebook server on loopback, once prepare has made the user's files.
func withServer(t *testing.T, prepare func(*user), script string, args ...string) {
	python, node := python(t, "notebook"), testenv.Tool(t, "node")
	if _, err := os.Stat("testdata/clients/node_modules/esbuild"); err != nil {
		testenv.Missing(t, "npm ci --prefix kernel/testdata/clients")
	}
	t.Parallel()
	u := userWithKernel(t)
	u.env = append(u.env, "JUPYTER_RUNTIME_DIR="+u.path("runtime"))
	// The server takes the next port while one is in use.
	server := u.command(python, "-m", "notebook", "--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=18888", "-y")
	log, err := os.Create(u.path("server.log"))
	if err != nil {
		t.Fatal(err)
	}
	server.Stdout, server.Stderr = log, log
	if err := server.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		_ = server.Wait() // the end of the test has interrupted it
		log.Close()
		if t.Failed() {
			t.Log(u.read("server.log"))
		}
	})
	var address struct{ URL, Token string }
	jupytertest.Eventually(t, func() error {
		files, _ := filepath.Glob(u.path("runtime", "nbserver-*.json"))
		if len(files) == 0 {
			return os.ErrNotExist
		}
		return json.Unmarshal([]byte(u.read("runtime", filepath.Base(files[0]))), &address)
	})
	if prepare != nil {
		prepare(u)
	}
	u.run(node, append([]string{u.client(script), address.URL, address.Token}, args...)...)
}

// The screenshots are kept by: go test ./kernel -run Chromium -artifacts
func TestNotebookInChromium(t *testing.T) {
	withServer(t, nil, "notebook.mjs", testenv.Tool(t, "chromium"), t.ArtifactDir())
}

func TestJupyterLabServices(t *testing.T) {
	withServer(t, nil, "services.mjs")
}
