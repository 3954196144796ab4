package cli

import (
	"strings"
	"testing"
)

func TestFalseUnitsAreDroppedOrSaidToBeAssumed(t *testing.T) {
	net := read(t, "../session/testdata/false-unit.pnml")
	t.Chdir(t.TempDir())
	write(t, "near.pnml", strings.Replace(net, `source="s16" target="wake"`, `source="s0" target="wake"`, 1))
	write(t, "far.pnml", net)
	const safe, dropped = "G (one + two <= 1)", `warning: the file declares its units safe, but a run puts two tokens in unit "busy"`
	const assumed = `This verdict assumes at most one token in unit "busy"`
	for _, preset := range []string{"ori", "best"} {
		expect(t, 0, lines("formula-00 FALSE"), dropped, "check", "near.pnml", "--formula", safe, "--preset", preset)
		expect(t, 0, `.*"FALSE".*"dropped_units":\["busy"\].*\n`, dropped, "check", "near.pnml", "--formula", safe, "--preset", preset, "--json")
		expect(t, 0, "FORMULA formula-00 TRUE .* ASSUMED_UNITS\n", assumed, "check", "far.pnml", "--formula", safe, "--preset", preset)
		expect(t, 0, `.*"TRUE".*"assumed_units":\["busy"\].*\n`, "", "check", "far.pnml", "--formula", safe, "--preset", preset, "--json")
	}
	expect(t, 0, "STATE_SPACE STATES 18 "+anything, dropped, "states", "far.pnml", "--set", "encoding=nupn")
}
