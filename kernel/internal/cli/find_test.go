package cli

import (
	"strings"
	"testing"
)

func TestFind(t *testing.T) {
	expect(t, 0, lines("formula-00 TRUE"), "", "find", "example:badmutex", "crit0 & crit1", "--preset=ori")
	expect(t, 0, lines("formula-00 FALSE"), "", "find", "example:mutex", "crit0 & crit1", "--fair", "weak all")
	expect(t, 0, `.*"verdict":"TRUE".*"witness":\{"prefix":\["request0","enter0"\],"cycle":\[\],"end":"open"\},"shortest":true\}\n`, "",
		"find", "example:mutex", "crit0", "--json")
	expect(t, 0, lines("formula-00 TRUE", "formula-01 FALSE"), "", "check", "example:mutex", "--formula", "EF crit0", "--formula", "EF deadlock")
	expect(t, 1, anything, "no temporal operator", "find", "example:mutex", "F crit0")
	expect(t, 1, anything, "crit0", "find", "example:mutex", "crt0")
	expect(t, 2, "", "CONDITION", "find", "example:mutex")
	expect(t, 2, "", "one too many", "find", "example:mutex", "crit0", "&", "crit1")
}

func TestReachabilityExaminationsAreCheckedWhenNamed(t *testing.T) {
	inInstance(t, "p<=1")
	formula := func(id, text string) string { return "Property " + id + " \"\" is: " + text + " end.\n" }
	write(t, "ReachabilityCardinality.txt", formula("r-0", "E (F (q >= 1))")+formula("r-1", "E (F (q >= 2))")+formula("r-2", "A (G (q <= 1))"))
	expect(t, 0, lines("n-0 TRUE"), "", "check", ".")
	expect(t, 0, lines("r-1 FALSE"), "", "check", ".", "--exam", "reachabilitycardinality", "--index", "1")
	expect(t, 1, "", "no formulas in ReachabilityFireability", "check", ".", "--exam", "ReachabilityFireability")
	expect(t, 0, lines("ReachabilityDeadlock TRUE"), "", "check", "example:philosophers(3)", "--exam", "ReachabilityDeadlock")
	expect(t, 1, "", "no formula 1", "check", ".", "--exam", "ReachabilityDeadlock", "--index", "1")

	t.Setenv("BK_TIME_CONFINEMENT", "600")
	t.Setenv("BK_EXAMINATION", "ReachabilityCardinality")
	expect(t, 0, lines("r-0 TRUE", "r-1 FALSE", "r-2 TRUE"), "", "benchkit")
	t.Setenv("BK_EXAMINATION", "ReachabilityDeadlock")
	expect(t, 0, lines("ReachabilityDeadlock FALSE"), "", "benchkit")
	if got := read(t, verdictFile); !strings.HasPrefix(got, "TFT\n") {
		t.Errorf("%s holds %q", verdictFile, got)
	}
}

func TestMax(t *testing.T) {
	expect(t, 0, lines("formula-00 2"), "", "max", "example:badmutex", "crit0 + crit1")
	expect(t, 0, `.*"value":"1","witness":.*\n`, "", "max", "example:mutex", "crit0 + crit1", "--json")
	expect(t, 2, "", "SUM", "max", "example:mutex")
	inInstance(t, "p<=1")
	write(t, "UpperBounds.txt", `Property u-0 "" is: bound("p", "q") end.`)
	t.Setenv("BK_EXAMINATION", "UpperBounds")
	t.Setenv("BK_TIME_CONFINEMENT", "600")
	expect(t, 0, lines("u-0 1"), "", "benchkit")
}
