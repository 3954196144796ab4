package coloured

import (
	"errors"
	"fmt"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/petri"
)

// Quotient is a pruned unfolding in which one colour stands for all that the net does not tell apart,
// after the colour quotienting of Bilgram, Pedersen and Taankvist.
//
// It gives every formula about coloured nodes the same verdict, because a transition that takes a
// merged colour would take any other of its class as well, and put out the same classes.
type Quotient struct {
	Net *petri.Net

	classes  *classes
	bindings []bindings
}

// Quotient returns nil if no colours can be merged. It stops at most places or transitions.
func (n *Net) Quotient(b *budget.Budget, most int) (*Quotient, error) {
	m := &meter{budget: b}
	defer m.release()
	c := n.classes(m)
	if !c.merges || m.err != nil {
		return nil, m.err
	}
	merged := &Net{Graph: n.Graph, Sorts: n.Sorts}
	for p, place := range n.Places {
		merged.Places = append(merged.Places, Place{place.Sorts, c.merge(m, Arc{p, place.Initial})})
	}
	for t := range n.Transitions {
		merged.Transitions = append(merged.Transitions, c.transition(m, t))
	}
	if m.err != nil {
		return nil, m.err
	}
	u := merged.newUnfolder(b, most)
	defer u.meter.release()
	u.prune()
	net, err := u.build()
	if err != nil {
		return nil, err
	}
	return &Quotient{Net: net, classes: c, bindings: u.bindings}, nil
}

// transition returns t with only leaders for its variables and in its outputs.
// A constant on an input arc is a class of its own.
func (c *classes) transition(m *meter, t int) Transition {
	merged := c.net.Transitions[t]
	merged.Out = slices.Clone(merged.Out)
	for i, arc := range merged.Out {
		merged.Out[i].Bag = c.merge(m, arc)
	}
	for v, f := range c.variables[t] {
		if f.leader != nil {
			own := Value{Variable: v, Size: f.size}
			merged.Guard = join(And, merged.Guard, Guard{Op: Equal, Left: own, Right: c.leaderOf(t, v)})
		}
	}
	return merged
}

// leaderOf returns the leader of a variable's colour.
func (c *classes) leaderOf(t, v int) Value {
	size := c.net.Sorts[c.net.Transitions[t].Variables[v].Sort].Size
	return Value{Variable: v, Size: size, Table: c.variables[t][v].leader}
}

// merge returns the arc's bag with each constant colour replaced by its leader.
func (c *classes) merge(m *meter, arc Arc) Bag {
	for i, f := range c.places[arc.Place] {
		leader := f.leader
		if leader == nil {
			continue
		}
		arc.Bag = arc.Bag.substitute(func(t Token) (bag Bag) {
			v := t.Tuple[i]
			if v.Variable >= 0 {
				return Bag{Tokens: []Token{t}}
			}
			index := map[int32]int{}
			for colour := v.Offset; colour < v.Offset+max(v.Size, 1) && m.tick(1); colour++ {
				if leader[colour] == int32(colour) || v.Variable == constant {
					const valueBytes = 64
					m.reserve(valueBytes * (1 + len(t.Tuple)))
					tuple := slices.Clone(t.Tuple)
					tuple[i] = Value{Sort: v.Sort, Variable: constant, Offset: int(leader[colour])}
					index[leader[colour]], bag.Tokens = len(bag.Tokens), append(bag.Tokens, Token{Tuple: tuple})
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
func (q *Quotient) Lift(b *budget.Budget, run petri.Run) (*Run, error) {
	const mostSteps = 4_000_000
	m := &meter{budget: b}
	defer m.release()
	l := lifter{Quotient: q, game: q.classes.net.newGame(m), binders: map[int]*binder{}}
	l.follow(run.Prefix)
	prefix, seen := len(run.Prefix), map[uint64]int{}
	for run.End == petri.EndCycle && m.err == nil {
		seen[l.hash] = len(l.fired)
		l.follow(run.Cycle)
		if step, ok := seen[l.hash]; ok && l.returned(step) {
			prefix = step
			break
		}
		if len(l.fired) > len(run.Prefix)+mostSteps {
			m.fail(fmt.Errorf("%w: the colours of the cycle do not repeat within %d steps", budget.ErrSize, mostSteps))
		}
	}
	if m.err != nil {
		return nil, m.err
	}
	lifted := l.run(prefix, run.End)
	return lifted, m.err
}

type lifter struct {
	*Quotient
	*game
	binders map[int]*binder
}

// follow fires, for each transition of the quotient, a binding whose colours are in the same classes.
func (l *lifter) follow(transitions []int) {
	var groups, starts []int
	for t, group := range l.Net.TransitionGroups {
		if len(group.Members) > 0 {
			groups, starts = append(groups, t), append(starts, group.Members[0])
		}
	}
	for i := 0; i < len(transitions) && l.meter.err == nil; i++ {
		after, _ := slices.BinarySearch(starts, transitions[i]+1)
		t := groups[after-1]
		if l.binders[transitions[i]] == nil {
			l.binders[transitions[i]] = l.binder(t, l.bindings[t].at(transitions[i]-starts[after-1]))
		}
		if !l.find(t, l.binders[transitions[i]]) {
			l.meter.fail(errors.New("a run of the quotient has no counterpart in the coloured net"))
		} else if !l.fire(t, l.moves[t].witness) {
			l.meter.fail(fmt.Errorf("%w: a coloured place has more than %d tokens", budget.ErrSize, int64(petri.MaxTokens)))
		}
	}
}

func (l *lifter) binder(t int, leaders []int32) *binder {
	restricted := l.net.Transitions[t]
	restricted.Guard = Guard{}
	for v, leader := range leaders {
		restricted.Guard.Args = append(restricted.Guard.Args, equals(l.classes.leaderOf(t, v), int(leader)))
	}
	const variableBytes = 512
	l.meter.reserve(variableBytes * (1 + len(leaders)))
	b := l.net.newBinder(l.meter, &restricted, l.stores)
	b.first = newest
	return b
}

// newest picks the token that came last, or the first colour, which makes markings repeat soon.
func newest(choices int, fromStore bool) int {
	if fromStore {
		return choices - 1
	}
	return 0
}
