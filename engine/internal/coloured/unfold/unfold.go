// Package unfold turns a coloured net into the place/transition net that defines its behaviour:
// a place for each colour of each place, and a transition for each binding that satisfies its guard.
// The paper's presets check this net. Package prune builds a smaller one with the same Builder.
package unfold

import (
	"fmt"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/petri"
)

// Net returns the unfolding. Many nets keep a table in a place that no transition adds to; bindings
// that look for what is not in such a table are left out, as they can never fire.
func Net(b *budget.Budget, n *coloured.Net) (*petri.Net, error) {
	m := b.Meter(coloured.StepCost)
	defer m.Close()
	u := NewBuilder(m, n, coloured.MaxNodes)
	for p := range n.Places {
		if !u.CountPlaces(n.Colours(p)) {
			return nil, m.Err()
		}
	}
	tables := u.tables()
	// Counting first refuses a net that is too large before it has taken any memory.
	binders, count := make([]*coloured.Binder, len(n.Transitions)), 0
	for t := range binders {
		binders[t] = n.NewBinder(m, &n.Transitions[t], tables)
		for range binders[t].All {
			count++
			u.within(count, u.most, "transitions")
		}
		if m.Err() != nil {
			return nil, m.Err()
		}
	}
	m.Hold(nodeBytes(u.places, count))
	m.Hold(-nodeBytes(u.places, count))
	for t, binder := range binders {
		for binding := range binder.All {
			u.AddBinding(t, binding)
		}
	}
	return u.Build(nil)
}

// tables returns the initial tokens of each place that no transition adds to, and nil for the other places.
func (u *Builder) tables() []*coloured.Store {
	tables := u.net.NewStores(u.meter)
	for _, t := range u.net.Transitions {
		for _, out := range t.Out {
			if !u.meter.Spend(100*len(out.Bag.Tokens)+len(t.In)) || !takesAllOf(t.In, out) {
				tables[out.Place] = nil
			}
		}
	}
	u.net.ReserveInitial(u.meter, tables)
	u.evaluator.VisitInitial(func(p int, t coloured.ColourCount) {
		if tables[p] != nil {
			tables[p].Add(t.Colour, t.Count)
		}
	})
	return tables
}

// takesAllOf reports whether each token of out is written among the input arcs, for the same place.
func takesAllOf(in []coloured.Arc, out coloured.Arc) bool {
	i := slices.IndexFunc(in, func(a coloured.Arc) bool { return a.Place == out.Place })
	if i < 0 || len(out.Bag.Differences) > 0 {
		return false
	}
	taken := map[string]int64{}
	for _, t := range in[i].Bag.Tokens {
		taken[fmt.Sprint(t.Tuple)] += t.Count
	}
	return !slices.ContainsFunc(out.Bag.Tokens, func(t coloured.Token) bool {
		tuple := fmt.Sprint(t.Tuple)
		taken[tuple] -= t.Count
		return taken[tuple] < 0
	})
}
