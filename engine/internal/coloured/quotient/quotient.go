// Package quotient unfolds a coloured net with one colour standing for all that the net does not
// tell apart. It is the switch quotient, after Bilgram, Pedersen and Taankvist, "Unfolding of
// Colored Petri Nets by Color Quotienting and Approximation" (2021).
//
// The quotient gives every formula about coloured nodes the same verdict as the net, because a
// transition that takes one colour of a class would take any other, and put out the same classes.
// Merging leaves the number of tokens in a place as it is, so inhibitor arcs keep their effect.
// A run of the quotient is lifted by playing it again with real colours.
package quotient

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/internal/coloured/prune"
	"enpac/engine/petri"
)

// Quotient is a pruned unfolding in which the first colour of each class, its leader, stands for the class.
type Quotient struct {
	Net *petri.Net

	classes  *classes
	bindings []coloured.Bindings
}

// New returns nil if no colours can be merged. It stops at most places or transitions.
func New(b *budget.Budget, n *coloured.Net, most int) (*Quotient, error) {
	m := b.Meter(coloured.StepCost)
	defer m.Close()
	c := newClasses(m, n)
	if !c.merges || m.Err() != nil {
		return nil, m.Err()
	}
	merged := &coloured.Net{Graph: n.Graph, Sorts: n.Sorts}
	for p, place := range n.Places {
		merged.Places = append(merged.Places, coloured.Place{Sorts: place.Sorts, Initial: c.merge(m, coloured.Arc{Place: p, Bag: place.Initial})})
	}
	for t := range n.Transitions {
		merged.Transitions = append(merged.Transitions, c.transition(m, t))
	}
	if m.Err() != nil {
		return nil, m.Err()
	}
	net, bindings, err := prune.WithBindings(b, merged, most)
	if err != nil {
		return nil, err
	}
	return &Quotient{Net: net, classes: c, bindings: bindings}, nil
}

// Bytes returns the memory that the quotient takes apart from its net.
func (q *Quotient) Bytes() int {
	bytes := q.classes.bytes
	for t := range q.bindings {
		bytes += q.bindings[t].Bytes()
	}
	return bytes
}

// transition returns t with only leaders for its variables and in its outputs.
// A constant on an input arc is a class of its own.
func (c *classes) transition(m *budget.Meter, t int) coloured.Transition {
	merged := c.net.Transitions[t]
	merged.Out = slices.Clone(merged.Out)
	for i, arc := range merged.Out {
		merged.Out[i].Bag = c.merge(m, arc)
	}
	for v, d := range c.variables[t] {
		if d.leader != nil {
			own := coloured.Value{Variable: v, Size: d.size}
			merged.Guard = coloured.Join(coloured.And, merged.Guard, coloured.Guard{Op: coloured.Equal, Left: own, Right: c.leaderOf(t, v)})
		}
	}
	return merged
}

// leaderOf returns the leader of a variable's colour.
func (c *classes) leaderOf(t, v int) coloured.Value {
	size := c.net.Sorts[c.net.Transitions[t].Variables[v].Sort].Size
	return coloured.Value{Variable: v, Size: size, Table: c.variables[t][v].leader}
}

// merge returns the arc's bag with each constant colour replaced by its leader.
func (c *classes) merge(m *budget.Meter, arc coloured.Arc) coloured.Bag {
	for i, d := range c.places[arc.Place] {
		leader := d.leader
		if leader == nil {
			continue
		}
		arc.Bag = arc.Bag.Substitute(func(t coloured.Token) (bag coloured.Bag) {
			v := t.Tuple[i]
			if !m.Spend(4) || v.Variable >= 0 {
				return coloured.Bag{Tokens: []coloured.Token{t}}
			}
			index := map[int32]int{}
			for colour := v.Offset; colour < v.Offset+max(v.Size, 1) && m.Spend(2); colour++ {
				if leader[colour] == int32(colour) || v.Variable == coloured.Constant {
					const valueBytes = 64
					m.Hold(valueBytes * (3 + len(t.Tuple)))
					m.Spend(20)
					tuple := slices.Clone(t.Tuple)
					tuple[i] = coloured.Value{Sort: v.Sort, Variable: coloured.Constant, Offset: int(leader[colour])}
					index[leader[colour]], bag.Tokens = len(bag.Tokens), append(bag.Tokens, coloured.Token{Tuple: tuple})
				}
				bag.Tokens[index[leader[colour]]].Count += t.Count
			}
			return bag
		})
	}
	return arc.Bag
}
