package session

import (
	"strings"
	"testing"
)

func TestNextFollowsTheRun(t *testing.T) {
	n := newNotebook(t, "net once\npl a (1)\ntr t a -> b\ntr u b -> c\ntr v a -> d\ntr w d -> d")
	n.fail("next", "next", "no counterexample yet")
	n.run("check G !c\nnext", "Step 1: t −a +b", "false c", "goes on with u")
	n.fail("next 2", "2", "from 1 to 1")
	n.run("next", "Step 2: u", "true c", "violated, whatever follows", "ends here")
	n.fail("next", "next", "goto 0")
	n.run("reset\nfire v")
	n.fail("next", "next", "not on the last counterexample: goto 0")
	n.run("goto start\nnext 2\nback\nshow marking", "After step 1, t")

	n.run(lamp)
	n.run("check F G on\nnext 2", "Step 2: release", "the marking of step 0 again")
	out := n.run("next 1001", "981 steps", "Step 1,003: press", "marking on", "goes on with release")
	if lines := strings.Count(out.text(), "\n"); lines > 30 {
		t.Errorf("%d lines", lines)
	}
}

func TestShowTraceAddsToWhatCheckShowed(t *testing.T) {
	n := newNotebook(t, "load example:badmutex(2)")
	n.run("check exclusion", "fires changes")
	if text := n.run("show trace", "step 0 1 2", "≤ 1 # # # # # # ·").text(); strings.Contains(text, "changes") {
		t.Errorf("the table is repeated:\n%s", text)
	}
	n.run("show trace from=2", "fires changes")
	n.run("check G true\nshow trace", "from an earlier check")
}

func TestShowTraceAfterSeveralChecks(t *testing.T) {
	n := newNotebook(t, lamp, "let holds = G F on\nlet first = G off\nlet second = G !off", "check F G on", "compare formulas=holds presets=ori")
	if text := n.run("check all\nshow trace", "It violates G off", "fires changes").text(); strings.Contains(text, "earlier") {
		t.Errorf("the trace is called old:\n%s", text)
	}
	// A trace that nothing has shown does not get between an experiment and its save.
	n.run("compare formulas=holds presets=ori\ncheck all\nsave runs.csv\nsave trace run.json", "Saved the experiment")
	mustHave(t, n.read("run.json"), `"G off"`)
}
