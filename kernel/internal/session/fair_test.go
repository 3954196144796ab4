package session

import (
	"slices"
	"strings"
	"testing"
)

const served = "G (wait0 -> F crit0)"

func mustLack(t *testing.T, text, part string) {
	t.Helper()
	if strings.Contains(text, part) {
		t.Errorf("want no %q in:\n%s", part, text)
	}
}

func TestAssumptionsBelongToTheNet(t *testing.T) {
	n := newNotebook(t, "load example:mutex as other", "load example:mutex as lock")
	n.run("fair", "lock has no fairness assumptions")
	n.run("fair weak all\nfair weak all", "weak all 6 assumptions: request0,")
	n.run("refute "+served, "assuming fairness: weak all")
	n.run("fair strong {enter0}", "strong {enter0} 1 assumption")
	n.run("assert "+served, "assuming fairness: weak all; strong {enter0}")
	n.run("check all preset=ori", "assuming fairness: weak all; strong {enter0}")
	mustLack(t, n.run("refute "+served+" fair=off").text(), "assuming")
	n.run("use other\nrefute " + served + "\nassert " + served + ` fair="strong enter*"` + "\nrefute " + served)
	n.run("assert "+served+` --fair 'weak leave1' --fair 'strong enter0'`, "weak leave1; strong enter0")
	n.run("use lock\nassert "+served+"\nshow environment", "fairness weak all; strong {enter0}")
	n.run("fair off\nrefute "+served, "no fairness assumptions")
}

func TestFaultyAssumptionsChangeNothing(t *testing.T) {
	n := newNotebook(t)
	n.fail("fair weak all", "fair", "no net is loaded")
	n.run("load example:kanban(1)")
	n.fail("fair weak units", "units", "no units")
	n.run("load example:mutex\nfair weak leave*")
	n.fail("fair off; strong entr0", "entr0", "did you mean enter0")
	n.fail("fair strong go*", "go*", "no transition matches")
	n.fail("fair all", "all", "write weak all or strong all")
	n.fail("check "+served+` fair="strong crit0"`, `"strong crit0"`, "is a place")
	for _, typed := range []string{"fair=weak all", "--fair weak all", "fair weak all"} {
		line := "check " + served + " " + typed
		n.fail(line, line, `write check `+served+` fair="weak all"`)
	}
	n.fail("set fair weak", "set fair weak", "belong to a net")
	n.fail("fairness weak all", "fairness", "did you mean fair?")
	mustLack(t, n.run("fair", "weak leave* 2 assumptions").text(), "strong")
}

func TestStarvationHintsLeadToAProof(t *testing.T) {
	n := newNotebook(t, "load example:mutex(3)")
	// Each hint is new, and rules the run out.
	var tried []string
	for range 12 {
		text := n.run("check G F crit0").text()
		_, line, offered := strings.Cut(text, "To leave out such runs, try ")
		if !offered {
			mustHave(t, text, "TRUE")
			return
		}
		if slices.Contains(tried, line) {
			break
		}
		tried = append(tried, line)
		n.run(line)
	}
	t.Errorf("the hints were %q", tried)
}

func TestStarvationHintNamesWhatMatters(t *testing.T) {
	n := newNotebook(t, "net n\npl on (1)\npl far (1)\npl near (1)\npl idle (1)\ntr aside idle ->\ntr feed far -> near\n"+
		"tr tick on -> off\ntr tock off -> on\ntr {go $} near on?1 -> done")
	n.run("check F done", `starves "go $", which is enabled again and again`, "2 other transitions", `try fair strong "go $"`)
	n.run(`check F fires(aside)`, "starves aside, which stays enabled", "try fair weak aside")
	n.run(`fair strong "go $"` + "\nassert F done\nfair weak feed")
	n.run("check F G on", "starves aside", "changes no place on which the formula depends")
	mustLack(t, n.run("check G !off").text(), "starves")
	n.run("load example:readers\ncheck no_starvation", "starves startWrite", "1 other transition")
}

func TestCounterexampleShowsItsFairness(t *testing.T) {
	n := newNotebook(t, "load example:mutex", "fair weak enter0, {enter1, leave0}\nfair strong leave0")
	n.run("check "+served, "fair to 3 assumptions: 1 served, 1 disabled at some step and 1 disabled throughout",
		"weak enter0 never fires, but is disabled at step 3", "weak {enter1, leave0} enter1 fires at step 3", "strong leave0 disabled throughout")
	n.run("show trace\nsave run.svg\nsave run.json\nsave run.txt")
	mustHave(t, n.read("run.svg"), "enter1 fires at step 3")
	mustHave(t, n.read("run.json"), `"fairness":["weak enter0, {enter1, leave0}","strong leave0"]`)
	mustHave(t, n.read("run.txt"), "assuming fairness: weak enter0")
	// The shortest counterexample leaves process 0 out, and is not fair.
	n.run(`refute F G !crit1 fair="strong all"`, "fair to 9 assumptions: 9 served")
	n.run("load example:philosophers(40)\nfair weak all\nrefute G !deadlock", "nothing is enabled at its end")
	n.run(endless)
	n.run("fair weak all\nrefute G !q", "can go on fairly")
}

func TestFiringsStandAtTheStepThatLeavesAMarking(t *testing.T) {
	n := newNotebook(t, lamp)
	n.run("refute F G !fires(press)\nsave cycle.csv", "in the next row")
	mustHave(t, n.read("cycle.csv"), "fires(press) 0,initial,,off,true 1,cycle,press,−off +on,false 2,cycle,release,−on +off,true")
	n.run("next", "false fires(press)")
	n.run("check fires(press)", "initial marking only")
	mustLack(t, n.run("show formula G (fires(press) -> F fires(release)) & G F fires(press)", "◇□¬fires(press)").text(), "just fired")
	n.run("show buchi G F fires(press)", "¬just fired(press)", "the step that has led to this marking")
	n.run("net once\npl p (1)\ntr t p ->")
	n.run("refute G F fires(t)\nsave dead.csv")
	mustHave(t, n.read("dead.csv"), "0,initial,,p,true 1,prefix,t,−p,false")
	n.run(endless)
	n.run("refute G !fires(u)\nshow trace\nsave open.csv\nsave open.json", "fires(u) · · # ?")
	if !strings.HasSuffix(n.read("open.csv"), ",\n") || !strings.Contains(n.read("open.json"), `"holds":[null]`) {
		t.Errorf("the last step of an open run decides no firing:\n%s%s", n.read("open.csv"), n.read("open.json"))
	}
}

func TestEachBindingIsATransition(t *testing.T) {
	n := newNotebook(t)
	n.write("small.pnml", strings.Replace(colouredNet(3), "</net>", `<transition id="idle"/></net>`, 1))
	n.run("load small.pnml\nrefute F q[2]", "starves t[x=2], which stays enabled", "try fair weak t")
	n.run("fair weak t[x=2]\nassert F q[2]\nrefute F q[1]", "weak t[x=2] disabled throughout")
	n.run("fair off\nfair weak t\nassert F (q = 3)\nassert F fires(t[x=3])\nsave flat.lola", "3 assumptions: t[x=1], t[x=2], t[x=3]")
	n.run(`refute G F fires(t) fair="weak *=1]"`, "fires(t)")
	n.fail("fair weak t[x=4]", "t[x=4]", "did you mean t[x=1]")
	n.run("load flat.lola\nassert F \"q[3]\"")

	n.write("large.pnml", colouredNet(200_000))
	n.run("set memory 4MB\nload large.pnml\nfair weak t\ncheck F q", "UNKNOWN", "memory")
	n.fail("fair weak u", "u", "did you mean t?")
}

func TestCompareTakesTheAssumptions(t *testing.T) {
	n := newNotebook(t, "load example:mutex as lock", "fair weak all")
	const compare = "compare formulas=no_starvation presets=ori,enpac journal=runs.jsonl"
	n.run(compare, "no_starvation (fair weak all) FALSE")
	n.run(compare+` fair="strong enter*"`, "no_starvation (fair strong enter*; weak all) TRUE")
	n.run(compare+" nets=example:mutex(3)", "assumptions of lock are not applied to the other nets", "no_starvation FALSE")
	n.run(compare+" nets=lock", "2 of them from the journal")
	n.fail(compare+` fair="weak entr0"`, compare+` fair="weak entr0"`, "lock", "did you mean enter0")
	mustLack(t, n.run("results runs.jsonl", "6 runs", "(fair weak all) FALSE", "(fair strong enter*; weak all) TRUE").text(), "disagree")
	n.run(`plot scatter fair=strong*` + "\nsave figure points.csv")
	mustHave(t, n.read("points.csv"), "no_starvation (fair strong enter*; weak all)")
	mustLack(t, n.read("points.csv"), "(fair weak all)")
}

func TestLoLAsMarksAreLoadedAndSaved(t *testing.T) {
	n := newNotebook(t)
	n.write("in.lola", "PLACE p, q; MARKING p;\nTRANSITION spin CONSUME p; PRODUCE p;\nTRANSITION stop WEAK FAIR CONSUME p; PRODUCE q;")
	n.run("load in.lola\nassert F q", "The file assumes fairness: weak stop", "assuming fairness: weak stop")
	n.run("save out.pnml", "cannot hold fairness", "weak stop")
	n.run("fair strong spin, {spin, stop}\nfair weak spin\nsave out.lola", "lacks the assumptions on groups: strong {spin, stop}")
	mustHave(t, n.read("out.lola"), "spin STRONG FAIR", "stop WEAK FAIR")
	mustLack(t, n.run("fair off\nrefute F q\nsave out.lola\nsave out.net").text(), "Warning")
	mustLack(t, n.read("out.lola"), "FAIR")
}

func TestCompletionOfFairness(t *testing.T) {
	n := newNotebook(t, lamp)
	for code, want := range map[string][]string{
		"fair ": {"weak", "strong", "off"}, "fair weak ": {"all", "press", "release"}, "fair weak {press,r": {"release"},
		"fair weak all; s": {"strong"}, "fair off ": nil, "check F fire": {"fireable(", "fires("}, "check F fires(": {"press", "release"},
		"check F on fair=": {`"weak all"`, `"strong all"`, "off"},
	} {
		if got := n.Complete(code, len(code)).Matches; !slices.Equal(got, want) {
			t.Errorf("%q offers %q, want %q", code, got, want)
		}
	}
	n.run("help fires\nhelp fairness", "the step that leaves", "A weakly fair transition")
}
