package read_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"enpac/engine"
	"enpac/engine/internal/testkit/reference"
	"enpac/internal/testenv"
)

// rows returns the fields of a table in the shared folder, without its header.
func rows(t *testing.T, elem ...string) (table [][]string) {
	t.Helper()
	for line := range strings.Lines(string(must(os.ReadFile(testenv.Shared(t, elem...))))) {
		table = append(table, strings.Split(strings.TrimRight(line, "\r\n"), "\t"))
	}
	if len(table) < 2 {
		t.Fatalf("%v has no rows", elem)
	}
	return table[1:]
}

func options(settings ...string) engine.Options {
	o := engine.DefaultOptions()
	for i := 0; i < len(settings); i += 2 {
		must(0, o.Set(settings[i], settings[i+1]))
	}
	return o
}

// refusalWords gives what our message says for each cause in the index of dialects, by the cause's first word.
var refusalWords = map[string]string{
	"data": "data guards", "WoPeD": "subprocess hierarchies", "priorities": "priorities", "timed": "timed guards",
	"time": "time intervals", "high-level": "high-level markings", "several": "several ",
}

func TestEveryDialect(t *testing.T) {
	for _, row := range rows(t, "dialects", "index.tsv") {
		t.Run(row[0], func(t *testing.T) {
			m, err := engine.Load(t.Context(), testenv.Shared(t, "dialects", row[0]), engine.LoadOptions{})
			if cause, refused := strings.CutPrefix(row[7], "refuse: "); refused {
				words, known := refusalWords[strings.Fields(cause)[0]]
				if !known {
					t.Fatalf("no message is known for the cause %q", cause)
				}
				wantError(t, row[0], err, words)
				return
			}
			if err != nil {
				t.Fatal(err)
			}
			net, tokens := m.Nodes(), int64(0)
			for _, p := range net.Places {
				tokens += p.Initial
			}
			if got, want := fmt.Sprint(len(net.Places), len(net.Transitions), tokens), strings.Join(row[2:5], " "); got != want {
				t.Errorf("places, transitions and tokens: got %s, want %s", got, want)
			}
			wantStates(t, m, row[5], row[6])
		})
	}
}

func wantStates(t *testing.T, m *engine.Model, markings, deadlock string) {
	t.Helper()
	if strings.HasPrefix(markings, ">") {
		if counts, finished := reference.Count(m.Nodes(), 2000); finished || deadlock == "true" && counts.DeadMarkings == 0 {
			t.Errorf("got %+v, want %s markings and deadlock %s", counts, markings, deadlock)
		}
		return
	}
	for _, preset := range []string{"ori", "best"} {
		space := must(engine.States(t.Context(), m, options("preset", preset)))
		if got := fmt.Sprint(space.Complete, space.Markings, space.DeadMarkings > 0); got != "true "+markings+" "+deadlock {
			t.Errorf("%s: complete, markings and deadlock: got %s, want %s %s", preset, got, markings, deadlock)
		}
	}
}

func TestEveryCase(t *testing.T) {
	for _, row := range rows(t, "cases.tsv") {
		t.Run(row[3], func(t *testing.T) {
			m := must(engine.LoadText(t.Context(), "case", strings.ReplaceAll(row[0], ";", "\n")))
			f := must(m.Parse(t.Context(), row[1], nil))
			all := []engine.Options{options("preset", "ori"), options("preset", "enpac"), options("threads", "1"), options("threads", "4")}
			switch {
			case strings.Contains(row[3], "unbounded"):
				all = []engine.Options{options("memory", "64MB")}
			case strings.Contains(row[3], "depth bound"): // millions of markings each
				all = all[1:2]
			}
			for i, o := range all {
				if result := must(engine.Check(t.Context(), m, f, o)); string(result.Verdict) != row[2] {
					t.Errorf("options %d: got %s %s, want %s", i, result.Verdict, result.Reason, row[2])
				}
			}
		})
	}
}

// TestContestNetsLoad takes every twelfth net.
func TestContestNetsLoad(t *testing.T) {
	nets := must(engine.Expand(t.Context(), testenv.Shared(t, "mcc2020", "nets"), engine.LoadOptions{}))
	faulty := []string{"LamportFastMutEx", "NeoElection", "Peterson"} // their formulas name nodes that they lack
	for i := 0; i < len(nets); i += 12 {
		m := must(engine.Load(t.Context(), nets[i], engine.LoadOptions{}))
		family, _, _ := strings.Cut(filepath.Base(nets[i]), "-")
		properties := must(m.Properties(t.Context()))
		if len(properties) != 32 || len(m.Warnings()) > 0 || m.Coloured() != strings.Contains(m.Name(), "-COL-") {
			t.Errorf("%s: %d properties, coloured %v, warnings %q", m.Name(), len(properties), m.Coloured(), m.Warnings())
		}
		for _, p := range properties {
			if p.Err != nil && !slices.Contains(faulty, family) {
				t.Error(p.Err)
			}
		}
	}
}
