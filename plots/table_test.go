package plots_test

import (
	"bytes"
	"encoding/csv"
	"io"
	"slices"
	"strings"
	"testing"

	"enpac/engine"
	"enpac/engine/experiment"
	"enpac/plots"
)

// worked has every kind of row, with figures that can be checked in the head.
func worked() []experiment.Record {
	return []experiment.Record{
		solved("f9", "ori", 8, 4096), solved("f9", "hba", 1, 1024),
		solved("f10", "ori", 2, 1024), solved("f10", "hba", 1, 1024),
		stopped("f11", "ori", experiment.Timeout, 16384), solved("f11", "hba", 4, 1024),
		solved("f12", "ori", 10, 1024), stopped("f12", "hba", experiment.OutOfMemory, 1024),
		stopped("f13", "ori", experiment.Failed, 0), solved("f13", "hba", 7, 1024),
		solved("f14", "ori", 1, 1024),
	}
}

func TestPaperConventions(t *testing.T) {
	want := `net,formula,states_ori,states_hba,seconds_ori,seconds_hba,megabytes_ori,megabytes_hba,states_ratio,time_ratio,memory_ratio
net,f9,4096,1024,8,1,4,1,4,8,4
net,f10,1024,1024,2,1,1,1,1,2,1
net,f11,16384,1024,>300,4,16,1,16,inf,16
net,f12,1024,1024,10,memory,1,1,,0,
net,f13,,1024,error,7,,1,,,
Arithmetic mean,,5632,1024,80,76.5,5.5,1,7,5,7
Geometric mean,,2896.309376,1024,14.80165609,5.885661913,2.828427125,1,4,4,4
`
	if got := firstColumns(t, table(t, "hba", worked()), 11); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestSummary(t *testing.T) {
	want := `preset,run,solved,true,false,stopped_by_time,stopped_by_memory,stopped_by_other,won,lost,` +
		`time_ratio_mean,time_ratio_geo,memory_ratio_mean,memory_ratio_geo,states_ratio_mean,states_ratio_geo
ORI,6,4,4,0,1,0,1,,,,,,,,
HBA,5,4,4,0,0,1,0,1,1,5,4,2.5,2,2.5,2
`
	if got := firstColumns(t, table(t, "summary", worked()), 16); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	if got := table(t, "summary", worked()[1:2]).String(); strings.Contains(got, "ratio") || !strings.Contains(got, "HBA") {
		t.Errorf("without a baseline:\n%s", got)
	}
}

func TestTopKeepsTheLongestFormulasAndTheMeansOfAll(t *testing.T) {
	var firsts []string
	for _, row := range readCSV(t, table(t, "hba", worked(), "top", "2"))[1:] {
		firsts = append(firsts, row[0]+row[1]+" "+row[9])
	}
	want := []string{"netf11 inf", "netf12 0", "Arithmetic mean ", "Geometric mean ", "Arithmetic mean of all 5 5", "Geometric mean of all 5 4"}
	if !slices.Equal(firsts, want) {
		t.Errorf("got %q", firsts)
	}
}

// firstColumns returns a CSV file without the columns of the statistics, which come last.
func firstColumns(t *testing.T, table *plots.Table, columns int) string {
	t.Helper()
	var file strings.Builder
	for _, row := range readCSV(t, table) {
		file.WriteString(strings.Join(row[:columns], ",") + "\n")
	}
	return file.String()
}

func readCSV(t *testing.T, table writer) [][]string {
	t.Helper()
	rows, err := csv.NewReader(bytes.NewReader(written(t, table, "csv"))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

func TestGoldenTables(t *testing.T) {
	for _, format := range plots.TableFormats() {
		if format != "csv" {
			golden(t, "hba."+format, table(t, "hba", worked(), "title", "ORI & HBA"))
		}
	}
	golden(t, "dyn.txt", table(t, "dyn", generated(64), "top", "2"))
	golden(t, "drw.txt", table(t, "drw", generated(64), "top", "4"))
	golden(t, "summary.txt", table(t, "summary", generated(64)))
}

func TestTablesOfAwkwardData(t *testing.T) {
	for name, records := range awkward() {
		for _, kind := range []string{"dyn", "drw", "hba", "summary"} {
			if got := table(t, kind, records).String(); strings.Contains(got, "NaN") || strings.Contains(got, "Inf") {
				t.Errorf("%s:\n%s", name, got)
			}
		}
	}
}

func TestLongTablesAreFoldedOnlyOnScreen(t *testing.T) {
	long := table(t, "dyn", generated(100))
	for _, shown := range []string{long.String(), long.HTML()} {
		if strings.Count(shown, "LTLCardinality") != 60 || !strings.Contains(shown, "first 60 of 100 rows") {
			t.Errorf("not folded:\n%s", shown)
		}
	}
	for _, format := range plots.TableFormats() {
		if rows := bytes.Count(written(t, long, format), []byte("LTLCardinality")); rows != 100 {
			t.Errorf("%s has %d rows", format, rows)
		}
	}
}

func TestOppositeVerdictsAreReported(t *testing.T) {
	records := worked()
	records[0].Verdict = engine.False
	for _, got := range []string{table(t, "hba", records).String(), table(t, "summary", records).String(), figure(t, "time", records).String()} {
		if !strings.Contains(got, "opposite verdicts") {
			t.Errorf("no warning in\n%s", got)
		}
	}
}

func TestValuesAreCountedApartAndMayDisagree(t *testing.T) {
	run := experiment.Record{Net: "n", Formula: "bound(p)", Preset: "ori", Verdict: engine.True, Value: "3", Outcome: experiment.Solved, Seconds: 1}
	other := run
	other.Preset, other.Value = "enpac", "inf"
	summary := table(t, "summary", []experiment.Record{run, other})
	if csv := string(written(t, summary, "csv")); !strings.Contains(csv, "solved,true,false,values,") || !strings.Contains(csv, "ORI,1,1,0,0,1,") {
		t.Errorf("the value is not counted by itself in\n%s", csv)
	}
	if !strings.Contains(summary.String(), "opposite verdicts") {
		t.Errorf("no warning in\n%s", summary)
	}
}

func TestNamesStayTextInTables(t *testing.T) {
	records := []experiment.Record{solved(awkwardName, "ori", 1, 1), solved(awkwardName, "=x<b>|\ny", 1, 1)}
	records[0].Net, records[1].Net = "=1+1", "=1+1"
	for _, result := range []*plots.Table{table(t, "dyn", records, "x", "=x<b>|\ny", "title", awkwardName), table(t, "summary", records)} {
		for _, format := range []string{"html", "md"} {
			if got := string(written(t, result, format)); strings.Contains(got, "<script") || strings.Contains(got, "<b>") {
				t.Errorf("markup got through:\n%s", got)
			}
		}
		for _, row := range readCSV(t, result) {
			if slices.ContainsFunc(row, func(field string) bool { return strings.HasPrefix(field, "=") }) {
				t.Errorf("a spreadsheet would compute %q", row)
			}
		}
		markdown := string(written(t, result, "md"))
		columns := strings.Count(markdown, "| ---")
		for line := range strings.Lines(markdown) {
			if strings.HasPrefix(line, "|") && strings.Count(line, "|")-strings.Count(line, `\|`) != columns+1 {
				t.Errorf("not %d cells: %s", columns, line)
			}
		}
	}
}

func TestTableRefusals(t *testing.T) {
	for _, test := range [][4]string{
		{"all", "y", "ori", "dyn, drw, hba and summary"}, {"dyn", "y", "ori", `no runs of preset "dyn"`},
		{"hba", "x", "hba,ori", "one preset"}, {"hba", "grey", "on", "grey= does not apply"}, {"summary", "y", "best", `no runs of preset "best"`},
	} {
		if _, err := plots.NewTable(worked(), test[0], options(t, test[1], test[2])); err == nil || !strings.Contains(err.Error(), test[3]) {
			t.Errorf("%q: got %v", test, err)
		}
	}
	if err := table(t, "hba", worked()).Write(io.Discard, "pdf"); err == nil || !strings.Contains(err.Error(), "tex, csv, md") {
		t.Errorf("pdf: %v", err)
	}
}
