package read_test

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"enpac/engine"
	"enpac/engine/internal/read/netfile"
	"enpac/engine/petri"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// save writes a file, and the folders that lead to it.
func save(t testing.TB, dir, name, content string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

// load reads content from a file whose name tells nothing.
func load(t testing.TB, content string) (*engine.Model, error) {
	t.Helper()
	return engine.Load(t.Context(), save(t, t.TempDir(), "input", content), engine.LoadOptions{})
}

func zipped(content string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	must(w.Write([]byte(content)))
	w.Close()
	return out.String()
}

// tarred takes names and contents in turn.
func tarred(members ...string) string {
	var out bytes.Buffer
	w := tar.NewWriter(&out)
	for i := 0; i < len(members); i += 2 {
		must(0, w.WriteHeader(&tar.Header{Name: members[i], Size: int64(len(members[i+1]))}))
		must(w.Write([]byte(members[i+1])))
	}
	w.Close()
	return out.String()
}

// describe gives a net in one line, as in "p=2/5 q=0; t: p>1 q<1". A place has its tokens
// and any capacity; the signs are for input, output, read, inhibitor and reset arcs.
func describe(n *petri.Net) string {
	var out strings.Builder
	for _, p := range n.Places {
		fmt.Fprintf(&out, " %s=%d", p.ID, p.Initial)
		if p.Capacity > 0 {
			fmt.Fprintf(&out, "/%d", p.Capacity)
		}
	}
	for _, t := range n.Transitions {
		fmt.Fprintf(&out, "; %s:", t.ID)
		if t.Silent {
			out.WriteString(" silent")
		}
		for kind, arcs := range netfile.ArcsByKind(&t) {
			for _, arc := range arcs {
				fmt.Fprintf(&out, " %s%c%d", n.Places[arc.Place].ID, "><?!~"[kind], arc.Weight)
			}
		}
	}
	for _, final := range n.Final {
		fmt.Fprintf(&out, "; final %v", final)
	}
	return strings.TrimSpace(out.String())
}

func wantError(t *testing.T, input string, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("%.300q\n got %v\nwant an error with %s", input, err, want)
	}
}

// wantNets loads each input, and compares it with a description, which may go on with " warns " and part of a warning.
func wantNets(t *testing.T, cases [][2]string) {
	t.Helper()
	for _, c := range cases {
		m, err := load(t, c[0])
		if err != nil {
			t.Errorf("%s\n%v", c[0], err)
			continue
		}
		want, warning, warns := strings.Cut(c[1], " warns ")
		net, warnings := must(m.Net(t.Context())), strings.Join(m.Warnings(), "\n")
		if got := describe(net); got != want || warns != (warnings != "") || !strings.Contains(warnings, warning) {
			t.Errorf("%s\n got %s %q\nwant %s", c[0], got, warnings, c[1])
		}
		if err := netfile.Validate(net); err != nil {
			t.Errorf("%s\n%v", c[0], err)
		}
	}
}

func wantRefusals(t *testing.T, cases [][2]string) {
	t.Helper()
	for _, c := range cases {
		_, err := load(t, c[0])
		wantError(t, c[0], err, c[1])
	}
}

// page wraps the contents of a net, which then start on line 2.
func page(contents string) string {
	return `<pnml><net id="n"><page id="g">` + "\n" + contents + `</page></net></pnml>`
}

const (
	onePlace = `<place id="p"><initialMarking><text>1</text></initialMarking></place>`
	twoNodes = onePlace + `<transition id="t"/>`
)
