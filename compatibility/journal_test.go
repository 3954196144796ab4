package compatibility

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"enpac/engine/experiment"
	"enpac/kernel"
)

// The release wrote runs.jsonl, and saved it as runs.csv. In format1.jsonl, one
// line has a value in each field, and one has few fields and an unknown one.
func TestStoredRunsOpenWhole(t *testing.T) {
	for file, journal := range map[string]string{"runs.jsonl": "runs.jsonl", "runs.csv": "runs.jsonl", "format1.jsonl": "format1.jsonl"} {
		report, err := experiment.Read(filepath.Join("testdata", "files", file))
		check(t, err)
		var written strings.Builder
		check(t, experiment.WriteJournal(&written, report.Records))
		released := strings.Replace(read(t, "testdata", "files", journal), `,"a_later_field":[1]`, "", 1)
		if err := compareJSON(sorted(released), sorted(written.String()), func(field string) bool { return field != "" }); err != nil || report.Warnings != nil {
			t.Errorf("%s: %v; warnings: %v", file, err, report.Warnings)
		}
	}
}

func sorted(text string) string { return strings.Join(slices.Sorted(strings.Lines(text)), "") }

func TestAnExperimentContinuesAJournal(t *testing.T) {
	journal := filepath.Join(copyOf(t, "files"), "runs.jsonl")
	before, err := experiment.Read(journal)
	check(t, err)
	var log strings.Builder
	if kernel.Main([]string{"compare", "example:badmutex", "formulas=exclusion", "presets=ori", "journal=" + journal}, &log, &log) != 0 {
		t.Fatal(&log)
	}
	after, err := experiment.Read(journal)
	check(t, err)
	if len(after.Records) != len(before.Records)+1 || !slices.Equal(after.Records[:len(before.Records)], before.Records) {
		t.Errorf("the runs %+v became %+v", before.Records, after.Records)
	}
	if !strings.HasPrefix(read(t, journal), read(t, "testdata", "files", "runs.jsonl")) {
		t.Error("the release's lines were changed")
	}
}
