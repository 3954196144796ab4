package session

import (
	"strings"
	"testing"
)

func TestWhyShowsAWitnessThatCanBeFollowedAndSaved(t *testing.T) {
	n := newNotebook(t, "load example:mutex", "check G !(crit0 & crit1)")
	n.run("why", "TRUE", "`free + crit0 + crit1 = 1` is a place invariant", "not vacuous", "Witness:", "enter1")
	n.run("show trace", "It exercises")
	n.run("goto end\nsave trace witness.txt")
	mustHave(t, n.read("witness.txt"), "Witness:", "It exercises G !(crit0 & crit1)")
}

func TestWhyMarksTheLostStepAndOutlastsAFailedAssert(t *testing.T) {
	n := newNotebook(t, "load example:mutex", "fair weak all")
	n.fail("assert G (wait0 -> F crit0)", "G (wait0 -> F crit0)")
	n.run("why", "lost at step 1, when `request0` fires", "◀ lost here", "fair to every assumption")
	n.run("check G (wait0 -> F crit0) fair='strong enter0'\nfair off\nwhy", "`strong enter0`, where weak would not do")
}

func TestWhyPicksAFormulaOfSeveral(t *testing.T) {
	n := newNotebook(t, "load example:philosophers(3)", "check all")
	n.run("why", "no_starvation:", "`eat0` never holds", "the last of 4 formulas")
	n.run("why no_deadlock", "Whatever follows", "no transition is enabled")
	n.run("why exclusion timeout=10s", "place invariant")
	n.fail("why exclsion", "exclsion", "did you mean exclusion")
	n.fail("why timeout=soon", "soon")
}

func TestWhyNeedsAVerdictOnTheCurrentNet(t *testing.T) {
	n := newNotebook(t, "load example:mutex")
	n.fail("why", "why", "no verdict to explain yet")
	n.run("check G free")
	n.fail("why exclusion", "exclusion", "has no name")
	n.run("load example:readers")
	n.fail("why", "why", "another net")
}

func TestWhyAnUnknownSaysWhatToTry(t *testing.T) {
	n := newNotebook(t, "load example:kanban(20)", "check G !deadlock preset=ori memory=4MB")
	n.run("why", "What was tried:", "memory limit", "`preset=best`")
}

func TestCheckWarnsOfAPremiseThatNeverHolds(t *testing.T) {
	n := newNotebook(t, "load example:mutex")
	n.run("check G (crit0 & crit1 -> F idle0)", "The premise `crit0 & crit1` never holds")
	if text := n.run("check G (crit0 -> locked)").text(); strings.Contains(text, "premise") {
		t.Errorf("a premise that holds is warned of: %s", text)
	}
}
