package session

import (
	"slices"
	"strings"
	"testing"
)

const (
	// fuse has a dead transition, and a deadlock after two steps.
	fuse = "net fuse\npl new (1)\ntr {light <it>} new -> lit\ntr burn lit -> ash*2\ntr mend ash*3 -> new"
	// order is a workflow net that ends with a token left over.
	order = "net order\npl start (1)\ntr split start -> a b\ntr pay a -> end\ntr ship b -> end"
	// counter has a deadlock, and otherwise more markings than the paper's method can list.
	counter = "net counter\npl a (100000)\npl b (100000)\npl c (100000)\npl on (1)\n" +
		"tr stop on ->\ntr x a on?1 -> a2\ntr y b on?1 -> b2\ntr z c on?1 -> c2\ntr big a2*100000 b2*100000 c2*100000 a -> a"
)

func TestAnalyseGivesEachRowItsEvidence(t *testing.T) {
	n := newNotebook(t, fuse)
	out := n.run("analyse", "Analysis of fuse", "bounded yes", "safe no ash holds more than one token after 2 steps (run: light <it>, burn)",
		"deadlock_free no no transition is enabled after 2 steps", "quasi_live no mend can never fire", "live no", "reversible no", "`show trace safe`")
	if last := out.outputs[len(out.outputs)-1]; strings.Contains(last.HTML, "<it>") || strings.Contains(last.Text, "sound") {
		t.Errorf("the table has markup from a name, or a row that does not apply:\n%s", last.HTML)
	}
	n.run(lamp)
	n.run("ANALYZE", "state machine", "safe yes", "live yes", "reversible yes")
	n.run(order)
	n.run("analyse sound\ngoto end", "sound no", "final marking")
	n.run("analyse", "meant to stop")
	n.fail("analyse lve", "lve", "did you mean live")
	n.run(lamp)
	n.fail("analyse sound", "analyse sound", "soundness cannot be asked")
}

func TestARowNamesThePlaceThatGrows(t *testing.T) {
	n := newNotebook(t, "net source\npl off (1)\ntr start off -> on\ntr drip on -> on p")
	n.run("analyse timeout=1m", "bounded no p grows without bound", "(run: start, then again and again drip)")
	n.run("show trace bounded\nnext 3\ngoto cycle\nwhy bounded", "Each round adds tokens to p")
}

func TestTheRunOfEachRowCanBeFollowed(t *testing.T) {
	n := newNotebook(t, fuse, "analyse")
	n.run("show trace", "It refutes safe")
	n.run("show trace deadlock_free", "Counterexample: 2 steps to a dead marking", "It refutes deadlock_free", "◀ refuted here")
	n.run("goto 0\nnext 2\nsave run.json", "This marking is the evidence: no transition is enabled")
	mustHave(t, n.read("run.json"), `"formula":"deadlock_free"`, `"burn"],"cycle":[],"end":"deadlock"`)
	n.run("why reversible\nsave run.txt", "FALSE reversible", "the initial marking is out of reach", "Counterexample:")
	mustHave(t, n.read("run.txt"), "It refutes reversible")
	n.run("why bounded", "TRUE bounded", "Reason:")
	n.run("why", "the last of 6 rows")
	n.fail("show trace bounded", "bounded", "no run comes with the verdict TRUE")
	n.fail("why sound", "sound", "row of the last check")
	if got := n.Complete("show trace ", 11).Matches; !slices.Contains(got, "safe") || slices.Contains(got, "bounded") {
		t.Errorf("the runs on offer are %q", got)
	}
	if got := n.Complete("analyse safe,qu", 15).Matches; !slices.Equal(got, []string{"quasi_live"}) {
		t.Errorf("the rows on offer are %q", got)
	}
}

func TestShowTracePicksAmongFormulas(t *testing.T) {
	n := newNotebook(t, fuse, "let cold = G !lit\nlet clean = G !ash\ncheck all")
	n.run("show trace clean\ngoto end", "It violates G !ash", "ash")
}

func TestTheAnalysisIsSaved(t *testing.T) {
	n := newNotebook(t, fuse, "analyse\nsave a.tex\nsave a.csv\nsave trace run.csv")
	mustHave(t, n.read("a.tex"), `\toprule Property & Holds & Evidence \\`, `quasi-live & no & mend can never fire \\`, `light ${<}$it${>}$`)
	mustHave(t, n.read("a.csv"), "net,class,id,verdict,evidence,places,transitions,prefix,cycle",
		",quasi_live,FALSE,mend can never fire,,mend,,", `,ash,,"""light <it>"" burn",`)
	mustHave(t, n.read("run.csv"), "step,part,transition")
}

func TestRowsCanBeAsserted(t *testing.T) {
	n := newNotebook(t, fuse)
	n.run("assert bounded\nrefute safe, deadlock-free live timeout=1m")
	n.fail("assert bounded quasi_live", "bounded quasi_live", "assert needs TRUE, but quasi_live is FALSE (mend can never fire)")
	n.run("why quasi_live", "mend can never fire")
	n.run("let live = G !lit\nrefute live", "G !lit")
	n.run("net hiding\npl safe (2)")
	n.run("assert safe", "initial marking")
}

func TestALimitKeepsTheDecidedRows(t *testing.T) {
	n := newNotebook(t, counter)
	out := n.interrupt("analyse preset=ori timeout=off", func(progress string) bool {
		progress = strings.Join(strings.Fields(progress), " ")
		return strings.Contains(progress, "safe no") && strings.Contains(progress, "quasi_live …")
	})
	mustHave(t, out.text(), "safe no a", "quasi_live unknown", "run the cell again")
	n.run("save a.csv\nshow trace safe\nwhy quasi_live", "UNKNOWN quasi_live")
	mustHave(t, n.read("a.csv"), ",safe,FALSE,", ",quasi_live,UNKNOWN,")
	n.run("analyse preset=ori memory=4MB", "safe no", "quasi_live unknown", "more memory")
	if why := n.run("why quasi_live").text(); strings.Contains(why, "no marking") {
		t.Errorf("the search that filled the memory is denied:\n%s", why)
	}
}

func TestAlwaysReachableShowsThePointOfNoReturn(t *testing.T) {
	n := newNotebook(t, fuse)
	n.run("refute AG EF new", "FALSE AG EF new Evidence:", "is out of reach after", "◀ refuted here")
	n.run("show trace\nnext\nwhy", "It refutes AG EF new", "This marking is the evidence")
	n.run("assert AG EF (ash = 2)\nwhy", "can be reached from every reachable marking")
	n.run("refute Liveness\nrefute OneSafe\ngoto end\nrefute QuasiLiveness\nrefute StableMarking", "FALSE Liveness Evidence:", "mend can never fire")
}

func TestASafetyViolationIsNoLasso(t *testing.T) {
	n := newNotebook(t, lamp)
	for _, preset := range []string{"ori", "enpac", "best"} {
		out := n.run("refute G !on preset="+preset+"\nshow trace", "Counterexample: 1 step, after which every run violates the formula")
		if strings.Contains(out.text(), "cycle") || strings.Contains(out.text(), "release") {
			t.Errorf("%s shows steps after the violation:\n%s", preset, out.text())
		}
	}
}

func TestFromAFamilyOfLocksToItsScalingFigure(t *testing.T) {
	n := newNotebook(t, `net lock
param N = 3
pl free (1)
for i in 0..N-1
  pl idle[i] (1)
  tr ask[i] idle[i] -> wait[i]
  tr enter[i] wait[i] free -> crit[i]
  tr leave[i] crit[i] -> idle[i] free
end`)
	n.run(`load lock(5)
analyse                             # bounded, safe, no deadlock, live, reversible
find wait = N                       # the shortest way there: five steps
max wait + crit                     # 5
refute G (wait[0] -> F crit[0])     # the others can overtake for ever
fair strong enter
assert forall i in 0..N-1: G (fires(ask[i]) -> F fires(enter[i]))
why
compare nets=lock(2..12) formulas="G (crit <= 1)" presets=ori,enpac
plot scaling time`, "bounded yes", "safe yes", "deadlock_free yes", "quasi_live yes", " live yes", "reversible yes",
		"Witness: 5 steps to such a marking. No run there is shorter", "5 bound(", "for ever", "Fairness:", "22 runs", "from 2 to 12")
}
