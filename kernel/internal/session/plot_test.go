package session

import (
	"strings"
	"testing"

	"enpac/kernel/internal/jupyter"
)

func TestTheSuggestedCompareMakesTheRuns(t *testing.T) {
	const some = "compare nets=example:mutex(2),\n example:mutex(3) formulas=exclusion presets=enpac timeout=10s"
	for _, test := range [][3]string{
		{"", "plot scaling states", "nets=example:philosophers(4),example:philosophers(5),example:philosophers(6) presets=ori,enpac"},
		{"", "table hba", "nets=example:philosophers(8) presets=ori,hba"},
		{"load example:mutex(2)", "plot paper", "presets=ori,dyn,drw,hba"},
		{"load example:mutex(2)\ncompare presets=dyn", "plot scaling", "nets=example:mutex(2),example:mutex(3),example:mutex(4) presets=dyn"},
		{"load example:mutex(2)\ncompare presets=dyn", "plot scatter y=dyn", "presets=dyn,enpac,ori"},
		{some, "plot scatter x=DRW", "nets=example:mutex(2),example:mutex(3) presets=enpac,ori,drw formulas=exclusion timeout=10s"},
		{some + "\nsave runs.csv\nresults runs.csv", "table dyn", "nets=example:mutex(2),example:mutex(3) presets=enpac,ori,dyn"},
	} {
		n := newNotebook(t, test[0])
		failure := jupyter.Execute(t.Context(), n, test[1], &screen{})
		if failure == nil {
			t.Fatalf("%q has runs", test)
		}
		_, options, _ := strings.Cut(failure.Value, ": compare ")
		if options != test[2] {
			t.Errorf("%q: %s", test, failure.Value)
		}
		n.run("compare " + options + "\n" + test[1])
	}
	n := newNotebook(t, some)
	if failure := jupyter.Execute(t.Context(), n, "plot cactus x=enpca", &screen{}); failure == nil || strings.Contains(failure.Value, "compare") {
		t.Errorf("a misspelt preset: %v", failure)
	}
	n.run("plot scaling states xlim=2,2.5", "Scaling chart of states: enpac on mutex(n) from 2 to 3", "hide 1 point")
}
