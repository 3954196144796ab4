package experiment_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"enpac/engine"
	"enpac/engine/experiment"
)

// A token that stays for ever, and one that leaves.
const (
	staying = "pl p (1)\npl q\ntr t p -> p\n"
	leaving = "pl p (1)\npl q\ntr t p -> q\n"
)

// endless is a net that no preset of the paper can search to its end.
const endless = "example:kanban(50)"

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t testing.TB, dir, name, text string) {
	t.Helper()
	path := filepath.Join(dir, name)
	check(t, os.MkdirAll(filepath.Dir(path), 0o700))
	check(t, os.WriteFile(path, []byte(text), 0o700))
}

func specIn(t testing.TB, dir string, options ...string) experiment.Spec {
	t.Helper()
	spec := experiment.NewSpec(engine.DefaultOptions())
	spec.Dir = dir
	for _, option := range options {
		key, value, _ := strings.Cut(option, "=")
		check(t, spec.Set(key, value))
	}
	return spec
}

func run(t *testing.T, spec experiment.Spec) *experiment.Report {
	t.Helper()
	report, err := experiment.Run(t.Context(), spec, nil)
	check(t, err)
	if len(report.Records) != report.Planned {
		t.Fatalf("%d records of %d", len(report.Records), report.Planned)
	}
	return report
}

func read(t *testing.T, path string) *experiment.Report {
	t.Helper()
	report, err := experiment.Read(path)
	check(t, err)
	return report
}

func verdicts(records []experiment.Record) string {
	var lines []string
	for _, r := range records {
		lines = append(lines, fmt.Sprintf("%s %s %s %s", r.Net, r.Formula, r.Preset, r.Verdict))
	}
	return strings.Join(lines, "; ")
}

func wantVerdicts(t *testing.T, report *experiment.Report, want string) {
	t.Helper()
	if got := verdicts(report.Records); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func wantText(t *testing.T, got any, want string) {
	t.Helper()
	if !strings.Contains(fmt.Sprint(got), want) {
		t.Errorf("got %v, want it to hold %q", got, want)
	}
}

// wantEachRunOnce checks that the journal has exactly the given number of runs, one to a line.
func wantEachRunOnce(t *testing.T, journal string, runs int) {
	t.Helper()
	text, err := os.ReadFile(journal)
	check(t, err)
	read, err := experiment.Read(journal)
	check(t, err)
	if lines := strings.Count(string(text), "\n"); lines != runs || len(read.Records) != runs || read.Warnings != nil {
		t.Errorf("the journal has %d lines and %d runs, want %d; warnings: %v", lines, len(read.Records), runs, read.Warnings)
	}
}

// slowFormulas returns formulas= with formulas that all run into their timeout on endless.
func slowFormulas(count int) string {
	var formulas []string
	for i := range count {
		formulas = append(formulas, strings.Repeat("X ", i)+"G !deadlock")
	}
	return "formulas=" + strings.Join(formulas, ",")
}
