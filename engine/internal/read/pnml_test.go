package read_test

import (
	"reflect"
	"testing"

	"enpac/engine"
	"enpac/engine/petri"
)

func placeWith(rest string) string { return page(`<place id="p"` + rest + `</place>`) }

func transitionWith(rest string) string {
	return page(twoNodes + `<transition id="u"` + rest + `</transition>`)
}

func arcWith(rest string) string {
	return page(twoNodes + `<arc source="p" target="t"` + rest + `</arc>`)
}

const (
	dotSort = `<type><structure><usersort declaration="dot"/></structure></type>`
	dotDecl = `<declaration><structure><declarations><namedsort id="dot" name="dot"><dot/></namedsort></declarations></structure></declaration>`
	twoDots = `<structure><numberof><subterm><numberconstant value="2"><positive/></numberconstant></subterm>` +
		`<subterm><dotconstant/></subterm></numberof></structure>`
	dotNodes = dotDecl + `<place id="p">` + dotSort + `<hlinitialMarking>` + twoDots + `</hlinitialMarking></place><transition id="t"/>`
)

var pnmlNets = [][2]string{
	// Structure.
	{`<pnml><net>` + twoNodes + `</net></pnml>`, "p=1; t:"},
	{`<net>` + twoNodes + `</net>`, "p=1; t:"},
	{`<x:pnml xmlns:x="u"><x:net><x:place id="p"><x:initialMarking><x:text>3</x:text></x:initialMarking></x:place></x:net></x:pnml>`, "p=3"},
	{page(`<arc source="r2" target="rt"/><page><referencePlace id="r2" ref="r1"/><referenceTransition id="rt" ref="t"/>` +
		`<page>` + twoNodes + `</page></page><referencePlace id="r1" ref="p"/>`), "p=1; t: p>1"},
	{page(twoNodes + `<arc source="p" target="t"/><arc source="p" target="t" weight="2"/><arc source="t" target="p"/>`), "p=1; t: p>3 p<1"},
	{page(twoNodes + `<readArc source="p" target="t" weight="2"/><readArc source="p" target="t"/>` +
		`<inhibitorArc source="p" target="t" weight="7"/><inhibitorArc source="p" target="t" weight="5"/>`), "p=1; t: p?2 p!5"},
	{page(twoNodes + `<transition id="p"/><place id="a b"/><arc source="p" target="t"/><arc source="p" target="a b"/>`), "p=1 a b=0; t: p>1; p: a b<1"},
	{page(onePlace + `<finalmarkings><marking><place idref="p"><text>1</text></place></marking></finalmarkings>`), "p=1; final [1]"},
	{page(onePlace + `<toolspecific tool="x"><place id="q"/></toolspecific><sticker/>`), "p=1 warns line 2: <sticker> in the net"},

	// Markings and capacities.
	{placeWith(`><initialMarking><value>Default,2</value></initialMarking><capacity><value>0</value></capacity>`), "p=2"},
	{placeWith(`><initialMarking><value>Default,0,Red,2</value></initialMarking><capacity><value>3</value></capacity>`), "p=2/3"},
	{placeWith(`><initialMarking>` + "\n+2\n" + `</initialMarking><capacity>4</capacity>`), "p=2/4"},
	{placeWith(`><marking><token><value>2.0</value></token></marking><capacity>-1</capacity>`), "p=2"},
	{placeWith(` initialMarking="2" invariant="&lt; inf" markingOffsetX="1" capacity="2">`), "p=2/2"},
	{placeWith(`><initialmarking><text>1<!-- -->2</text></initialmarking><toolspecific><capacity>12</capacity></toolspecific>`), "p=12/12"},
	{placeWith(`><initialMarking><text>9223372036854775807</text></initialMarking>`), "p=9223372036854775807"},
	{placeWith(`><initialMarking><text/></initialMarking>`), "p=0 warns no tokens"},

	// Arcs.
	{arcWith(`><inscription><graphics/></inscription><type value="normal"/>`), "p=1; t: p>1"},
	{arcWith(`><inscription><text>0</text></inscription>`), "p=1; t: warns weight 0"},
	{arcWith(`><name><text>2</text></name><toolspecific tool="ProM"/>`), "p=1; t: p>1 warns has no <inscription>"},
	{arcWith(`><type value="inhibitor"/><inscription><value>Default,3</value></inscription>`), "p=1; t: p!3"},
	{arcWith(` type="tapnInhibitor" inscription="[0,inf)" weight="2">`), "p=1; t: p!2"},
	{arcWith(` type="timed" inscription="1" weight="2">`), "p=1; t: p>2"},
	{arcWith(`><arctype><text>reset</text></arctype>`), "p=1; t: p~1"},
	{arcWith(`><type value="test"/>`), "p=1; t: p?1"},
	{arcWith(`><arcType>READ</arcType>`), "p=1; t: p?1"},
	{arcWith(`><type><text>biflow</text></type>`), "p=1; t: p>1 p<1"},
	{arcWith(`><inhibitor/>`), "p=1; t: p!1"},
	{arcWith(`><toolspecific tool="x"><type>inhibitor</type></toolspecific>`), "p=1; t: p!1"},
	{arcWith(`><toolspecific tool="x"><line type="dashed"/><inhibitor>false</inhibitor></toolspecific>`), "p=1; t: p>1"},
	{`<pnml><net type="http://www.yasper.org/specs/epnml-1.1">` + twoNodes + `<arc source="t" target="p"><type><text>inhibitor</text></type></arc>` +
		`<arc source="t" target="p"><type><text>reset</text></type></arc></net></pnml>`, "p=1; t: p!1 p~1"},
	{page(twoNodes + `<place id="q"/><transportArc source="p" transition="t" target="q" weight="2"/>`), "p=1 q=0; t: p>2 q<2"},

	// Transitions whose extras change nothing.
	{transitionWith(` guard="true"><writeVariable>x</writeVariable><priority><value>0</value></priority>`), "p=1; t:; u:"},
	{transitionWith(`><delay><interval closure="closed-open"><cn>0</cn><ci>infty</ci></interval></delay>`), "p=1; t:; u:"},
	{page(onePlace + `<transition id="t"><timed>true</timed><priority>1</priority></transition>` +
		`<transition id="u"><timed>true</timed><priority>2</priority></transition>`), "p=1; t:; u:"},

	// TAPAAL's components.
	{`<pnml><constant name="k" value="3"/><shared-place name="s" initialMarking="1"/><shared-transition name="t"/><shared-transition name="unused"/>` +
		`<net id="A" active="true"><place id="s" initialMarking="1"/><place id="p"/><transition id="t" priority="1"/><arc source="p" target="t" weight="k"/></net>` +
		`<net id="B" active="true"><place id="p"/><place id="s"/><transition id="t"/><arc source="t" target="p"/><arc source="s" target="t"/></net>` +
		`<net id="C" active="false"><place id="p"/></net><query name="q"/></pnml>`, "s=1 A.p=0 B.p=0; t: s>1 A.p>3 B.p<1 warns 1 of the file's 3"},
	{`<pnml>` + dotDecl + `<net id="A" active="true"><place id="p" initialMarking="2">` + dotSort + `</place><transition id="t"/>` +
		`<arc source="p" target="t" type="tapnInhibitor"/></net><feature isColored="false"/></pnml>`, "p=2; t: p!1"},
}

func TestPNMLSpellings(t *testing.T) { wantNets(t, pnmlNets) }

var pnmlRefusals = [][2]string{
	{`<pnml/>`, "has no <net>"},
	{page(``), "no places and no transitions"},
	{`<drawing/>`, "line 1: this is not PNML"},
	{`<property-set/>`, "holds formulas"},
	{page(twoNodes)[:60], "cut short"},
	{page(twoNodes) + "<more/>", "after the end"},
	{page(`<place/>`), "line 2: <place> has no id"},
	{page(twoNodes + onePlace), `line 2: <place> has the id "p", which is already in use`},
	{page(twoNodes + `<transition id="t"/>`), "already in use"},
	{page(`<places>` + onePlace + `</places><transition id="t"/>`), "line 2: <place> is misplaced"},
	{page(twoNodes + `<net/>`), "line 2: subprocess hierarchies"},
	{page(twoNodes + `<edge source="p" target="t"/>`), "line 2: arcs of an unknown type"},
	{page(twoNodes + `<arc source="p" target="x"/>`), `line 2: the arc from "p" to "x" names "x"`},
	{page(twoNodes + `<arc source="p" target="p"/>`), "joins two places"},
	{page(twoNodes + `<arc source="t" target="t"/>`), "joins two transitions"},
	{page(twoNodes + `<place id="t"/><transition id="p"/><arc source="p" target="t"/>`), "either way"},
	{page(twoNodes + `<arc source="t" target="p" type="inhibitor"/>`), "starts at a transition"},
	{page(twoNodes + `<referencePlace id="a" ref="b"/><referencePlace id="b" ref="a"/>`), "leads to no place"},
	{page(twoNodes + `<referencePlace id="a" ref="t"/>`), "leads to no place"},
	{page(twoNodes + `<referencePlace id="p" ref="p"/>`), "already in use"},
	{page(twoNodes + `<referencePlace id="a" ref="p"><initialMarking>1</initialMarking></referencePlace>`), "<initialMarking> in a reference node"},
	{placeWith(`><initialMarking><text>-1</text></initialMarking>`), `line 2: the initial marking is "-1"`},
	{placeWith(`><initialMarking><text>1,000</text></initialMarking>`), "not a whole number"},
	{placeWith(`><initialMarking><text>1.000</text></initialMarking>`), "not a whole number"},
	{placeWith(`><initialMarking><text>9223372036854775808</text></initialMarking>`), "size limit"},
	{placeWith(`><initialMarking><text>1</text><text>2</text></initialMarking>`), "more than one value"},
	{placeWith(`><initialMarking count="2"/>`), "attributes are not known"},
	{placeWith(`><initialMarking><token/></initialMarking>`), "high-level markings"},
	{placeWith(`><initialMarking><multiset/></initialMarking>`), "high-level markings"},
	{placeWith(`>3`), "outside any label"},
	{placeWith(` initialMarking="1"><initialMarking>2</initialMarking>`), "both 1 and 2"},
	{placeWith(` initialMarking="3" capacity="2">`), "above its capacity"},
	{placeWith(`><initialMarking><value>Default,1,Red,1</value></initialMarking>`), "several PIPE token colours"},
	{placeWith(` invariant="&lt;= 5">`), "timed guards and invariants"},
	{placeWith(`><type><text>store</text></type>`), "places of a special type"},
	{placeWith(` maxTokens="2">`), "maxTokens"},
	{arcWith(`><type value="stopwatch"/>`), `line 2: arcs of an unknown type are not supported: "stopwatch"`},
	{arcWith(` type="read"><type value="reset"/>`), "and another"},
	{arcWith(` type="inhibitor" weight="0">`), "inhibitor arc has weight 0"},
	{arcWith(` inscription="[1,inf)">`), "timed guards"},
	{arcWith(`><inscription><expression>x+1</expression></inscription>`), "high-level markings and inscriptions"},
	{arcWith(` weight="9223372036854775807"/><arc source="p" target="t">`), "size limit"},
	{transitionWith(` guard="x&gt;1">`), "line 2: data guards"},
	{transitionWith(`><condition><text>x=y</text></condition>`), "data guards"},
	{transitionWith(`><delay><interval closure="open"><cn>0</cn><ci>infty</ci></interval></delay>`), "time intervals"},
	{transitionWith(`><firingTime>3</firingTime>`), "time intervals"},
	{transitionWith(`><timed><value>true</value></timed>`), "priorities"},
	{transitionWith(`><priority><value>2</value></priority>`), "priorities"},
	{transitionWith(`><toolspecific><property key="priority">1</property></toolspecific>`), "priorities"},
	{transitionWith(`><type><text>XOR</text></type>`), `special type are not supported: "XOR"`},
	{page(dotNodes + `<arc source="p" target="t" type="read"/>`), "line 2: read and reset arcs are not supported in a coloured net"},
	{page(dotNodes + `<place id="q" initialMarking="1"><type><structure><bool/></structure></type></place>`), "needs <hlinitialMarking>"},
	{page(dotNodes + `<arc source="p" target="t"><hlinscription><structure>` + "\n" + `<odd/></structure></hlinscription></arc>`), "line 3: "},
}

func TestPNMLRefusals(t *testing.T) { wantRefusals(t, pnmlRefusals) }

func TestAColouredNetIsUnfoldedOnceAndOnDemand(t *testing.T) {
	m := must(load(t, page(dotNodes+`<arc source="p" target="t"><hlinscription>`+twoDots+`</hlinscription></arc>`)))
	net := must(m.Net(t.Context()))
	if !m.Coloured() || net.Places[0].Initial != 2 || net.Transitions[0].In[0].Weight != 2 || net != must(m.Net(t.Context())) {
		t.Errorf("got %s", describe(net))
	}
}

func TestOneOfSeveralNetsIsPicked(t *testing.T) {
	file := save(t, t.TempDir(), "two.pnml", `<pnml><net id="a"><place/></net><net id="b">`+twoNodes+`</net></pnml>`)
	pick := func(id string) (*engine.Model, error) {
		return engine.Load(t.Context(), file, engine.LoadOptions{Net: id})
	}
	if got := describe(must(pick("b")).Nodes()); got != "p=1; t:" {
		t.Errorf("got %s", got)
	}
	for id, want := range map[string]string{"": `pick one of "a", "b" with net=ID`, "a": "has no id", "c": `no net "c": it has "a", "b"`} {
		_, err := pick(id)
		wantError(t, id, err, want)
	}
}

func TestNamesAndPositions(t *testing.T) {
	const place = `<place id="p"><name><text> a &amp; b </text></name><graphics><position x="1.5" y="-2"/></graphics></place>`
	const transition = `<transition id="t" name="go" positionX="3" positionY="4"/>`
	net := must(load(t, page(place+transition+`<place id="q" positionX="NaN" positionY="1"/>`))).Nodes()
	p, tr := net.Places[0], net.Transitions[0]
	if p.Name != "a & b" || *p.Position != (petri.Point{X: 1.5, Y: -2}) || tr.Name != "go" || *tr.Position != (petri.Point{X: 3, Y: 4}) || net.Places[1].Position != nil {
		t.Errorf("got %+v", net)
	}
	if net = must(load(t, page(place+`<page>`+transition+`</page>`))).Nodes(); net.Places[0].Position != nil {
		t.Error("positions on several pages were kept, and would overlap")
	}
}

func TestUnitsAreKeptOnlyIfTheyAreConsistent(t *testing.T) {
	section := func(size, first, second string) string {
		return `<toolspecific tool="nupn">` + size + `<structure safe="true"><unit id="u"><places>` + first +
			`</places></unit><unit id="v"><places>` + second + `</places></unit></structure></toolspecific>`
	}
	const nodes = twoNodes + `<place id="q"/><place id="r" initialMarking="1"/>`
	good := section(`<size places="3" transitions="1" arcs="0"/>`, "q\np", "r")
	net := must(load(t, page(good+nodes))).Nodes()
	if want := []petri.Unit{{ID: "u", Places: []int{1, 0}}, {ID: "v", Places: []int{2}}}; !net.UnitSafe || !reflect.DeepEqual(net.Units, want) {
		t.Errorf("got %v, %v", net.UnitSafe, net.Units)
	}
	for cause, units := range map[string]string{
		"unknown place": section("", "p q x", "r"), "transition": section("", "p q t", "r"), "place twice": section("", "p q", "q r"),
		"place left out": section("", "p", "r"), "two tokens": section("", "p r", "q"), "two sections": good + good,
		"made for another net": section(`<size arcs="2"/>`, "p q", "r"),
	} {
		if m := must(load(t, page(nodes+units))); m.Nodes().UnitSafe || m.Nodes().Units != nil || len(m.Warnings()) != 1 {
			t.Errorf("%s: got %v and the warnings %q", cause, m.Nodes().Units, m.Warnings())
		}
	}
}
