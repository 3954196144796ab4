package session

import (
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"image/png"
	"io"
	"slices"
	"strings"
	"testing"

	"enpac/internal/testenv"
	"enpac/kernel/internal/scene"
)

// drawnTexts returns the labels of the screen's drawings, which must be well formed and have only harmless elements.
func drawnTexts(t *testing.T, out *screen) []string {
	t.Helper()
	var texts []string
	for _, output := range out.outputs {
		if strings.Contains(output.HTML, "<script") || strings.Contains(output.SVG, "NaN") || strings.Contains(output.Text, "\x1b") {
			t.Errorf("unsafe or broken output: %+v", output)
		}
		decoder := xml.NewDecoder(strings.NewReader(output.SVG))
		for inText := false; ; {
			token, err := decoder.Token()
			if errors.Is(err, io.EOF) {
				break
			} else if err != nil {
				t.Fatalf("%v in:\n%s", err, output.SVG)
			}
			switch token := token.(type) {
			case xml.StartElement:
				if !slices.Contains(strings.Fields("svg title rect path text tspan"), token.Name.Local) {
					t.Errorf("a drawing has the element %s", token.Name.Local)
				}
				if token.Name.Local == "text" {
					texts, inText = append(texts, ""), true
				}
			case xml.EndElement:
				inText = inText && token.Name.Local != "text"
			case xml.CharData:
				if inText {
					texts[len(texts)-1] += string(token)
				}
			}
		}
	}
	return texts
}

func (n notebook) draws(code string, labels ...string) {
	n.t.Helper()
	texts := drawnTexts(n.t, n.run(code))
	for _, label := range labels {
		if !slices.Contains(texts, label) {
			n.t.Errorf("%s\nwant %q among %q", code, label, texts)
		}
	}
}

func TestShowNet(t *testing.T) {
	n := newNotebook(t, "net kinds\npl a (7)\ntr t a*2 r?1 i?-3 -> b*5\ntr u a -> a c")
	n.run("show net", "marking: a×7", "t a*2 r?1 i?-3 -> b*5", "u enabled a -> a c", "read arc", "inhibitor arc", "an arc each way")
	n.draws("show net", "a", "7", "2", "3", "5", "u")
	n.run("fire u\nshow net", "marking: a×7, c", "after step 1, u")
	if texts := drawnTexts(t, n.run("show net around=c depth=1", "has further arcs")); !slices.Equal(texts, []string{"c", "u"}) {
		t.Errorf("around c there are %q", texts)
	}
	n.fail("show net around=cc", "cc", "no place or transition")
	n.fail("show net depth=3", "3", "needs around")
	n.fail("show net layout=round", "round", "auto, file or layered")
	n.run("load example:philosophers(300)\nshow net", "too large", "around=left0", "think# 300 300 think0", "left# 300 300 left0")
	n.draws("show net around=eat7", "eat7", "release7", "fork8", "philosopher7")
	n.run("show net around=eat7 depth=100", "the nearest 60 of")
}

func TestFilePositions(t *testing.T) {
	n := newNotebook(t)
	extent := func(x, y, keys string) (width, height int) {
		n.write("two.pnml", `<pnml><net id="n" type="ptnet"><place id="p"><graphics><position x="0" y="0"/></graphics></place>
			<transition id="t"><graphics><position x="`+x+`" y="`+y+`"/></graphics></transition><arc id="a" source="p" target="t"/></net></pnml>`)
		drawnTexts(t, n.run("load two.pnml\nshow net "+keys+"\nsave two.png"))
		size, err := png.DecodeConfig(strings.NewReader(n.read("two.png")))
		if err != nil {
			t.Fatal(err)
		}
		return size.Width, size.Height
	}
	for _, c := range []struct {
		x, y, keys string
		wide       bool
	}{{"100", "0", "", true}, {"0.001", "0", "", true}, {"0", "100", "", false}, {"0", "0", "", false}, {"100", "0", "layout=layered", false}} {
		if width, height := extent(c.x, c.y, c.keys); width > height != c.wide || width > 400 {
			t.Errorf("%+v is drawn %d by %d", c, width, height)
		}
	}
}

func TestLongNetsFitThePage(t *testing.T) {
	n := newNotebook(t)
	// Each strand is a chain of 80 nodes from left to right.
	load := func(strands int) {
		var net strings.Builder
		for strand := range strands {
			for i := range 80 {
				kind := [...]string{"place", "transition"}[i%2]
				fmt.Fprintf(&net, `<%s id="n%d_%d"><graphics><position x="%d" y="%d"/></graphics></%[1]s>`, kind, strand, i, 50*i, 50*strand)
				if i > 0 {
					fmt.Fprintf(&net, `<arc id="a%d_%d" source="n%[1]d_%[3]d" target="n%[1]d_%[2]d"/>`, strand, i, i-1)
				}
			}
		}
		n.write("long.pnml", `<pnml><net id="n" type="ptnet">`+net.String()+`</net></pnml>`)
		n.run("load long.pnml")
	}
	width := func(code string, want ...string) int { return n.run(code, want...).outputs[1].Width }
	for strands, how := range map[int]string{1: "folded into rows", 3: "turned to fit"} {
		load(strands)
		if fitted := width("show net", how); fitted > scene.PageWidth || len(drawnTexts(t, n.run("show net"))) != 80*strands {
			t.Errorf("%d strands are %d wide", strands, fitted)
		}
	}
	if whole := width("show net layout=file", "Shrunk to fit", "around=NODE"); whole < 3*scene.PageWidth {
		t.Errorf("the file's own positions are %d wide", whole)
	}
	n.run("load example:philosophers(5)")
	if graph := width("show graph"); float64(graph) > 1.1*scene.PageWidth {
		t.Errorf("the graph is %d wide", graph)
	}
}

func TestShowFormulaAndAutomaton(t *testing.T) {
	n := newNotebook(t, "load example:mutex(2)")
	n.run("show formula G (wait0 -> F (crit0 | free + locked = 2)) & X !crit0",
		"as written □(wait0 → ◇(crit0 ∨ free + locked = 2)) ∧ ○¬crit0", "bounds and invariants □(¬wait0 ∨ ◇crit0) ∧ ○¬crit0",
		"first markings □(¬wait0 ∨ ◇crit0)", "for the search ◇(wait0 ∧ □¬crit0)")
	if text := n.run("show formula no_starvation preset=enpac").text(); strings.Contains(text, "first markings") {
		t.Errorf("a switch is ignored:\n%s", text)
	}
	n.run("show buchi no_starvation", "3 states", "accepting wait0 ∧ ¬crit0 1 0.2 1.2", "true 2 0.0 2.0", "accepting ¬crit0 0 0.1 0.1", "HBA takes")
	n.draws("show buchi no_starvation hba=off", "D = 1, T = 0.2", "1", "2")
	n.run("show buchi G (free + locked = 1)", "accepts nothing")
	n.fail("show buchi all", "all", "name one")
	n.fail("show formula", "show formula", "missing")
}

func TestShowEncodingAndInvariants(t *testing.T) {
	n := newNotebook(t, lamp)
	n.run("show encoding encoding=default", "32 bits", "on 0 31–16 0x00000000ffff0000 0 to 65,535 tokens")
	n.run("show encoding encoding=invariant", "into 1 bit", "1 redundant place", "= 1 −")
	n.run("show invariants", "1 independent place invariant", "off + on = 1")
	n.fail("show encoding encoding=nupn", "show encoding encoding=nupn", "does not apply")
	n.run("load example:philosophers(2)\nshow encoding encoding=nupn", "0: empty, 1: think0, 2: hold0, 3: eat0")
	n.run("net signs\ntr t -> p*2 q")
	n.run("show invariants", "= 0", "not known p, q")

	// Three fields of 42 bits fit in two words only if one lies in both.
	wide := "net wide"
	for _, p := range []string{"a", "b", "c"} {
		wide += fmt.Sprintf("\npl %[1]s (4000000000000)\ntr t%[1]s %[1]s -> %[1]s2", p)
	}
	n.run(wide)
	n.run("show encoding encoding=invariant", "a field in two words", "0 and 1 63–42 and 19–0 0xfffffc0000000000 and 0x00000000000fffff")
}

func TestShowGraph(t *testing.T) {
	n := newNotebook(t, "load example:mutex(2)")
	n.run("show graph", "8 markings, 14 edges")
	if text := n.run("check no_starvation\nshow graph", "The counterexample to").text(); strings.Count(text, "*") != 4 {
		t.Errorf("want four marked edges in:\n%s", text)
	}
	n.run("show graph markings=5", "only the first 5 markings", "*leave1", "The counterexample to")
	n.run("show graph markings=2", "The start of the counterexample")
	n.run("show graph markings=1", "only the first 1 marking")
	n.run("load example:philosophers(2)\nshow graph", "hold0, hold1 dead")
	n.fail("show graph markings=0", "0", "from 1 to 200")
}

func TestTokenGame(t *testing.T) {
	n := newNotebook(t, "load example:badmutex(2)")
	n.fail("back", "back", "initial marking")
	n.fail("goto 1", "goto", "no counterexample yet")
	n.fail("fire request0 set0", "set0", "needs 1 in ready0, which has 0")
	n.run("show marking", "The initial marking", "free, idle0, idle1", "enabled request0, request1")
	n.run("fire request0 test0", "Step 2: test0 −wait0 +ready0", "enabled set0, request1")
	n.fail("fire tesst1", "tesst1", "did you mean test1?")
	n.run("back", "After step 1, request0")
	n.fail("back 2", "2", "from 1 to 1")
	for code, want := range map[string][]string{"fire ": {"test0", "request1"}, "fire request1 te": {"test0", "test1"}, "show net around=cr": {"crit0", "crit1"}} {
		if got := n.Complete(code, len(code)).Matches; !slices.Equal(got, want) {
			t.Errorf("%q offers %q", code, got)
		}
	}
	n.run("check G !(crit0 & crit1) preset=enpac", "violated, whatever follows")
	n.run("goto violation", "After step 6", "locked, crit0, crit1")
	trace := n.run("show trace").text()
	n.run("back 6\nfire request1 test1 set1\nreset", "The initial marking")
	if again := n.run("show trace").text(); again != trace {
		t.Errorf("the game has changed the trace:\n%s", again)
	}
	n.fail("goto far", "far", "write a number from 0", "or one of cycle, end, start")
	n.run("fire request0\nload example:mutex\nshow marking\nuse badmutex\nback", "The initial marking")
}

func TestLongRunIsFoldedAndSavedWhole(t *testing.T) {
	n := newNotebook(t, "net deep\npl a (3000)\ntr t a -> b")
	out := n.run("check G !(b >= 2000)", "2,000 steps, after which", "2,000 t −a(1,000) +b(2,000) true ◀ violated", "⋮")
	if lines := strings.Count(out.text(), "\n"); lines > 60 {
		t.Errorf("%d lines", lines)
	}
	n.run("show trace from=1,500\nsave run.csv\nsave run.json\nsave run.txt\nsave run.html\nsave run.pdf", "1,559 t", "441 steps")
	rows, err := csv.NewReader(strings.NewReader(n.read("run.csv"))).ReadAll()
	if err != nil || len(rows) != 3002 || rows[2000][4] != "false" || !slices.Equal(rows[2001], []string{"2000", "prefix", "t", "−a(1,000) +b(2,000)", "true"}) {
		t.Errorf("the CSV file has %d rows: %v", len(rows), err)
	}
	var run struct {
		Prefix []string
		End    string
		Steps  []struct{ Tokens map[string]int64 }
	}
	if err := json.Unmarshal([]byte(n.read("run.json")), &run); err != nil || len(run.Prefix) != 3000 || run.End != "deadlock" || run.Steps[7].Tokens["b"] != 7 {
		t.Errorf("the JSON file has %d steps: %v", len(run.Prefix), err)
	}
	mustHave(t, n.read("run.txt"), "3000 prefix t −a +b(3,000) {b ≥ 2000}")
	mustHave(t, n.read("run.html"), "<svg", "<table")
	mustHave(t, n.read("run.pdf"), "%PDF")
}

func TestNamesStayTextInPictures(t *testing.T) {
	const place = `<script>&amp;`
	n := newNotebook(t, "net odd\npl {"+place+"} (1)\ntr {=</text>} {"+place+"} -> {b\x1b}\ntr u {b\x1b} -> {"+place+"}")
	formula := ` G "` + place + `"`
	for _, code := range []string{"show net", "show encoding encoding=safe", "show invariants", "check" + formula + "\nshow trace", "show graph", "show buchi" + formula} {
		texts := drawnTexts(t, n.run(code+"\nsave page.html"))
		if !strings.Contains(strings.Join(texts, " "), place) || strings.Contains(n.read("page.html"), "<script") {
			t.Errorf("%s\ndraws %q", code, texts)
		}
	}
	drawnTexts(t, n.run("show formula"+formula+"\nfire \"=</text>\"\nsave trace run.csv"))
	mustHave(t, n.read("run.csv"), ",'=</text>,")
}

func TestPicturesOfAColouredNet(t *testing.T) {
	n := newNotebook(t)
	n.run(`load "` + testenv.Shared(t, "mcc2020", "nets", "Philosophers-COL-000005.tgz") + `"`)
	n.run("show net", "marking: Think×5, Fork×5", "FF1a enabled", "a coloured net")
	n.run("fire FF1a FF1a[x=3]\nshow net", "FF1a[x=1]", "marking: Think×3, Fork×3, Catch1×2", "FF2a enabled")
	n.fail("fire End", "End", "not enabled in any binding")
	n.draws("show net around=Fork[2]", "Fork[2]", "FF1a[x=3]")
	n.run("check G (Eat <= 1)", "Eat ≤ 1", "violated")
}

func TestPicturesOfDegenerateNets(t *testing.T) {
	for _, net := range []string{"pl p", "tr t ->", "tr t -> p", "pl p (9223372036854775807)\ntr t -> p\ntr u p -> p"} {
		n := newNotebook(t, "net small\n"+net)
		drawnTexts(t, n.run("check false\nshow trace\nsave t.png\nsave t.json\ngoto end\nshow net\nsave n.pdf\nshow graph\n"+
			"show encoding\nshow invariants\nshow buchi false\nshow formula true\nsave f.svg\nshow marking", "violated, whatever follows"))
	}
}

func TestColouredNetThatDoesNotUnfold(t *testing.T) {
	n := newNotebook(t, "set memory=8MB")
	n.run(`load "`+testenv.Shared(t, "mcc2020", "nets", "VehicularWifi-COL-none.tgz")+`"`, "unfolded no")
	n.run("show net", "too large to unfold")
	n.run("check G deadlock memory=300MB", "FALSE", "Counterexample:")
	n.fail("goto 0", "goto", "cannot be replayed")
}
