package coloured

import (
	"cmp"
	"slices"

	"enpac/engine/internal/exact"
)

// Bag is a multiset of colours that depends on a binding: the sum of its tokens and differences.
type Bag struct {
	Tokens      []Token
	Differences []Difference
}

// Token is a tuple, a positive number of times.
type Token struct {
	Count int64
	Tuple []Value
}

// Difference is From without Minus. No colour's count goes below zero.
type Difference struct{ From, Minus Bag }

// Value is one component of a tuple: Offset + Table[(variable + Shift) mod Size].
type Value struct {
	Sort int
	// Variable indexes the variables of the transition, or is constant or every.
	Variable int
	// Size is the number of colours that Variable runs through.
	Size, Shift int
	// Table is nil where it would map each number to itself.
	Table  []int32
	Offset int
}

const (
	// Constant marks a value that is just its offset.
	Constant = -1
	// Every marks a value that stands for Size colours from its offset on.
	Every = -2
	// unbound marks a variable that has no colour yet.
	unbound = -1
)

// at returns the value under a binding, and whether it is known there.
func (v *Value) at(binding []int32) (int, bool) {
	if v.Variable < 0 {
		return v.Offset, v.Variable == Constant
	}
	colour := int(binding[v.Variable])
	if colour == unbound {
		return 0, false
	}
	if colour += v.Shift; colour >= v.Size {
		colour -= v.Size
	}
	if v.Table != nil {
		colour = int(v.Table[colour])
	}
	return colour + v.Offset, true
}

// solve returns the colour of its variable for which a value without a table is result, if there is one.
func (v *Value) solve(result int) (int, bool) {
	colour := result - v.Offset
	return (colour + v.Size - v.Shift) % v.Size, colour >= 0 && colour < v.Size
}

// Single reports whether the tuple is one colour in each binding.
func (t *Token) Single() bool {
	return !slices.ContainsFunc(t.Tuple, func(v Value) bool { return v.Variable == Every })
}

// ColourCount are so many of one colour, which is the rank of its tuple.
type ColourCount struct {
	Colour int
	Count  int64
}

// Evaluate appends the bag's tokens under a full binding, by rising colour and each colour once.
func (n *Net) Evaluate(list []ColourCount, b *Bag, binding []int32) []ColourCount {
	start := len(list)
	for i := range b.Tokens {
		list = n.appendTuple(list, b.Tokens[i].Tuple, binding, ColourCount{0, b.Tokens[i].Count})
	}
	for i := range b.Differences {
		from := len(list)
		list = n.Evaluate(list, &b.Differences[i].From, binding)
		minus := len(list)
		list = n.Evaluate(list, &b.Differences[i].Minus, binding)
		list = list[:from+len(subtract(list[from:minus], list[minus:]))]
	}
	if len(list)-start < 2 {
		return list
	}
	slices.SortFunc(list[start:], func(a, b ColourCount) int { return cmp.Compare(a.Colour, b.Colour) })
	merged := list[:start+1]
	for _, next := range list[start+1:] {
		if last := &merged[len(merged)-1]; last.Colour == next.Colour {
			last.Count += next.Count
		} else {
			merged = append(merged, next)
		}
	}
	return merged
}

// appendTuple appends the colours that start with prefix and go on with the tuple.
func (n *Net) appendTuple(list []ColourCount, tuple []Value, binding []int32, prefix ColourCount) []ColourCount {
	for i := range tuple {
		v := &tuple[i]
		colour, known := v.at(binding)
		prefix.Colour = prefix.Colour*n.Sorts[v.Sort].Size + colour
		if !known {
			for c := range v.Size {
				list = n.appendTuple(list, tuple[i+1:], binding, ColourCount{prefix.Colour + c, prefix.Count})
			}
			return list
		}
	}
	return append(list, prefix)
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

// EachToken visits every token of the bag, those in differences too.
func (b *Bag) EachToken(visit func(*Token)) {
	for i := range b.Tokens {
		visit(&b.Tokens[i])
	}
	for i := range b.Differences {
		b.Differences[i].From.EachToken(visit)
		b.Differences[i].Minus.EachToken(visit)
	}
}

// Measure returns the colours and the tokens that are written in the bag, and whether both numbers fit.
// Without differences, count is the size of the bag in every binding.
func (b *Bag) Measure() (colours, count int64, fits bool) {
	fits = true
	check := func(n int64, ok bool) int64 {
		if fits = fits && ok; !fits {
			return 0
		}
		return n
	}
	b.EachToken(func(t *Token) {
		width := int64(1)
		for _, v := range t.Tuple {
			if v.Variable == Every {
				width = check(exact.Mul(width, int64(v.Size)))
			}
		}
		colours = check(exact.Add(colours, width))
		count = check(exact.MulAdd(count, width, t.Count))
	})
	return colours, count, fits
}

// Add adds the other bag, and may share memory with it.
func (b *Bag) Add(other Bag) {
	b.Tokens = append(b.Tokens, other.Tokens...)
	b.Differences = append(b.Differences, other.Differences...)
}

// Substitute returns the bag with a bag in place of each token.
// This commutes with subtraction as long as different colours get bags that share no colour.
func (b *Bag) Substitute(replace func(Token) Bag) Bag {
	var result Bag
	for _, t := range b.Tokens {
		result.Add(replace(t))
	}
	for _, d := range b.Differences {
		result.Differences = append(result.Differences, Difference{d.From.Substitute(replace), d.Minus.Substitute(replace)})
	}
	return result
}

// BagOf returns the bag that holds the tuple so many times.
func BagOf(count int64, tuple ...Value) Bag { return Bag{Tokens: []Token{{count, tuple}}} }
