package experiment_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"enpac/engine/experiment"
)

func answers(records []experiment.Record) string {
	var list []string
	for _, r := range records {
		list = append(list, r.Answer())
	}
	return strings.Join(list, " ")
}

// boundsFolder has an instance whose UpperBounds are 3, 1 and 0.
func boundsFolder(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	write(t, dir, "split/model.pnml", "pl p (1)\npl never\ntr t p -> q*3")
	write(t, dir, "split/UpperBounds.txt", "bound(q)\nbound(p)\nbound(never)")
	return dir
}

func TestValuesAreStoredAndReadBack(t *testing.T) {
	dir := boundsFolder(t)
	spec := specIn(t, dir, "nets=split", "formulas=UpperBounds,bound(p - q - 5),F q", "presets=ori,best", "journal=runs.jsonl")
	report := run(t, spec)
	const want = "3 3 1 1 0 0 -4 -4 TRUE TRUE"
	if got := answers(report.Records); got != want || report.Conflicts != nil || report.Warnings != nil {
		t.Fatalf("got %s, want %s: %v %v", got, want, report.Conflicts, report.Warnings)
	}
	if again := run(t, spec); again.Reused != 10 || answers(again.Records) != want {
		t.Errorf("%d runs were reused, with %s", again.Reused, answers(again.Records))
	}
	journal, err := os.ReadFile(filepath.Join(dir, "runs.jsonl"))
	check(t, err)
	for line := range strings.Lines(string(journal)) {
		if strings.HasPrefix(line, `{"format":1,`) == strings.Contains(line, `"value"`) {
			t.Errorf("exactly the lines without a value must have format 1: %s", line)
		}
	}
	report.Records[0].Value, report.Records[1].Value = "inf", "inf"
	var csv strings.Builder
	check(t, experiment.WriteCSV(&csv, report.Records))
	write(t, dir, "runs.csv", csv.String())
	if got := read(t, filepath.Join(dir, "runs.csv")).Records; !slices.Equal(got, report.Records) {
		t.Errorf("the CSV file gives %+v, not %+v", got, report.Records)
	}
}

func TestValuesAreComparedWithKnownOnes(t *testing.T) {
	dir := boundsFolder(t)
	write(t, dir, "oracle/split-UB.out", "split UpperBounds\nFORMULA split-00 +inf TECHNIQUES X\nFORMULA split-01 1 TECHNIQUES X\nFORMULA split-02 1.0000E+0009 TECHNIQUES X\n")
	write(t, dir, "values.tsv", "instance\texamination\tindex\tvalue\nsplit\tUpperBounds\t0\t03\nsplit\tUpperBounds\t1\t0\nsplit\tUpperBounds\t2\t?\n")
	write(t, dir, "named.ltl", "bound(p)\nF q")
	write(t, dir, "named.csv", "net,formula,verdict\nsplit,named-00,1\nsplit,named-01,1\n")
	write(t, dir, "ours.csv", "net,formula,verdict,value\nsplit,named-00,VALUE,2\n")
	for known, want := range map[string]string{
		"oracle":     "[split, UpperBounds[0]: 3 by best but inf by oracle]",
		"values.tsv": "[split, UpperBounds[1]: 0 by values.tsv but 1 by best]",
		"named.csv":  "[]",
		"ours.csv":   "[split, named-00: 1 by best but 2 by ours.csv]",
	} {
		report := run(t, specIn(t, dir, "nets=split", "formulas=UpperBounds,named.ltl", "presets=best", "expect="+known))
		if got := fmt.Sprint(report.Conflicts); got != want || report.Warnings != nil {
			t.Errorf("%s: got %s, want %s; warnings: %v", known, got, want, report.Warnings)
		}
	}
}

func TestValuesOfOtherTools(t *testing.T) {
	dir := t.TempDir()
	for rows, want := range map[string]string{
		"n,UpperBounds[0],1,,2\nn,UpperBounds[1],Inf,,2\nn,UpperBounds[2],TIMEOUT,,9": "1 inf UNKNOWN",
		"n,bound(p),TRUE,7,2\nn,f,1,cheap,2":                                          "7 TRUE",
		"n,UpperBounds[0],TRUE,,2":                                                    `tool.csv:2: the value of UpperBounds[0] cannot be "TRUE"`,
		"n,f,VALUE,5.0,2\nn,g,VALUE,1.234.567,2":                                      "5 1234567",
		"n,f,VALUE,1.000,2":                                                           `cannot be "1.000"`,
		"n,f,VALUE,,2":                                                                `tool.csv:2: the value of f cannot be ""`,
		"n,f,VALUE,1E+12,2":                                                           "it may be rounded",
	} {
		write(t, dir, "tool.csv", "net,formula,result,value,time\n"+rows)
		if report, err := experiment.Read(filepath.Join(dir, "tool.csv")); err != nil {
			wantText(t, err, want)
		} else if got := answers(report.Records); got != want {
			t.Errorf("%q: got %s, want %s", rows, got, want)
		}
	}
}

func TestAnUnboundedSumIsSolved(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, "drip.net", "pl tap (1)\ntr t tap -> tap p")
	run(t, specIn(t, dir, "nets=drip.net", "formulas=bound(p)", "presets=best", "journal=runs.jsonl"))
	if got := answers(read(t, filepath.Join(dir, "runs.jsonl")).Records); got != "inf" {
		t.Errorf("the journal has %q", got)
	}
}
