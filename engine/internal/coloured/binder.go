// Bindings are found by backtracking, so that the full product of the variables is seldom tried.
// Each step binds variables, either from a token in a store that fits an input tuple, or from the
// colours that the guard leaves to one variable. A conjunct of the guard or an input tuple is
// checked as soon as its variables are bound. The unfolding and the token game both search this way.

package coloured

import (
	"iter"
	"slices"

	"enpac/engine/internal/budget"
)

// Binder finds the bindings of a transition that satisfy its guard and find their input tokens in stores.
type Binder struct {
	meter     *budget.Meter
	conjuncts []Guard
	patterns  []pattern
	variables []variable

	binding []int32
	// trail lists the variables in the order in which they were bound.
	trail []int
	// first, if set, picks which of so many choices to try first.
	First func(choices int, fromStore bool) int
}

// variable lists what to check when a variable is bound.
type variable struct {
	size      int
	conjuncts []*Guard
	patterns  []*pattern
	// cost is the work of that check.
	cost int
}

// NewBinder returns a binder that ignores the places whose store is nil or missing.
// It does not look at differences or at tokens with every colour, so a binding may yet be disabled.
func (n *Net) NewBinder(m *budget.Meter, t *Transition, stores []*Store) *Binder {
	b := &Binder{meter: m, conjuncts: t.Guard.conjuncts(), binding: slices.Repeat([]int32{unbound}, len(t.Variables))}
	for _, v := range t.Variables {
		b.variables = append(b.variables, variable{size: n.Sorts[v.Sort].Size})
	}
	for i := range b.conjuncts {
		b.conjuncts[i].EachComparison(func(g *Guard) {
			m.Spend(4)
			for _, v := range [...]int{g.Left.Variable, g.Right.Variable} {
				if v >= 0 {
					b.variables[v].conjuncts = appendNew(b.variables[v].conjuncts, &b.conjuncts[i])
					b.variables[v].cost++
				}
			}
		})
	}
	for _, arc := range t.In {
		for i := range arc.Bag.Tokens {
			if token := &arc.Bag.Tokens[i]; arc.Place < len(stores) && stores[arc.Place] != nil && token.Single() {
				b.patterns = append(b.patterns, pattern{Token: token, place: arc.Place, store: stores[arc.Place]})
			}
		}
	}
	const partBytes = 256
	m.Hold(partBytes * (1 + len(b.conjuncts) + len(b.patterns) + len(b.variables)))
	for i, p := range b.patterns {
		// Looking at fewer siblings only weakens a filter, and keeps a long arc from costing its square.
		const reach = 8
		m.Spend(2 * reach)
		for j := max(i-reach, 0); j < min(i+reach, len(b.patterns)); j++ {
			if j != i && b.patterns[j].place == p.place {
				b.patterns[i].siblings = append(b.patterns[i].siblings, &b.patterns[j])
			}
		}
		for _, v := range p.Tuple {
			if v.Variable >= 0 {
				b.variables[v.Variable].patterns = appendNew(b.variables[v.Variable].patterns, &b.patterns[i])
				b.variables[v.Variable].cost++
			}
		}
	}
	return b
}

func appendNew[T comparable](list []T, item T) []T {
	if len(list) > 0 && list[len(list)-1] == item {
		return list
	}
	return append(list, item)
}

// All yields each binding that extends the present one, in a slice that is used again.
// It stops early if the meter fails.
func (b *Binder) All(yield func([]int32) bool) {
	if b.meter.Spend(len(b.conjuncts)+len(b.patterns)+1) &&
		!slices.ContainsFunc(b.conjuncts, func(g Guard) bool { return !g.Possible(b.binding) }) &&
		!slices.ContainsFunc(b.patterns, func(p pattern) bool { return !p.possible(b.binding) }) {
		b.search(yield)
	}
}

// PatternPlaces returns the place of each input token that the binder looks for.
func (b *Binder) PatternPlaces() []int {
	places := make([]int, len(b.patterns))
	for i := range places {
		places[i] = b.patterns[i].place
	}
	return places
}

// Taking yields the bindings in which the pattern with this index is the first to take the colour from its place.
func (b *Binder) Taking(index, colour int) iter.Seq[[]int32] {
	own := &b.patterns[index]
	return func(yield func([]int32) bool) {
		defer b.unbind(0)
		if !b.match(own, colour) {
			return
		}
		b.All(func(binding []int32) bool {
			first := slices.IndexFunc(b.patterns, func(other pattern) bool {
				taken, _ := other.colour(binding)
				return other.place == own.place && taken == colour
			})
			return first != index || yield(binding)
		})
	}
}

// Exists reports whether there is a binding.
func (b *Binder) Exists() bool {
	for range b.All {
		return true
	}
	return false
}

func (b *Binder) search(yield func([]int32) bool) bool {
	mark := len(b.trail)
	if mark == len(b.binding) {
		return yield(b.binding)
	}
	s := b.narrowest()
	choice := 0
	if b.First != nil && s.choices > 1 {
		choice = b.First(s.choices, s.pattern != nil)
	}
	for range s.choices {
		fits := true
		if s.pattern != nil {
			fits = b.match(s.pattern, s.pattern.store.Colours[s.slots[choice]].Colour)
		} else {
			b.bind(s.variable, s.low+choice)
		}
		more := !fits || !b.consistent(mark) || b.search(yield)
		b.unbind(mark)
		if !more || !b.meter.Spend(1) {
			return false
		}
		choice++
		if choice == s.choices {
			choice = 0
		}
	}
	return true
}

func (b *Binder) bind(v, colour int) {
	b.binding[v] = int32(colour)
	b.trail = append(b.trail, v)
}

func (b *Binder) unbind(mark int) {
	for _, v := range b.trail[mark:] {
		b.binding[v] = unbound
	}
	b.trail = b.trail[:mark]
}

// match binds the variables that the colour determines, and reports whether it may fit the pattern.
func (b *Binder) match(p *pattern, colour int) bool {
	for c := range p.Tuple {
		v, want := &p.Tuple[c], p.store.component(colour, c)
		have, known := v.at(b.binding)
		if known && have != want {
			return false
		}
		if known || v.Table != nil {
			continue
		}
		solution, solved := v.solve(want)
		if !solved {
			return false
		}
		b.bind(v.Variable, solution)
	}
	return true
}

// consistent checks what depends on the variables that were bound since mark.
func (b *Binder) consistent(mark int) bool {
	for _, v := range b.trail[mark:] {
		w := &b.variables[v]
		b.meter.Spend(w.cost)
		for _, g := range w.conjuncts {
			if !g.Possible(b.binding) {
				return false
			}
		}
		for _, p := range w.patterns {
			if !p.possible(b.binding) {
				return false
			}
		}
	}
	return true
}
