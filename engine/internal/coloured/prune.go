package coloured

import (
	"math"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/petri"
)

// Prune is Unfold without the colours that can never reach a place, nor the bindings that need them,
// after the colour approximation of Bilgram, Pedersen and Taankvist. Its nodes keep their ids.
// It stops at most places or transitions.
//
// The state space stays the same, because the kept colours include the initial ones and all that a
// binding puts out when its inputs are kept.
func (n *Net) Prune(b *budget.Budget, most int) (*petri.Net, error) {
	u := n.newUnfolder(b, most)
	defer u.meter.release()
	u.prune()
	return u.build()
}

// pruner takes one new colour at a time and finds the bindings that it completes, so it meets each once.
// A colour has a slot once it is found, and a count once its turn has come.
type pruner struct {
	*unfolder
	queue []placeSlot
}

type placeSlot struct{ place, slot int32 }

// reader is a pattern of a transition.
type reader struct {
	transition, pattern int
	binder              *binder
}

func (u *unfolder) prune() {
	u.kept = u.net.newStores(u.meter)
	p := pruner{unfolder: u}
	u.net.initial(u.meter, func(place int, t tokens) { p.reach(place, t.colour) })
	readers := make([][]reader, len(u.kept))
	for t := range u.net.Transitions {
		b := u.net.newBinder(u.meter, &u.net.Transitions[t], u.kept)
		for i, pattern := range b.patterns {
			readers[pattern.place] = append(readers[pattern.place], reader{t, i, b})
		}
		if len(b.patterns) == 0 {
			for binding := range b.all {
				p.fire(t, binding)
			}
		}
	}
	for i := 0; i < len(p.queue) && u.meter.tick(1); i++ {
		next := p.queue[i]
		u.kept[next.place].set(next.slot, math.MaxInt64)
		for _, r := range readers[next.place] {
			p.complete(r, u.kept[next.place].tokens[next.slot].colour)
		}
	}
}

// complete fires the bindings in which the reader's pattern is the first to take the colour.
func (p *pruner) complete(r reader, colour int) {
	b, own := r.binder, &r.binder.patterns[r.pattern]
	defer b.unbind(0)
	if !b.match(own, colour) {
		return
	}
	for binding := range b.all {
		first := slices.IndexFunc(b.patterns, func(other pattern) bool {
			taken, _ := other.colour(binding)
			return other.place == own.place && taken == colour
		})
		if first == r.pattern {
			p.fire(r.transition, binding)
		}
	}
}

func (p *pruner) fire(t int, binding []int32) {
	p.keep(t, binding)
	for i := range p.net.Transitions[t].Out {
		arc := &p.net.Transitions[t].Out[i]
		p.list = p.net.evaluate(p.list[:0], &arc.Bag, binding)
		for j := 0; j < len(p.list) && p.meter.tick(4); j++ {
			p.reach(arc.Place, p.list[j].colour)
		}
	}
}

func (p *pruner) reach(place, colour int) {
	if slot, isNew := p.kept[place].slot(colour); isNew {
		p.places++
		p.meter.within(p.places, p.most, "places")
		p.queue = append(p.queue, placeSlot{int32(place), slot})
	}
}
