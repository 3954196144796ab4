package symbolic

// An image is computed beside the diagram of a set that it must stay within, so it makes no marking that it would
// have to take away again. In a graph that also keeps a step back from leading to markings that cannot be reached.

import "enpac/engine/internal/symbolic/mdd"

// image returns the paths of within that are one step from those of a node.
func (g *Graph) image(direction Direction, level int, n, within mdd.Node, r *Relation) mdd.Node {
	if n == mdd.Empty || within == mdd.Empty {
		return mdd.Empty
	}
	if r == nil {
		return g.Intersection(n, within)
	}
	if r.images == 0 {
		r.images = g.NewOperation(2)
	}
	op := r.images + mdd.Operation(direction)
	if result, known := g.Cached(op, n, within); known {
		return result
	}
	return g.Remember(op, n, within, g.imageOfEdges(direction, level, n, within, r))
}

func (g *Graph) imageOfEdges(direction Direction, level int, n, within mdd.Node, r *Relation) mdd.Node {
	if r.Level < level {
		base := g.Begin()
		for _, e := range g.Edges(n) {
			g.Meter.Spend(mdd.LookupCost / 2)
			g.Add(e.Value, g.image(direction, level-1, e.Child, g.Child(within, e.Value), r))
		}
		return g.EndLike(base, within)
	}
	// The branch that skips the level gives most, and may leave the others nothing to add.
	d := &g.drafts[level]
	here, below := r.split()
	if below != nil {
		for _, e := range g.Edges(n) {
			g.Meter.Spend(mdd.LookupCost / 2)
			g.add(d, e.Value, g.image(direction, level-1, e.Child, g.Child(within, e.Value), below))
		}
	}
	for _, e := range g.Edges(n) {
		g.fire(direction, e, within, r, here)
	}
	return g.complete(d, within)
}

// fire adds the images of one edge under the branches that start at a relation's level to the draft of that level.
func (g *Graph) fire(direction Direction, e mdd.Edge, within mdd.Node, r *Relation, branches []Branch) {
	d := &g.drafts[r.Level]
	if len(branches) > fewBranches {
		open := func(l *Local) bool { return len(g.moves(l, direction, e.Value)) > 0 }
		branches = r.open[direction].at(g.Meter, branches, e.Value, open)
	}
	if !g.Meter.Spend(mdd.EdgeCost * (3 + len(branches))) {
		return
	}
	for _, b := range branches {
		for _, next := range g.moves(b.Local, direction, e.Value) {
			g.Meter.Spend(mdd.LookupCost / 2)
			if allowed, have := g.Child(within, next), d.child(next); allowed != have {
				g.add(d, next, g.image(direction, r.Level-1, e.Child, allowed, b.Rest))
			}
		}
	}
}
