package symbolic

import (
	"slices"

	"enpac/engine/internal/symbolic/mdd"
)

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
		d.queue = append(d.queue, value)
	}
}

// dequeue returns the value that has waited longest, if there is one.
func (d *draft) dequeue() (value uint32, queued bool) {
	if d.head == len(d.queue) {
		d.queue, d.head = d.queue[:0], 0
		return 0, false
	}
	if d.head > len(d.children) {
		d.queue, d.head = slices.Delete(d.queue, 0, d.head), 0
	}
	value = d.queue[d.head]
	d.queued[value] = false
	d.head++
	return value, true
}

// complete returns the node of a draft whose queue is empty, and clears the draft.
func (s *Space) complete(d *draft) mdd.Node {
	slices.Sort(d.values)
	base := s.Begin()
	for _, value := range d.values {
		s.Add(value, d.children[value])
		d.children[value] = mdd.Empty
	}
	d.values = d.values[:0]
	return s.End(base)
}
