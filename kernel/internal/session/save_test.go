package session

import (
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"enpac/internal/testenv"
)

func TestSaveSaysWhatItPassesOver(t *testing.T) {
	n := newNotebook(t, lamp, "show buchi F on")
	n.run("save \"my lamp.net\"", "Saved the net", `The picture is newer, but cannot be saved as .net. To save that, write save picture "my lamp.svg"`)
	for _, code := range []string{"save lamp.svg", "save net lamp.net"} {
		if out := n.run(code).text(); strings.Contains(out, "newer") {
			t.Errorf("%s: %s", code, out)
		}
	}
	newNotebook(t, lamp).fail("save a.hoa", "a.hoa", "show buchi")
}

const everyArc = "net arcs\npl a (2)\ntr t a*2 b?1 c?-3 d -> d {x\"&amp;\\\\N}\ntr u -> a"

func TestNetAsDOT(t *testing.T) {
	n := newNotebook(t, everyArc)
	n.run("save whole.dot\nshow net around=u depth=1\nsave part.dot", "Saved the net as whole.dot", "Saved the picture as part.dot")
	mustHave(t, n.read("whole.dot"), `p0 [label="a\n(2)"]`, `p0 -> t0 [label="2"]`, "p1 -> t0 [arrowhead=none]",
		`p2 -> t0 [label="3", arrowhead=odot]`, "t0 -> p3;", "p3 -> t0;", "t0 -> p4;", "t1 -> p0;")
	if whole, part := strings.Count(n.read("whole.dot"), "->"), strings.Count(n.read("part.dot"), "->"); whole != 7 || part != 1 {
		t.Errorf("%d arcs in the net and %d around u, want 7 and 1", whole, part)
	}
	n.run("load example:philosophers(100)\nshow net\nsave large.dot")
	if transitions := strings.Count(n.read("large.dot"), "shape=box"); transitions < 300 {
		t.Errorf("a net that is too large to draw has %d transitions in its file", transitions)
	}
}

func TestGraphvizReadsTheFiles(t *testing.T) {
	dot := testenv.Tool(t, "dot")
	n := newNotebook(t, everyArc, "save net.dot", lamp, "check G off\nshow graph\nsave graph.dot\nshow buchi G (off -> F on)\nsave buchi.dot")
	for file, want := range map[string]string{"net.dot": `>x&quot;&amp;amp;\N<`, "graph.dot": ">release<", "buchi.dot": ">q0:"} {
		svg, err := exec.Command(dot, "-Tsvg", filepath.Join(n.config.Dir, file)).CombinedOutput()
		if err != nil || !strings.Contains(string(svg), want) {
			t.Errorf("%s: %v, want %q in\n%s", file, err, want, svg)
		}
	}
}

// hoaAccepts reads an automaton with labels on its states, and runs it on a word whose last letter repeats
// for ever. A letter lists the places that are marked.
func hoaAccepts(hoa string, word ...string) bool {
	names := regexp.MustCompile(`"(\w)`).FindAllStringSubmatch(regexp.MustCompile(`AP: .*`).FindString(hoa), -1)
	states := regexp.MustCompile(`State: \[(.*)\] \d+ "\w+"( \{0\})?([\s\d]*)`).FindAllStringSubmatch(hoa, -1)
	// step returns the successors of those of the states that read the letter.
	step := func(from []string, letter string) (to []string) {
		for q, state := range states {
			reads := slices.Contains(from, strconv.Itoa(q))
			for literal := range strings.SplitSeq(state[1], "&") {
				if p, err := strconv.Atoi(strings.TrimPrefix(literal, "!")); err == nil {
					reads = reads && strings.Contains(letter, names[p][1]) != (literal[0] == '!')
				}
			}
			if reads {
				to = append(to, strings.Fields(state[3])...)
			}
		}
		return to
	}
	reachable := func(from []string) []string {
		for range states {
			from = append(from, step(from, word[len(word)-1])...)
		}
		return from
	}
	var now []string
	for _, start := range regexp.MustCompile(`Start: (\d+)`).FindAllStringSubmatch(hoa, -1) {
		now = append(now, start[1])
	}
	for _, letter := range word {
		now = step(now, letter)
	}
	return slices.ContainsFunc(reachable(now), func(name string) bool {
		q, _ := strconv.Atoi(name)
		return states[q][2] != "" && slices.Contains(reachable(step([]string{name}, word[len(word)-1])), name)
	})
}

func TestHOAAcceptsTheViolations(t *testing.T) {
	n := newNotebook(t, "net free\npl a\npl b\ntr s -> a\ntr t -> b\ntr u a ->\ntr v b ->", "set preset ori")
	for _, test := range []struct {
		formula  string
		word     []string
		violated bool
	}{
		{"G (a -> F b)", []string{"", "a", ""}, true},
		{"G (a -> F b)", []string{"a", "b", ""}, false},
		{"G (a -> F b)", []string{"ab"}, false},
		{"X a", []string{"a", "", "a"}, true},
		{"X a", []string{"", "a", ""}, false},
		{"a U b", []string{"a"}, true},
		{"a U b", []string{"a", "b", ""}, false},
		{"true", []string{""}, false},
	} {
		n.run("show buchi " + test.formula + "\nsave f.hoa")
		hoa := n.read("f.hoa")
		mustHave(t, hoa, "HOA: v1", "Acceptance: 1 Inf(0)", "--END--")
		if hoaAccepts(hoa, test.word...) != test.violated {
			t.Errorf("%s on %q: want accepted = %v in\n%s", test.formula, test.word, test.violated, hoa)
		}
	}
}

func TestBareTeXAndCSVMeanTheTable(t *testing.T) {
	n := newNotebook(t, "compare nets=example:mutex(2) formulas=exclusion presets=ori,dyn", "plot cactus states")
	n.fail("save s.tex", "s.tex", "write save figure s.tex")
	n.run("table dyn\nplot scatter")
	n.run("save s.tex", "Saved the table", "The figure is newer. To save that, write save figure s.tex")
	n.run("save figure f.tex\nsave f.tikz\nsave figure f.csv")
	mustHave(t, n.read("s.tex"), "tabular")
	mustHave(t, n.read("f.tex"), "tikzpicture", strings.Join(strings.Fields(n.read("f.tikz")), " "))
	mustHave(t, n.read("f.csv"), "panel,series,x,y")
}
