package stubborn

import (
	"cmp"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/petri"
)

// withSticky adds to the marked transitions enough others that every cycle of markings fires one of them,
// after Kurshan, Levin, Minea, Peled and Yenigün (Static partial order reduction, 1998).
//
// On a cycle, a place that is raised is also lowered. So once all that raise a place are marked or
// known to lie on no unmarked cycle, those that lower it lie on none either, and the other way round.
func (r *relations) withSticky(net *petri.Net, marked []bool) []bool {
	marked = slices.Clone(marked)
	settled := make([]bool, len(marked))
	// open counts the unsettled transitions of each list.
	open := budget.Make[int](r.meter, roles*len(net.Places))
	var emptied []list
	for p := range net.Places {
		for _, role := range []int{raises, lowers} {
			l := listOf(p, role)
			open[l] = len(r.lists[l])
			if open[l] == 0 {
				emptied = append(emptied, l)
			}
		}
	}
	settle := func(t int32, sticky bool) {
		if settled[t] {
			return
		}
		r.meter.Spend(4 + 4*len(r.rules[t].Effects))
		settled[t], marked[t] = true, marked[t] || sticky
		for _, e := range r.rules[t].Effects {
			for role, has := range [...]bool{raises: e.Delta > 0, lowers: e.Delta < 0 || e.Reset} {
				if l := listOf(e.Place, role); has {
					open[l]--
					if open[l] == 0 {
						emptied = append(emptied, l)
					}
				}
			}
		}
	}
	propagate := func() {
		for len(emptied) > 0 {
			opposite := listOf(int(emptied[0]/roles), raises+lowers-int(emptied[0]%roles))
			emptied = emptied[1:]
			for _, t := range r.lists[opposite] {
				settle(t, false)
			}
		}
	}
	for t, rule := range r.rules {
		if marked[t] || len(rule.Effects) == 0 || slices.ContainsFunc(rule.Effects, func(e petri.Effect) bool { return e.Reset }) {
			settle(int32(t), true)
		}
	}
	propagate()
	for _, p := range r.cutOrder(net) {
		for _, t := range r.lists[listOf(p, lowers)] {
			settle(t, true)
		}
		propagate()
	}
	return marked
}

// cutOrder lists the places where cycles are best cut: first where processes start, and where few transitions take tokens.
func (r *relations) cutOrder(net *petri.Net) []int {
	order := make([]int, len(net.Places))
	for p := range order {
		order[p] = p
	}
	slices.SortStableFunc(order, func(p, q int) int {
		r.meter.Spend(4)
		return cmp.Or(cmp.Compare(min(net.Places[q].Initial, 1), min(net.Places[p].Initial, 1)),
			cmp.Compare(len(r.lists[listOf(p, lowers)]), len(r.lists[listOf(q, lowers)])))
	})
	return order
}
