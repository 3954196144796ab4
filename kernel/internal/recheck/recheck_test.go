package recheck

import (
	"fmt"
	"strings"
	"testing"

	"enpac/engine"
	"enpac/engine/experiment"
	"enpac/kernel/internal/render"
	"enpac/plots"
)

func compare(stored, now []string) []string { return new(Notebook).Differences("", stored, now) }

func TestWhatCountsInALine(t *testing.T) {
	for _, test := range []struct {
		stored, now string
		same        bool
	}{
		{"543 markings · 249 µs · 1.04 MB · DYN", "543 markings · 2 min 3 s · 896 B · DYN", true},
		{"543 markings · 249 µs · DYN", "544 markings · 249 µs · DYN", false},
		{"543 markings · 249 µs · DYN", "543 markings · 249 µs · DRW", false},
		{"TRUE G p", "FALSE G p", false},
		{"f  TRUE  12  1.2 ms  G p", "f  TRUE  12    15 ms  G p", true},
		{"f  UNKNOWN time  1,200  900  1 s  G p", "f  UNKNOWN time  77  30  1.01 s  G p", true},
		{"f  UNKNOWN time  1,200  900  1 s  G p", "f  TRUE  1,200  900  1 s  G p", false},
		{"Stopped: time\n5 markings · 1 s\nTRUE", "Stopped: time\n9 markings · 1 s\nTRUE", true},
		{"Stopped: time\n5 markings · 1 s\nTRUE", "Stopped: time\n5 markings · 1 s\nFALSE", false},
		{"What was tried: a\n- `walk` (hunt) found no run.\n- The complete search came to 5 markings", "What was tried: b\n- The complete search came to 9 markings", true},
		{"machine  linux, 2 cores\nsettings  threads=2", "machine  darwin, 8 cores\nsettings  threads=8", true},
		{"settings  timeout=10s", "settings  timeout=20s", false},
		{"settings  preset=best dyn=on", "settings  preset=best seed=0 dyn=on new=on", true},
		{"settings  preset=best seed=0 dyn=on", "settings  preset=best seed=1 dyn=on", false},
		{"settings  preset=best dyn=on", "settings  preset=best-dyn dyn=off", false},
		{"8 runs", "8 runs, 8 of them from the journal", true},
		{"1 a\n2 b", "2 b\n1 a", false},
		{"a\na", "a", false},
	} {
		if got := compare([]string{test.stored}, []string{test.now}); (got == nil) != test.same {
			t.Errorf("%q against %q: %q", test.stored, test.now, got)
		}
	}
}

func TestOnlyTheAnswerOfAVaryingResultCounts(t *testing.T) {
	remark := render.MayVary(true).Text + "\n"
	var n Notebook
	for _, cell := range []struct {
		source, stored, now string
		same                bool
	}{
		{"check", "FALSE G p\n" + remark + "9 markings\nCounterexample: a", "FALSE G p\n7 markings · WALK\nCounterexample: b", true},
		{"goto 3", "p: 1", "p: 2", true},
		{"show net", "3 places", "4 places", false},
		{"table summary", "ORI 3", "ORI 4", false},
		{"check", "FALSE G p\nCounterexample: a", "FALSE G p\nCounterexample: a", true},
		{"goto 3", "p: 1", "p: 2", false},
		{"check", "FALSE G p\n" + remark, "TRUE G p\n" + remark, false},
		{"check", "f TRUE may vary 9 3 G p\n" + remark, "f TRUE may vary 8 2 G p\n" + remark, true},
		{"check", "f 5 may vary 9 3 bound(p)\n" + remark, "f 5 8 2 bound(p)\n" + remark, true},
		{"check", "f 5 may vary 9 3 bound(p)\n" + remark, "f 6 may vary 9 3 bound(p)\n" + remark, false},
		{"max p", "5 bound(p)\n" + remark, "6 bound(p)\n" + remark, false},
		{"analyse", "live no a run\n" + remark, "live no another run\n" + remark, true},
		{"analyse", "live no a run\n" + remark, "live yes a proof\n" + remark, false},
		{"states", "edges 1,200\n" + remark, "edges 1,201\n" + remark, false},
		{"compare", "8 runs\nBEST 3\n" + remark, "8 runs\nBEST 4\n" + remark, true},
		{"table summary", "BEST 3", "BEST 4", true},
	} {
		if got := n.Differences(cell.source, []string{cell.stored}, []string{cell.now}); (got == nil) != cell.same {
			t.Errorf("%+v: %q", cell, got)
		}
	}
	if compare([]string{"TRUE a\n5 markings", remark}, []string{"TRUE a\n6 markings", remark}) == nil {
		t.Error("a remark hides a difference before it")
	}
}

// tableText returns a table of eight formulas after a change to each run.
func tableText(t *testing.T, kind string, change func(formula int, r *experiment.Record)) []string {
	t.Helper()
	var records []experiment.Record
	for formula := range 8 {
		for i, preset := range []string{"ori", "dyn", "hba"} {
			r := experiment.Record{Net: "a net", Formula: fmt.Sprint("G p", formula), Preset: preset, Verdict: engine.True, Outcome: experiment.Solved,
				Seconds: float64(9 + formula - 4*i), MemoryBytes: 1 << 20, ProductStates: int64(100 - i), TimeoutSeconds: 60}
			change(formula, &r)
			records = append(records, r)
		}
	}
	var options plots.Options
	kind, top, hasTop := strings.Cut(kind, " top=")
	if hasTop {
		if err := options.Set("top", top); err != nil {
			t.Fatal(err)
		}
	}
	table, err := plots.NewTable(records, kind, options)
	if err != nil {
		t.Fatal(err)
	}
	return []string{table.String()}
}

func TestTablesCountByTheirStatesAndVerdicts(t *testing.T) {
	unchanged := func(int, *experiment.Record) {}
	otherTimes := func(formula int, r *experiment.Record) {
		r.Seconds, r.MemoryBytes = 1/float64(1+formula), int64(len(r.Preset)+formula)<<30
	}
	otherStates := func(formula int, r *experiment.Record) {
		if formula == 0 && r.Preset == "hba" {
			r.ProductStates = 5
		}
	}
	stoppedAt := func(states int64) func(int, *experiment.Record) {
		return func(formula int, r *experiment.Record) {
			if formula == 0 && r.Preset == "ori" {
				r.Verdict, r.Outcome, r.ProductStates = engine.Unknown, experiment.Timeout, states
			}
		}
	}
	for _, kind := range []string{"summary", "hba", "hba top=2", "dyn"} {
		stored := tableText(t, kind, unchanged)
		if got := compare(stored, tableText(t, kind, otherTimes)); got != nil {
			t.Errorf("%s with other times: %q", kind, got)
		}
		if got := compare(tableText(t, kind, stoppedAt(500)), tableText(t, kind, stoppedAt(9000))); got != nil {
			t.Errorf("%s, stopped later: %q", kind, got)
		}
		if compare(stored, tableText(t, kind, stoppedAt(100))) == nil || kind != "dyn" && compare(stored, tableText(t, kind, otherStates)) == nil {
			t.Errorf("%s hides a lost verdict, or other states", kind)
		}
	}
}
