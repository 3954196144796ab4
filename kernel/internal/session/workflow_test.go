package session

import (
	"testing"
)

// mined has what process miners write: generated ids, a shared name, a silent transition and a final marking.
const mined = `<pnml><net id="n"><page id="g">
<place id="n1"><name><text>start</text></name><initialMarking><text>1</text></initialMarking></place><place id="mid"/><place id="end"/>
<transition id="generated-1"><name><text>Weigh the goods at the gate of the warehouse</text></name></transition>
<transition id="generated-2"><name><text>Weigh the goods at the gate of the warehouse</text></name></transition>
<transition id="skip"><toolspecific tool="ProM" version="6.4" activity="$invisible$"/></transition>
<arc source="n1" target="generated-1"/><arc source="generated-1" target="mid"/>
<arc source="mid" target="generated-2"/><arc source="generated-2" target="end"/>
<arc source="mid" target="skip"/><arc source="skip" target="end"/>
</page><finalmarkings><marking><place idref="end"><text>1</text></place></marking></finalmarkings></net></pnml>`

const weigh = "Weigh the goods at the gate of the warehouse"

func minedNotebook(t *testing.T) notebook {
	t.Helper()
	n := newNotebook(t)
	n.write("mined.pnml", mined)
	n.run("load mined.pnml", "final marking end", "1 silent transition", "τ skip")
	return n
}

func TestLabelsStandForGeneratedIDs(t *testing.T) {
	n := minedNotebook(t)
	shown := n.run(`refute F fires("generated-2")`+"\nshow trace\nwhy\nshow graph\nshow net", `fires("`+weigh+` #2")`, weigh+" #1", "τ skip").text()
	mustLack(t, shown, "generated")
	n.run(`assert F fires("`+weigh+`")`, `F fires("`+weigh+`")`)
	n.run(`fire "`+weigh+`" "τ skip"`, "This is a final marking")
	n.run("back\n"+`fire "`+weigh+` #2"`, "This is a final marking")

	n.run(`refute F fires("` + weigh + ` #2")` + "\nsave trace run.json\nsave trace run.csv\nshow graph\nsave graph.svg\nshow net\nsave net.svg\nsave net net.dot")
	mustHave(t, n.read("run.json"), `"prefix":["generated-1","skip"]`, `"generated-1":"`+weigh+` #1"`, `"place_labels":{"n1":"start"}`)
	mustHave(t, n.read("run.csv"), weigh+" (generated-1)", "2,prefix,skip,")
	mustHave(t, n.read("graph.svg"), "… #1", "… #2")
	mustHave(t, n.read("net.svg"), "… #1", "… #2", "τ skip")
	mustHave(t, n.read("net.dot"), `style=filled, fillcolor=black, fontcolor=white, label="τ skip"`, `peripheries=2, label="end"`)
}

func TestFinalInFormulas(t *testing.T) {
	n := minedNotebook(t)
	n.run("assert F final\nassert G (final <-> end)\nlet ends = F final", "F final")
	n.run("mark start=2\nrefute F final\nassert F end")
	n.run("net two\npl i (1)\ntr a i -> yes\ntr b i -> no\ntr c i ->\nfinal yes\nfinal no\nfinal")
	n.run("assert F final\nassert ends\nrefute F (yes | no)")
	n.run("net leftover\npl i (1)\ntr split i -> a b\ntr x a -> o\ntr y b -> o")
	n.run("refute F final\nassert F o")
	n.run("net hidden\npl final (1)\ntr t final -> o\nfinal o")
	n.run("assert final")
	n.run("net ring\npl a (1)\ntr t a -> a")
	n.fail("check F final", "final", `no place "final", and the net states no final marking and is no workflow net, since it has no sink place`)
}

func TestSaveSaysWhenFinalMarkingsAreLost(t *testing.T) {
	n := minedNotebook(t)
	n.run("save net a.net", "without final markings and the marks of silent transitions")
	n.run("save net a.lola", "without final markings")
	mustLack(t, n.run("mark start=2\nsave net a.pnml").text(), "Warning")
	n.run("load a.pnml", "final marking end", "1 silent transition")
}
