package session

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"

	"enpac/kernel/internal/jupyter"
)

// screen is what a client shows of one cell.
type screen struct {
	mutex   sync.Mutex
	ids     []string
	outputs []jupyter.Bundle
	// onProgress is told each state of a display that can be updated.
	onProgress func(text string)
}

func (s *screen) Stream(_ jupyter.StreamName, text string) { s.Display("", jupyter.Bundle{Text: text}) }

func (s *screen) Display(id string, data jupyter.Bundle) {
	s.mutex.Lock()
	s.ids, s.outputs = append(s.ids, id), append(s.outputs, data)
	s.mutex.Unlock()
	if id != "" {
		s.Update(id, data)
	}
}

func (s *screen) Update(id string, data jupyter.Bundle) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for i := range s.ids {
		if s.ids[i] == id {
			s.outputs[i] = data
		}
	}
	if s.onProgress != nil {
		s.onProgress(data.Text)
	}
}

func (s *screen) text() string {
	return strings.TrimSpace(strings.Join(namesOf(s.outputs, func(b jupyter.Bundle) string { return b.Text }), "\n"))
}

// notebook is a session in a folder of its own.
type notebook struct {
	*Session
	t *testing.T
}

func newNotebook(t *testing.T, cells ...string) notebook {
	t.Helper()
	n := notebook{New(Config{Dir: t.TempDir(), Params: map[string]string{"N": "3"}}), t}
	for _, cell := range cells {
		n.run(cell)
	}
	return n
}

func (n notebook) write(name, content string) {
	n.t.Helper()
	path := filepath.Join(n.config.Dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		n.t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		n.t.Fatal(err)
	}
}

func (n notebook) read(name string) string {
	n.t.Helper()
	content, err := os.ReadFile(filepath.Join(n.config.Dir, name))
	if err != nil {
		n.t.Fatal(err)
	}
	return string(content)
}

// run runs a cell that must succeed, and whose text must have each of want.
func (n notebook) run(code string, want ...string) *screen {
	n.t.Helper()
	out := &screen{}
	if failure := jupyter.Execute(n.t.Context(), n, code, out); failure != nil {
		n.t.Fatalf("%s\nfails: %s", code, strings.Join(failure.Traceback, "\n"))
	}
	for _, output := range out.outputs {
		if output.Text == "" {
			n.t.Errorf("%s\nhas an output without plain text", code)
		}
	}
	mustHave(n.t, out.text(), want...)
	return out
}

// fail runs a cell that must fail, with that text underlined and each of want in its message.
func (n notebook) fail(code, underlined string, want ...string) *screen {
	n.t.Helper()
	out := &screen{}
	failure := jupyter.Execute(n.t.Context(), n, code, out)
	if failure == nil {
		n.t.Fatalf("%s\nsucceeds: %s", code, out.text())
	}
	traceback := strings.Join(failure.Traceback, "\n")
	if got := regexp.MustCompile("\x1b\\[1;4;31m(.*?)\x1b").FindStringSubmatch(traceback); got == nil || got[1] != underlined {
		n.t.Errorf("want %q underlined in:\n%s", underlined, traceback)
	}
	mustHave(n.t, failure.Error(), want...)
	return out
}

// interrupt runs a cell until its progress display satisfies when.
func (n notebook) interrupt(code string, when func(progress string) bool) *screen {
	n.t.Helper()
	ctx, cancel := context.WithCancel(n.t.Context())
	defer cancel()
	n.refresh /= 25
	defer func() { n.refresh *= 25 }()
	out := &screen{onProgress: func(text string) {
		if when(text) {
			cancel()
		}
	}}
	if failure := jupyter.Execute(ctx, n, code, out); failure == nil || failure.Name != "Interrupted" {
		n.t.Fatalf("%s\nends with %v, and shows:\n%s", code, failure, out.text())
	}
	return out
}

// mustHave ignores how much white space there is.
func mustHave(t *testing.T, text string, want ...string) {
	t.Helper()
	for _, part := range want {
		if !strings.Contains(strings.Join(strings.Fields(text), " "), part) {
			t.Errorf("want %q in:\n%s", part, text)
		}
	}
}

const (
	lamp = "net lamp\npl off (1)\ntr press off -> on\ntr release on -> off"
	// endless has formulas that the paper's method never settles, since p has no bound.
	endless = "net endless\ntr t p?-4000000000000000000 -> p\ntr u p*2 q?-4000000000000000000 -> q\npl on (1)"
)
