// Package fairness holds the assumptions that say which runs count.
//
// A run is weakly fair to a group of transitions unless, from some point on, a member is always enabled
// and none fires. It is strongly fair unless members are enabled infinitely often and fire only finitely often.
// A run that ends dead is fair to every group. Every finite run can be continued to a fair one,
// so fairness never changes the verdict of a safety formula.
package fairness

// Group is one assumption.
type Group struct {
	// Name is how the user would write it: a transition, a list in braces, or a unit.
	Name   string
	Strong bool
	// Transitions are sorted and distinct.
	Transitions []int
}

// Assumptions are groups, indexed by their transitions. The nil value assumes nothing.
type Assumptions struct {
	groups []Group
	// The groups of transition t are members[first[t]:first[t+1]].
	first, members []int32
}

// New indexes groups over a net of so many transitions. Without groups it returns nil.
func New(groups []Group, transitions int) *Assumptions {
	if len(groups) == 0 {
		return nil
	}
	a := &Assumptions{groups: groups, first: make([]int32, transitions+2)}
	// A counting sort: first[t+1] is where the groups of t begin, and moves on to where they end as they are filled in.
	for _, group := range groups {
		for _, t := range group.Transitions {
			a.first[t+2]++
		}
	}
	for t := 1; t < len(a.first); t++ {
		a.first[t] += a.first[t-1]
	}
	a.members = make([]int32, a.first[transitions+1])
	for g, group := range groups {
		for _, t := range group.Transitions {
			a.members[a.first[t+1]] = int32(g)
			a.first[t+1]++
		}
	}
	return a
}

// Groups returns the assumptions in their order. The caller must not change them.
func (a *Assumptions) Groups() []Group {
	if a == nil {
		return nil
	}
	return a.groups
}

// Of returns the indices of the groups that a transition is in.
func (a *Assumptions) Of(transition int) []int32 {
	if a == nil {
		return nil
	}
	return a.members[a.first[transition]:a.first[transition+1]]
}
