package kernel

// This file runs the examples in the README and the manual. docs/internals/testing.md lists the kinds of block.

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// pages returns the text of the README and of each page of the manual, by path.
func pages(t *testing.T) map[string]string {
	t.Helper()
	paths := []string{"../README.md"}
	for _, pattern := range []string{"../docs/*.md", "../docs/internals/*.md"} {
		found, err := filepath.Glob(pattern)
		if err != nil || len(found) == 0 {
			t.Fatalf("nothing matches %s: %v", pattern, err)
		}
		paths = append(paths, found...)
	}
	texts := map[string]string{}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		texts[path] = strings.ReplaceAll(string(text), "\r\n", "\n")
	}
	return texts
}

// example is a fenced block, with the output that the page shows for it, if any.
type example struct{ kind, text, shown string }

func examplesIn(t *testing.T, page string) []example {
	t.Helper()
	blocks := regexp.MustCompile("(?ms)^```([^\n]*)\n(.*?)\n```$").FindAllStringSubmatch(page, -1)
	if strings.Count(page, "```") != 2*len(blocks) {
		t.Fatal("a fence is indented or is not closed")
	}
	var examples []example
	for _, block := range blocks {
		last := len(examples) - 1
		if block[1] == "text output" && last >= 0 && slices.Contains([]string{"enpac", "python"}, examples[last].kind) {
			examples[last].shown = block[2]
		} else {
			examples = append(examples, example{kind: block[1], text: block[2]})
		}
	}
	return examples
}

// TestExamples follows each page from top to bottom, as a new user.
func TestExamples(t *testing.T) {
	for path, page := range pages(t) {
		if path == "../docs/commands.md" {
			continue // Package session writes that page, and runs its examples.
		}
		examples := examplesIn(t, page)
		if len(examples) == 0 {
			continue
		}
		t.Run(strings.TrimPrefix(path, "../"), func(t *testing.T) {
			u := newUser(t)
			t.Parallel()
			u.env = append(u.env, "PATH="+filepath.Dir(u.download())+":"+u.must(filepath.Abs(".."))+":"+os.Getenv("PATH"))
			u.follow(path, examples)
		})
	}
}

// developersPages may have commands that install, test or benchmark enpac itself, which a test cannot run in its turn.
var developersPages = []string{"../README.md", "../docs/getting-started.md", "../docs/performance.md", "../docs/internals/testing.md"}

func (u *user) follow(path string, examples []example) {
	var cells []example
	for _, e := range examples {
		file, isFile := strings.CutPrefix(e.kind, "text file=")
		switch {
		case isFile:
			u.write(file, e.text+"\n")
		case e.kind == "enpac":
			cells = append(cells, e)
		case e.kind == "console":
			u.runCells(cells)
			cells = nil
			u.runConsole(e)
		case e.kind == "python":
			u.runCells(cells)
			cells = nil
			u.runPython(e)
		case e.kind == "sh" && slices.Contains(developersPages, path):
			u.run("sh", "-n", "-c", e.text)
		default:
			u.t.Errorf("no test runs this block of the kind %q:\n%s", e.kind, e.text)
		}
	}
	u.runCells(cells)
}

// wantOutput compares an output with what the page shows, where ... stands for any text.
func wantOutput(t *testing.T, input, got, shown string) {
	t.Helper()
	pattern := "(?s)^" + strings.ReplaceAll(regexp.QuoteMeta(shown), `\.\.\.`, ".*") + "$"
	if !regexp.MustCompile(pattern).MatchString(strings.TrimSuffix(got, "\n")) {
		t.Errorf("%s\nprints\n%s\nbut the page shows\n%s", input, got, shown)
	}
}

// runConsole runs each line that starts with $. The lines below it are its output.
func (u *user) runConsole(e example) {
	if !strings.HasPrefix(e.text, "$ ") {
		u.t.Fatalf("this block does not start with a command:\n%s", e.text)
	}
	for _, call := range strings.Split("\n"+e.text, "\n$ ")[1:] {
		command, shown, _ := strings.Cut(call, "\n")
		wantOutput(u.t, command, u.run("sh", "-c", command), shown)
	}
}

// runPython has a test of its own, so that the rest of the page is followed on a machine without pandas.
func (u *user) runPython(e example) {
	u.t.Run("python", func(t *testing.T) {
		analyst := &user{t: t, home: u.home, env: u.env}
		wantOutput(t, e.text, analyst.run(python(t, "pandas"), "-c", e.text), e.shown)
	})
}

// exampleCell is a cell of a notebook, with as much of its outputs as a console shows.
type exampleCell struct {
	Type    string   `json:"cell_type"`
	Source  []string `json:"source"`
	Outputs []struct {
		Text []string `json:"text"`
		Data struct {
			Plain []string `json:"text/plain"`
		} `json:"data"`
	} `json:"outputs,omitempty"`
}

func (c exampleCell) printed() string {
	var outputs []string
	for _, output := range c.Outputs {
		outputs = append(outputs, strings.Join(slices.Concat(output.Text, output.Data.Plain), ""))
	}
	return strings.Join(outputs, "\n")
}

// runCells runs the examples as one notebook, and looks for the files that they save.
func (u *user) runCells(examples []example) {
	if len(examples) == 0 {
		return
	}
	notebook := struct {
		Format int           `json:"nbformat"`
		Cells  []exampleCell `json:"cells"`
	}{Format: 4}
	for _, e := range examples {
		notebook.Cells = append(notebook.Cells, exampleCell{Type: "code", Source: []string{e.text}})
	}
	source, err := json.Marshal(notebook)
	u.write("example.ipynb", u.must(string(source), err))
	u.run("sh", "-c", "enpac run example.ipynb --out example.ipynb")
	if err := json.Unmarshal([]byte(u.read("example.ipynb")), &notebook); err != nil {
		u.t.Fatal(err)
	}
	saves := regexp.MustCompile(`(?m)^save (?:\w+ )?(\S+)`)
	for i, e := range examples {
		got := notebook.Cells[i].printed()
		if got == "" || strings.Contains(got, "Warning") {
			u.t.Errorf("%s\nwarns or shows nothing:\n%s", e.text, got)
		}
		if e.shown != "" {
			wantOutput(u.t, e.text, got, e.shown)
		}
		for _, saved := range saves.FindAllStringSubmatch(e.text, -1) {
			if u.read(saved[1]) == "" {
				u.t.Errorf("%s is empty", saved[1])
			}
		}
	}
}
