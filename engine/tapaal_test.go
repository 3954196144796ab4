package engine

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// The parts of a net in which three guests of two kinds enter a room, as long as it holds fewer than two.
// One who leaves takes the only key along for good, and changes kind. The door closes when the key is gone.
const (
	tapaalDeclarations = `<declaration><structure><declarations><namedsort id="dot" name="dot"><dot/></namedsort>
<namedsort id="Kind" name="Kind"><finiteintrange start="1" end="2"/></namedsort>
<variabledecl id="k" name="k"><usersort declaration="Kind"/></variabledecl></declarations></structure></declaration>`
	tapaalKind  = `<variable refvariable="k"/>`
	tapaalDot   = `<useroperator declaration="dot"/>`
	tapaalKinds = `<all><usersort declaration="Kind"/></all>`
	tapaalFirst = `<finiteintrangeconstant value="1"><finiteintrange start="1" end="2"/></finiteintrangeconstant>`
)

// tapaalLabel returns a label that holds each of the terms once.
func tapaalLabel(tag string, terms ...string) string {
	xml := "<" + tag + "><text>ignored</text><structure><add>"
	for _, term := range terms {
		xml += `<subterm><numberof><subterm><numberconstant value="1"><positive/></numberconstant></subterm><subterm>` +
			term + "</subterm></numberof></subterm>"
	}
	return xml + "</add></structure></" + tag + ">"
}

// tapaalRoom returns the nodes and arcs, with an inhibitor arc as this function of its ends and weight writes it.
func tapaalRoom(inhibitor func(place, transition string, weight int) string) string {
	place := func(id, sort, attributes, marking string) string {
		return fmt.Sprintf(`<place id=%q name=%[1]q %s><type><text>%s</text><structure><usersort declaration=%[3]q/></structure></type>%s</place>`+"\n",
			id, attributes, sort, marking)
	}
	xml := place("outside", "Kind", `initialMarking="3"`, tapaalLabel("hlinitialMarking", tapaalKinds, tapaalFirst)) +
		place("room", "Kind", "", "") + place("key", "dot", `initialMarking="1"`, "") + place("open", "dot", "", tapaalLabel("hlinitialMarking", tapaalDot)) +
		`<transition id="enter"><placeHolder/></transition><transition id="leave"/><transition id="close"/>`
	for _, arc := range [][3]string{
		{"outside", "enter", tapaalKind}, {"enter", "room", tapaalKind}, {"room", "leave", tapaalKind}, {"key", "leave", tapaalDot},
		{"leave", "outside", "<successor><subterm>" + tapaalKind + "</subterm></successor>"}, {"open", "close", tapaalDot},
	} {
		xml += fmt.Sprintf("<arc source=%q target=%q>%s</arc>\n", arc[0], arc[1], tapaalLabel("hlinscription", arc[2]))
	}
	return xml + inhibitor("room", "enter", 2) + inhibitor("key", "close", 1)
}

func tapaalFiles() map[string]string {
	editor := tapaalRoom(func(place, transition string, weight int) string {
		return fmt.Sprintf(`<arc source=%q target=%q inscription="[0,inf)" type="tapnInhibitor" weight="%d">%s</arc>`,
			place, transition, weight, tapaalLabel("hlinscription", tapaalKinds))
	})
	export := tapaalRoom(func(place, transition string, weight int) string {
		return fmt.Sprintf(`<arc source=%q target=%q type="inhibitor"><inscription><text>%d</text></inscription></arc>`, place, transition, weight)
	})
	forEngine := tapaalRoom(func(place, transition string, weight int) string {
		return fmt.Sprintf(`<inhibitorArc source=%q target=%q><inscription><value>%d</value></inscription></inhibitorArc>`, place, transition, weight)
	})
	return map[string]string{
		"editor.tapn": "<pnml>" + tapaalDeclarations + `<net active="true" id="Room" type="P/T net">` + editor + `</net><feature isColored="true"/></pnml>`,
		"export.pnml": `<pnml><net id="Room" type="http://www.pnml.org/version-2009/grammar/ptnet">` + tapaalDeclarations + `<page id="page">` + export + "</page></net></pnml>",
		"engine.xml":  `<pnml><net id="Room" type="P/T net">` + forEngine + tapaalDeclarations + "</net></pnml>",
	}
}

func loadFile(t *testing.T, name, text string) (*Model, error) {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return Load(t.Context(), path, LoadOptions{})
}

func TestTAPAALsColouredNets(t *testing.T) {
	hashes := map[string]bool{}
	for name, text := range tapaalFiles() {
		m, err := loadFile(t, name, text)
		if err != nil || len(m.Warnings()) > 0 {
			t.Fatalf("%s: got %v", name, err)
		}
		hashes[m.Hash()] = true
		// The guests can be placed in 5 ways while the key is there. After that they are of the
		// kinds 1, 2, 2 (5 ways) or 1, 1, 1 (3 ways), and the door is open or closed.
		s, err := States(t.Context(), m, preset(t, "enpac"))
		if got := [3]int64{s.Markings, s.MaxTokensInPlace, s.MaxTokensInMarking}; err != nil || got != [3]int64{21, 3, 5} {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
		for formula, want := range map[string]Verdict{
			"G (room <= 2)": True, "G (room <= 1)": False, "G (key -> open)": True, "F G (room = 2 & !open)": True,
			"G (fireable(enter) <-> room < 2)": True, "G !deadlock": False, "G (room[1] <= 1)": False, `G ("room[*]" = room)`: True,
		} {
			for _, preset := range append([]string{"ori"}, colourPresets...) {
				if got := checkColoured(t, m, parsed(t, m, formula, nil), preset); got != want {
					t.Errorf("%s, %s with %s: got %s", name, formula, preset, got)
				}
			}
		}
	}
	other, err := loadFile(t, "other.tapn", strings.Replace(tapaalFiles()["editor.tapn"], `weight="2"`, `weight="3"`, 1))
	if err != nil || len(hashes) != 1 || hashes[other.Hash()] {
		t.Errorf("got %v and the hashes %v: want one for the three files, and another for another weight", err, hashes)
	}
}

func TestOnlyTAPAALsRangesWrapAround(t *testing.T) {
	standard := strings.Replace(tapaalFiles()["export.pnml"], "ptnet", "symmetricnet", 1)
	if _, err := loadFile(t, "standard.pnml", standard); err == nil || !strings.Contains(err.Error(), "not cyclic") {
		t.Errorf("got %v", err)
	}
}

func TestASharedTransitionHasOneGuard(t *testing.T) {
	component := func(id, comparison string) string {
		return fmt.Sprintf(`<net active="true" id=%q><transition id="t"><condition><structure><%s><subterm>%s</subterm><subterm>%s</subterm>`+
			`</%[2]s></structure></condition></transition></net>`, id, comparison, tapaalKind, tapaalFirst)
	}
	for second, accepted := range map[string]bool{"equality": true, "inequality": false} {
		_, err := loadFile(t, "shared.tapn", "<pnml>"+tapaalDeclarations+`<shared-transition name="t"/>`+component("A", "equality")+component("B", second)+"</pnml>")
		if (err == nil) != accepted || err != nil && !strings.Contains(err.Error(), "different guards") {
			t.Errorf("%s: got %v", second, err)
		}
	}
}
