package notebooks_test

import "testing"

func TestMutexGoesFromTheFaultToTheRepair(t *testing.T) {
	cells, _ := rerun(t, "mutex.ipynb")
	wantInOrder(t, cells, "FALSE", "violated, whatever follows", "marking free, ready0, ready1", "marking locked, crit0, crit1",
		"TRUE", "TRUE", "free + crit0 + crit1 = 1", "FALSE", "a cycle of 3 steps", "lost at step 1", "is a place invariant", "not vacuous", "Witness")
}
