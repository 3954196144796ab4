package engine

import (
	"cmp"
	"fmt"
	"os"
	"strings"
	"testing"

	"enpac/internal/contest"
	"enpac/internal/testenv"
)

func TestASliceOfTheContestsReachabilityVerdicts(t *testing.T) {
	table, err := os.ReadFile(testenv.Shared(t, "mcc2020", "other.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	seen := map[string]int{}
	for line := range strings.Lines(string(table)) {
		var file, exam, want, firm string
		var index int
		if _, err := fmt.Sscanf(line, "%s check --exam %s --index %d %s %s", &file, &exam, &index, &want, &firm); err != nil || firm != "yes" {
			continue
		}
		every := map[contest.Kind]int{contest.Formulas: 101, contest.Deadlock: 17, contest.Global: 11, contest.Bounds: 151}[contest.Find(exam).Kind]
		if seen[exam]++; every == 0 || seen[exam]%every != 1 {
			continue
		}
		m, err := Load(t.Context(), testenv.Shared(t, "mcc2020", file), LoadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		p, err := m.Property(t.Context(), exam, index)
		if err != nil || p.Err != nil {
			t.Fatal(file, exam, index, err, p.Err)
		}
		if got, err := Check(t.Context(), m, p.Formula, preset(t, "best")); err != nil || cmp.Or(got.Value, string(got.Verdict)) != want {
			t.Errorf("%s %s %d: got %s %s, %v, want %s", file, exam, index, got.Verdict, got.Value, err, want)
		}
	}
	if seen["ReachabilityCardinality"] == 0 || seen["ReachabilityFireability"] == 0 || seen["ReachabilityDeadlock"] == 0 {
		t.Errorf("the table has only %v", seen)
	}
}
