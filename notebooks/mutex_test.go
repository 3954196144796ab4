package notebooks_test

import (
	"strings"
	"testing"
)

func TestMutexGoesFromTheFaultToTheRepair(t *testing.T) {
	cells, _ := rerun(t, "mutex.ipynb")
	var text string
	for _, cell := range cells {
		text += strings.Join(strings.Fields(cell.Text), " ") + " "
	}
	for _, want := range []string{"FALSE", "violated, whatever follows", "marking free, ready0, ready1", "marking locked, crit0, crit1",
		"TRUE", "TRUE", "free + crit0 + crit1 = 1", "FALSE", "a cycle of 3 steps"} {
		_, rest, found := strings.Cut(text, want)
		if !found {
			t.Fatalf("want %q next in:\n%s", want, text)
		}
		text = rest
	}
}
