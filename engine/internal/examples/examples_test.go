package examples_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"enpac/engine"
	"enpac/engine/internal/examples"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

const maxMarkings = 5000

func load(t *testing.T, instance string) (*engine.Model, []engine.Property) {
	t.Helper()
	m, err := engine.Load(t.Context(), "example:"+instance, engine.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	formulas, err := m.Properties(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return m, formulas
}

// stated is a formula with the verdict that the comment after it gives.
type stated struct {
	Name, Text string
	Holds      bool
}

func build(t *testing.T, name string, n int) (*petri.Net, []stated) {
	t.Helper()
	m, properties := load(t, fmt.Sprintf("%s(%d)", name, n))
	var formulas []stated
	for _, p := range properties {
		verdict := regexp.MustCompile(`formula ` + p.ID + ` .*# (holds|fails)\n`).FindStringSubmatch(m.Text())
		if p.Err != nil || verdict == nil {
			t.Fatalf("%s, %s: the verdict is %v, and the error %v", m.Name(), p.ID, verdict, p.Err)
		}
		formulas = append(formulas, stated{p.ID, p.Formula.String(), verdict[1] == "holds"})
	}
	return m.Nodes(), formulas
}

func TestStatedVerdicts(t *testing.T) {
	for _, example := range examples.List() {
		sizes := 0
		for n := example.Min; n <= example.Min+3; n++ {
			net, formulas := build(t, example.Name, n)
			markings, finished := reference.Markings(net, maxMarkings)
			if !finished {
				break
			}
			sizes++
			checkUnits(t, net, markings)
			verdicts := map[bool]bool{}
			for _, formula := range formulas {
				f, err := syntax.Parse(formula.Text, net, nil)
				if err != nil {
					t.Fatalf("%s, %s: %v", net.Name, formula.Name, err)
				}
				if holds, finished := reference.Holds(net, f, maxMarkings); holds != formula.Holds || !finished {
					t.Errorf("%s, %s: holds %v, finished %v", net.Name, formula.Name, holds, finished)
				}
				verdicts[formula.Holds] = true
			}
			if len(verdicts) != 2 {
				t.Errorf("%s lacks a formula that holds or one that fails", net.Name)
			}
		}
		if sizes < 2 {
			t.Errorf("%s was checked at %d sizes", example.Name, sizes)
		}
	}
}

func checkUnits(t *testing.T, net *petri.Net, markings []petri.Marking) {
	t.Helper()
	for _, unit := range net.Units {
		for _, m := range markings {
			var tokens int64
			for _, p := range unit.Places {
				tokens += m[p]
			}
			if tokens > 1 {
				t.Fatalf("%s: unit %s is not safe in %v", net.Name, unit.ID, m)
			}
		}
	}
}

func TestMarkingCounts(t *testing.T) {
	for _, test := range []struct {
		name    string
		n, want int
	}{
		{"kanban", 1, 160}, {"kanban", 2, 4600},
		{"conveyor", 10, 1 << 10},
		{"trains", 10, 10 * 9 * 8 / 6},
		{"servers", 6, 8 * 7 * 6 / 6},
		{"mutex", 3, 8 + 3*4},
	} {
		net, _ := build(t, test.name, test.n)
		if markings, _ := reference.Markings(net, maxMarkings); len(markings) != test.want {
			t.Errorf("%s has %d markings, want %d", net.Name, len(markings), test.want)
		}
	}
}

func TestNamesAreDistinct(t *testing.T) {
	for _, example := range examples.List() {
		// Ids that join numbers could clash once a number has two digits.
		net, formulas := build(t, example.Name, 12)
		var names []string
		for _, place := range net.Places {
			names = append(names, place.ID)
		}
		for _, transition := range net.Transitions {
			names = append(names, transition.ID)
		}
		for _, formula := range formulas {
			if err := syntax.CheckName(formula.Name); err != nil {
				t.Error(err)
			}
			names = append(names, formula.Name)
		}
		if slices.Sort(names); len(slices.Compact(slices.Clone(names))) != len(names) {
			t.Errorf("%s has a name twice", net.Name)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, example := range examples.List() {
		build(t, strings.ToUpper(example.Name), example.Default)
		for _, n := range []int{example.Min - 1, example.Max + 1} {
			if _, err := engine.Load(t.Context(), fmt.Sprintf("example:%s(%d)", example.Name, n), engine.LoadOptions{}); err == nil || !strings.Contains(err.Error(), "takes a size from") {
				t.Errorf("%s(%d): %v", example.Name, n, err)
			}
		}
	}
	if _, err := examples.Find("dragons"); err == nil || !strings.Contains(err.Error(), "philosophers") {
		t.Errorf("an unknown name: %v", err)
	}
}
