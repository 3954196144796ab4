package symbolic

import (
	"slices"

	"enpac/engine/internal/symbolic/mdd"
)

// draft is a node whose edges come in any order, and may grow.
type draft struct {
	// source is the node that it is made from. A collection may move that, so no variable holds it across a recursion.
	source mdd.Node
	// children has an entry for each value, and values lists those that are not Empty.
	children []mdd.Node
	values   []uint32
	// queue has the values whose children have grown since the level's events were fired from them.
	// Its first few entries are a heap, with the greatest on top. Each entry is a value with the bits of flip inverted.
	queue  []uint32
	heaped int
	flip   uint32
	queued []bool
}

func (d *draft) child(value uint32) mdd.Node {
	if int(value) >= len(d.children) {
		return mdd.Empty
	}
	return d.children[value]
}

// add unites the child of a value with more, and queues the value if it has grown.
func (s *Space) add(d *draft, value uint32, more mdd.Node) {
	if more == mdd.Empty {
		return
	}
	for int(value) >= len(d.children) {
		d.children, d.queued = append(d.children, mdd.Empty), append(d.queued, false)
	}
	old := d.children[value]
	if old == mdd.Empty {
		d.values = append(d.values, value)
	} else if more = s.Union(old, more); more == old {
		return
	}
	d.children[value] = more
	if !d.queued[value] {
		d.queued[value] = true
		d.queue = append(d.queue, value^d.flip)
	}
}

// dequeue returns a queued value, if there is one: that which the level got last, or with flip set, first.
func (d *draft) dequeue() (value uint32, queued bool) {
	q := d.queue
	if len(q) == 0 {
		return 0, false
	}
	for ; d.heaped < len(q); d.heaped++ {
		for i := d.heaped; i > 0 && q[i] > q[(i-1)/2]; i = (i - 1) / 2 {
			q[i], q[(i-1)/2] = q[(i-1)/2], q[i]
		}
	}
	d.heaped--
	value, q[0] = q[0]^d.flip, q[d.heaped]
	q = q[:d.heaped]
	for i, child := 0, 1; child < len(q); i, child = child, 2*child+1 {
		if child+1 < len(q) && q[child+1] > q[child] {
			child++
		}
		if q[i] > q[child] {
			break
		}
		q[i], q[child] = q[child], q[i]
	}
	d.queue, d.queued[value] = q, false
	return value, true
}

// complete returns the node of a draft, which is often like another, and clears the draft.
func (s *Space) complete(d *draft, like mdd.Node) mdd.Node {
	slices.Sort(d.values)
	base := s.Begin()
	for _, value := range d.values {
		s.Add(value, d.children[value])
		d.children[value], d.queued[value] = mdd.Empty, false
	}
	d.source, d.values, d.queue, d.heaped = mdd.Empty, d.values[:0], d.queue[:0], 0
	return s.EndLike(base, like)
}
