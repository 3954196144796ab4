package reduce

import (
	"encoding/binary"
	"slices"

	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// bisimulation finds the coarsest place bisimulation (Autant and Schnoebelen, 1992) that keeps the formula's atoms, by partition refinement.
// Two places are bisimilar if they count the same in every sum, and for each transition that needs a token of one
// another needs that token from the other instead, is in the same atoms, and fills places that are bisimilar.
type bisimulation struct {
	round
	arcs  [][]arc // of each transition
	atoms []int   // for each transition, a number for the set of atoms that name it
	// class is the lowest place that may be bisimilar to each place.
	class []int
	// candidates are the places that may be bisimilar to another, in rising order.
	candidates []int
	consumers  [][]consumer
	numbers    map[string]int
	key        []byte
}

type consumer struct {
	transition int
	// context stands for its atoms, and for all that it needs beside one token of the place.
	context uint64
}

func newBisimulation(m round, net *petri.Net, f *ltl.Formula) *bisimulation {
	u := &bisimulation{
		round: m, arcs: make([][]arc, len(net.Transitions)), atoms: make([]int, len(net.Transitions)),
		class: make([]int, len(net.Places)), consumers: make([][]consumer, len(net.Places)), numbers: map[string]int{},
	}
	weights := make([]int, len(net.Places)) // a number for each place's coefficients
	for i, atom := range f.Atoms() {
		terms, transitions := support(atom)
		for _, t := range transitions {
			u.atoms[t] = u.number(int64(u.atoms[t]), int64(i))
		}
		for _, term := range terms {
			weights[term.Place] = u.number(int64(weights[term.Place]), int64(i), term.Coefficient)
		}
	}
	nonMonotone, size := make([]bool, len(net.Places)), len(net.Places)
	u.Hold(nodeBytes * len(net.Places))
	for t := 0; t < len(u.arcs) && u.Err() == nil; t++ {
		u.arcs[t] = arcsOf(net.Rule(t))
		size += 1 + len(u.arcs[t])
		u.Hold(nodeBytes + arcBytes*len(u.arcs[t]))
		u.Spend(8 * len(u.arcs[t]))
		needs := mix(-2, int64(u.atoms[t]))
		for _, a := range u.arcs[t] {
			needs += need(a.place, a.min)
			nonMonotone[a.place] = nonMonotone[a.place] || a.capped() || a.reset
		}
		for _, a := range u.arcs[t] {
			if a.min > 0 {
				u.consumers[a.place] = append(u.consumers[a.place], consumer{t, needs - need(a.place, a.min) + need(a.place, a.min-1)})
			}
		}
	}
	u.allowFor(size)
	for p := range net.Places {
		u.Spend(1)
		u.class[p] = p
		if !nonMonotone[p] && net.Places[p].Capacity == 0 {
			u.class[p], u.candidates = weights[p], append(u.candidates, p)
		}
	}
	return u
}

func need(place int, tokens int64) uint64 {
	if tokens == 0 {
		return 0
	}
	return mix(place, tokens)
}

// number returns a positive number that stands for the values.
func (u *bisimulation) number(values ...int64) int {
	u.key = u.key[:0]
	for _, v := range values {
		u.key = binary.AppendVarint(u.key, v)
	}
	u.Spend(8 + len(values))
	n, ok := u.numbers[string(u.key)]
	if !ok {
		n = len(u.numbers) + 1
		u.Hold(arcBytes + len(u.key))
		u.numbers[string(u.key)] = n
	}
	return n
}

// solve reports whether some places are bisimilar. Hashes do most of the splitting, and exact keys confirm it.
func (u *bisimulation) solve() bool {
	u.split(func(_ int, c consumer) uint64 { return c.context }, false)
	var outputs []uint64
	hashed := func(_ int, c consumer) uint64 { return c.context*3 + outputs[c.transition] }
	for before := -1; before != u.fusable() && u.Spend(len(u.arcs)/16); {
		before, outputs = u.fusable(), u.hashOutputs(outputs)
		u.split(hashed, false)
	}
	for before := -1; before != u.fusable() && u.Spend(0); {
		before = u.fusable()
		u.split(func(p int, c consumer) uint64 { return uint64(u.describe(c.transition, p)) }, true)
	}
	return u.Spend(0) && u.fusable() > 0
}

// alike counts the places that are not the lowest of their class.
func (u *bisimulation) fusable() (count int) {
	for _, p := range u.candidates {
		if u.class[p] != p {
			count++
		}
	}
	return count
}

func (u *bisimulation) hashOutputs(hashes []uint64) []uint64 {
	hashes = slices.Grow(hashes[:0], len(u.arcs))[:len(u.arcs)]
	clear(hashes)
	for _, p := range u.candidates {
		for _, c := range u.consumers[p] {
			if t := c.transition; hashes[t] == 0 && u.Spend(len(u.arcs[t])) {
				sum := uint64(1)
				for _, a := range u.arcs[t] {
					sum += mix(u.class[a.place], 1) * uint64(a.min+a.delta)
				}
				hashes[t] = mix(0, int64(sum))
			}
		}
	}
	return hashes
}

// split separates the candidates of a class whose consumers do not have the same set of values.
func (u *bisimulation) split(value func(p int, c consumer) uint64, exactly bool) {
	type group struct {
		class  int
		values uint64
	}
	lowest, next := map[group]int{}, make([]int, len(u.candidates))
	shared := make([]bool, len(u.class))
	var values []int64
	for i, p := range u.candidates {
		values = values[:0]
		if !u.Spend(4 + 2*len(u.consumers[p])) {
			return
		}
		for _, c := range u.consumers[p] {
			values = append(values, int64(value(p, c)))
		}
		slices.Sort(values)
		g := group{class: u.class[p]}
		values = slices.Compact(values)
		if exactly {
			g.values = uint64(u.number(values...))
		} else {
			for _, v := range values {
				g.values += mix(0, v)
			}
		}
		first, seen := lowest[g]
		if !seen {
			first, lowest[g] = p, p
		}
		next[i], shared[first] = first, seen
	}
	for i, p := range u.candidates {
		u.class[p] = next[i]
	}
	u.candidates = slices.DeleteFunc(u.candidates, func(p int) bool { return !shared[u.class[p]] })
}

// describe numbers a transition by its atoms, by what it needs beside one token of p, and by the classes that it fills.
func (u *bisimulation) describe(t, p int) int {
	if !u.Spend(4 * len(u.arcs[t])) {
		return 0
	}
	values := []int64{int64(u.atoms[t])}
	for _, a := range u.arcs[t] {
		if a.place == p {
			a.min--
		}
		if a.guards() {
			values = append(values, int64(a.place), a.min, a.max)
		}
	}
	return u.number(append(values, -1, int64(u.shape(u.quotient(t))))...)
}

// quotient returns the arcs of t to the classes.
func (u *bisimulation) quotient(t int) []arc {
	arcs := slices.Clone(u.arcs[t])
	for i := range arcs {
		arcs[i].place = u.class[arcs[i].place]
	}
	slices.SortFunc(arcs, func(x, y arc) int { return x.place - y.place })
	joined := arcs[:0]
	for _, a := range arcs {
		if last := len(joined) - 1; last >= 0 && joined[last].place == a.place {
			joined[last].min, joined[last].delta = u.mulAdd(joined[last].min, a.min, 1), u.mulAdd(joined[last].delta, a.delta, 1)
		} else {
			joined = append(joined, a)
		}
	}
	return joined
}

func (u *bisimulation) shape(arcs []arc) int {
	values := make([]int64, 0, 4*len(arcs))
	for _, a := range arcs {
		place := int64(a.place)
		if a.reset {
			place = ^place
		}
		values = append(values, place, a.min, a.max, a.delta)
	}
	return u.number(values...)
}
