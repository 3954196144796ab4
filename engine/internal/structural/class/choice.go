// The classes that limit where a net may choose and where it may synchronise.

package class

import (
	"slices"

	"enpac/engine/petri"
)

// Ordinary reports whether every arc has weight 1.
func (n *Net) Ordinary() bool {
	weighted := func(a petri.Arc) bool { return a.Weight > 1 }
	return n.Plain && n.allTransitions(func(t int) bool {
		return !slices.ContainsFunc(n.In[t], weighted) && !slices.ContainsFunc(n.Out[t], weighted)
	})
}

// StateMachine reports whether the net is ordinary, and each transition has one input and one output place.
func (n *Net) StateMachine() bool {
	return n.Ordinary() && n.allTransitions(func(t int) bool { return len(n.In[t]) == 1 && len(n.Out[t]) == 1 })
}

// MarkedGraph reports whether the net is ordinary, and each place has one input and one output transition.
func (n *Net) MarkedGraph() bool { return n.Ordinary() && n.weightedMarkedGraph() }

func (n *Net) weightedMarkedGraph() bool {
	return n.Plain && n.allPlaces(func(p int) bool { return len(n.Givers[p]) == 1 && len(n.Takers[p]) == 1 })
}

// ChoiceFree reports whether no place has two output transitions. The arcs may have weights.
func (n *Net) ChoiceFree() bool {
	return n.Plain && n.allPlaces(func(p int) bool { return len(n.Takers[p]) <= 1 })
}

// JoinFree reports whether no transition has two input places. The arcs may have weights.
func (n *Net) JoinFree() bool {
	return n.Plain && n.allTransitions(func(t int) bool { return len(n.In[t]) <= 1 })
}

// FreeChoice reports whether the net is ordinary, and transitions that share an input place have no other.
func (n *Net) FreeChoice() bool {
	joins := func(t int) bool { return len(n.In[t]) > 1 }
	return n.Ordinary() && n.allPlaces(func(p int) bool { return len(n.Takers[p]) <= 1 || !slices.ContainsFunc(n.Takers[p], joins) })
}

// EqualConflict reports whether transitions that share an input place have all the same input arcs.
func (n *Net) EqualConflict() bool {
	// Equal arcs make the first taker of each of the places the same transition, so one comparison is enough.
	return n.Plain && n.allTransitions(func(t int) bool {
		if len(n.In[t]) == 0 {
			return true
		}
		n.Spend(len(n.In[t]))
		first := n.Takers[n.In[t][0].Place][0]
		return slices.Equal(n.In[t], n.In[first]) &&
			!slices.ContainsFunc(n.In[t], func(a petri.Arc) bool { return n.Takers[a.Place][0] != first })
	})
}

// ExtendedFreeChoice reports whether the net is ordinary, and transitions that share an input place share all.
func (n *Net) ExtendedFreeChoice() bool { return n.Ordinary() && n.EqualConflict() }

// AsymmetricChoice reports whether the net is ordinary, and of two places that share an output transition, one has all those of the other.
func (n *Net) AsymmetricChoice() bool {
	nested := map[[2]int]bool{}
	return n.Ordinary() && n.allTransitions(func(t int) bool {
		inputs := slices.Clone(n.In[t])
		slices.SortStableFunc(inputs, func(a, b petri.Arc) int { return len(n.Takers[a.Place]) - len(n.Takers[b.Place]) })
		for i := 1; i < len(inputs); i++ {
			pair := [2]int{inputs[i-1].Place, inputs[i].Place}
			lacks := func(u int) bool { return Weight(n.In[u], pair[1]) == 0 }
			if !nested[pair] && (!n.Spend(4*len(n.Takers[pair[0]])) || slices.ContainsFunc(n.Takers[pair[0]], lacks)) {
				return false
			}
			nested[pair] = true
		}
		return n.Spend(16 * len(inputs))
	})
}
