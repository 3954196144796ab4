package symmetry

import (
	"encoding/binary"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/petri"
)

// Orbits is the reachability graph with each marking replaced by its normal form. It is built as far as it is asked for.
// A marking and its normal form have the same futures, up to a symmetry. So each run of the net has a path here
// on which the group's formulas have the same values, and each path has such a run.
type Orbits struct {
	meter  *budget.Meter
	sorter *sorter
	rules  []petri.Rule
	// waiting lists for each place some transitions that need a token there, and unguarded those that need none.
	waiting   [][]int
	unguarded []int

	// markings has the places with tokens, and their counts, as bytes. numbers is its inverse.
	markings []string
	numbers  map[string]int
	from, to petri.Marking
	key      []byte
}

// NewOrbits returns the graph in which the initial marking, as it is, has the number 0. The caller must close it.
func NewOrbits(b *budget.Budget, g *Group, rules []petri.Rule, initial petri.Marking) *Orbits {
	m := b.Meter(stepCost)
	o := &Orbits{
		meter: m, sorter: newSorter(m, g), rules: rules, waiting: make([][]int, len(initial)),
		numbers: map[string]int{}, from: slices.Clone(initial), to: slices.Clone(initial),
	}
	for t, rule := range rules {
		m.Spend(4 + len(rule.Guards))
		// The place with the fewest tokens at the start is likely to be empty most often.
		scarcest := -1
		for _, guard := range rule.Guards {
			if guard.Min > 0 && (scarcest < 0 || initial[guard.Place] < initial[scarcest]) {
				scarcest = guard.Place
			}
		}
		if scarcest < 0 {
			o.unguarded = append(o.unguarded, t)
		} else {
			o.waiting[scarcest] = append(o.waiting[scarcest], t)
		}
	}
	o.number(initial)
	return o
}

// Close gives the memory back.
func (o *Orbits) Close() { o.meter.Close() }

// Err says why the graph has stopped growing. From then on, successors may be missing.
func (o *Orbits) Err() error { return o.meter.Err() }

// Marking returns the marking with a number. It is overwritten by the next call of any method.
func (o *Orbits) Marking(number int) petri.Marking {
	o.meter.Spend(len(o.from)/16 + len(o.markings[number]))
	clear(o.from)
	o.key = append(o.key[:0], o.markings[number]...)
	for rest := o.key; len(rest) > 0; {
		place, length := binary.Uvarint(rest)
		tokens, more := binary.Uvarint(rest[length:])
		o.from[place], rest = int64(tokens), rest[length+more:]
	}
	return o.from
}

// Successors returns the markings that one firing leads to, without repeats. A dead marking leads to itself.
func (o *Orbits) Successors(number int) (next []int) {
	from := o.Marking(number)
	try := func(transitions []int) {
		for i := 0; i < len(transitions) && o.meter.Spend(2); i++ {
			if rule := &o.rules[transitions[i]]; rule.Enabled(from) {
				next = append(next, o.fire(rule))
			}
		}
	}
	try(o.unguarded)
	for place, tokens := range from {
		if tokens > 0 {
			try(o.waiting[place])
		}
	}
	if next == nil {
		return []int{number}
	}
	slices.Sort(next)
	return slices.Clone(slices.Compact(next))
}

func (o *Orbits) fire(rule *petri.Rule) int {
	copy(o.to, o.from)
	if !rule.Fire(o.to) {
		o.meter.Fail(budget.ErrSize)
	}
	for _, effect := range rule.Effects {
		o.sorter.changed(effect.Place)
	}
	o.sorter.sort(o.to)
	return o.number(o.to)
}

func (o *Orbits) number(m petri.Marking) int {
	o.key = o.key[:0]
	for place, tokens := range m {
		if tokens > 0 {
			o.key = binary.AppendUvarint(binary.AppendUvarint(o.key, uint64(place)), uint64(tokens))
		}
	}
	o.meter.Spend(50 + len(m)/4 + len(o.key))
	n, known := o.numbers[string(o.key)]
	if !known {
		const bytesPerMarking = 120
		o.meter.Hold(bytesPerMarking + len(o.key))
		n = len(o.markings)
		o.markings = append(o.markings, string(o.key))
		o.numbers[o.markings[n]] = n
	}
	return n
}
