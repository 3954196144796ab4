package random

import (
	"maps"
	"math/rand/v2"
	"slices"

	"enpac/engine/petri"
)

// Class is a family of nets of which many are live and many are not. Nets of the other shapes seldom are.
type Class string

// The classes. A net may be spoilt so that it just misses its own.
const (
	StateMachine Class = "state machine"
	MarkedGraph  Class = "marked graph"
	FreeChoice   Class = "free-choice"
	// Workflow nets are free-choice, and start with one token in their source.
	Workflow Class = "workflow"
	// Resources nets are free-choice processes whose steps also take and return shared tokens.
	Resources Class = "resources"
)

// Classes lists every class.
func Classes() []Class { return []Class{StateMachine, MarkedGraph, FreeChoice, Workflow, Resources} }

// OfClass returns a small net that is built from blocks to be live, or sound, and then gets up to two random changes.
func OfClass(rng *rand.Rand, class Class) *petri.Net {
	d := &draft{rng: rng}
	start := d.place(1)
	end := start
	if class == Workflow {
		end = d.place(0)
	}
	d.block(start, end, between(rng, 2, 3), class)
	if class == Resources {
		other := d.place(int64(between(rng, 1, 2)))
		d.block(other, other, 2, class)
		for range between(rng, 1, 2) {
			d.share()
		}
	}
	if class != Workflow {
		// Tokens in other places, or in other numbers.
		d.places[start].Initial = pick(rng, []int64{0, 1, 1, 1, 2})
		for range rng.IntN(3) {
			d.places[d.anyPlace()].Initial++
		}
	}
	for range rng.IntN(3) {
		d.spoil()
	}
	return d.finish(string(class))
}

// block leads each token of one place to another, by a step, a sequence, a choice, a loop or parallel branches.
func (d *draft) block(from, to, depth int, class Class) {
	inner := func(from, to int) { d.block(from, to, depth-between(d.rng, 1, 2), class) }
	switch kind := d.rng.IntN(6); {
	case depth <= 0:
		d.transition().move(from, to, 1)
	case kind == 0 && class != MarkedGraph:
		inner(from, to)
		inner(from, to)
	case kind == 1 && class != MarkedGraph:
		head, tail := d.place(0), d.place(0)
		d.transition().move(from, head, 1)
		inner(head, tail)
		d.transition().move(tail, head, 1)
		d.transition().move(tail, to, 1)
	case kind <= 3 && class != StateMachine:
		fork, join := d.transition(), d.transition()
		fork.in[from], join.out[to] = 1, 1
		for range 2 {
			first, last := d.place(0), d.place(0)
			fork.out[first], join.in[last] = 1, 1
			inner(first, last)
		}
		if class != MarkedGraph && oneIn(d.rng, 4) {
			// A second way out, which makes the choice extended.
			twin := d.transition()
			twin.in, twin.out[pick(d.rng, []int{from, to})] = maps.Clone(join.in), 1
		}
	default:
		middle := d.place(0)
		inner(from, middle)
		inner(middle, to)
	}
}

// share adds a resource, of which each token holds some while it is in one of a few places.
func (d *draft) share() {
	holders, weight := sample(d.rng, len(d.places), 3), d.weight()
	resource := d.place(weight * int64(between(d.rng, 1, 2)))
	for _, t := range d.transitions {
		var held int64
		for _, p := range holders {
			held += weight * (t.out[p] - t.in[p])
		}
		if held > 0 {
			t.in[resource] = held
		} else if held < 0 {
			t.out[resource] = -held
		}
	}
}

// spoil makes one change. The first kinds keep a net in most classes, and the last ones are near misses.
func (d *draft) spoil() {
	t, other, p := pick(d.rng, d.transitions), pick(d.rng, d.transitions), d.anyPlace()
	switch d.rng.IntN(16) {
	case 0, 1, 2:
		t.out, other.out = other.out, t.out
	case 3, 4:
		between := d.place(int64(d.rng.IntN(2)))
		t.out[between], other.in[between] = 1, 1
	case 5, 6:
		twin := d.transition()
		twin.in, twin.out = maps.Clone(t.in), maps.Clone(other.out)
	case 7:
		delete(t.out, pick(d.rng, append(slices.Sorted(maps.Keys(t.out)), p)))
	case 8:
		t.out[p]++
	case 9:
		t.move(p, d.anyPlace(), 1)
	case 10:
		t.read[p] = d.weight()
	case 11:
		t.inhibit[p] = d.weight()
	case 12:
		t.reset = append(t.reset, p)
	case 13:
		d.places[p].Capacity = max(1, d.places[p].Initial)
	case 14:
		d.place(int64(d.rng.IntN(2)))
	default:
		apart := d.place(int64(d.rng.IntN(2)))
		d.transition().move(apart, apart, 1)
	}
}
