package symbolic

import (
	"math"
	"slices"
	"sync"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/internal/symbolic/mdd"
	"enpac/engine/internal/symbolic/order"
	"enpac/engine/petri"
)

// Reachable is the set of all reachable markings of a net. It never changes, so checks may keep and share it.
type Reachable struct {
	Encoding
	Diagram mdd.Diagram
}

// Bytes returns the memory that the set takes.
func (r *Reachable) Bytes() int { return r.Diagram.Bytes() + r.bytes() }

// Open returns a new space with the set's encoding, which the caller must close, and the set in it.
func (r *Reachable) Open(b *budget.Budget) (*Space, mdd.Node) {
	s := newSpace(mdd.NewForest(b), r.clone())
	s.Meter.Hold(r.bytes())
	return s, s.Import(r.Diagram)
}

// Net is what the diagrams need to know of a net.
type Net struct {
	*petri.Net
	Rules []petri.Rule
	// Facts returns the invariants. Like the units, they only guide the order, and may be false.
	Facts func(*budget.Budget) (*invariant.Facts, error)
}

// Reach returns the reachable markings of a net. On an unbounded net it ends only with the budget.
func Reach(b *budget.Budget, net Net) (*Reachable, error) {
	b.Enter(budget.Saturating)
	m := b.Meter(1)
	defer m.Close()
	return reach(m, net, net.InitialMarking(), net.Rules)
}

// reach returns the markings that some rules over the net's places reach from an initial one.
func reach(m *budget.Meter, net Net, initial petri.Marking, rules []petri.Rule) (*Reachable, error) {
	b := m.Budget()
	if m.Err() != nil {
		return nil, m.Err()
	}
	// The race goes by the work that is done on a budget of its own.
	f := &field{budget: b.Allow(math.MaxInt64), initial: initial, entered: map[planKey]bool{}}
	f.rules = slices.DeleteFunc(liveRules(m, initial, rules), func(rule petri.Rule) bool { return len(rule.Effects) == 0 })
	var units [][]int
	for _, unit := range net.Units {
		units = append(units, unit.Places)
	}
	f.proposer = order.NewProposer(m, len(net.Places), f.rules, units, sync.OnceValue(func() *invariant.Facts {
		defer b.Enter(budget.Saturating)
		// The orders can do without them. This is not the race's work, which must not depend on whether they were known.
		facts, _ := net.Facts(b)
		return facts
	}))
	if m.Err() != nil {
		return nil, m.Err()
	}
	r := race{budget: f.budget, field: f}
	return r.run()
}
