package random

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// Symmetric returns a net made of copies of a small one, and a formula about it. Each place is copied along
// none, one or both of two dimensions. The copies may form a ring. Now and then a token, an arc or an atom tells some apart.
func Symmetric(rng *rand.Rand, o FormulaOptions) (*petri.Net, *ltl.Formula) {
	base := Net(rng, NetOptions{Shape: pick(rng, []Shape{General, Conservative, Safe, Units, Extended}), Size: between(rng, 2, 4), Bounded: true})
	c := &copier{rng: rng, net: &petri.Net{Name: "symmetric"}, sizes: pick(rng, [][2]int{{2, 1}, {3, 1}, {3, 1}, {4, 1}, {2, 2}, {3, 2}})}
	for _, place := range base.Places {
		extent := pick(rng, [][2]int{{1, 1}, {c.sizes[0], 1}, {c.sizes[0], 1}, {1, c.sizes[1]}, c.sizes})
		c.first, c.extents = append(c.first, len(c.net.Places)), append(c.extents, extent)
		for range extent[0] * extent[1] {
			place.ID = fmt.Sprint("p", len(c.net.Places))
			c.net.Places = append(c.net.Places, place)
		}
	}
	for _, t := range base.Transitions {
		c.addCopies(t, pick(rng, []int{0, 0, 0, 0, 0, 1}))
	}
	if oneIn(rng, 5) {
		c.net.Places[rng.IntN(len(c.net.Places))].Initial = 0
	}
	if oneIn(rng, 8) {
		t := &c.net.Transitions[rng.IntN(len(c.net.Transitions))]
		*t = withArcs(*t, func(a *petri.Arc) { a.Weight += int64(rng.IntN(2)) })
	}
	atoms := map[*ltl.Atom]*ltl.Formula{}
	return c.net, Formula(rng, base, o).MapAtoms(func(a *ltl.Atom) *ltl.Formula {
		if atoms[a] == nil {
			atoms[a] = c.proposition(a)
		}
		return atoms[a]
	})
}

type copier struct {
	rng   *rand.Rand
	net   *petri.Net
	sizes [2]int
	// first has the first copy of each place, and extents how many there are along each dimension.
	first   []int
	extents [][2]int
}

func (c *copier) copies() int { return c.sizes[0] * c.sizes[1] }

// place returns the place that the copy with a number sees, or its neighbour so many steps further round the ring.
func (c *copier) place(p, number, shift int) int {
	extent := c.extents[p]
	return c.first[p] + (number/c.sizes[1]+shift)%extent[0]*extent[1] + number%extent[1]
}

func (c *copier) addCopies(t petri.Transition, shift int) {
	for number := range c.copies() {
		u := withArcs(t, func(a *petri.Arc) { a.Place = c.place(a.Place, number, 0) })
		for i, arc := range t.Out {
			u.Out[i].Place = c.place(arc.Place, number, shift)
		}
		u.ID, u.Reset = fmt.Sprint("t", len(c.net.Transitions)), nil
		for _, p := range t.Reset {
			u.Reset = append(u.Reset, c.place(p, number, 0))
		}
		c.net.Transitions = append(c.net.Transitions, u)
	}
}

// proposition speaks of all copies together, of each, of some, or of one.
func (c *copier) proposition(a *ltl.Atom) *ltl.Formula {
	together := &ltl.Atom{Kind: a.Kind, Bound: a.Bound}
	var each []*ltl.Formula
	for number := range c.copies() {
		own := &ltl.Atom{Kind: a.Kind, Bound: a.Bound}
		for _, term := range a.Terms {
			own.Terms = append(own.Terms, ltl.Term{Place: c.place(term.Place, number, 0), Coefficient: term.Coefficient})
		}
		for _, t := range a.Transitions {
			own.Transitions = append(own.Transitions, t*c.copies()+number)
		}
		together.Terms, together.Transitions = append(together.Terms, own.Terms...), append(together.Transitions, own.Transitions...)
		each = append(each, ltl.Of(own))
	}
	slices.SortFunc(together.Terms, func(x, y ltl.Term) int { return x.Place - y.Place })
	slices.Sort(together.Transitions)
	together.Terms = slices.Compact(together.Terms)
	if a.Kind == ltl.Fired {
		return ltl.Of(together)
	}
	return pick(c.rng, []*ltl.Formula{ltl.Of(together), ltl.Of(together), ltl.New(ltl.And, each...), ltl.New(ltl.Or, each...), pick(c.rng, each)})
}
