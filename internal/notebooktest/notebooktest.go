// Package notebooktest runs notebooks for tests, and reads what their cells show.
package notebooktest

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"enpac/kernel"
)

// Cell is a code cell with its output.
type Cell struct {
	Source, Text string
	Pictures     int
}

// Cells returns the code cells of a notebook, each of which must have been run.
func Cells(t *testing.T, data []byte) []Cell {
	t.Helper()
	var notebook struct {
		Cells []struct {
			Type    string `json:"cell_type"`
			Count   int    `json:"execution_count"`
			Source  []string
			Outputs []struct {
				Data struct {
					Text []string        `json:"text/plain"`
					SVG  json.RawMessage `json:"image/svg+xml"`
					PNG  json.RawMessage `json:"image/png"`
				}
			}
		}
	}
	if err := json.Unmarshal(data, &notebook); err != nil {
		t.Fatal(err)
	}
	var cells []Cell
	for _, c := range notebook.Cells {
		if c.Type != "code" {
			continue
		}
		cell := Cell{Source: strings.Join(c.Source, "")}
		if c.Count == 0 || len(c.Outputs) == 0 {
			t.Errorf("this cell has not been run:\n%s", cell.Source)
		}
		for _, output := range c.Outputs {
			cell.Text += strings.Join(output.Data.Text, "") + "\n"
			// The first release stored its pictures as SVG.
			if output.Data.PNG != nil || output.Data.SVG != nil {
				cell.Pictures++
			}
		}
		cells = append(cells, cell)
	}
	return cells
}

// Run executes a notebook in dir with enpac run, and returns its code cells. Each parameter is NAME=VALUE.
func Run(t *testing.T, dir string, notebook []byte, parameters ...string) []Cell {
	t.Helper()
	path := filepath.Join(dir, "notebook.ipynb")
	if err := os.WriteFile(path, notebook, 0o666); err != nil {
		t.Fatal(err)
	}
	args := []string{"run", path, "--out", path}
	for _, parameter := range parameters {
		args = append(args, "--param", parameter)
	}
	var log bytes.Buffer
	if status := kernel.Main(args, &log, &log); status != 0 {
		t.Fatalf("exit status %d:\n%s", status, &log)
	}
	executed, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return Cells(t, executed)
}
