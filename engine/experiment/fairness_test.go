package experiment_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"enpac/engine"
	"enpac/engine/experiment"
)

// In these nets F q holds exactly if stop is fair.
const (
	spinning = "pl p (1)\ntr spin p -> p\ntr stop p -> q\n"
	marked   = "PLACE p, q; MARKING p; TRANSITION spin CONSUME p; PRODUCE p; TRANSITION stop WEAK FAIR CONSUME p; PRODUCE q;"
)

func wantFairVerdicts(t *testing.T, records []experiment.Record, want string) {
	t.Helper()
	var got []string
	for _, r := range records {
		got = append(got, fmt.Sprintf("%s [%s] %s", r.Net, r.Fairness, r.Verdict))
	}
	if strings.Join(got, ", ") != want {
		t.Errorf("got  %s\nwant %s", strings.Join(got, ", "), want)
	}
}

func TestFairnessWorksUnderEveryPreset(t *testing.T) {
	report := run(t, specIn(t, t.TempDir(), "nets=example:mutex", "formulas=no_starvation", "presets=ori,dyn,drw,hba,enpac,best", "fair=strong enter*"))
	wantFairVerdicts(t, report.Records, strings.Repeat("mutex(2) [strong enter*] TRUE, ", 5)+"mutex(2) [strong enter*] TRUE")
}

func TestOtherAssumptionsMakeAnotherProblem(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, "n.net", spinning)
	write(t, dir, "known.csv", "net,formula,verdict\nn,F q,FALSE\n")
	compare := func(options ...string) *experiment.Report {
		return run(t, specIn(t, dir, append(options, "nets=n.net", "formulas=F q", "presets=ori", "journal=j", "expect=known.csv")...))
	}
	compare()
	journal := filepath.Join(dir, "j")
	if text, _ := os.ReadFile(journal); bytes.Contains(text, []byte("fair")) {
		t.Errorf("a run without fairness has a new field: %s", text)
	}
	fair := compare("fair=weak stop", "fair=strong spin")
	wantText(t, fair.Warnings, "the known verdicts do not apply: 1")
	if fair.Reused != 0 || fair.Conflicts != nil || compare("fair=strong  spin; weak stop").Reused != 1 || compare("fair=off").Reused != 1 {
		t.Errorf("the report is %+v, or a run was made twice", fair)
	}
	compare("fair=weak spin")

	var table bytes.Buffer
	check(t, experiment.WriteCSV(&table, read(t, journal).Records))
	write(t, dir, "runs.csv", table.String())
	for _, name := range []string{"j", "runs.csv"} {
		report := read(t, filepath.Join(dir, name))
		wantFairVerdicts(t, experiment.Medians(report.Records), "n [] FALSE, n [strong spin; weak stop] TRUE, n [weak spin] FALSE")
		wantText(t, report.Warnings, "different fairness assumptions")
		if report.Conflicts != nil {
			t.Errorf("%s has the conflicts %v", name, report.Conflicts)
		}
	}
	if report := run(t, specIn(t, dir, "nets=n.net", "formulas=F q", "presets=ori", "expect=runs.csv")); report.Conflicts != nil {
		t.Errorf("verdicts under fairness were expected without it: %v", report.Conflicts)
	}
	wrong := fair.Records[0]
	wrong.Preset, wrong.Verdict = "other", engine.False
	wantText(t, experiment.Conflicts(append(fair.Records, wrong)), "F q (fair strong spin; weak stop): TRUE by ori but FALSE by other")
}

// ownAssumptions is an experiment on a file with marks, and on two loaded nets that differ only in their assumptions.
func ownAssumptions(t *testing.T, options ...string) (spec experiment.Spec, want string) {
	dir := t.TempDir()
	write(t, dir, "m.lola", marked)
	typed, err := engine.LoadText(t.Context(), "typed", spinning)
	check(t, err)
	spec = specIn(t, dir, append(options, "nets=m.lola,fair,unfair", "formulas=F q", "presets=ori", "fair=weak spin", "memory=1GB", "timeout=10s")...)
	spec.Loaded = []experiment.Net{{Name: "fair", Model: typed, Fairness: `strong {"stop"}`}, {Name: "unfair", Model: typed}}
	return spec, `m [weak spin; weak stop] TRUE, fair [strong {"stop"}; weak spin] TRUE, unfair [weak spin] FALSE`
}

func TestEachNetHasItsOwnAssumptions(t *testing.T) {
	spec, want := ownAssumptions(t)
	wantFairVerdicts(t, run(t, spec).Records, want)
	check(t, spec.Set("fair", "off"))
	wantFairVerdicts(t, run(t, spec).Records, "m [] FALSE, fair [] FALSE, unfair [] FALSE")
	check(t, spec.Set("fair", "weak stp"))
	_, err := experiment.Run(t.Context(), spec, nil)
	wantText(t, err, `m: fair: the net has no transition "stp"; did you mean stop`)
}

func TestAssumptionsTravelToSlurm(t *testing.T) {
	realSlurm(t)
	spec, want := ownAssumptions(t, "on=slurm", "journal=j")
	wantFairVerdicts(t, run(t, spec).Records, want)
}

func TestManyAssumptionsAreAbridgedButKeptApart(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, "n.net", spinning)
	var records []experiment.Record
	for _, last := range []string{"spin", "stop"} {
		records = append(records, run(t, specIn(t, dir, "nets=n.net", "formulas=F q", "presets=ori", "fair=weak "+strings.Repeat("spin ", 500)+last)).Records...)
	}
	if a, b := records[0], records[1]; a.Key() == b.Key() || len(a.Fairness) > 200 || a.Verdict != engine.False || b.Verdict != engine.True {
		t.Errorf("the runs are %+v", records)
	}
}
