package read_test

import (
	"testing"

	"enpac/engine"
)

const (
	oneStep    = twoNodes + `<place id="q"/><arc source="p" target="t"/><arc source="t" target="q"/>`
	oneStepNet = "p=1 q=0; t: p>1 q<1"
	tokenInQ   = `<place idref="q"><text>1</text></place>`
)

func withFinal(markings string) string {
	return page(oneStep + "<finalmarkings>" + markings + "</finalmarkings>")
}

func withTransition(rest string) string {
	return page(onePlace + `<transition id="t"` + rest + `</transition>`)
}

var workflowNets = [][2]string{
	{withFinal(`<marking><place idref="p"><text>0</text></place>` + tokenInQ + `</marking>`), oneStepNet + "; final [0 1]"},
	{withFinal(`<marking>` + tokenInQ + tokenInQ + `</marking><marking/>`), oneStepNet + "; final [0 2]; final [0 0]"},
	{page(`<finalMarking>` + tokenInQ + `</finalMarking>` + oneStep), oneStepNet + "; final [0 1]"},
	{page(onePlace + `<place id="q"><finalMarking><text>2</text></finalMarking></place>`), "p=1 q=0; final [0 2]"},
	{withFinal(""), oneStepNet},
	{withFinal(`<marking><place idref="q"><text>0</text></place></marking>`), oneStepNet + " warns taken as not set"},
	{page(twoNodes + `<arc source="p" target="t"/><finalmarkings><marking/></finalmarkings>`), "p=1; t: p>1; final [0]"},
	// These files loaded before final markings were read.
	{withFinal(`<marking>` + tokenInQ + `</marking><marking><place idref="t"><text>1</text></place></marking>`), oneStepNet + ` warns line 2: "t" is no place`},
	{withFinal(`<marking><place idref="q"><text>one</text></place></marking>`), oneStepNet + " warns final markings are ignored"},
	{withFinal(`<marking><place idref="q"/></marking>`), oneStepNet + " warns no number of tokens"},
	{withFinal(`<marking><place id="q"/></marking>`), oneStepNet + " warns without an idref"},
	{withFinal(`<marking>q</marking>`), oneStepNet + " warns holds text"},

	{withTransition(`><toolspecific tool="ProM" version="6.4" activity="$invisible$"/>`), "p=1; t: silent"},
	{withTransition(`><toolspecific tool="ProM"><logevent><name>t</name><type>$invisible$</type></logevent></toolspecific>`), "p=1; t: silent"},
	{withTransition(`><toolspecific tool="StochasticPetriNet"><property key="invisible">true</property></toolspecific>`), "p=1; t: silent"},
	{withTransition(` invisible="true">`), "p=1; t: silent"},
	{withTransition(`><silent/>`), "p=1; t: silent"},
	{withTransition(`><toolspecific tool="StochasticPetriNet"><property key="invisible">false</property></toolspecific>`), "p=1; t:"},
	{withTransition(`><name><text>tau</text></name><toolspecific tool="ProM" activity="make invisible"/>`), "p=1; t:"},

	{"net n\nfinal q*2\nsilent t\npl p (1)\ntr t p -> q\nfinal p\n  q\nfinal", "p=1 q=0; t: silent p>1 q<1; final [0 2]; final [1 1]; final [0 0]"},
	{"net n\nfor i in 0..1\n  pl p[i] (1)\n  final p[i]*(i+1)\nend", "p[0]=1 p[1]=1; final [1 2]"},
	// These were nets before the two words were declarations.
	{"param N = 1\npl p (1)\ntr t p ->\n  final\n  silent", "p=1 final=0 silent=0; t: p>1 final<1 silent<1"},
}

func TestWorkflowNets(t *testing.T) {
	wantNets(t, workflowNets)
	wantRefusals(t, [][2]string{
		{"tr t p -> q\nfinal o", `line 2: the final marking names "o", which is no place`},
		{"tr t p -> q\nfinal q (1)", "line 2: write a final marking as in"},
		{"tr t p -> q\nsilent p", `line 2: "p" is called silent, and is no transition`},
		{"tr t p -> q\nsilent\ntr u ->", "expected transitions"},
		{"pl p\nfor i in 0..2\nfinal p*(1-i)\nend", "line 3: the final marking is -1, which is not a whole number from 0 up (with i=2)"},
	})
}

func TestFinalMarkingsAndSilenceAreSavedAndLeaveTheHashAlone(t *testing.T) {
	for _, c := range workflowNets {
		m := must(load(t, c[0]))
		var copied engine.Model
		must(0, copied.UnmarshalBinary(must(m.MarshalBinary())))
		for _, back := range []*engine.Model{&copied, must(load(t, must(written(m.Nodes(), "pnml"))))} {
			if got, want := describe(back.Nodes()), describe(m.Nodes()); got != want {
				t.Errorf("got %s, want %s", got, want)
			}
		}
	}
	if must(load(t, workflowNets[0][0])).Hash() != must(load(t, page(oneStep))).Hash() {
		t.Error("a final marking changes the hash")
	}
	if must(load(t, withTransition("><silent/>"))).Hash() != must(load(t, withTransition(">"))).Hash() {
		t.Error("silence changes the hash")
	}
}
