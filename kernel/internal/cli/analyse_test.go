package cli

import (
	"context"
	"path/filepath"
	"strings"
	"testing"

	"enpac/internal/contest"
)

func TestAnalyse(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "order.net", "pl start (1)\ntr pay start -> paid\ntr ship paid -> end\ntr refund start paid -> end")
	expect(t, 0, lines("safe TRUE"), "", "analyze", "example:mutex", "--only", "safe", "--fair", "weak all", "--preset", "ori")
	expect(t, 0, lines("safe FALSE"), "enpac: safe: start holds more than one token", "analyse", "order.net", "--only", "Safe", "--mark", "start=2")
	expect(t, 0, `\{"id":"sound","verdict":"FALSE",.*"transitions":\["refund"\]\}\n`, "", "analyse", "order.net", "--only", "sound", "--json")
	expect(t, 0, lines("quasi_live FALSE"), "why it is FALSE", "analyse", "order.net", "--only", "quasi-live", "--why")
	expect(t, 0, "(FORMULA [a-z_]+ (TRUE|FALSE) TECHNIQUES.*\n){7}", "refund can never fire", "analyse", "order.net")
	expect(t, 0, "(FORMULA (live|safe) TRUE TECHNIQUES.*\n){2}", "", "analyse", "example:mutex", "--only", "live,safe", "--only", "live")
	expect(t, 0, "(FORMULA [a-z_]+ CANNOT_COMPUTE TECHNIQUES.*\n){6}", "timeout", "analyse", "example:kanban(2)", "--timeout", "0.000001ms")
	expect(t, 1, "", "soundness cannot be asked", "analyse", "example:mutex", "--only", "sound")
	expect(t, 2, "", "--only cannot be \"fast\"", "analyse", "example:mutex", "--only", "fast")
	expect(t, 2, "", "--only is empty", "analyse", "example:mutex", "--only", "")
	expect(t, 2, "", "SOURCE", "analyse")
}

func TestAnInterruptedAnalysisNamesItsRows(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	var out, errs strings.Builder
	if status := Run(ctx, []string{"analyse", "example:mutex"}, &out, &errs); status != 130 || strings.Count(out.String(), cannotCompute) != 6 {
		t.Errorf("status %d after\n%s%s", status, &out, &errs)
	}
}

// Two coloured tokens each move once, so a coloured place holds both.
const colouredPair = `<pnml><net id="pair" type="http://www.pnml.org/version-2009/grammar/symmetricnet"><page id="page">
<place id="here"><type><structure><usersort declaration="C"/></structure></type>
<hlinitialMarking><structure><all><usersort declaration="C"/></all></structure></hlinitialMarking></place>
<place id="there"><type><structure><usersort declaration="C"/></structure></type></place>
<transition id="move"/>
<arc id="in" source="here" target="move"><hlinscription><structure><variable refvariable="x"/></structure></hlinscription></arc>
<arc id="out" source="move" target="there"><hlinscription><structure><variable refvariable="x"/></structure></hlinscription></arc>
</page><declaration><structure><declarations>
<namedsort id="C" name="C"><cyclicenumeration><feconstant id="a" name="a"/><feconstant id="b" name="b"/></cyclicenumeration></namedsort>
<variabledecl id="x" name="x"><usersort declaration="C"/></variabledecl>
</declarations></structure></declaration></net></pnml>`

func TestEveryExaminationInCheckBenchKitAndCompare(t *testing.T) {
	instance := filepath.Join(t.TempDir(), "pair")
	write(t, filepath.Join(instance, "model.pnml"), colouredPair)
	t.Chdir(instance)
	t.Setenv("BK_TIME_CONFINEMENT", "600")
	formulas := map[string]string{
		"LTLCardinality": "F (there = 2)", "LTLFireability": "G fireable(move)", "UpperBounds": `bound("there")`,
		"ReachabilityCardinality": "E (F (there >= 2))", "ReachabilityFireability": "A (G fireable(move))",
	}
	answers := map[string]string{
		"LTLCardinality": "TRUE", "LTLFireability": "FALSE", "UpperBounds": "2", "ReachabilityCardinality": "TRUE", "ReachabilityFireability": "FALSE",
		"ReachabilityDeadlock": "TRUE", "QuasiLiveness": "TRUE", "StableMarking": "FALSE", "Liveness": "FALSE", "OneSafe": "FALSE",
	}
	for _, exam := range contest.WithFormulas() {
		id := exam
		if text, hasFile := formulas[exam]; hasFile {
			id = "pair-" + exam + "-00"
			write(t, exam+".txt", "Property "+id+` "" is: `+text+" end.\n")
		}
		line := id + " " + answers[exam]
		t.Setenv("BK_EXAMINATION", exam)
		expect(t, 0, lines(line), "", "benchkit")
		expect(t, 0, lines(line), "", "check", ".", "--exam", exam, "--index", "0")
		// Each known answer is wrong, so each examination must give a disagreement.
		wrong := map[string]string{"TRUE": "FALSE", "FALSE": "TRUE", "2": "3"}[answers[exam]]
		write(t, "pair-"+contest.Find(exam).Code+".out", "pair "+exam+"\nFORMULA "+id+" "+wrong+" TECHNIQUES ORACLE\n")
	}
	expect(t, 0, `(DISAGREEMENT.* by (ori, best|best, ori).*\n){10}(?s:.*)`, "", "compare", ".", "formulas="+strings.Join(contest.WithFormulas(), ","), "presets=ori,best", "expect=.")
}
