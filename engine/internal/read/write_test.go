package read_test

import (
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"enpac/engine"
	"enpac/engine/internal/read/lola"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/petri"
)

func written(n *petri.Net, format string) (string, error) {
	var out strings.Builder
	err := engine.WriteNet(&out, n, format)
	return out.String(), err
}

func TestRandomNetsComeBackTheSame(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	trips := map[string]int{}
	for range 200 {
		net := random.Net(rng, random.NetOptions{})
		for _, format := range []string{"pnml", "net", "lola"} {
			text, err := written(net, format)
			if err != nil {
				if text != "" || format == "pnml" || !strings.Contains(err.Error(), "cannot hold") {
					t.Fatalf("%s as %s: wrote %q, and %v", describe(net), format, text, err)
				}
				continue
			}
			trips[format]++
			back := must(engine.LoadText(t.Context(), "back", text))
			if !reflect.DeepEqual(back.Nodes().Rules(), net.Rules()) || !reflect.DeepEqual(back.Nodes().InitialMarking(), net.InitialMarking()) ||
				format == "pnml" && back.Hash() != must(engine.FromNet(net)).Hash() {
				t.Fatalf("%s came back from %s as %s", describe(net), format, describe(back.Nodes()))
			}
		}
	}
	if trips["net"] < 100 || trips["lola"] < 100 || trips["lola"] == trips["pnml"] {
		t.Errorf("the round trips %v do not cover both outcomes", trips)
	}
}

func TestAwkwardNamesComeBack(t *testing.T) {
	net := &petri.Net{Name: `<a & "b">`}
	for i, id := range []string{"tr", "PLACE", "a b", "a_b", "a,b", `{x}\`, "<&\">'", "é\n#", "/*", "net", "arc1", "1K"} {
		net.Places = append(net.Places, petri.Place{ID: id, Name: "the " + id, Initial: int64(i), Position: &petri.Point{X: 0.1, Y: float64(i)}})
		net.Transitions = append(net.Transitions, petri.Transition{ID: id + ".t", In: []petri.Arc{{Place: i, Weight: 2}}})
	}
	if back := must(load(t, must(written(net, ".PNML")))).Nodes(); !reflect.DeepEqual(back, net) {
		t.Errorf("pnml: got %+v", back)
	}
	if back := must(load(t, must(written(net, "net")))); back.Hash() != must(engine.FromNet(net)).Hash() || back.Nodes().Name != net.Name {
		t.Errorf("net: got %+v", back.Nodes())
	}
	if back := must(load(t, must(written(net, "lola")))).Nodes(); !reflect.DeepEqual(back.Rules(), net.Rules()) || back.Places[3].ID != "a_b" {
		t.Errorf("lola: got %s", describe(back))
	}
}

func TestPNMLRenamesATransitionThatHasTheIDOfAPlace(t *testing.T) {
	back := must(load(t, must(written(must(load(t, "tr x x -> x*2")).Nodes(), "pnml")))).Nodes()
	if got := describe(back); got != "x=0; x_3: x>1 x<2" || back.Transitions[0].Name != "x" {
		t.Errorf("got %s, named %s", got, back.Transitions[0].Name)
	}
}

func TestLoLAFileWithABound(t *testing.T) {
	var out strings.Builder
	must(0, lola.WriteBounded(&out, must(load(t, "pl p (3)\ntr t p p?3 -> q")).Nodes(), 5))
	const want = "PLACE\n  SAFE 5:\n  p,\n  q;\n\nMARKING p: 3;\n\nTRANSITION t\n  CONSUME p: 3;\n  PRODUCE p: 2, q: 1;\n"
	if out.String() != want {
		t.Errorf("got\n%s", out.String())
	}
}

func TestWhatAFormatCannotHoldIsRefused(t *testing.T) {
	for _, c := range [][3]string{
		{"tr t p?-1 ->", "lola", `inhibitor arcs (at "t")`},
		{"pl p (3G)\ntr t ->", "lola", "numbers above"},
		{"pl p", "lola", "without transitions"},
		{arcWith(` type="reset">`), "net", "reset arcs"},
		{placeWith(` capacity="1">`), "net", `capacities (at "p")`},
		{"pl {a\x01b}", "pnml", "a character that XML forbids"},
		{"pl { a}", "pnml", "white space"},
		{"pl p", "dot", "the formats are"},
	} {
		_, err := written(must(load(t, c[0])).Nodes(), c[1])
		wantError(t, c[0], err, c[2])
	}
}

func TestFromNetRefusesWhatBreaksTheRules(t *testing.T) {
	for want, spoil := range map[string]func(*petri.Net){
		"no places":         func(n *petri.Net) { *n = petri.Net{} },
		"id of its own":     func(n *petri.Net) { n.Places[1].ID = "p" },
		"negative":          func(n *petri.Net) { n.Places[1].Initial = -1 },
		"than its capacity": func(n *petri.Net) { n.Places[0].Capacity = 1 },
		"out of order":      func(n *petri.Net) { n.Transitions[0].Reset = []int{1, 0} },
		"names place 2":     func(n *petri.Net) { n.Transitions[0].In[0].Place = 2 },
		"not positive":      func(n *petri.Net) { n.Transitions[0].Out[0].Weight = 0 },
		"names node 1":      func(n *petri.Net) { n.TransitionGroups = []petri.Group{{Members: []int{1}}} },
		"than one token":    func(n *petri.Net) { n.Units, n.UnitSafe = []petri.Unit{{Places: []int{0, 1}}}, true },
	} {
		net := must(load(t, "pl p (2)\ntr t p -> q")).Nodes()
		spoil(net)
		_, err := engine.FromNet(net)
		wantError(t, want, err, want)
	}
}

func TestHashFollowsTheNetAndNotTheFile(t *testing.T) {
	hash := func(content string) string { return must(load(t, content)).Hash() }
	if hash("pl p (1)\ntr t p ->") != hash(arcWith(`>`)) {
		t.Error("one net has two hashes")
	}
	seen := map[string]string{}
	for _, content := range []string{
		"tr t p ->", "tr t -> p", "tr t p*2 ->", "tr t p?1 ->", "tr t p?-1 ->", "tr u p ->", "tr t : u p ->", "tr t p ->\npl p (1)",
		placeWith(`>`), placeWith(` capacity="1">`), page(dotNodes), page(strings.ReplaceAll(dotNodes, `"2"`, `"3"`)),
	} {
		if other, ok := seen[hash(content)]; ok {
			t.Errorf("%q and %q have one hash", content, other)
		}
		seen[hash(content)] = content
	}
}
