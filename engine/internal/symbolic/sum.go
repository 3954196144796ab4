package symbolic

// A linear sum of places is the sum of a part for each level. So its least and greatest value on the paths from a node
// follow from those of the node's children. They give the maximum of the sum, and they cut a comparison short.

import (
	"fmt"
	"math"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/exact"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/symbolic/mdd"
)

// sum is a linear sum of places, for one operation. A collection makes it useless.
type sum struct {
	*Graph
	// parts has the part of each value, for the levels that have a term.
	parts  map[int][]int64
	lowest int
	// anywhere has the values that the levels could give if they were independent.
	anywhere interval
	ranges   map[mdd.Node]interval
	selected map[comparison]mdd.Node
}

type interval struct{ least, most int64 }

type comparison struct {
	node  mdd.Node
	bound int64
}

// What an entry of a map takes.
const entryBytes, entryCost = 64, 100

var errHugeSum = fmt.Errorf("%w: a sum of tokens is too large for the decision diagrams", budget.ErrSize)

func (g *Graph) newSum(terms []ltl.Term) *sum {
	s := &sum{Graph: g, parts: map[int][]int64{}, lowest: len(g.Levels), ranges: map[mdd.Node]interval{}, selected: map[comparison]mdd.Node{}}
	var levels []int
	for _, term := range terms {
		level := g.LevelOf[term.Place]
		if s.parts[level] == nil {
			s.parts[level], levels, s.lowest = make([]int64, len(g.Levels[level].Values)), append(levels, level), min(s.lowest, level)
		}
		for _, value := range g.values[level] {
			product := s.exactly(exact.Mul(term.Coefficient, g.Levels[level].Tokens(value, term.Place)))
			s.parts[level][value] = s.exactly(exact.Add(s.parts[level][value], product))
		}
		g.Meter.Spend(entryCost + mdd.LookupCost*len(g.values[level]))
	}
	for _, level := range levels {
		part := interval{math.MaxInt64, math.MinInt64}
		for _, value := range g.values[level] {
			part = part.with(s.parts[level][value], s.parts[level][value])
		}
		s.anywhere = interval{s.exactly(exact.Add(s.anywhere.least, part.least)), s.exactly(exact.Add(s.anywhere.most, part.most))}
	}
	return s
}

func (i interval) with(least, most int64) interval {
	return interval{min(i.least, least), max(i.most, most)}
}

// exactly fails unless a result fits, and has an opposite.
func (s *sum) exactly(result int64, fits bool) int64 {
	if !fits || result == math.MinInt64 {
		s.Meter.Fail(errHugeSum)
	}
	return result
}

func (s *sum) part(level int, value uint32) int64 {
	if parts := s.parts[level]; parts != nil {
		return parts[value]
	}
	return 0
}

// release gives back the memory of what the sum has remembered.
func (s *sum) release() { s.Meter.Hold(-entryBytes * (len(s.ranges) + len(s.selected))) }

// Greatest returns the greatest value of a sum in a set that is not empty.
func (g *Graph) Greatest(set mdd.Node, terms []ltl.Term) int64 {
	s := g.newSum(terms)
	defer s.release()
	return s.rangeOf(g.Top(), set).most
}

func (s *sum) rangeOf(level int, n mdd.Node) interval {
	if level < s.lowest || !s.Meter.Spend(mdd.LookupCost) {
		return interval{}
	}
	if known, is := s.ranges[n]; is {
		return known
	}
	result := interval{math.MaxInt64, math.MinInt64}
	for _, e := range s.Edges(n) {
		part, rest := s.part(level, e.Value), s.rangeOf(level-1, e.Child)
		result = result.with(s.exactly(exact.Add(part, rest.least)), s.exactly(exact.Add(part, rest.most)))
	}
	s.ranges[n] = result
	s.Meter.Hold(entryBytes)
	s.Meter.Spend(entryCost)
	return result
}

// atMost returns the paths from a node on which the whole sum is at most the bound.
func (s *sum) atMost(level int, n mdd.Node, bound int64) mdd.Node {
	if s.anywhere.most <= bound {
		return n
	}
	defer s.release()
	return s.selectPaths(level, n, bound)
}

func (s *sum) selectPaths(level int, n mdd.Node, bound int64) mdd.Node {
	switch values := s.rangeOf(level, n); {
	case values.least > bound || s.Err() != nil:
		return mdd.Empty
	case values.most <= bound:
		return n
	}
	if known, is := s.selected[comparison{n, bound}]; is {
		return known
	}
	base := s.Begin()
	for _, e := range s.Edges(n) {
		s.Add(e.Value, s.selectPaths(level-1, e.Child, s.exactly(exact.Add(bound, -s.part(level, e.Value)))))
	}
	result := s.End(base)
	s.selected[comparison{n, bound}] = result
	s.Meter.Hold(entryBytes)
	s.Meter.Spend(entryCost)
	return result
}
