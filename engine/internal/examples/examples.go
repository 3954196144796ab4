// Package examples builds parametric textbook nets, each with formulas that hold and formulas that fail.
package examples

import (
	"fmt"
	"strings"

	"enpac/engine/petri"
)

// Example is a family of nets with one parameter, N, from Min to Max.
type Example struct {
	Name, Description string
	Default, Min, Max int

	build func(b *builder, n int)
}

// Formula is a named formula in the typed syntax, with its verdict for the net that it came with.
type Formula struct {
	Name, Text string
	Holds      bool
}

// List returns every example.
func List() []Example {
	return []Example{
		{"philosophers", "N dining philosophers who take the left fork first, and can deadlock", 5, 2, 10_000, philosophers},
		{"badmutex", "N processes that test a lock and then set it, so that two can enter", 2, 2, 10_000, badMutex},
		{"mutex", "N processes that test and set a lock in one step", 2, 2, 10_000, mutex},
		{"peterson", "Peterson's filter lock for N processes, with declared units", 3, 2, 12, peterson},
		{"readers", "N readers and N writers of one file", 4, 2, 1_000_000_000, readers},
		{"kanban", "four production cells with N cards each: 2.5 million markings at 5, 384 million at 9", 3, 1, 1_000_000, kanban},
		{"servers", "N servers that pass jobs to each other, with many transitions enabled at once", 12, 3, 300, servers},
		{"trains", "three trains on a ring of N sections, with wide markings", 60, 4, 100_000, trains},
		{"conveyor", "a belt of N slots that hold one item each, without invariants", 10, 2, 100_000, conveyor},
		{"coffeecan", "the coffee can puzzle with N black and 2N+1 white beans, without invariants", 20, 1, 1_000_000_000, coffeeCan},
	}
}

// Build returns the example of that name, in any letter case, with the parameter n.
func Build(name string, n int) (*petri.Net, []Formula, error) {
	var names []string
	for _, e := range List() {
		names = append(names, e.Name)
		if !strings.EqualFold(name, e.Name) {
			continue
		}
		if n < e.Min || n > e.Max {
			return nil, nil, fmt.Errorf("example %s takes a size from %d to %d, not %d", e.Name, e.Min, e.Max, n)
		}
		b := &builder{net: petri.Net{Name: fmt.Sprintf("%s(%d)", e.Name, n)}}
		e.build(b, n)
		return &b.net, b.formulas, nil
	}
	return nil, nil, fmt.Errorf("there is no example %q: the examples are %s", name, strings.Join(names, ", "))
}
