package recheck

import (
	"fmt"
	"strings"
	"testing"

	"enpac/engine"
	"enpac/engine/experiment"
	"enpac/plots"
)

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
		{"8 runs", "8 runs, 8 of them from the journal", true},
		{"1 a\n2 b", "2 b\n1 a", false},
		{"a\na", "a", false},
	} {
		if got := Differences([]string{test.stored}, []string{test.now}); (got == nil) != test.same {
			t.Errorf("%q against %q: %q", test.stored, test.now, got)
		}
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
		if got := Differences(stored, tableText(t, kind, otherTimes)); got != nil {
			t.Errorf("%s with other times: %q", kind, got)
		}
		if got := Differences(tableText(t, kind, stoppedAt(500)), tableText(t, kind, stoppedAt(9000))); got != nil {
			t.Errorf("%s, stopped later: %q", kind, got)
		}
		if Differences(stored, tableText(t, kind, stoppedAt(100))) == nil || kind != "dyn" && Differences(stored, tableText(t, kind, otherStates)) == nil {
			t.Errorf("%s hides a lost verdict, or other states", kind)
		}
	}
}
