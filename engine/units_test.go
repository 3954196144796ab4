package engine

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/structural/prove"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

// aboutUnits returns a random formula, some of whose atoms say that a unit is safe.
func aboutUnits(rng *rand.Rand, net *petri.Net) *ltl.Formula {
	safe := func() *ltl.Formula {
		atom := &ltl.Atom{Kind: ltl.AtMost, Bound: 1}
		for _, p := range slices.Sorted(slices.Values(net.Units[rng.IntN(len(net.Units))].Places)) {
			atom.Terms = append(atom.Terms, ltl.Term{Place: p, Coefficient: 1})
		}
		return ltl.Of(atom)
	}
	if rng.IntN(5) == 0 {
		return ltl.New(ltl.Globally, safe())
	}
	return random.Formula(rng, net, random.FormulaOptions{}).MapAtoms(func(atom *ltl.Atom) *ltl.Formula {
		if rng.IntN(3) == 0 {
			return safe()
		}
		return ltl.Of(atom)
	})
}

func TestFalseUnitsNeverMislead(t *testing.T) {
	seen := map[string]int{}
	shapes := []random.Shape{random.Units, random.Safe, random.General, random.Extended, random.Pipeline}
	cases := random.Rounds(100)
	for seed := range cases {
		rng := rand.New(rand.NewPCG(seed, 4))
		net := random.FalseUnits(rng, random.Net(rng, random.NetOptions{Shape: shapes[seed%5]}))
		tree := aboutUnits(rng, net)
		if seed%2 == 0 {
			net = random.Locked(net)
		}
		markings, counted := reference.Markings(net, 400)
		if !counted {
			continue
		}
		holds, finished := reference.Holds(net, tree, referenceLimit)
		if !finished {
			continue
		}
		unsafe := func(id string) bool {
			unit := net.Units[slices.IndexFunc(net.Units, func(u petri.Unit) bool { return u.ID == id })]
			return slices.ContainsFunc(markings, func(m petri.Marking) bool { return prove.Overfull(unit, m) })
		}
		for i, name := range []string{"ori", "enpac", "best", "best-walk-initial"} {
			m, err := FromNet(net)
			if err != nil {
				t.Fatal(seed, err)
			}
			o := preset(t, name)
			o.Threads, o.Encoding = 1+int(seed%3), []Encoding{EncodingAuto, EncodingNUPN, EncodingInvariant}[(int(seed)+i)%3]
			f := &Formula{model: m, tree: tree}
			got, err := Check(t.Context(), m, f, o)
			right := got.Verdict == True && holds || got.Verdict == False && !holds
			excused := got.Verdict == True && slices.ContainsFunc(got.AssumedUnits, unsafe)
			falselyDropped := slices.ContainsFunc(got.DroppedUnits, func(id string) bool { return !unsafe(id) || slices.Contains(got.AssumedUnits, id) })
			if err != nil || !right && !excused || falselyDropped || got.Verdict == False && got.AssumedUnits != nil {
				t.Fatalf("seed %d, preset %s: got %+v, %v; the formula is %v", seed, name, got, err, holds)
			}
			seen["checks"]++
			seen["dropped"] += min(len(got.DroppedUnits), 1)
			seen["assumed"] += min(len(got.AssumedUnits), 1)
			if !right {
				seen[fmt.Sprint("wrong but assumed, locked: ", seed%2 == 0)]++
			}
			o.Encoding = EncodingNUPN
			space, err := States(t.Context(), m, o)
			if err != nil || space.Markings != int64(len(markings)) || slices.ContainsFunc(space.DroppedUnits, func(id string) bool { return !unsafe(id) }) {
				t.Fatalf("seed %d, preset %s: counted %+v, %v, want %d markings", seed, name, space, err, len(markings))
			}
		}
	}
	t.Log(seen)
	if seen["dropped"] < int(cases)/4 || seen["assumed"] < int(cases)/20 {
		t.Errorf("too few checks met a false unit: %v", seen)
	}
}

// Behind a lock, t puts a second token in the unit of a and b. No walk gets there.
func TestWhatRestsOnAnUnprovenUnit(t *testing.T) {
	for _, name := range []string{"ori", "enpac", "best"} {
		load := func() *Model {
			m, err := LoadText(t.Context(), "n", "pl a (1)\npl b\npl c (1)\npl d\ntr t c -> b\ntr u a b -> d")
			if err != nil {
				t.Fatal(err)
			}
			net := *m.net
			net.UnitSafe, net.Units = true, []petri.Unit{{ID: "ab", Places: []int{0, 1}}, {ID: "c", Places: []int{2, 3}}}
			m, err = FromNet(random.Locked(&net))
			if err != nil {
				t.Fatal(err)
			}
			return m
		}
		expect := func(m *Model, formula string, verdict Verdict, assumed, dropped []string) {
			t.Helper()
			f, err := m.Parse(t.Context(), formula, nil)
			if err != nil {
				t.Fatal(err)
			}
			o := preset(t, name)
			o.Encoding = EncodingDefault
			got := expectVerdict(t, 0, m, f, o, verdict)
			if !slices.Equal(got.AssumedUnits, assumed) || !slices.Equal(got.DroppedUnits, dropped) || slices.Contains(got.Techniques, AssumesUnits) != (assumed != nil) {
				t.Errorf("%s, preset %s: got %+v", formula, name, got)
			}
		}
		ab := []string{"ab"}
		m := load()
		expect(m, "G (a + b <= 1)", True, ab, nil)
		expect(m, "G (c <= 1)", True, nil, nil)
		expect(m, "G (d -> G d)", True, nil, nil)
		expect(m, "G (a + b <= 1) & F d", False, nil, nil)
		// The counterexample under the assumption is none without it, and shows the unit broken.
		expect(m, "G (b -> a + b >= 2)", True, nil, ab)
		expect(m, "G (a + b <= 1)", False, nil, ab)

		m = load()
		o := preset(t, name)
		o.Encoding = EncodingNUPN
		if space, err := States(t.Context(), m, o); err != nil || !slices.Equal(space.DroppedUnits, ab) {
			t.Errorf("states, preset %s: got %+v, %v", name, space, err)
		}
		expect(m, "G (a + b <= 1)", False, nil, ab)
	}
}

func TestSafetyIsNotTakenOnTheWordOfTheFile(t *testing.T) {
	load := func() *Model {
		m, _ := inline(t, "pl a (1); pl c (1); tr t c -> a; unit u a; unit v c", "a")
		return &Model{net: random.Locked(m.net)}
	}
	m, o := load(), preset(t, "best")
	got, err := Check(t.Context(), m, parsed(t, m, "OneSafe()", nil), o)
	if err != nil || got.Verdict != False || !slices.Equal(got.DroppedUnits, []string{"u"}) {
		t.Errorf("got %+v, %v", got, err)
	}
	rows, err := Analyse(t.Context(), load(), o, AnalyseOptions{Only: []string{"safe"}})
	if err != nil || rows[0].Verdict != False {
		t.Errorf("got %+v, %v", rows, err)
	}
}
