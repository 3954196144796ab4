package stubborn

import (
	"enpac/engine/internal/budget"
	"enpac/engine/petri"
)

// closure builds stubborn sets, for one goroutine. Stamps spare it from clearing its tables.
type closure struct {
	*relations
	marking petri.Marking

	// A transition is enabled if its entry is visit. It, or a list, is in the set if its entry is set.
	visit, set          uint64
	enabledAt           []uint64
	memberAt, includeAt []uint64

	// chosen are the enabled members, and the queues hold the members whose rule is still to be applied.
	chosen, disabled []int32
	closed           int
	// work counts the transitions that were looked at.
	work int
}

func newClosure(r *relations) closure {
	return closure{relations: r, enabledAt: budget.Make[uint64](r.meter, len(r.rules)),
		memberAt: budget.Make[uint64](r.meter, len(r.rules)), includeAt: budget.Make[uint64](r.meter, len(r.lists))}
}

func (c *closure) load(m petri.Marking, enabled []int32) {
	c.marking, c.work = m, 0
	c.visit++
	c.meter.Spend(8 + len(enabled))
	for _, t := range enabled {
		c.enabledAt[t] = c.visit
	}
}

func (c *closure) enabled(t int) bool { return c.enabledAt[t] == c.visit }

func (c *closure) clear() {
	c.set++
	c.chosen, c.disabled, c.closed = c.chosen[:0], c.disabled[:0], 0
}

func (c *closure) add(t int32) {
	if c.memberAt[t] == c.set {
		return
	}
	c.memberAt[t] = c.set
	if c.enabled(int(t)) {
		c.chosen = append(c.chosen, t)
	} else {
		c.disabled = append(c.disabled, t)
	}
}

func (c *closure) include(l list) {
	if c.includeAt[l] == c.set {
		return
	}
	c.includeAt[l] = c.set
	c.work += len(c.lists[l])
	c.meter.Spend(2 + len(c.lists[l]))
	for _, t := range c.lists[l] {
		c.add(t)
	}
}

// close applies the rules until the set is stubborn. It gives up, and reports false, once
// the set has most enabled transitions or one that is forbidden.
func (c *closure) close(most int, forbidden []bool) bool {
	for next := 0; len(c.chosen) < most; {
		switch {
		case c.closed < len(c.chosen):
			t := c.chosen[c.closed]
			if forbidden != nil && forbidden[t] {
				return false
			}
			c.closed++
			c.meter.Spend(2 * len(c.rules[t].Effects))
			c.includeConflicts(t)
		case next < len(c.disabled):
			c.includeSuppliers(c.disabled[next])
			next++
		default:
			c.disabled = c.disabled[:0]
			return true
		}
	}
	return false
}

func (c *closure) includeConflicts(t int32) {
	for _, e := range c.rules[t].Effects {
		if e.Delta < 0 || e.Reset {
			c.include(listOf(e.Place, needsMany))
		}
		if e.Delta > 0 {
			c.include(listOf(e.Place, needsFew))
		}
		if e.Reset {
			c.include(listOf(e.Place, raises))
			c.include(listOf(e.Place, lowers))
		} else if l := listOf(e.Place, resets); len(c.lists[l]) > 0 {
			c.include(l)
		}
	}
}

// includeSuppliers picks, of the guards that fail, the one that seems to add least to the set.
func (c *closure) includeSuppliers(t int32) {
	const enabledCost, longList = 16, 32
	best, bestCost := list(-1), 0
	c.meter.Spend(2 + len(c.rules[t].Guards))
	for _, g := range c.rules[t].Guards {
		var l list
		switch tokens := c.marking[g.Place]; {
		case tokens < g.Min:
			l = listOf(g.Place, raises)
		case tokens > g.Max:
			l = listOf(g.Place, lowers)
		default:
			continue
		}
		if c.includeAt[l] == c.set {
			return
		}
		suppliers := c.lists[l]
		cost := max(len(suppliers)-longList, 0)
		c.meter.Spend(2 + len(suppliers) - cost)
		for _, u := range suppliers[:len(suppliers)-cost] {
			if c.memberAt[u] != c.set {
				cost++
				if c.enabled(int(u)) {
					cost += enabledCost
				}
			}
		}
		if best < 0 || cost < bestCost {
			best, bestCost = l, cost
		}
	}
	c.include(best)
}
