package session

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
)

func TestCheckShowsVerdictAndRun(t *testing.T) {
	n := newNotebook(t, lamp, "set preset enpac")
	n.run("check G F on", "TRUE G F on", "2 markings", "DYN DRW HBA")
	n.run("check F G on", "FALSE F G on", "cycle", "press", "release")
	n.run("states", "markings 2 edges 2 dead markings 0 most tokens in a place 1 most tokens in a marking 1")
	n.run("net once\npl p (1)\ntr only p -> q")
	n.run("check G F p", "FALSE", "dead", "only")
	n.run("net long\npl p (100000)\ntr t p -> q")
	if text := n.run("check G p", "FALSE", "100,000").text(); len(text) > 10_000 {
		t.Errorf("a long run takes %d bytes", len(text))
	}
}

func TestKeysHoldForOneCommand(t *testing.T) {
	n := newNotebook(t, lamp, "set preset enpac")
	n.run("check G F on drw=off encoding=default", "default encoding", "DYN HBA")
	n.run("check dyn=on preset=ori G F on", "DYN")
	n.run("check G F on", "DYN DRW HBA")
	n.run("states encoding=default", "default encoding")
	n.fail("check G F on encoding=nupn", "G F on encoding=nupn", "nupn")
	n.fail("let a = G on\nlet b = G off\ncheck all encoding=nupn", "all encoding=nupn", "nupn")
}

func TestAPlaceMayBeNamedLikeASetting(t *testing.T) {
	n := newNotebook(t, "net n\npl bound (1)\npl p (1)\npl all\ntr t p -> p")
	n.run("check G bound=1", "TRUE G (bound = 1)")
	n.run("check bound=2", "FALSE bound = 2")
	n.run("check G bound=1 bound=off", "TRUE G (bound = 1)")
	n.run("check G p=1 bound=7", "TRUE G (p = 1)")
	n.run(`check "all"`, "FALSE all")
}

func TestLet(t *testing.T) {
	n := newNotebook(t, "load example:badmutex")
	n.run("let both = crit0 & crit1\nlet safe = G !both", "safe = G !(crit0 & crit1)")
	n.run("refute safe", "FALSE safe:")
	n.run("check !exclusion | no_deadlock", "TRUE")
	n.run("check all", "5 formulas: 2 TRUE, 3 FALSE")
	n.run("let progress = F false\ncheck all", "5 formulas: 1 TRUE, 4 FALSE")

	n.run("load example:mutex\nassert safe", "TRUE safe:")
	n.run("assert progress\ncheck all", "4 formulas: 3 TRUE, 1 FALSE")
	n.run("let both = both | idle0\nshow formulas", "both (crit0 & crit1) | idle0", "safe G !(crit0 & crit1)")

	n.run("net other\npl both (1)")
	n.run("assert G both", "TRUE G both")
	n.fail("check F safe", "safe", "crit0")
	n.fail("check all", "all", "no formulas")
	n.run("let kept = G both\nnet other\npl both (1)\ntr t both ->")
	n.run("refute all", "FALSE kept:")
}

func contestXML(bodies ...string) string {
	text := "<property-set>"
	for i, body := range bodies {
		text += fmt.Sprintf("<property><id>lamp-%02d</id><formula><all-paths>%s</all-paths></formula></property>", i, body)
	}
	return text + "</property-set>"
}

func TestContestFormulas(t *testing.T) {
	n := newNotebook(t, lamp, "save lamp/model.pnml")
	fireable := func(t string) string { return "<is-fireable><transition>" + t + "</transition></is-fireable>" }
	n.write("lamp/LTLFireability.xml", contestXML(fireable("press"), fireable("missing"), fireable("release")))
	n.write("lamp/LTLCardinality.xml", contestXML("<globally>"+fireable("press")+"</globally>"))
	n.run("load lamp", "3 LTLFireability", "Warning: LTLFireability[1] cannot be checked")
	n.run("check ltlfireability", "LTLFireability[0] TRUE", "LTLFireability[1] ERROR", "3 formulas: 1 TRUE, 1 FALSE, 1 error", "check LTLFireability[2]")
	n.run("check LTLFireability[2]", "FALSE LTLFireability[2]: fireable(release)")
	n.run("check lamp-00", "LTLCardinality[0] FALSE", "LTLFireability[0] TRUE")
	n.fail("check LTLFireability[1]", "LTLFireability[1]", "missing")
	n.fail("check LTLFireability[3]", "LTLFireability[3]", "from 0 to 2")
	n.fail("check LTLFirability", "LTLFirability", "did you mean LTLFireability?")
	n.fail("assert LTLFireability", "LTLFireability", "AssertionError", "LTLFireability[1] could not be checked, LTLFireability[2] is FALSE")
}

func TestFormulaFiles(t *testing.T) {
	n := newNotebook(t, lamp)
	n.write("mine.ltl", "G F on\nG on\nG F off\n")
	n.run("formulas mine.ltl\nformulas mine.ltl\ncheck all", "3 formulas: 2 TRUE, 1 FALSE")
	n.run("refute mine[1]\nrefute mine-01")
	n.write("mine.ltl", "G on\nG off\n")
	n.run("formulas mine.ltl\nrefute mine", "2 formulas: 0 TRUE, 2 FALSE")
	n.fail("formulas lost.ltl", "lost.ltl", "lost.ltl")
}

func TestAssertAndRefute(t *testing.T) {
	n := newNotebook(t, lamp)
	n.run("assert G F on\nrefute G on")
	mustHave(t, n.fail("assert G on\nhelp", "G on", "AssertionError: assert needs TRUE, but the formula is FALSE").text(), "FALSE G on")
	n.fail("refute G F on", "G F on", "AssertionError: refute needs FALSE, but the formula is TRUE")
	n.run(endless)
	for _, verb := range []string{"assert", "refute"} {
		n.fail(verb+" G F fireable(u) preset=ori memory=1MB", "G F fireable(u) preset=ori memory=1MB", "UNKNOWN")
	}
}

func TestUnknownSaysWhatToTry(t *testing.T) {
	n := newNotebook(t, endless, "set preset enpac")
	n.run("check G F fireable(u) timeout=0.02", "UNKNOWN", "Try next:", "preset=best", "timeout=10s")
	n.run("check G F fireable(u) memory=1MB encoding=default", "UNKNOWN", "encoding=auto", "more memory")
	n.run("states memory=1MB", "markings at least", "Try next:")
}

func TestABatchShowsProgressAndKeepsWhatFinished(t *testing.T) {
	n := newNotebook(t, endless, "set preset=enpac timeout=60", "let quick = G on\nlet slow = G F fireable(u)\nlet never = F on")
	searching := regexp.MustCompile(`(?s)quick +TRUE.*1 of 3 formulas.*checking slow.*[1-9][\d,]* markings · [1-9][\d,]* markings/s · [\d.]+ .?B · .* of 60 s`)
	out := n.interrupt("check all\nset dyn off", searching.MatchString)
	mustHave(t, out.text(), "quick TRUE", "slow UNKNOWN cancelled", "2 of 3 formulas: 1 TRUE, 0 FALSE, 1 UNKNOWN")
	if len(out.outputs) != 2 || strings.TrimSpace(out.outputs[0].Text) != "" || !n.options.DYN {
		t.Errorf("want one progress display, blank at the end, and the cell stopped: %q", out.text())
	}
}

func TestFormulasAboutTheInitialMarkingSaySo(t *testing.T) {
	n := newNotebook(t, "load example:philosophers(2)", "let both = eat0 & eat1")
	for formula, want := range map[string]string{
		"!deadlock":                   "TRUE !deadlock This speaks of the initial marking only. For every reachable marking, write `check G !deadlock`",
		"!both":                       "`check G !(eat0 & eat1)`",
		"eat0 + eat1 <= 1":            "`check G (eat0 + eat1 <= 1)`",
		"deadlock":                    "in any reachable marking, write `check G !deadlock`",
		"!think0":                     "write `check G think0`",
		"hold0 -> F eat0":             "`hold0` stands outside every temporal operator",
		"G hold0 | eat0":              "`check G (hold0 | eat0)`",
		"!(F eat0 & (both | X eat1))": "`eat0` stands outside",
	} {
		n.run("check "+formula, want)
	}
	for _, formula := range []string{"G !deadlock", "think0 U eat0", "(think0 & think1) U eat0", "G F eat0 -> F (eat1 & hold0)", "true"} {
		if text := n.run("check " + formula).text(); strings.Contains(text, "initial marking only") {
			t.Errorf("%s needs no caveat:\n%s", formula, text)
		}
	}
	n.write("two.ltl", "!deadlock\nG !eat0\n")
	n.run("formulas two.ltl\ncheck two", "two-00 TRUE in the initial marking")
}
