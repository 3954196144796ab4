// Package quotient unfolds a coloured net with one colour standing for all that the net does not
// tell apart. It is the switch quotient, after Bilgram, Pedersen and Taankvist, "Unfolding of
// Colored Petri Nets by Color Quotienting and Approximation" (2021).
//
// The quotient gives every formula about coloured nodes the same verdict as the net, because a
// transition that takes one colour of a class would take any other, and put out the same classes.
// A run of the quotient is lifted by playing it again with real colours.
package quotient

import (
	"errors"
	"fmt"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/internal/coloured/game"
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

// transition returns t with only leaders for its variables and in its outputs.
// A constant on an input arc is a class of its own.
func (c *classes) transition(m *budget.Meter, t int) coloured.Transition {
	merged := c.net.Transitions[t]
	merged.Out = slices.Clone(merged.Out)
	for i, arc := range merged.Out {
		merged.Out[i].Bag = c.merge(m, arc)
	}
	for v, f := range c.variables[t] {
		if f.leader != nil {
			own := coloured.Value{Variable: v, Size: f.size}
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
	for i, f := range c.places[arc.Place] {
		leader := f.leader
		if leader == nil {
			continue
		}
		arc.Bag = arc.Bag.Substitute(func(t coloured.Token) (bag coloured.Bag) {
			v := t.Tuple[i]
			if v.Variable >= 0 {
				return coloured.Bag{Tokens: []coloured.Token{t}}
			}
			index := map[int32]int{}
			for colour := v.Offset; colour < v.Offset+max(v.Size, 1) && m.Spend(1); colour++ {
				if leader[colour] == int32(colour) || v.Variable == coloured.Constant {
					const valueBytes = 64
					m.Hold(valueBytes * (1 + len(t.Tuple)))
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

// Lift returns a run of the coloured net with the same coloured transitions as a run of the quotient.
// The cycle is repeated until the colours repeat too; if they will not, the error wraps budget.ErrSize.
func (q *Quotient) Lift(b *budget.Budget, run petri.Run) (*coloured.Run, error) {
	const mostSteps = 4_000_000
	m := b.Meter(coloured.StepCost)
	defer m.Close()
	l := lifter{quotient: q, Game: game.New(m, q.classes.net), binders: map[int]*coloured.Binder{}}
	l.follow(run.Prefix)
	prefix, seen := len(run.Prefix), map[uint64]int{}
	for run.End == petri.EndCycle && m.Err() == nil {
		seen[l.Hash] = len(l.Fired)
		l.follow(run.Cycle)
		if step, ok := seen[l.Hash]; ok && l.Returned(step) {
			prefix = step
			break
		}
		if len(l.Fired) > len(run.Prefix)+mostSteps {
			m.Fail(fmt.Errorf("%w: the colours of the cycle do not repeat within %d steps", budget.ErrSize, mostSteps))
		}
	}
	if m.Err() != nil {
		return nil, m.Err()
	}
	lifted := l.Run(prefix, run.End)
	return lifted, m.Err()
}

type lifter struct {
	quotient *Quotient
	*game.Game
	binders map[int]*coloured.Binder
}

// follow fires, for each transition of the quotient, a binding whose colours are in the same classes.
func (l *lifter) follow(transitions []int) {
	var groups, starts []int
	for t, group := range l.quotient.Net.TransitionGroups {
		if len(group.Members) > 0 {
			groups, starts = append(groups, t), append(starts, group.Members[0])
		}
	}
	for i := 0; i < len(transitions) && l.Meter.Err() == nil; i++ {
		after, _ := slices.BinarySearch(starts, transitions[i]+1)
		t := groups[after-1]
		if l.binders[transitions[i]] == nil {
			l.binders[transitions[i]] = l.binder(t, l.quotient.bindings[t].At(transitions[i]-starts[after-1]))
		}
		if !l.Find(t, l.binders[transitions[i]]) {
			l.Meter.Fail(errors.New("a run of the quotient has no counterpart in the coloured net"))
		} else if !l.Fire(t, l.Moves[t].Witness) {
			l.Meter.Fail(fmt.Errorf("%w: a coloured place has more than %d tokens", budget.ErrSize, int64(petri.MaxTokens)))
		}
	}
}

func (l *lifter) binder(t int, leaders []int32) *coloured.Binder {
	restricted := l.Net.Transitions[t]
	restricted.Guard = coloured.Guard{}
	for v, leader := range leaders {
		restricted.Guard.Args = append(restricted.Guard.Args, coloured.Equals(l.quotient.classes.leaderOf(t, v), int(leader)))
	}
	const variableBytes = 512
	l.Meter.Hold(variableBytes * (1 + len(leaders)))
	b := l.Net.NewBinder(l.Meter, &restricted, l.Stores)
	b.First = coloured.Newest
	return b
}
