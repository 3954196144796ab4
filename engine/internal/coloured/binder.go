package coloured

import (
	"iter"
	"slices"

	"enpac/engine/internal/budget"
)

// Binder finds the bindings of a transition that satisfy its guard and find their input tokens in stores.
// It backtracks, and always takes the step with the fewest choices: the colours in a store that
// fit a tuple, or those that the guard's equations and inequalities leave to a variable.
type Binder struct {
	meter     *budget.Meter
	conjuncts []Guard
	patterns  []pattern
	variables []watcher

	binding []int32
	// trail lists the variables in the order in which they were bound.
	trail []int
	// first, if set, picks which of so many choices to try first.
	First func(choices int, fromStore bool) int
}

// watcher lists what to check when a variable is bound.
type watcher struct {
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
		b.variables = append(b.variables, watcher{size: n.Sorts[v.Sort].Size})
	}
	for i := range b.conjuncts {
		b.conjuncts[i].EachComparison(func(g *Guard) {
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
	for i, p := range b.patterns {
		const reach = 8
		for j := max(i-reach, 0); j < min(i+reach, len(b.patterns)); j++ {
			if j != i && b.patterns[j].place == p.place {
				b.patterns[i].rivals = append(b.patterns[i].rivals, &b.patterns[j])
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

// step is a set of choices: slots that may fit a pattern, or else the colours of a variable from low on.
type step struct {
	choices       int
	pattern       *pattern
	slots         []int32
	variable, low int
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
		if choice++; choice == s.choices {
			choice = 0
		}
	}
	return true
}

// narrowest returns the step with the fewest choices. A variable that nothing constrains comes last.
func (b *Binder) narrowest() step {
	best, free := step{choices: -1}, step{}
	b.meter.Spend(len(b.patterns) + len(b.variables))
	for i := range b.patterns {
		p := &b.patterns[i]
		if slots, binds := p.candidates(b.binding); binds && (best.choices < 0 || len(slots) < best.choices) {
			best = step{choices: len(slots), pattern: p, slots: slots}
		}
	}
	for v := range b.variables {
		if b.binding[v] != unbound {
			continue
		}
		low, high := b.interval(v)
		s := step{choices: max(high-low, 0), variable: v, low: low}
		if b.variables[v].cost == 0 {
			if free.choices == 0 {
				free = s
			}
		} else if best.choices < 0 || s.choices < best.choices {
			best = s
		}
	}
	if best.choices < 0 {
		return free
	}
	return best
}

// interval returns the colours from low up to before high that the guard's comparisons leave to v.
func (b *Binder) interval(v int) (low, high int) {
	high = b.variables[v].size
	for _, g := range b.variables[v].conjuncts {
		if g.Op != Equal && g.Op != Less && g.Op != AtMost {
			continue
		}
		own, other := &g.Left, &g.Right
		if own.Variable != v {
			own, other = other, own
		}
		bound, known := other.at(b.binding)
		gap := 0
		if g.Op == Less {
			gap = 1
		}
		switch {
		case !known || own.Table != nil:
		case g.Op == Equal:
			colour, solved := own.solve(bound)
			if !solved {
				return 0, 0
			}
			low, high = max(low, colour), min(high, colour+1)
		case own.Shift != 0:
		case own == &g.Left:
			high = min(high, bound-own.Offset-gap+1)
		default:
			low = max(low, bound-own.Offset+gap)
		}
	}
	return low, high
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
		if have, known := v.at(b.binding); known && have != want {
			return false
		} else if known || v.Table != nil {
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

// Bindings holds bindings of one transition, one after the other.
type Bindings struct {
	Count   int
	colours []int32
}

// Add appends a copy of the binding.
func (b *Bindings) Add(binding []int32) {
	b.Count, b.colours = b.Count+1, append(b.colours, binding...)
}

// At returns binding number i, in the memory of the list.
func (b *Bindings) At(i int) []int32 {
	width := len(b.colours) / b.Count
	return b.colours[i*width : (i+1)*width]
}

// Newest picks the token that came last, or the first colour, which makes markings repeat soon.
func Newest(choices int, fromStore bool) int {
	if fromStore {
		return choices - 1
	}
	return 0
}
