package session

import (
	"os"
	"testing"
)

func TestAssumedAndDroppedUnitsAreShown(t *testing.T) {
	net, err := os.ReadFile("testdata/false-unit.pnml")
	if err != nil {
		t.Fatal(err)
	}
	const assuming, dropped = "TRUE if the declared units are safe", `two tokens in unit "busy", so that declaration is dropped`
	n := newNotebook(t)
	n.write("lock.pnml", string(net))
	n.run("load lock.pnml\nlet safe = G (one + two <= 1)\nlet marked = G one")
	n.run("check safe", "TRUE", `This verdict assumes at most one token in unit "busy"`)
	n.run("show formula safe", "unproven units are safe: busy")
	n.run("check all", assuming)
	n.run("compare formulas=safe presets=ori,best", assuming)

	n.run("states encoding=nupn", "markings 18", dropped)
	n.run("check safe", "FALSE", dropped)
	n.run("check all", "1 TRUE, 1 FALSE", dropped)
	n.run("show invariants", dropped)
}
