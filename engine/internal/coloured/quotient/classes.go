// The classes come from the text of the net. Components of places and variables that pass colours to
// each other are joined into domains, by union-find. Each domain is then split by the tests that
// guards and input arcs make on it. A domain whose colours are compared with each other, shifted or
// subtracted is not merged at all.

package quotient

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
)

// domain is a set of components of places and of variables that pass colours among each other.
type domain struct {
	parent *domain
	size   int
	// exact is set when the net may tell any two colours apart.
	exact bool
	// tests hold for some colours of one variable and not for others.
	tests []test
	// leader maps each colour to the first of its class. It is nil where each colour is a class.
	leader []int32
}

const leaderBytes = 4

type test struct {
	guard    *coloured.Guard
	variable int
}

func (d *domain) root() *domain {
	for d.parent != nil {
		if d.parent.parent != nil {
			d.parent = d.parent.parent
		}
		d = d.parent
	}
	return d
}

func (d *domain) unite(other *domain) {
	if a, b := d.root(), other.root(); a != b {
		a.exact, a.tests, b.parent = a.exact || b.exact, append(a.tests, b.tests...), a
	}
}

// classes groups the colours that a net does not tell apart.
type classes struct {
	net *coloured.Net
	// places and variables have the domain of each component, and of each variable of each transition.
	places, variables [][]*domain
	merges            bool
	// bytes is the size of all leaders.
	bytes int
}

func newClasses(m *budget.Meter, n *coloured.Net) *classes {
	c := &classes{net: n}
	newDomain := func(sort int) *domain {
		return &domain{size: n.Sorts[sort].Size, exact: n.Sorts[sort].Size > coloured.MaxNodes}
	}
	for p, place := range n.Places {
		m.Spend(20 + len(place.Initial.Tokens))
		c.places = append(c.places, nil)
		for _, sort := range place.Sorts {
			c.places[p] = append(c.places[p], newDomain(sort))
		}
		c.link(coloured.Arc{Place: p, Bag: place.Initial}, nil)
	}
	for _, t := range n.Transitions {
		const partBytes = 256
		parts := len(t.Variables) + len(t.In) + len(t.Out)
		m.Hold(partBytes * parts)
		m.Spend(20 * parts)
		var variables []*domain
		for _, v := range t.Variables {
			variables = append(variables, newDomain(v.Sort))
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
	for _, domains := range slices.Concat(c.places, c.variables) {
		for i, d := range domains {
			if d.parent == nil && !d.exact && d.split(m) {
				c.merges = true
				c.bytes += leaderBytes * d.size
			}
			// From here on nothing is written, so checks may share the classes.
			domains[i] = d.root()
		}
	}
	return c
}

func (d *domain) add(t test) { d.tests = append(d.tests, t) }

// link joins the variables of an arc to the components that they stand in.
func (c *classes) link(arc coloured.Arc, variables []*domain) {
	arc.Bag.EachToken(func(t *coloured.Token) {
		for i, v := range t.Tuple {
			d := c.places[arc.Place][i]
			if v.Variable >= 0 {
				d.unite(variables[v.Variable])
			}
			changed := v.Variable != coloured.Constant && (v.Shift != 0 || v.Table != nil || v.Size != d.size)
			if changed || len(arc.Bag.Differences) > 0 {
				d.root().exact = true
			}
		}
	})
}

// inputs notes what a transition asks of the tokens that it takes: a given colour, or one colour twice.
func (c *classes) inputs(arcs []coloured.Arc, variables []*domain) {
	taken := make([]bool, len(variables))
	for _, arc := range arcs {
		for _, t := range arc.Bag.Tokens {
			for i, v := range t.Tuple {
				switch d := c.places[arc.Place][i].root(); {
				case v.Variable == coloured.Constant:
					is := coloured.Equals(coloured.Value{Size: d.size}, v.Offset)
					d.add(test{&is, 0})
				case v.Variable == coloured.Every || taken[v.Variable] || t.Count > 1 || !t.Single():
					d.exact = true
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
func guardTests(g *coloured.Guard, variables []*domain) int {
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
func (d *domain) split(m *budget.Meter) bool {
	const firstBytes = 8
	if !m.Hold(leaderBytes * d.size) {
		return false
	}
	leader, count := make([]int32, d.size), 1
	// firstOf has, for each leader, the first colour of its class that fails a test and the first that passes.
	var firstOf [][2]int32
	if len(d.tests) > 0 && m.Hold(firstBytes*d.size) {
		firstOf = make([][2]int32, d.size)
		defer m.Hold(-firstBytes * d.size)
	}
	for i := 0; i < len(d.tests) && m.Spend(8); i++ {
		t := d.tests[i]
		binding, cost := make([]int32, t.variable+1), 0
		t.guard.EachComparison(func(*coloured.Guard) { cost++ })
		count = 0
		clear(firstOf)
		for colour := 0; colour < d.size && m.Spend(cost); colour++ {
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
	if count < d.size {
		d.leader = leader
	} else {
		m.Hold(-leaderBytes * d.size)
	}
	return d.leader != nil
}
