package symbolic

// Constrained saturation (Zhao and Ciardo, 2009) is saturation that never leaves a given set. It descends through that
// set's diagram beside the one that it closes, so it makes no marking that it would have to take away again.
// It collects no garbage: its caller does, between closures. When the graph's allowance is used up it fires no more, and
// returns what it has, all of which is still linked to the first set by paths within the result.

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/symbolic/mdd"
)

// closure closes sets under some events, in one direction.
type closure struct {
	*Graph
	direction Direction
	// events has the branches that start at each level from lowest up.
	events [][]Branch
	lowest int
	// The cache has the results of saturate under saturation, and those of fire under an operation for each relation.
	saturation mdd.Operation
	firings    []mdd.Operation
}

// newClosure takes the events from a relation that merges them all. At each level, its last branch has those further down.
func (g *Graph) newClosure(direction Direction, r *Relation) *closure {
	c := &closure{Graph: g, direction: direction, lowest: len(g.Levels), saturation: g.NewOperation(1)}
	for r != nil {
		branches, below := r.Branches, (*Relation)(nil)
		if last := branches[len(branches)-1]; last.Local == nil {
			branches, below = branches[:len(branches)-1], last.Rest
		}
		if c.events == nil {
			c.events = budget.Make[[]Branch](g.Meter, r.Level+1)
		}
		c.events[r.Level], c.lowest, r = branches, r.Level, below
	}
	return c
}

func (c *closure) startingAt(level int) []Branch {
	if level < len(c.events) {
		return c.events[level]
	}
	return nil
}

// saturate closes a part of within under the events that start at its level or below.
func (c *closure) saturate(level int, n, within mdd.Node) mdd.Node {
	if n == mdd.Empty || n == within || level < c.lowest || c.Interrupted() {
		return n
	}
	if result, known := c.Cached(c.saturation, n, within); known {
		return result
	}
	for _, e := range c.Edges(n) {
		c.add(&c.drafts[level], e.Value, c.saturate(level-1, e.Child, c.Child(within, e.Value)))
	}
	return c.remember(c.saturation, n, within, c.finish(level, within))
}

// remember keeps a result out of the cache if it may be incomplete.
func (c *closure) remember(op mdd.Operation, n, within, result mdd.Node) mdd.Node {
	if c.Interrupted() {
		return result
	}
	return c.Remember(op, n, within, result)
}

// fire returns the saturated image of a node, as far as it is within the other.
func (c *closure) fire(level int, n, within mdd.Node, r *Relation) mdd.Node {
	if n == mdd.Empty || within == mdd.Empty || c.Interrupted() {
		return mdd.Empty
	}
	if r == nil {
		// The node was saturated within another set, so it may grow in this one.
		return c.saturate(level, c.Intersection(n, within), within)
	}
	op := c.operation(r)
	if result, known := c.Cached(op, n, within); known {
		return result
	}
	branches := r.branchesAt(level)
	return c.remember(op, n, within, c.fireBranches(level, n, within, branches))
}

func (c *closure) operation(r *Relation) mdd.Operation {
	if missing := int(r.ID) + 1 - len(c.firings); missing > 0 {
		c.firings = append(c.firings, make([]mdd.Operation, missing)...)
		c.Meter.Hold(4 * missing)
	}
	if c.firings[r.ID] == 0 {
		c.firings[r.ID] = c.NewOperation(1)
	}
	return c.firings[r.ID]
}

func (c *closure) fireBranches(level int, n, within mdd.Node, branches []Branch) mdd.Node {
	for _, e := range c.Edges(n) {
		c.fireFrom(level, e, within, branches)
	}
	return c.finish(level, within)
}

// fireFrom adds the images of one edge to the level's draft. The branch that skips the level goes first, as it gives most.
func (c *closure) fireFrom(level int, e mdd.Edge, within mdd.Node, branches []Branch) {
	if c.Interrupted() || !c.Meter.Spend(mdd.EdgeCost*(1+len(branches))) {
		return
	}
	d := &c.drafts[level]
	for _, b := range slices.Backward(branches) {
		for _, next := range c.moves(b.Local, c.direction, e.Value) {
			c.Meter.Spend(mdd.LookupCost / 2)
			allowed := c.Child(within, next)
			if full := int(next) < len(d.children) && d.children[next] == allowed; !full {
				c.add(d, next, c.fire(level-1, e.Child, allowed, b.Rest))
			}
		}
	}
}

// finish fires the events of the level until they add nothing to its draft, and returns the draft's node.
func (c *closure) finish(level int, within mdd.Node) mdd.Node {
	d := &c.drafts[level]
	for events := c.startingAt(level); len(events) > 0; {
		value, queued := d.dequeue()
		if !queued {
			break
		}
		c.fireFrom(level, mdd.Edge{Value: value, Child: d.children[value]}, within, events)
	}
	return c.complete(d)
}
