package notebooks_test

import "testing"

func TestTheLockStarvesUnderWeakFairnessOnly(t *testing.T) {
	cells, _ := rerun(t, "fairness.ipynb")
	wantInOrder(t, cells, "FALSE served", "FALSE served", "assuming fairness: weak all", "weak enter0 never fires, but is disabled",
		"starves enter0", "try fair strong enter0", "TRUE served", "assuming fairness: weak all; strong enter*",
		"TRUE G", "FALSE returns", "which stays enabled", "TRUE returns", "assuming fairness: weak units", "returns (fair weak units) TRUE")
}
