package read_test

import "testing"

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
}

func TestWorkflowNets(t *testing.T) { wantNets(t, workflowNets) }

func TestFinalMarkingsAndSilenceAreSavedAndLeaveTheHashAlone(t *testing.T) {
	for _, c := range workflowNets {
		m := must(load(t, c[0]))
		for _, format := range []string{"pnml"} {
			back := must(load(t, must(written(m.Nodes(), format))))
			if got, want := describe(back.Nodes()), describe(m.Nodes()); got != want {
				t.Errorf("%s: got %s, want %s", format, got, want)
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
