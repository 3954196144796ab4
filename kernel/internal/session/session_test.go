package session

import (
	"strings"
	"testing"

	"enpac/kernel/internal/jupyter"
	"enpac/kernel/internal/render"
)

func TestTheLanguage(t *testing.T) {
	n := newNotebook(t)
	t.Setenv("HOME", n.config.Dir)
	t.Setenv("USERPROFILE", n.config.Dir)
	t.Setenv("N", "9")
	t.Setenv("FOLDER", "my nets")
	n.write("my nets/a.net", "pl p (1)\ntr t p -> q\n")
	n.run("%LOAD example:philosophers($N) AS Three  # parameters go before the environment", "Three: 12 places")
	n.run("Check G !(eat0 &\n    # a comment\n    eat1)\n  PRESET=ORI\r\n", "TRUE G !(eat0 & eat1)")
	n.run("check G (eat0 + eat1 + eat2 <= ${LIMIT:-$N})", "TRUE G (eat0 + eat1 + eat2 <= 3)")
	n.run(`load "my nets/a.net"`, "a: 2 places, 1 transition, 2 arcs")
	n.run("load ~/$FOLDER/a.net as home", "home: 2 places")
	n.run("net many\npl p ($N) # tokens\npl {a # $b}", "3 tokens in 1 place", "a # $b")
	if out := n.run("\n# nothing\n"); len(out.outputs) != 0 {
		t.Errorf("an empty cell shows %v", out.outputs)
	}
}

func TestErrorsPointAtTheirCause(t *testing.T) {
	newNotebook(t).fail("check G p", "check", "no net is loaded")
	newNotebook(t).fail("compare", "compare", "no net is loaded")
	newNotebook(t).fail("save a.pdf", "save", "nothing to save")
	n := newNotebook(t, "load example:philosophers(3)")
	for _, c := range [][3]string{
		{"chekc G eat0", "chekc", "did you mean check?"},
		{"timeout 5", "timeout", "write set timeout 5"},
		{"G eat0", "G", "needs check before it"},
		{"check", "check", "the formula is missing"},
		{"check timeout=1", "check timeout=1", "the formula is missing"},
		{"states\ncheck G (eat0 &\n  é | eat0)", "é", "é"},
		{"check G (${N} < eta1)", "eta1", "eat1"},
		{"check G eat$N", "eat$N", "eat3"},
		{"check G $UNSET_IN_TESTS", "$UNSET_IN_TESTS", "--param UNSET_IN_TESTS=VALUE"},
		{"check G eat0 timout=5", "timout", "did you mean timeout?"},
		{"check all timout=5 dyn=off", "timout", "did you mean timeout?"},
		{"check G eat0 timeout=soon", "soon", "timeout cannot be"},
		{"check G eat0 dyn=on dyn=off", "dyn", "twice"},
		{"check LTLCardinality", "LTLCardinality", "has no LTLCardinality formulas"},
		{"load", "load", "the source is missing"},
		{"load missing.pnml", "missing.pnml", "missing.pnml"},
		{"load my net.pnml", "net.pnml", "quote"},
		{`load "my net.pnml`, `"my net.pnml`, "not closed"},
		{"load example:mutex as", "as", "a name must follow"},
		{"load example:mutex nett=1", "nett", "did you mean net?"},
		{"use philosopher(3)", "philosopher(3)", "did you mean philosophers(3)?"},
		{"let x", "let x", "the = is missing"},
		{"let eat0 = eat1", "eat0", "is a place"},
		{"let all = eat1", "all", "keyword"},
		{"let G = eat1", "G", "G"},
		{"set dyn maybe", "maybe", "on or off"},
		{"set memroy 1GB", "memroy", "did you mean memory?"},
		{"set timeout 5 10", "10", "not expected"},
		{"show", "show", "formulas, "},
		{"show formulass", "formulass", "did you mean formulas?"},
		{"states now", "now", "not expected"},
		{"plot scatter", "plot scatter", "no runs yet"},
		{"plot scatter speed", "speed", "time, memory, states"},
		{"compare presets=ori,fast", "ori,fast", "presets cannot be"},
		{"save net.txt", "net.txt", "the net as .pnml .net .lola"},
		{"save figure a.pdf", "figure", "no figure to save"},
		{"help lod", "lod", "did you mean load?"},
		{"net empty", "net empty", "the net is missing"},
		{"# a net\nnet bad\npl p (1)\n\n  tr t p*x -> q", "tr t p*x -> q", "line 5"},
		{"net early\npl p (1)\ncheck G p", "check G p", "a cell of its own"},
	} {
		n.fail(c[0], c[1], c[2])
	}
}

func TestAnErrorUndoesItsCommandAndStopsTheCell(t *testing.T) {
	n := newNotebook(t, lamp)
	out := n.fail("set dyn off\nset drw=off timeout=never\nset hba off", "never")
	mustHave(t, out.text(), "dyn=off")
	if n.options.DYN || !n.options.DRW || !n.options.HBA {
		t.Errorf("DYN, DRW and HBA are %v, %v and %v", n.options.DYN, n.options.DRW, n.options.HBA)
	}
	n.fail("net lamp\npl other (x)", "pl other (x)")
	n.fail("let lit = on\nlet lit = of", "of")
	n.run("check G F lit", "TRUE G F on")
}

func TestAPanicIsAnErrorInTheCell(t *testing.T) {
	n := newNotebook(t, lamp)
	n.refresh = 1
	n.commands = append(n.commands, command{name: "break", run: func(c *call) error {
		c.nets = nil
		panic("in a command")
	}}, command{name: "stumble", run: func(c *call) error {
		display := c.startLive()
		defer display.end()
		display.set(func() render.Block { panic("in a display") })
		<-display.stopped
		return nil
	}})
	for code, want := range map[string]string{"break": "in a command", "stumble": "in a display"} {
		if failure := jupyter.Execute(t.Context(), n, code, &screen{}); failure == nil || failure.Value != want {
			t.Errorf("%s gives %v, want %q", code, failure, want)
		}
		n.run("check G F on", "TRUE")
	}
}

func TestNamesStayText(t *testing.T) {
	const name = "<script>alert(1)</script>"
	n := newNotebook(t)
	var outputs []jupyter.Bundle
	for _, code := range []string{
		"net " + name + "\npl {" + name + "} (1)\ntr {" + name + "t} {" + name + "} -> {\x1b[2J}",
		`let gone = F !"` + name + `"`, `check G "` + name + `"`, "use " + name, "states", "show formulas", "show environment",
		"compare presets=ori,dyn", "table dyn",
	} {
		outputs = append(outputs, n.run(code, name).outputs...)
	}
	outputs = append(outputs, n.run("plot scatter title="+name).outputs...)
	outputs = append(outputs, n.Inspect(`check G "`+name+`"`, 12))
	for _, output := range outputs {
		markup := output.HTML + output.SVG
		if strings.Contains(markup, "<script") || strings.Contains(output.Text+markup, "\x1b") ||
			strings.Contains(output.Text, name) && !strings.Contains(markup, "&lt;script&gt;") {
			t.Errorf("the name is not text in %q, %q", output.Text, markup)
		}
	}
}

func TestIsComplete(t *testing.T) {
	s := New(Config{})
	for want, cells := range map[jupyter.Readiness][]string{
		jupyter.Complete:   {"", "help", "check G p", "check G (p\n  & q)\n", "net n\npl p\n", "net n\npl p\n  ", "check G (p\n", "set # ("},
		jupyter.Incomplete: {"net n", "net n\npl p", "check G (p", "check G p &", "check p ->", "compare nets=a,", "compare\n  jobs=2"},
		jupyter.Invalid:    {"nonsense", "help\nnonsense ("},
	} {
		for _, code := range cells {
			if got := s.IsComplete(code); got != want {
				t.Errorf("%q is %s, want %s", code, got, want)
			}
		}
	}
}

func TestSet(t *testing.T) {
	n := newNotebook(t)
	n.run("set DYN Off\nset drw threads=1 off", "dyn=off", "threads=1 drw=off")
	n.run("set hba=off preset=enpac\nset preset", "preset dyn+drw ")
	n.run("set memory 2 GB\nset timeout = 5m", "memory=2GB", "timeout=300s")
	if text := n.run("set", "Limits timeout 300s", "memory 2GB", "hba off", "set all").text(); strings.Contains(text, "stubborn") {
		t.Errorf("an expert switch is in the first view:\n%s", text)
	}
	all := n.run("set all").text()
	for _, setting := range n.options.Settings() {
		mustHave(t, all, setting.Key+" "+setting.Value)
	}
	n.run(lamp)
	n.run("show environment", "memory=2GB", "parameters N=3", "lamp with hash "+n.current().model.Hash())
}

func TestHelp(t *testing.T) {
	n := newNotebook(t)
	overview := n.run("help", "Get a net load SOURCE", "Follow a run show trace").text()
	n.run(firstCell, "TRUE")
	for _, topic := range helpTopics {
		mustHave(t, overview, "help "+topic.names[0])
		n.run("help "+topic.names[0], strings.Join(strings.Fields(topic.text().Text), " "))
	}
	for _, c := range n.allCommands() {
		mustHave(t, overview, c.usage())
		n.run("help "+c.name, strings.Join(strings.Fields(c.example), " "))
	}
	n.run("help plot", "plot scatter", "plot cactus")
	n.run("help compare", "journal=")
	n.run("help timeout", "300s")
	n.run("help syntax", "fireable(t, ...)")
	n.run("help examples", "example:philosophers(5)")
}
