package quotient

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
)

// flow is a set of components of places and of variables that pass colours among each other.
type flow struct {
	parent *flow
	size   int
	// exact is set when the net may tell any two colours apart.
	exact bool
	// tests hold for some colours of one variable and not for others.
	tests []test
	// leader maps each colour to the first of its class. It is nil where each colour is a class.
	leader []int32
}

type test struct {
	guard    *coloured.Guard
	variable int
}

func (f *flow) root() *flow {
	for f.parent != nil {
		if f.parent.parent != nil {
			f.parent = f.parent.parent
		}
		f = f.parent
	}
	return f
}

func (f *flow) unite(other *flow) {
	if a, b := f.root(), other.root(); a != b {
		a.exact, a.tests, b.parent = a.exact || b.exact, append(a.tests, b.tests...), a
	}
}

// classes groups the colours that a net does not tell apart.
type classes struct {
	net *coloured.Net
	// places and variables have the flow of each component, and of each variable of each transition.
	places, variables [][]*flow
	merges            bool
}

func newClasses(m *budget.Meter, n *coloured.Net) *classes {
	c := &classes{net: n}
	newFlow := func(sort int) *flow {
		return &flow{size: n.Sorts[sort].Size, exact: n.Sorts[sort].Size > coloured.MaxNodes}
	}
	for p, place := range n.Places {
		c.places = append(c.places, nil)
		for _, sort := range place.Sorts {
			c.places[p] = append(c.places[p], newFlow(sort))
		}
		c.link(coloured.Arc{Place: p, Bag: place.Initial}, nil)
	}
	for _, t := range n.Transitions {
		var variables []*flow
		for _, v := range t.Variables {
			variables = append(variables, newFlow(v.Sort))
		}
		for _, arc := range slices.Concat(t.In, t.Out) {
			c.link(arc, variables)
		}
		c.inputs(t.In, variables)
		if v := guardTests(&t.Guard, variables); v >= 0 {
			variables[v].root().add(test{&t.Guard, v})
		}
		c.variables = append(c.variables, variables)
	}
	for _, flows := range slices.Concat(c.places, c.variables) {
		for i, f := range flows {
			if f.parent == nil && !f.exact && f.split(m) {
				c.merges = true
			}
			// From here on nothing is written, so checks may share the classes.
			flows[i] = f.root()
		}
	}
	return c
}

func (f *flow) add(t test) { f.tests = append(f.tests, t) }

// link joins the variables of an arc to the components that they stand in.
func (c *classes) link(arc coloured.Arc, variables []*flow) {
	arc.Bag.EachToken(func(t *coloured.Token) {
		for i, v := range t.Tuple {
			f := c.places[arc.Place][i]
			if v.Variable >= 0 {
				f.unite(variables[v.Variable])
			}
			changed := v.Variable != coloured.Constant && (v.Shift != 0 || v.Table != nil || v.Size != f.size)
			if changed || len(arc.Bag.Differences) > 0 {
				f.root().exact = true
			}
		}
	})
}

// inputs notes what a transition asks of the tokens that it takes: a given colour, or one colour twice.
func (c *classes) inputs(arcs []coloured.Arc, variables []*flow) {
	taken := make([]bool, len(variables))
	for _, arc := range arcs {
		for _, t := range arc.Bag.Tokens {
			for i, v := range t.Tuple {
				switch f := c.places[arc.Place][i].root(); {
				case v.Variable == coloured.Constant:
					is := coloured.Equals(coloured.Value{Size: f.size}, v.Offset)
					f.add(test{&is, 0})
				case v.Variable == coloured.Every || taken[v.Variable] || t.Count > 1 || !t.Single():
					f.exact = true
				default:
					taken[v.Variable] = true
				}
			}
		}
	}
}

// several is what guardTests returns for a guard with more than one variable.
const several = -3

// guardTests returns the only variable of the guard, or constant, or several. In that last case it has
// noted the guard's largest parts with one variable as tests, and variables compared with others as exact.
func guardTests(g *coloured.Guard, variables []*flow) int {
	parts := []int{g.Left.Variable, g.Right.Variable}
	if g.Op == coloured.And || g.Op == coloured.Or {
		parts = make([]int, len(g.Args))
		for i := range g.Args {
			parts[i] = guardTests(&g.Args[i], variables)
		}
	}
	only := coloured.Constant
	for _, v := range parts {
		if only == coloured.Constant {
			only = v
		} else if v != coloured.Constant && v != only {
			only = several
		}
	}
	for i, v := range parts {
		switch {
		case only != several || v < 0:
		case g.Op == coloured.And || g.Op == coloured.Or:
			variables[v].root().add(test{&g.Args[i], v})
		default:
			variables[v].root().exact = true
		}
	}
	return only
}

// split finds the classes of colours that pass the same tests, and reports whether any has two colours.
func (f *flow) split(m *budget.Meter) bool {
	if !m.Hold(20 * f.size) {
		return false
	}
	leader, count := make([]int32, f.size), 1
	firstOf := make([][2]int32, f.size)
	for _, t := range f.tests {
		binding, cost := make([]int32, t.variable+1), 0
		t.guard.EachComparison(func(*coloured.Guard) { cost++ })
		count = 0
		clear(firstOf)
		for colour := 0; colour < f.size && m.Spend(cost); colour++ {
			binding[t.variable] = int32(colour)
			first := &firstOf[leader[colour]][0]
			if t.guard.Possible(binding) {
				first = &firstOf[leader[colour]][1]
			}
			// firstOf counts from 1, so that 0 is no colour.
			if *first == 0 {
				*first, count = int32(colour)+1, count+1
			}
			leader[colour] = *first - 1
		}
	}
	if count < f.size {
		f.leader = leader
	}
	return f.leader != nil
}
