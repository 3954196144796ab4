package session

import (
	"strings"
	"testing"
)

// network is Сеть in Windows-1251.
const network = "\xd1\xe5\xf2\xfc"

func TestResultsTakesACodePageAndADateOrder(t *testing.T) {
	n := newNotebook(t)
	n.write("runs.csv", "net,formula,verdict,seconds,finished\n"+network+",f,TRUE,1.5,03/04/2026\n")
	n.fail("results runs.csv", "runs.csv", "charset=windows-1251")
	n.run("results runs.csv charset=windows-1251", "Сеть", "give dates=dmy or dates=mdy")
	n.run("results runs.csv charset=cp1251 dates=dmy\nsave experiment again.jsonl")
	n.run("results again.jsonl", "Сеть")
	if saved := n.read("again.jsonl"); !strings.Contains(saved, `"finished":"2026-04-03T00:00:00Z"`) {
		t.Errorf("the run is saved as %s", saved)
	}
}

func TestAGuessedCodePageInFormulasIsReported(t *testing.T) {
	n := newNotebook(t, "load example:mutex")
	n.write("named.ltl", "G "+network+"\nG crit0\n")
	n.run("formulas named.ltl", "read as Windows-1252")
	n.run("compare formulas=named.ltl presets=ori", "read as Windows-1252")
	n.write("commented.ltl", "G crit0 # "+network+"\n")
	if shown := n.run("formulas commented.ltl").text(); strings.Contains(shown, "1252") {
		t.Errorf("a comment gives a warning:\n%s", shown)
	}
}
