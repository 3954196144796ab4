// A term is evaluated to a list of colours, each with its count. One `all` can stand for millions
// of colours, so the evaluation counts its steps, and announces its list before it fills it.

package coloured

import (
	"cmp"
	"slices"

	"enpac/engine/internal/budget"
)

// ColourCount is so many tokens of one colour, which is the rank of its tuple.
type ColourCount struct {
	Colour int
	Count  int64
}

// Evaluator evaluates the bags of a net. After its meter has failed, its results may be incomplete.
type Evaluator struct {
	net   *Net
	meter *budget.Meter
	list  []ColourCount
}

// NewEvaluator returns an evaluator that counts on the meter.
func (n *Net) NewEvaluator(m *budget.Meter) *Evaluator { return &Evaluator{net: n, meter: m} }

// Evaluate returns the bag's tokens under a full binding, by rising colour and each colour once.
// The next call writes over the result.
func (e *Evaluator) Evaluate(b *Bag, binding []int32) []ColourCount {
	e.list = e.list[:0]
	e.appendBag(b, binding)
	return e.list
}

// VisitInitial visits the tokens of the initial marking, until the meter fails.
func (e *Evaluator) VisitInitial(visit func(place int, t ColourCount)) {
	for p := 0; p < len(e.net.Places) && e.meter.Spend(1); p++ {
		bag := &e.net.Places[p].Initial
		if len(bag.Tokens) == 1 && len(bag.Differences) == 0 {
			// The largest markings are one `all`, which needs no list.
			for i, width := 0, bag.Tokens[0].width(); i < width && e.meter.Spend(2); i++ {
				visit(p, e.colour(&bag.Tokens[0], nil, i))
			}
			continue
		}
		list := e.Evaluate(bag, nil)
		for i := 0; i < len(list) && e.meter.Spend(2); i++ {
			visit(p, list[i])
		}
	}
}

func (e *Evaluator) appendBag(b *Bag, binding []int32) {
	start := len(e.list)
	for i := range b.Tokens {
		width := b.Tokens[i].width()
		e.makeRoom(width)
		for j := 0; j < width && e.meter.Spend(1); j++ {
			e.list = append(e.list, e.colour(&b.Tokens[i], binding, j))
		}
	}
	for i := range b.Differences {
		from := len(e.list)
		e.appendBag(&b.Differences[i].From, binding)
		minus := len(e.list)
		e.appendBag(&b.Differences[i].Minus, binding)
		e.list = e.list[:from+len(subtract(e.list[from:minus], e.list[minus:]))]
	}
	if len(e.list)-start > 1 && len(b.Tokens)+len(b.Differences) > 1 {
		e.list = e.list[:start+len(e.merge(e.list[start:]))]
	}
}

// makeRoom makes room for so many more colours in the list, or fails the meter.
func (e *Evaluator) makeRoom(colours int) {
	const entryBytes = 16
	needed := len(e.list) + colours
	if size := max(needed, 2*cap(e.list)); needed > cap(e.list) && e.meter.Hold(entryBytes*size) {
		e.list = append(make([]ColourCount, 0, size), e.list...)
	}
}

// colour returns colour number i of those that the token stands for, which rise with i.
func (e *Evaluator) colour(t *Token, binding []int32, i int) ColourCount {
	colour, stride := 0, 1
	for c := len(t.Tuple) - 1; c >= 0; c-- {
		v := &t.Tuple[c]
		component, known := v.at(binding)
		if !known {
			component, i = component+i%v.Size, i/v.Size
		}
		colour += component * stride
		stride *= e.net.Sorts[v.Sort].Size
	}
	return ColourCount{colour, t.Count}
}

// merge sorts a list that is not empty and adds up the counts of equal colours, in place.
func (e *Evaluator) merge(list []ColourCount) []ColourCount {
	slices.SortFunc(list, func(a, b ColourCount) int {
		if !e.meter.Spend(1) {
			// A list of equal elements is sorted at once.
			return 0
		}
		return cmp.Compare(a.Colour, b.Colour)
	})
	merged := list[:1]
	for _, next := range list[1:] {
		if last := &merged[len(merged)-1]; last.Colour == next.Colour {
			last.Count += next.Count
		} else {
			merged = append(merged, next)
		}
	}
	return merged
}

// subtract takes one sorted list from another, in place.
func subtract(from, minus []ColourCount) []ColourCount {
	left := from[:0]
	for _, t := range from {
		for len(minus) > 0 && minus[0].Colour < t.Colour {
			minus = minus[1:]
		}
		if len(minus) > 0 && minus[0].Colour == t.Colour {
			t.Count -= minus[0].Count
		}
		if t.Count > 0 {
			left = append(left, t)
		}
	}
	return left
}

// Total returns the number of tokens in the list.
func Total(list []ColourCount) (sum int64) {
	for _, t := range list {
		sum += t.Count
	}
	return sum
}
