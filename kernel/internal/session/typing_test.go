package session

import (
	"strings"
	"testing"
	"time"

	"enpac/kernel/internal/jupyter"
)

// refusal returns the message of a cell that must fail.
func (n notebook) refusal(code string) string {
	n.t.Helper()
	failure := jupyter.Execute(n.t.Context(), n, code, &screen{})
	if failure == nil {
		n.t.Fatalf("%s\nsucceeds", code)
	}
	return failure.Value
}

func TestLooseOptions(t *testing.T) {
	for _, option := range []string{"--timeout 120s", "--timeout=120s", "-timeout 120", "—timeout 2m", "timeout=120 s", "timeout = 120 seconds",
		"timeout 2 min", "timeout: 2min", "timeout:2minutes", "--set timeout=2m", "--TIMEOUT ${UNSET_IN_TESTS:-2}m"} {
		n := newNotebook(t, "set "+option+" memory 1 GB", lamp)
		if n.options.Timeout != 2*time.Minute || n.options.Memory != 1<<30 {
			t.Errorf("%s gives %v and %d bytes", option, n.options.Timeout, n.options.Memory)
		}
		n.run("check G F on "+option+"\ncheck "+option+" G F on\nstates "+option, "TRUE G F on")
	}
	n := newNotebook(t, endless)
	n.run("check G F fireable(u) --preset ori --timeout 20 ms", "UNKNOWN", "timeout")
	n.run("show net around q --depth 1", "within 1 arc of q")
	n.run(lamp)
	n.run("compare --presets ori, dyn --formulas 'G F on' --repeat 1", "2 runs")
	n.fail("check G F on --timeout soon", "soon", "timeout cannot be")
	n.fail("check G F on --timeout 1 timeout=2", "timeout", "twice")
}

func TestLooseOptionsHideNoName(t *testing.T) {
	n := newNotebook(t, "net keys\npl timeout (1)\npl s (1)\ntr split timeout -> memory")
	n.run("check G (s -timeout >= 0)", "TRUE")
	n.run("check timeout U memory", "TRUE timeout U memory")
	n.run("check F memory = 1", "TRUE")
	n.run("check fireable( split )", "TRUE")
	n.run("net unit\npl s (1)")
	n.run("check timeout=10 s", "TRUE s")
	n.run("check G s timeout=10 s", "TRUE G s")
	n.write("net", "pl p (1)\n")
	n.run("load net as net\ncompare as memory formulas=p presets=ori", "net: 1 place", "1 run")
}

func TestAskingForHelp(t *testing.T) {
	n := newNotebook(t, lamp)
	for topic, lines := range map[string][]string{
		"":         {"?", "--help", "help()", "??"},
		"check":    {"?check", "check?", "check??", "? check", "check --help", "check -h", "help(check)", "man check", "%check?"},
		"show net": {"show net?", "?show net", "show net --help"},
		"timeout":  {"timeout?", "help --timeout"},
	} {
		want := n.run("help " + topic).text()
		for _, line := range lines {
			if got := n.run(line).text(); got != want {
				t.Errorf("%s shows\n%s", line, got)
			}
		}
	}
	n.run(`check "press"?`, "TRUE fireable(press)")
	n.run("help G\nhelp trace\nhelp journal\nhelp press\noff?", "from now on", "show trace", "journal=", "transition press", "place off")
}

// Each line must be refused with the line to write instead, and that one must run.
func TestErrorsGiveTheRightLine(t *testing.T) {
	for typed, right := range map[string]string{
		"G F on": "check G F on", "!on": "check !on", "a.net": "load a.net", "example:mutex": "load example:mutex",
		"import a.net": "load a.net", "timeout=10s": "set timeout=10s", "preset ori": "set preset ori",
		"load(a.net)": "load a.net", `load("a.net")`: `load "a.net"`, "load a.net;": "load a.net",
		"load example mutex": "load example:mutex", "load example:mutex 3": "load example:mutex(3)", "load example:mutex[3]": "load example:mutex(3)",
		"check G F on // why": "check G F on # why", "check G F on #why": "check G F on # why",
		"check G F on, timeout=5": "check G F on timeout=5", "check G F on with timeout 5s": "check G F on timeout 5s",
		"check --formula 'G F on' --timeout 5": "check G F on --timeout 5", `check "G F on"`: "check G F on", "check 'G F on'": "check G F on",
		`check("G F on")`: "check G F on", "check “G F on”": "check G F on", "check G F on ori": "check G F on preset=ori",
		"check no deadlocks": "check G !deadlock", "let f := G F on": "let f = G F on", "set timeout to 5s": "set timeout 5s", "set ori": "set preset ori",
		"fire press, release": "fire press release", "fire(press)": "fire press", "save as b.net": "save b.net", "show on": "show net around=on",
		"compare ori vs dyn formulas=on": "compare presets=ori,dyn formulas=on",
	} {
		n := newNotebook(t, lamp)
		n.write("a.net", "pl p (1)\n")
		if message := n.refusal(typed); !strings.HasSuffix(message, "write "+right) {
			t.Errorf("%s: %s", typed, message)
		}
		n.run(right)
	}
}

func TestErrorsSayWhatToDoNext(t *testing.T) {
	n := newNotebook(t, lamp)
	n.write("a.net", "pl p (1)\n")
	n.write("f.ltl", "G p\n")
	n.write("two.pnml", `<pnml><net id="a"><place id="p"/></net><net id="b"><place id="q"/></net></pnml>`)
	for typed, want := range map[string]string{
		"!ls": "Tab after load", "pip install x": "in a terminal", "%matplotlib inline": "no magics", "%%time": "shows its time",
		"import pandas as pd": "does not run Python", "print(1)": "does not run Python", "df = pd.read_csv('a')": "save FILE.csv",
		"!enpac check a.net": "load SOURCE", "pl a (1)": "put net NAME above", "place a 1": "help nets", "<?xml": "load FILE.pnml",
		"phi = G on": "let phi = FORMULA", "presets=ori": "a key of compare", "exit": "Ctrl-D", "// note": "a comment begins with #",
		"verify G on": "did you mean check?", "trace": "did you mean show trace?", "show scatter": "did you mean plot scatter?",
		"plot time": "plot scatter time", "soundness": "did you mean analyse?", "check soundness": "is no workflow net", "check on off": "help syntax",
		"check a.net G p": "put load a.net on the line above", "states lamp": "use lamp", "compare a.net": "nets=a.net",
		"check f.ltl": "formulas f.ltl", "load f.ltl": "formulas f.ltl", "check G on; check F on": "a line of its own",
		"states --json": "save FILE", "compare --out r.csv": "save FILE", "check G on --timout 4": "did you mean timeout?",
		"check G on --timeout": "write timeout=10s", "reset --hard": "takes no flags", "show trace 2": "help show trace",
		"net n\npl a 1": "pl p (1)", "load two.pnml": "with net=ID", "compare nets=two.pnml": "in a load of its own", "%": "help lists",
		// A habit is not looked for in users' own text.
		`compare timeout=soon partition="a --out; b"`: "timeout cannot be",
	} {
		mustHave(t, typed+": "+n.refusal(typed), want)
	}
	if message := n.refusal("check G on quickly=3"); strings.Contains(message, "stubborn") || !strings.Contains(message, "timeout") {
		t.Errorf("the first list of keys is not the short one: %s", message)
	}
	n.fail("check G on stuborn=off", "stuborn", "did you mean stubborn?")
}

func TestAnAuthorsSlips(t *testing.T) {
	n := newNotebook(t, lamp, "compare formulas=on presets=ori,dyn", "plot scatter font=9 pt size=8x6 cm")
	for typed, right := range map[string]string{
		"plot scatter size=8cm x 6cm":                 "plot scatter size=8x6cm",
		"plot scatter time ori vs dyn":                "plot scatter time y=ori x=dyn",
		"plot scatter title=Time in seconds grey=on":  `plot scatter title="Time in seconds" grey=on`,
		"compare formulas=G F on presets=ori,dyn":     `compare formulas="G F on" presets=ori,dyn`,
		"compare nets=example:mutex example:badmutex": "compare nets=example:mutex,example:badmutex",
		"save pdf": "save result.pdf",
	} {
		if message := n.refusal(typed); !strings.HasSuffix(message, "write "+right) {
			t.Errorf("%s: %s", typed, message)
		}
		n.run(right)
	}
	for typed, want := range map[string]string{
		"compare nets=philosophers(5)": "did you mean example:philosophers(5)?", "compare presets=[ori,dyn]": "no brackets",
		"compare nets=none.pnml": "relative to the notebook", "compare formulas=on \\\n  presets=ori": "leave the \\ out",
		"plot scatter > time.pdf": "save FILE", "table summary latex": "save FILE.tex", "plot scatter --grey": "write grey=on",
	} {
		mustHave(t, typed+": "+n.refusal(typed), want)
	}
}

func TestNamesWithSpaces(t *testing.T) {
	n := newNotebook(t)
	n.write("my orders.net", "pl {source 1} (1)\ntr {check ticket} {source 1} -> {sink 4}\ntr {check ticket again} {sink 4} -> {sink 45}\n")
	n.run(`load "my orders.net"`, "1 token in 1 place: source 1", "end places sink 45")
	for typed, right := range map[string]string{
		"load my orders.net as orders":             `load "my orders.net" as orders`,
		"fire check ticket check ticket again":     `fire "check ticket" "check ticket again"`,
		"show net around=check ticket":             `show net around="check ticket"`,
		`check G ("sink 4" -> F sink 45)`:          `check G ("sink 4" -> F "sink 45")`,
		"check F fireable(check ticket) timeout=5": `check F fireable("check ticket") timeout=5`,
	} {
		if message := n.refusal(typed); !strings.HasSuffix(message, "write "+right) {
			t.Errorf("%s: %s", typed, message)
		}
		n.run("reset\n" + right)
	}
	n.fail(`fire "check tiket"`, `"check tiket"`, `did you mean "check ticket"?`)
}

func TestNetsThatWereProbablyMeantOtherwise(t *testing.T) {
	n := newNotebook(t)
	n.run("net n\npl a (1)\ntr t: a -> b", "leave out the colon")
	n.run("net n\npl a (1)\ntr t : a -> b", "Leave the colon out, as in tr t a ->")
	n.run("net n\npl a (1)\ntr a -> b", "the name comes first")
	n.run("net n\npl a (2)\ntr t 2a -> b", "is written a*2")
	n.run("net n\npl idle (1)\ntr go idle -> busy\ntr back busy -> idel", `line 4: the place "idel" appears only once`)
	if text := n.run("net n\ntr t -> p\ntr u p ->\ntr v q -> q\npl q (1)").text(); strings.Contains(text, "Warning") {
		t.Errorf("a source of tokens is no slip:\n%s", text)
	}
}

func TestHelpPagesAreTrue(t *testing.T) {
	var net []string
	for _, line := range netLines {
		net = append(net, line[0])
	}
	n := newNotebook(t)
	n.run(strings.Join(net, "\n"), "3 places, 5 transitions", "1 read arc, 1 inhibitor arc")
	n.run(firstExperiment, "Saved the figure", "Saved the table")
	n.run("net both\npl i (1)\ntr t i -> p\ntr u p -> q")
	for _, pattern := range patterns {
		n.run(pattern[0], "E "+strings.Fields(strings.Replace(pattern[0], "find", "find EF", 1))[1])
	}
}
