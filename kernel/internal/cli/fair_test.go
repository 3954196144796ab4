package cli

import "testing"

func TestCheckUnderFairness(t *testing.T) {
	served := func(flags ...string) []string {
		return append([]string{"check", "example:mutex", "--formula", "G (wait0 -> F crit0)"}, flags...)
	}
	expect(t, 0, lines("formula-00 FALSE"), "formula-00: assuming fairness: weak all\n", served("--fair", "weak all")...)
	expect(t, 0, lines("formula-00 TRUE"), "assuming fairness: weak all; strong {enter0}\n", served("--fair", "weak all", "--fair", "strong {enter0}")...)
	expect(t, 0, `.*"verdict":"TRUE".*"fairness":\["strong enter\*"\].*\n`, "", served("--fair", "strong enter*", "--json")...)
	expect(t, 0, lines("formula-00 FALSE"), "", served("--fair", "strong all", "--fair", "off")...)
	expect(t, 1, "", "enter0", served("--fair", "weak all", "--fair", "strong entr0")...)
	expect(t, 1, "", "--fair: the net has no units", "check", "example:kanban(1)", "--fair", "weak units")
	expect(t, 2, "", "write weak WHAT", served("--fair", " ")...)
}

func TestCompareUnderFairness(t *testing.T) {
	expect(t, 0, anything+"1 run assuming fairness: strong enter0; weak all\n"+anything, "",
		"compare", "example:mutex", "formulas=no_starvation", "presets=ori", "--fair", "weak all", "fair=strong enter0")
}
