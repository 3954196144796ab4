package symbolic

// Once all reachable markings are known, each level has all the values that it will ever need. A local function is then
// a finite table, which can be read backwards too. So steps can be undone whatever their arcs, resets included.

import (
	"cmp"
	"math"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/symbolic/mdd"
	"enpac/engine/petri"
)

// Graph is the reachability graph of a net. All its sets are parts of All. It must be closed.
type Graph struct {
	*Space
	All mdd.Node

	initial Position
	rules   []petri.Rule
	// values has those of each level that occur in All, in order.
	values [][]uint32
	// tables has the moves of each local function, by its id.
	tables [][2]table
	// identity has each value at its own index.
	identity []uint32
	drafts   []draft
	// compiled has what each transition does, and whole the steps of them all, once they have been asked for.
	compiled []*member
	whole    *Steps
	// choices has the conditions that have been tested, in the form in which they are.
	choices map[*ltl.Formula]*choice
	// interruptAt is the count of the meter at which closures are cut short.
	interruptAt int64
}

// Position is one marking, as the value of each level.
type Position []uint32

// Direction says whether steps are taken or undone.
type Direction int

// The directions.
const (
	Forward Direction = iota
	Backward
)

// table lists the values that each value moves to: those of v are to[first[v]:first[v+1]].
type table struct{ first, to []uint32 }

// Graph returns the graph of a net with these rules and this initial marking, whose reachable set r is.
func (r *Reachable) Graph(b *budget.Budget, rules []petri.Rule, initial petri.Marking) *Graph {
	s, all := r.Open(b)
	g := &Graph{Space: s, All: all, initial: s.vector(s.Meter, initial), rules: rules, interruptAt: math.MaxInt64}
	g.choices = map[*ltl.Formula]*choice{}
	g.compiled = budget.Make[*member](s.Meter, len(rules))
	g.values, g.drafts = budget.Make[[]uint32](s.Meter, len(s.Levels)), budget.Make[draft](s.Meter, len(s.Levels))
	for level := range r.Diagram {
		layer, occurs := &r.Diagram[level], make([]bool, len(s.Levels[level].Values))
		for node := range layer.Nodes() {
			for _, e := range layer.Edges(node) {
				occurs[e.Value] = true
			}
			s.Meter.Spend(mdd.EdgeCost * len(layer.Edges(node)))
		}
		for value, does := range occurs {
			if does {
				g.values[level] = append(g.values[level], uint32(value))
			}
		}
		for len(g.identity) < len(occurs) {
			g.identity = append(g.identity, uint32(len(g.identity)))
		}
	}
	return g
}

// Briefly runs a job in which closures get only so much work. After that they return a part of their result.
func (g *Graph) Briefly(work int64, job func()) {
	g.interruptAt = g.Meter.Steps() + work
	job()
	g.interruptAt = math.MaxInt64
}

// Interrupted reports whether the job of Briefly has used up its work.
func (g *Graph) Interrupted() bool { return g.Meter.Steps() > g.interruptAt }

// Initial returns the initial marking, which the caller may change.
func (g *Graph) Initial() Position { return slices.Clone(g.initial) }

// Transitions returns the indices of all transitions.
func (g *Graph) Transitions() []int {
	all := make([]int, len(g.rules))
	for t := range all {
		all[t] = t
	}
	return all
}

// moves returns the values that a local function leads to from a value, or from which it leads there.
func (g *Graph) moves(l *Local, direction Direction, value uint32) []uint32 {
	if l == nil {
		return g.identity[value : value+1]
	}
	t := &g.tables[l.id][direction]
	return t.to[t.first[value]:t.first[value+1]]
}

// tabulate fills the tables of a local function, and returns the number of values at which it is defined.
func (g *Graph) tabulate(l *Local) int {
	for len(g.tables) <= l.id {
		g.tables = append(g.tables, [2]table{})
	}
	if tables := &g.tables[l.id]; tables[Forward].first == nil {
		values := g.values[l.Level]
		var pairs [][2]uint32
		for _, value := range values {
			// A value that occurs nowhere may still be the result of a step that is not enabled at another level.
			if next := g.Next(l, value); next != Disabled {
				if _, occurs := slices.BinarySearch(values, uint32(next)); occurs {
					pairs = append(pairs, [2]uint32{Forward: value, Backward: uint32(next)})
				}
			}
		}
		for direction := range tables {
			tables[direction] = newTable(pairs, Direction(direction), values[len(values)-1])
			g.Meter.Hold(budget.Bytes(tables[direction].first) + budget.Bytes(tables[direction].to))
		}
		g.Meter.Spend(mdd.LookupCost * len(values))
	}
	return len(g.tables[l.id][Forward].to)
}

// newTable sorts the pairs by the value that a direction starts from.
func newTable(pairs [][2]uint32, from Direction, lastValue uint32) table {
	slices.SortStableFunc(pairs, func(a, b [2]uint32) int { return cmp.Compare(a[from], b[from]) })
	t := table{first: make([]uint32, lastValue+2), to: make([]uint32, 0, len(pairs))}
	for value := range lastValue + 1 {
		for len(pairs) > 0 && pairs[0][from] == value {
			t.to, pairs = append(t.to, pairs[0][1-from]), pairs[1:]
		}
		t.first[value+1] = uint32(len(t.to))
	}
	return t
}

// total reports whether a local function is defined at all values of its level.
func (g *Graph) total(l *Local) bool { return g.tabulate(l) == len(g.values[l.Level]) }
