// Package prune unfolds only the colours that can reach each place, and the bindings that those allow.
// It is the switch colourprune, after the colour approximation of Bilgram, Pedersen and Taankvist,
// "Unfolding of Colored Petri Nets by Color Quotienting and Approximation" (2021).
//
// The colours are a least fixed point: they include the initial ones, and all that a binding puts
// out when the colours of its inputs are included. Inhibitor arcs are ignored, which only keeps more.
// So the state space stays the same.
package prune

import (
	"math"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/internal/coloured/unfold"
	"enpac/engine/petri"
)

// Unfold returns the unfolding without the colours that can never reach a place, nor the bindings that need them.
// Its nodes keep their ids. It stops at most places or transitions.
func Unfold(b *budget.Budget, n *coloured.Net, most int) (*petri.Net, error) {
	net, _, err := WithBindings(b, n, most)
	return net, err
}

// WithBindings is Unfold, and also returns the binding of each member of each group of transitions.
func WithBindings(b *budget.Budget, n *coloured.Net, most int) (*petri.Net, []coloured.Bindings, error) {
	m := b.Meter(coloured.StepCost)
	defer m.Close()
	p := pruner{net: n, meter: m, builder: unfold.NewBuilder(m, n, most), kept: n.NewStores(m), evaluator: n.NewEvaluator(m)}
	p.saturate()
	net, err := p.builder.Build(p.kept)
	return net, p.builder.Bindings, err
}

// pruner takes one new colour at a time and finds the bindings that it completes, so it meets each once.
// A colour has a slot once it is found, and a count once its turn has come.
type pruner struct {
	net       *coloured.Net
	meter     *budget.Meter
	builder   *unfold.Builder
	kept      []*coloured.Store
	evaluator *coloured.Evaluator
	queue     []placeSlot
}

type placeSlot struct{ place, slot int32 }

// reader is an input token of a transition: one of the patterns of its binder.
type reader struct {
	transition, pattern int
	binder              *coloured.Binder
}

func (p *pruner) saturate() {
	p.net.ReserveInitial(p.meter, p.kept)
	p.evaluator.VisitInitial(func(place int, t coloured.ColourCount) { p.reach(place, t.Colour) })
	readers := make([][]reader, len(p.kept))
	for t := 0; t < len(p.net.Transitions) && p.meter.Spend(20); t++ {
		b := p.net.NewBinder(p.meter, &p.net.Transitions[t], p.kept)
		places := b.PatternPlaces()
		for i, place := range places {
			readers[place] = append(readers[place], reader{t, i, b})
		}
		if len(places) == 0 {
			for binding := range b.All {
				p.fire(t, binding)
			}
		}
	}
	for i := 0; i < len(p.queue) && p.meter.Spend(4); i++ {
		next := p.queue[i]
		p.kept[next.place].Set(next.slot, math.MaxInt64)
		for _, r := range readers[next.place] {
			for binding := range r.binder.Taking(r.pattern, p.kept[next.place].Colours[next.slot].Colour) {
				p.fire(r.transition, binding)
			}
		}
	}
}

func (p *pruner) fire(t int, binding []int32) {
	p.builder.AddBinding(t, binding)
	for i := range p.net.Transitions[t].Out {
		arc := &p.net.Transitions[t].Out[i]
		list := p.evaluator.Evaluate(&arc.Bag, binding)
		for j := 0; j < len(list) && p.meter.Spend(4); j++ {
			p.reach(arc.Place, list[j].Colour)
		}
	}
}

func (p *pruner) reach(place, colour int) {
	if slot, isNew := p.kept[place].Slot(colour); isNew {
		const queueBytes = 16
		p.meter.Hold(queueBytes)
		p.builder.CountPlaces(1)
		p.queue = append(p.queue, placeSlot{int32(place), slot})
	}
}
