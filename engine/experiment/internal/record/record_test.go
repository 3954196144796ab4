package record

import (
	"fmt"
	"slices"
	"testing"
	"time"
)

func run(preset string, repeat int, outcome Outcome, seconds float64) Record {
	return Record{Net: "n", Formula: "f", Preset: preset, Repeat: repeat, Outcome: outcome, Seconds: seconds, Timings: 1}
}

func summary(records []Record) string {
	var text string
	for _, r := range records {
		text += fmt.Sprintf("%s/%d %s %v; ", r.Preset, r.Repeat, r.Outcome, r.Seconds)
	}
	return text
}

func TestMedians(t *testing.T) {
	got := summary(Medians([]Record{
		run("odd", 0, Solved, 9), run("even", 0, Solved, 3), run("odd", 1, Solved, 1), run("odd", 2, Solved, 2), run("even", 1, Solved, 1),
		run("crashes", 0, Crashed, 0.1), run("crashes", 1, Solved, 5), run("crashes", 2, Solved, 4),
		run("half", 0, Timeout, 10), run("half", 1, Solved, 8),
		run("most", 0, Timeout, 10), run("most", 1, Solved, 8), run("most", 2, Timeout, 11),
	}))
	if want := "odd/2 solved 2; even/1 solved 2; crashes/1 solved 5; half/1 solved 8; most/0 timeout 10; "; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestLatestNeverMixesSetups(t *testing.T) {
	with := func(r Record, netHash, settings string) Record {
		r.NetHash, r.Settings = netHash, settings
		return r
	}
	unreadable := with(run("dyn", 1, Failed, 0), "new", "b")
	unreadable.Timings = 0
	latest, outdated := Latest([]Record{
		with(run("ori", 0, Solved, 1), "old", "a"), with(run("hba", 0, Solved, 2), "old", "a"),
		with(run("dyn", 0, Timeout, 3), "new", "a"), with(run("dyn", 2, Timeout, 3), "new", "a"), unreadable,
		with(run("dyn", 1, Solved, 4), "new", "b"), with(run("dyn", 0, Solved, 5), "new", "b"),
		with(run("ori", 0, Solved, 6), "new", "a"), with(run("ori", 0, Solved, 7), "new", "a"),
	})
	if got, want := summary(latest), "ori/0 solved 6; dyn/0 solved 5; dyn/1 solved 4; "; got != want || outdated != 4 {
		t.Errorf("got %s and %d outdated, want %s and 4", got, outdated, want)
	}
}

func TestOnlyAProvisionalRecordIsSuperseded(t *testing.T) {
	early, late := Record{Outcome: Failed, Finished: time.Unix(1, 0)}, Record{Outcome: Failed, Finished: time.Unix(2, 0)}
	done := run("ori", 0, Failed, 0)
	got := []bool{late.Supersedes(&early), done.Supersedes(&late), early.Supersedes(&early), late.Supersedes(&done)}
	if want := []bool{true, true, false, false}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestTally(t *testing.T) {
	var tally Tally
	tally.Add("n", "agreed", "ori", "TRUE")
	tally.Add("n", "agreed", "dyn", "UNKNOWN")
	tally.Add("other", "agreed", "ori", "FALSE")
	for _, preset := range []string{"ori", "ori", "dyn"} {
		tally.Add("n", "f", preset, "TRUE")
		tally.Add("n", "f", "hba", "FALSE")
	}
	if got, want := fmt.Sprint(tally.Conflicts()), "[n, f: TRUE by ori, dyn but FALSE by hba]"; got != want || tally.Count() != 1 {
		t.Errorf("got %s, want %s", got, want)
	}
}
