package session

import (
	"strings"
	"testing"
)

func ringCell() string {
	return strings.Join(namesOf(parameterLines, func(line [2]string) string { return line[0] }), "\n")
}

func TestInstancesOfANetInACell(t *testing.T) {
	n := newNotebook(t, ringCell(), "let few = G (at < N)")
	n.run("load ring(N = 5)\nassert kept\nassert few\nassert F exists i in 1..N-1: at[i]\nrefute G (at < 3)", "ring(5): 5 places")
	n.fail("load ring(2..4)", "ring(2..4)", "only compare takes several")
	n.fail("load ring(0,K=1)", "ring(0,K=1)", "no parameter K")
	n.run("show source", "param N = 3")
	n.run(strings.Replace(ringCell(), "(N-1)", "(N)", 1))
	if got := strings.Join(n.netNames(), " "); got != "ring" {
		t.Errorf("after a change of the text, the nets are %s", got)
	}
	n.fail("net bad\nfor i in 0..1\n  pl p[1/i]\nend", "pl p[1/i]", "line 3: division by zero (with i=0)")
	n.run(lamp)
	n.fail("load lamp(2)", "lamp(2)", "has no parameters")
}

func TestTheTextOfAnExampleIsACell(t *testing.T) {
	n := newNotebook(t, "load example:peterson(2)")
	want := n.current().model.Hash()
	n.run(n.current().model.Text())
	n.run("load peterson(2)\nassert exclusion")
	if n.current().model.Hash() != want {
		t.Error("the cell gives another net")
	}
}

func TestRangesInCompare(t *testing.T) {
	n := newNotebook(t, ringCell(), "let few = G (at < 3)")
	n.write("nets/loop.net", ringCell())
	const compare = "compare nets=ring(2..3, 5),nets/loop.net(N=3..4) formulas=kept,few presets=enpac journal=runs.jsonl"
	n.run(compare, "10 runs")
	n.run(compare, "10 of them from the journal")
	n.run("results runs.jsonl\nplot scaling states")
	var refuted []string
	for _, r := range n.experiments[0].records {
		if r.Verdict != "TRUE" {
			refuted = append(refuted, r.Net+" "+r.Formula)
		}
	}
	if got := strings.Join(refuted, ", "); got != "ring(5) few, loop(4) few" && got != "loop(4) few, ring(5) few" {
		t.Errorf("not true: %s", got)
	}
}

func TestMark(t *testing.T) {
	n := newNotebook(t, "load example:mutex(3)")
	n.write("f.ltl", "G (crit <= 1)")
	n.run("formulas f.ltl\nfire request0\nmark free=2, idle2=0\nrefute exclusion\nrefute f-00\nassert G (wait2 = 0)\nfire request0")
	n.fail("mark free=1, fre=2", "fre", "did you mean free")
	n.run("load example:mutex(3)\nassert exclusion")
}
