package netfile

import (
	"errors"
	"runtime/debug"
	"slices"

	"enpac/engine/petri"
	"enpac/internal/hugepage"
)

// ErrEmpty refuses a net without nodes, which most likely was not understood.
var ErrEmpty = errors.New("the net has no places and no transitions")

// Nodes returns the net without its arcs. Afterwards the builder takes no further nodes or symbols.
func (b *Builder) Nodes(name string) (*petri.Net, error) {
	if b.places.length+b.transitions.length == 0 {
		return nil, ErrEmpty
	}
	net := &petri.Net{Name: name, Places: hugepage.Make[petri.Place](b.places.length)}
	for p := range net.Places {
		if !b.meter.Spend(1) {
			return nil, b.meter.Err()
		}
		net.Places[p] = *b.places.at(p)
	}
	b.places.free()
	b.table.slots = nil
	b.returnMemory()
	net.Transitions = hugepage.Make[petri.Transition](b.transitions.length)
	for t := range net.Transitions {
		if !b.meter.Spend(1) {
			return nil, b.meter.Err()
		}
		node, tr := b.transitions.at(t), &net.Transitions[t]
		tr.ID, tr.Name, tr.Position, tr.Fairness, tr.Silent = node.ID, node.Name, node.Position, node.Fairness, node.Silent
	}
	return net, nil
}

// Net returns the whole net. Afterwards the builder takes nothing further.
func (b *Builder) Net(name string) (*petri.Net, error) {
	arcs, ends, err := b.groupArcs()
	if err != nil {
		return nil, err
	}
	b.arcs.free()
	net, err := b.Nodes(name)
	if err != nil {
		return nil, err
	}
	var start int32
	for t := range net.Transitions {
		if !b.meter.Spend(1) {
			return nil, b.meter.Err()
		}
		own := arcs[start:ends[t]]
		start = ends[t]
		if err := attach(&net.Transitions[t], own); err != nil {
			return nil, err
		}
	}
	if len(net.Places) > 0 && !slices.ContainsFunc(net.Places, func(p petri.Place) bool { return p.Initial > 0 }) {
		b.Warn("no tokens", 0, "the initial marking has no tokens")
	}
	b.attachFinals(net)
	if err := b.meter.Err(); err != nil {
		return nil, err
	}
	return net, nil
}

// returnMemory gives back what has been freed before the transitions of a huge net are copied, which lowers the peak by a third.
func (b *Builder) returnMemory() {
	const hugeNet = 1_000_000
	if b.table.symbols.length < hugeNet {
		return
	}
	freed := make(chan struct{})
	go func() {
		debug.FreeOSMemory()
		close(freed)
	}()
	select {
	case <-freed:
	case <-b.meter.Budget().Context().Done():
	}
}

// kindShift is where an arc's kind lies in its place number while the arcs are sorted. MaxItems fits below it.
const kindShift = 27

// groupArcs returns all arcs in one array, by transition, and where those of each transition end.
func (b *Builder) groupArcs() (arcs []petri.Arc, ends []int32, err error) {
	next := make([]int32, b.transitions.length+1)
	for i := range b.arcs.length {
		link, err := b.Link(i)
		switch {
		case !b.meter.Spend(1):
			return nil, nil, b.meter.Err()
		case err != nil:
			return nil, nil, err
		case link.Weight > 0:
			next[link.Transition+1]++
		case link.Kind == Inhibit:
			return nil, nil, Errorf(link.Line, "an inhibitor arc has weight 0: write 1 to test for an empty place")
		default:
			b.Warn("weight 0", link.Line, "arcs of weight 0 are left out")
		}
	}
	for t := range b.transitions.length {
		next[t+1] += next[t]
	}
	arcs = hugepage.Make[petri.Arc](int(next[b.transitions.length]))
	for i := range b.arcs.length {
		if !b.meter.Spend(1) {
			return nil, nil, b.meter.Err()
		}
		if link, _ := b.Link(i); link.Weight > 0 {
			arcs[next[link.Transition]] = petri.Arc{Place: int(link.Kind)<<kindShift | link.Place, Weight: link.Weight}
			next[link.Transition]++
		}
	}
	return arcs, next, nil
}

// attach sorts the arcs of a transition into its lists, which share their array.
func attach(t *petri.Transition, arcs []petri.Arc) error {
	slices.SortFunc(arcs, func(a, b petri.Arc) int { return a.Place - b.Place })
	var lists [Normal][]petri.Arc
	kept := 0
	for _, arc := range arcs {
		kind := Kind(arc.Place >> kindShift)
		arc.Place &= 1<<kindShift - 1
		if n := len(lists[kind]); n == 0 || lists[kind][n-1].Place != arc.Place {
			arcs[kept] = arc
			kept++
			lists[kind] = arcs[kept-n-1 : kept : kept]
		} else if !mergeParallel(&lists[kind][n-1].Weight, arc.Weight, kind) {
			return TooLarge("the parallel arcs of transition %s weigh more than %d", Quote(t.ID), int64(petri.MaxTokens))
		}
	}
	t.In, t.Out, t.Read, t.Inhibit = lists[Input], lists[Output], lists[Read], lists[Inhibit]
	for _, arc := range lists[Reset] {
		t.Reset = append(t.Reset, arc.Place)
	}
	return nil
}

// mergeParallel adds up arcs that move tokens, and keeps the stricter of two tests.
func mergeParallel(weight *int64, other int64, kind Kind) (fits bool) {
	switch kind {
	case Input, Output:
		*weight += other
	case Inhibit:
		*weight = min(*weight, other)
	case Read, Reset, Normal:
		*weight = max(*weight, other)
	}
	return *weight > 0
}
