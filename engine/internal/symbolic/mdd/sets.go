package mdd

import "slices"

// The operands of a set operation are nodes of one level.

// Union returns the vectors that are in a or in b.
func (f *Forest) Union(a, b Node) Node {
	if a > b {
		a, b = b, a
	}
	if a == Empty || a == b {
		return b
	}
	if result, known := f.Cached(union, a, b); known {
		return result
	}
	base := len(f.stack)
	x, y := f.Edges(a), f.Edges(b)
	f.Meter.Spend(LookupCost + EdgeCost*(len(x)+len(y)))
	// Most unions add nothing to one of their operands, and then need no look-up of the result.
	isA, isB := true, true
	for len(x) > 0 && len(y) > 0 {
		e := x[0]
		switch {
		case e.Value < y[0].Value:
			x, isB = x[1:], false
		case e.Value > y[0].Value:
			e, y, isA = y[0], y[1:], false
		default:
			if e.Child != y[0].Child {
				e.Child = f.Union(e.Child, y[0].Child)
				isA, isB = isA && e.Child == x[0].Child, isB && e.Child == y[0].Child
			}
			x, y = x[1:], y[1:]
		}
		f.stack = append(f.stack, e)
	}
	result := a
	switch {
	case isA && len(y) == 0:
	case isB && len(x) == 0:
		result = b
	default:
		f.stack = append(append(f.stack, x...), y...)
		result = f.Make(f.stack[base:])
	}
	f.stack = f.stack[:base]
	return f.Remember(union, a, b, result)
}

// Intersection returns the vectors that are in both a and b.
func (f *Forest) Intersection(a, b Node) Node {
	if a > b {
		a, b = b, a
	}
	if a == Empty || a == b {
		return a
	}
	return f.restrict(intersection, a, b)
}

// Difference returns the vectors of a that are not in b.
func (f *Forest) Difference(a, b Node) Node {
	if a == Empty || a == b {
		return Empty
	}
	if b == Empty {
		return a
	}
	return f.restrict(difference, a, b)
}

// restrict does one level of an operation whose result is a part of a.
func (f *Forest) restrict(op Operation, a, b Node) Node {
	if result, known := f.Cached(op, a, b); known {
		return result
	}
	base := f.Begin()
	x, y := f.Edges(a), f.Edges(b)
	f.Meter.Spend(LookupCost + EdgeCost*(len(x)+len(y)))
	for _, e := range x {
		for len(y) > 0 && y[0].Value < e.Value {
			y = y[1:]
		}
		other := Empty
		if len(y) > 0 && y[0].Value == e.Value {
			other = y[0].Child
		}
		if op == intersection {
			f.Add(e.Value, f.Intersection(e.Child, other))
		} else {
			f.Add(e.Value, f.Difference(e.Child, other))
		}
	}
	return f.Remember(op, a, b, f.EndLike(base, a))
}

// Begin starts a node whose edges will come in the order of their values. Other nodes may be begun and ended meanwhile.
func (f *Forest) Begin() (base int) { return len(f.stack) }

// Add gives an edge to the node that was begun last, unless the child is Empty.
func (f *Forest) Add(value uint32, child Node) {
	if child != Empty {
		f.stack = append(f.stack, Edge{value, child})
	}
}

// End returns the node for which Begin returned base.
func (f *Forest) End(base int) Node {
	n := f.Make(f.stack[base:])
	f.stack = f.stack[:base]
	return n
}

// EndLike is End for a node that is often the same as another, and then needs no look-up.
func (f *Forest) EndLike(base int, like Node) Node {
	if edges := f.stack[base:]; !slices.Equal(edges, f.Edges(like)) {
		like = f.Make(edges)
	}
	f.stack = f.stack[:base]
	return like
}

// Singleton returns the set of one vector, which has a value for each level from 0 up.
func (f *Forest) Singleton(vector []uint32) Node {
	n := One
	for _, value := range vector {
		n = f.Make([]Edge{{value, n}})
	}
	return n
}

// Contains reports whether the set has the vector.
func (f *Forest) Contains(n Node, vector []uint32) bool {
	f.Meter.Spend(LookupCost * len(vector))
	for level := len(vector) - 1; level >= 0; level-- {
		n = f.Child(n, vector[level])
	}
	return n == One
}

// Pick returns the first vector of a set with so many levels, or nil if it is empty.
func (f *Forest) Pick(n Node, levels int) []uint32 {
	if n == Empty || !f.Meter.Spend(LookupCost*levels) {
		return nil
	}
	vector := make([]uint32, levels)
	for level := levels - 1; level >= 0; level-- {
		first := f.Edges(n)[0]
		vector[level], n = first.Value, first.Child
	}
	return vector
}
