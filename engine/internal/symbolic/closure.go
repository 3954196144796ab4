package symbolic

// Constrained saturation (Zhao and Ciardo, 2009) is saturation that never leaves a given set. An image is saturated only
// after it has joined what was there, since in a set that is nearly closed most images add nothing.
// A closure collects no garbage: its caller does, between closures. Once the graph is interrupted it fires no more, and
// returns what it has, all of which is linked to the first set by paths within the result.

import (
	"enpac/engine/internal/budget"
	"enpac/engine/internal/symbolic/mdd"
)

// closure closes sets under some events, in one direction.
type closure struct {
	*Graph
	direction Direction
	// events has, for each level from lowest up, nil or the relation whose branches start there, but for one that skips it.
	events    []*Relation
	lowest    int
	operation mdd.Operation
}

// newClosure takes the events from a relation that merges them all.
func (g *Graph) newClosure(direction Direction, r *Relation) *closure {
	c := &closure{Graph: g, direction: direction, lowest: len(g.Levels), operation: g.NewOperation(1)}
	c.events = budget.Make[*Relation](g.Meter, len(g.Levels))
	for ; r != nil && g.Err() == nil; _, r = r.split() {
		c.events[r.Level], c.lowest = r, r.Level
	}
	return c
}

// saturate closes a part of within under the events that start at its level or below.
func (c *closure) saturate(level int, n, within mdd.Node) mdd.Node {
	if n == mdd.Empty || n == within || level < c.lowest || c.Interrupted() {
		return n
	}
	if result, known := c.Cached(c.operation, n, within); known {
		return result
	}
	var result mdd.Node
	if r := c.events[level]; r == nil {
		result = c.saturateBelow(level, n, within)
	} else {
		result = c.exhaust(n, within, r)
	}
	if c.Interrupted() {
		return result
	}
	if result != n && result != within {
		c.Remember(c.operation, result, within, result)
	}
	return c.Remember(c.operation, n, within, result)
}

// saturateBelow closes a node under the events that start below its level.
func (c *closure) saturateBelow(level int, n, within mdd.Node) mdd.Node {
	base := c.Begin()
	for _, e := range c.Edges(n) {
		c.Meter.Spend(mdd.LookupCost / 2)
		c.Add(e.Value, c.saturate(level-1, e.Child, c.Child(within, e.Value)))
	}
	return c.EndLike(base, within)
}

// exhaust saturates the children of a node and fires the events of its level, until they add nothing.
func (c *closure) exhaust(n, within mdd.Node, r *Relation) mdd.Node {
	d := &c.drafts[r.Level]
	here, _ := r.split()
	for _, e := range c.Edges(n) {
		c.add(d, e.Value, e.Child)
	}
	for value, queued := d.dequeue(); queued && !c.Interrupted() && c.Err() == nil; value, queued = d.dequeue() {
		d.children[value] = c.saturate(r.Level-1, d.children[value], c.Child(within, value))
		c.fire(c.direction, mdd.Edge{Value: value, Child: d.children[value]}, within, r, here)
	}
	return c.complete(d, within)
}
