package session

// The tests in this file follow someone who explores a net, with the slips that such a person makes.

import (
	"strings"
	"testing"
)

const (
	buffered = "net producer\npl ready (1)\ntr make ready -> made\ntr put made -> ready buffer\ntr take buffer ->"
	readers  = "net rw\nparam N = 3\npl idle (N)\ntr start idle -> reading\ntr stop reading -> idle"
)

func TestANewRunIsFollowedFromItsStart(t *testing.T) {
	n := newNotebook(t, buffered, "analyse bounded\nnext 3")
	for _, command := range []string{"states", "max buffer", "find buffer = 2", "why", "analyse\nshow trace safe"} {
		if command == "why" {
			n.run("check G buffer < 2\nnext")
		}
		n.run(command+"\nnext", "Step 1: make")
		n.run("next", "Step 2: put")
	}
	n.run("find buffer = 2\nshow marking", "After step 2, put marking")
	n.run("reset\nfind buffer = 2\nfire make\nnext", "Step 2: put")
}

func TestGotoGoesRoundACycle(t *testing.T) {
	n := newNotebook(t, buffered, "max buffer")
	n.run("goto 10", "buffer×5")
	n.run("next", "Step 11: make")
	n.run("show graph", "The witness to bound(buffer) = inf is bold")
	n.run("find buffer = 2")
	n.fail("goto 10", "10", "from 0 to 4, or one of end, start")
}

func TestAChainOfCyclesIsNoRun(t *testing.T) {
	n := newNotebook(t, "net chain\npl a (1)\npl d\ntr t a -> a b\ntr go a -> c\ntr v c b -> c d", "find c")
	n.run("let most = bound(d)\ncheck most", "2 cycles in a row")
	for _, command := range []string{"show trace", "show trace most", "next", "goto 1"} {
		mustHave(t, n.refusal(command), "find SUM >= 10")
	}
	n.run("why", "- Each turn of `t`", "After 1 step, each turn of `v`")
	n.run("max a\nwhy", "The initial marking has that value")
}

func TestRowsGoByTheirNouns(t *testing.T) {
	n := newNotebook(t, lamp)
	n.run("assert boundedness safeness deadlock-freedom quasi-liveness reversibility\nanalyse liveness\nwhy liveness")
	n.run("help unbounded", "analyse [ROW ...]")
	n.run("help EF", "find CONDITION")
}

func TestEvidenceUsesTheLabelsOfRuns(t *testing.T) {
	n := newNotebook(t)
	n.write("twins.pnml", `<pnml><net id="n"><place id="i"><initialMarking><text>1</text></initialMarking></place><place id="o"/>
		<transition id="a-long-generated-id"><name><text>Scan</text></name></transition>
		<transition id="another-generated-id"><name><text>Scan</text></name></transition>
		<arc id="1" source="i" target="a-long-generated-id"/><arc id="2" source="a-long-generated-id" target="o"/>
		<arc id="3" source="i" target="another-generated-id"/><arc id="4" source="another-generated-id" target="o"/></net></pnml>`)
	if text := n.run("load twins.pnml\nanalyse", `"Scan #1"`).text(); strings.Contains(text, "generated") {
		t.Errorf("an id stands in\n%s", text)
	}
	n.run("show trace live", "It refutes live", `Evidence: "Scan #1"`)
}

func TestSlipsWithParameters(t *testing.T) {
	for typed, right := range map[string]string{
		"N = 5": "load rw(N=5)", "set N 5": "load rw(N=5)", "let N = 5": "load rw(N=5)", "mark N=5": "load rw(N=5)", "param N = 5": "load rw(N=5)",
		"load rw N=5": "load rw(N=5)", "check G idle <= 3 N=5": "load rw(N=5)", "use rw(5)": "load rw(5)", "rw(5)": "load rw(5)",
		"load example:mutex\nset N=3": "load example:mutex(N=3)", "load example:mutex\ncompare N=2..3": "compare nets=example:mutex(N=2..3)",
		"load example:mutex\ncheck forall i: G F idle<i>": "check forall i in 0..N-1: G F idle<i>", "load example:mutex\nmax crit[*]": "max crit",
		"N := 5": "load rw(N=5)", "find deadlocks": "find deadlock", "bound idle": "max idle",
		"assert bound(idle) <= 3": "assert G (idle <= 3)",
	} {
		n := newNotebook(t, readers)
		if message := n.refusal(typed); !strings.HasSuffix(message, "write "+right) {
			t.Errorf("%s: %s", typed, message)
		}
		n.run(right)
	}
}

func TestAnExplorersErrorsSayWhatToDoNext(t *testing.T) {
	n := newNotebook(t, readers)
	n.write("log.xes", "<log/>")
	n.write("timed.net", "tr t [1,2] p -> q\n")
	for typed, want := range map[string]string{
		"net r(N=4)\npl p (N)": "write net r, and below it param N = 4", "net r N=4\npl p (N)": "param N = 4", "net r\npl p (N)": "help parameters",
		"net r\nfor i = 0 to 3": "help parameters", "analyse rw(5)": "put load rw(5) on the line above", "check G idel & N = 3": "did you mean idle?",
		"compare nets=rw(2-5)": "(2..8)", "compare nets=rw(5..2)": "write 2..5", "compare formulas=live": "write Liveness",
		"compare formulas='max idle'": "write bound(idle)", "check StateSpace": "write states", "check CTLFireability": "only EF p and AG EF p",
		"max idle > 3": "write find", "min idle": "write max -p", "max sum(idle)": "write p + q", "check AG EF initial": "analyse reversible",
		"live": "did you mean analyse?", "is the net bounded?": "analyse says", "reachable idle": "did you mean find?", "final idle": "a line of a net",
		"report": "--out report.html", "analyse *.pnml": "load FILE", "check sound": "a line such as final done", "fire stop": "write show marking",
		"find somewhere": "write one of its places, such as idle or reading", "load log.xes": "from an event log", "load timed.net": "Leave them out",
		"find idle=1, reading=2": "find p = 1 & q = 0", "find (1,2)": "find p = 1 & q = 0", "find dead transitions": "analyse quasi_live",
		"max idle reading": "max p + 2*q", "analyse all": "analyse alone", "check free-choice": "the net's class", "net r\nN = 2": "help parameters",
		"compare formulas=soundness": "AG EF final", "compare formulas='find idle'": "write EF (idle)", "assert unbounded": "analyse says",
		"show buchi AG EF idle": "G F p",
	} {
		if message := n.refusal(typed); !strings.Contains(message, want) {
			t.Errorf("%s: %s", typed, message)
		}
	}
	n.run("mark idle=0", "`mark PLACE=1`")
}
