package coloured

import (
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
	// Variable indexes the variables of the transition, or is Constant or Every.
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
	colour += v.Shift
	if colour >= v.Size {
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

// width returns how many colours the tuple stands for. The reader has checked that the number fits.
func (t *Token) width() int {
	width := 1
	for i := range t.Tuple {
		if t.Tuple[i].Variable == Every {
			width *= t.Tuple[i].Size
		}
	}
	return width
}

// Single reports whether the tuple is one colour in each binding.
func (t *Token) Single() bool {
	return !slices.ContainsFunc(t.Tuple, func(v Value) bool { return v.Variable == Every })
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
		fits = fits && ok
		if !fits {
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
