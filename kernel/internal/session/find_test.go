package session

import (
	"strings"
	"testing"
)

const ring = "net ring\npl a (1)\npl never\ntr t a -> b\ntr u b -> c\ntr v c -> d\ntr w d -> a"

func TestFindShowsAWitnessToFollow(t *testing.T) {
	n := newNotebook(t, ring)
	n.run("find c preset=ori", "TRUE EF c", "Witness: 2 steps to such a marking. No run there is shorter", "◀ reached")
	n.run("show trace", "It shows EF c")
	n.run("next", "Step 1: t", "the witness goes on with u")
	n.run("goto end", "After step 2, u", "the witness ends here")
	n.fail("next", "next", "the witness ends here")
	n.run("save run.json\nshow graph", "The witness to")
	mustHave(t, n.read("run.json"), `"formula":"EF c","prefix":["t","u"],"cycle":[],"end":"open"`)
	n.run("find a", "the initial marking satisfies the condition")
	n.run("find never\nshow trace", "FALSE EF never", "from an earlier check")
	n.fail("find F c", "F c", "no temporal operator")
	n.run("assert EF d\nrefute EF (a & b)", "Witness: 3 steps")
	n.run("let none = EF never\nlet some = EF b\ncheck all\nshow trace", "1 TRUE, 1 FALSE", "For the first witness", "It shows EF b")
	n.fail("find all", "all", "find takes one formula")
}

func TestASafetyViolationIsShownUpToItsStep(t *testing.T) {
	n := newNotebook(t, ring)
	out := n.run("check G !c preset=enpac\nshow trace", "Counterexample: 2 steps, after which every run violates the formula")
	if strings.Contains(out.text(), "cycle") {
		t.Errorf("a lasso is shown:\n%s", out.text())
	}
	n.run("goto end\nnext\ngoto cycle", "After step 2, u", "Step 3: v")
	n.run("check F G a", "a cycle of 4 steps")
}

// The shortest lasso goes through c, and the shortest way to the violation leads to d.
func TestAShorterWayToTheViolationKeepsACycle(t *testing.T) {
	n := newNotebook(t, "net forks\npl s (1)\ntr t1 s -> a\ntr t2 a -> b\ntr t3 b -> c\ntr t4 c -> c\n"+
		"tr u1 s -> x\ntr u2 x -> d\ntr u3 d -> y\ntr u4 y -> z\ntr u5 z -> w\ntr u6 w -> d")
	n.run("check G !(c | d) preset=enpac", "Counterexample: 2 steps")
	n.run("goto cycle", "After step")
}

func TestDeadlockExaminationGivesWayToAPlace(t *testing.T) {
	n := newNotebook(t, ring)
	n.run("check ReachabilityDeadlock", "FALSE", "EF deadlock")
	n.run("compare formulas=ReachabilityDeadlock presets=ori\nsave runs.csv")
	mustHave(t, n.read("runs.csv"), "ReachabilityDeadlock[0]", "FALSE")
	n.run("net odd\npl ReachabilityDeadlock (1)\ntr t ReachabilityDeadlock -> ReachabilityDeadlock")
	n.run("check ReachabilityDeadlock", "TRUE", "initial marking")
}

func TestMaxShowsTheValueAndTheWayThere(t *testing.T) {
	n := newNotebook(t, ring)
	n.run("max 3*c - a preset=ori", "3 bound(-a + 3*c)", "Witness: 2 steps")
	n.run("goto end", "After step 2, u")
	n.fail("max c + nowhere", "nowhere", "no place")
	n.fail("max c > 1", "max c > 1", "write find CONDITION")
	n.fail("max c - c", "c - c", "does not depend on any place")
	n.fail("assert bound(c)", "bound(c)", "is the number 1")
	n.write("sums.ltl", "bound(a, b)\nbound(never)")
	n.run("formulas sums.ltl\ncheck all", "2 formulas: 2 values")
}
