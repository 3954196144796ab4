// A transition that needs matching colours is still surely enabled if the numbers of tokens leave no room for a mismatch.
// One input token is the lead, and fixes the variables in it. Each other input must then have a token that fits. The flows of
// single colours (flow.go) bound how many tokens of the lead's place have no partner there, or how many colours that input lacks at all.

package skeleton

import (
	"fmt"
	"maps"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/structural/lp"
)

// matchingWork is the most that goes into all transitions together. Those that are left get no condition.
const matchingWork = 60 * budget.Millisecond

type matcher struct {
	net   *coloured.Net
	meter *budget.Meter
	// bySorts has the flows that have been needed.
	bySorts map[string]*flows
}

// newMatcher returns a matcher whose meter the caller must close.
func newMatcher(b *budget.Budget, n *coloured.Net) *matcher {
	return &matcher{n, b.Allow(matchingWork).Meter(lp.StepCost), map[string]*flows{}}
}

// plain reports whether a value is a variable as it is.
func plain(v coloured.Value) bool {
	return v.Variable >= 0 && v.Shift == 0 && v.Table == nil && v.Offset == 0
}

// unify gives the variables that the guard equates one number, and returns the other conjuncts of the guard.
func unify(t *coloured.Transition) (classes []int, rest []*coloured.Guard) {
	for v := range t.Variables {
		classes = append(classes, v)
	}
	for open := []*coloured.Guard{&t.Guard}; len(open) > 0; open = open[1:] {
		switch g := open[0]; {
		case g.Op == coloured.And:
			for i := range g.Args {
				open = append(open, &g.Args[i])
			}
		case g.Op == coloured.Equal && comparesVariables(g):
			from, to := classes[g.Left.Variable], classes[g.Right.Variable]
			for v := range classes {
				if classes[v] == from {
					classes[v] = to
				}
			}
		default:
			rest = append(rest, g)
		}
	}
	return classes, rest
}

func comparesVariables(g *coloured.Guard) bool {
	return plain(g.Left) && plain(g.Right) && g.Left.Size == g.Right.Size
}

// demand is what a transition asks of the colours of its inputs.
type demand struct {
	classes []int
	// unequal has the pairs of classes that must differ.
	unequal [][2]int
	// inputs has the arcs for which not any colours will do, with the components that matter.
	inputs []input
}

type input struct {
	view
	tuple []coloured.Value
}

// demandOf returns nil for a transition with other guards than = and != on variables, or whose colours matter on an arc of several tokens.
func demandOf(n *coloured.Net, t *coloured.Transition) *demand {
	classes, rest := unify(t)
	d, uses := &demand{classes: classes}, make([]int, len(classes))
	for _, g := range rest {
		if g.Op != coloured.NotEqual || !comparesVariables(g) || g.Left.Size < 2 {
			return nil
		}
		pair := [2]int{classes[g.Left.Variable], classes[g.Right.Variable]}
		d.unequal = append(d.unequal, pair)
		uses[pair[0]]++
		uses[pair[1]]++
	}
	for _, arc := range t.In {
		arc.Bag.EachToken(func(token *coloured.Token) {
			for _, v := range token.Tuple {
				if v.Variable >= 0 {
					uses[classes[v.Variable]]++
				}
			}
		})
	}
	for _, arc := range t.In {
		for _, token := range arc.Bag.Tokens {
			in := input{view{place: arc.Place}, token.Tuple}
			for i, v := range token.Tuple {
				size := n.Sorts[n.Places[arc.Place].Sorts[i]].Size
				if size > 1 && (!plain(v) || v.Size != size || uses[classes[v.Variable]] > 1 || token.Count > 1) {
					in.components = append(in.components, i)
				}
			}
			if in.components == nil {
				continue
			}
			if len(arc.Bag.Tokens) > 1 || token.Count > 1 || !token.Single() {
				return nil
			}
			d.inputs = append(d.inputs, in)
		}
	}
	return d
}

// condition returns a formula about numbers of tokens under which the colours fit, if the numbers allow the transition at all.
func (m *matcher) condition(t *coloured.Transition) *ltl.Formula {
	best, fewest := ltl.Constant(false), -1
	if !m.meter.Spend(20+len(t.Variables)*len(t.Variables)) || subtracts(t) {
		return best
	}
	d := demandOf(m.net, t)
	for lead := -1; d != nil && lead < len(d.inputs) && fewest != 0; lead++ {
		if f, places := m.withLead(d, lead); f != nil && (fewest < 0 || places < fewest) {
			best, fewest = f, places
		}
	}
	return best
}

// withLead returns the condition for one choice of the lead, or -1 for none, and how many places it asks to be low. It may return nil.
func (m *matcher) withLead(d *demand, lead int) (condition *ltl.Formula, places int) {
	fixed := m.fixedBy(d, lead)
	if fixed == nil {
		return nil, 0
	}
	// unmatched bounds the lead's tokens that lack a partner, and missing the keys that other inputs lack.
	unmatched, missing := map[int]int64{}, map[int]int64{}
	for i, in := range d.inputs {
		if i == lead {
			continue
		}
		flows, own := m.flowsOf(in.view), -1
		if components := d.sameColours(in, fixed); components != nil {
			own = flows.number(view{d.inputs[lead].place, components})
		}
		sum := unmatched
		weights, found := flows.excess(own, flows.number(in.view))
		if !found {
			sum = missing
			weights, found = flows.excess(everyKey, flows.number(in.view))
		}
		if !found {
			return nil, 0
		}
		for place, weight := range weights {
			sum[place] = flows.add(sum[place], weight, 1)
		}
	}
	if m.meter.Err() != nil {
		return nil, 0
	}
	places = len(unmatched) + len(missing)
	var conditions []*ltl.Formula
	if len(missing) > 0 {
		conditions = append(conditions, atMost(missing, 0))
	}
	if len(unmatched) > 0 {
		unmatched[d.inputs[lead].place]--
		conditions = append(conditions, atMost(unmatched, -1))
	}
	return ltl.Join(ltl.And, conditions...), places
}

// fixedBy returns the component of the lead that fixes each class. It returns nil unless any token will do
// as the lead, and each inequality has a variable left that can be chosen for its sake alone.
func (m *matcher) fixedBy(d *demand, lead int) map[int]int {
	fixed := map[int]int{}
	if lead >= 0 {
		in := d.inputs[lead]
		for _, i := range in.components {
			v := in.tuple[i]
			if !plain(v) || v.Size != m.net.Sorts[m.net.Places[in.place].Sorts[i]].Size {
				return nil
			}
			if _, twice := fixed[d.classes[v.Variable]]; twice {
				return nil
			}
			fixed[d.classes[v.Variable]] = i
		}
	}
	compared := map[int]int{}
	for _, pair := range d.unequal {
		compared[pair[0]]++
		compared[pair[1]]++
	}
	free := func(class int) bool {
		_, isFixed := fixed[class]
		return !isFixed && compared[class] == 1
	}
	if slices.ContainsFunc(d.unequal, func(pair [2]int) bool { return !free(pair[0]) && !free(pair[1]) }) {
		return nil
	}
	return fixed
}

// sameColours returns the components of the lead that have the colours which an input needs, or nil.
func (d *demand) sameColours(in input, fixed map[int]int) (components []int) {
	for _, i := range in.components {
		if !plain(in.tuple[i]) {
			return nil
		}
		component, isFixed := fixed[d.classes[in.tuple[i].Variable]]
		if !isFixed {
			return nil
		}
		components = append(components, component)
	}
	return components
}

func (m *matcher) flowsOf(v view) *flows {
	var sorts []int
	for _, i := range v.components {
		sorts = append(sorts, m.net.Places[v.place].Sorts[i])
	}
	key := fmt.Sprint(sorts)
	if m.bySorts[key] == nil {
		m.bySorts[key] = newFlows(m.meter, m.net, sorts)
	}
	return m.bySorts[key]
}

func atMost(weights map[int]int64, bound int64) *ltl.Formula {
	atom := &ltl.Atom{Kind: ltl.AtMost, Bound: bound}
	for _, place := range slices.Sorted(maps.Keys(weights)) {
		if weights[place] != 0 {
			atom.Terms = append(atom.Terms, ltl.Term{Place: place, Coefficient: weights[place]})
		}
	}
	return ltl.Of(atom)
}
