package question

import (
	"sync/atomic"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/internal/coloured/prune"
	"enpac/engine/internal/coloured/quotient"
	"enpac/engine/internal/coloured/unfold"
	"enpac/engine/petri"
)

// ColouredNet is a coloured net with the unfoldings that checks on it share. One that fails is tried again by the next.
type ColouredNet struct {
	*coloured.Net
	// unfolding is held during the full unfolding, which is too large to make twice.
	unfolding    chan struct{}
	full, pruned atomic.Pointer[Net]
	merged       atomic.Pointer[Merged]
}

// Merged is the unfolding of a quotient.
type Merged struct {
	Net      *Net
	Quotient *quotient.Quotient
}

// NewColouredNet returns a net that has not been unfolded yet.
func NewColouredNet(net *coloured.Net) *ColouredNet {
	return &ColouredNet{Net: net, unfolding: make(chan struct{}, 1)}
}

// Unfolded returns the full unfolding. While one caller makes it, others wait for as long as their budgets last.
func (n *ColouredNet) Unfolded(b *budget.Budget) (*Net, error) {
	if net := n.full.Load(); net != nil {
		return net, nil
	}
	b.Enter(budget.Unfolding)
	select {
	case n.unfolding <- struct{}{}:
		defer func() { <-n.unfolding }()
	case <-b.Context().Done():
		return nil, b.Err()
	}
	return kept(&n.full, func() (*Net, error) {
		return newUnfolding(unfold.Net(b, n.Net))
	})
}

// Pruned returns the unfolding without the colours that can never occur. A new one may have at most so many nodes.
func (n *ColouredNet) Pruned(b *budget.Budget, most int) (*Net, error) {
	return kept(&n.pruned, func() (*Net, error) {
		b.Enter(budget.Unfolding)
		return newUnfolding(prune.Unfold(b, n.Net, most))
	})
}

// Merged returns the unfolding in which colours that behave alike are one, or nil if there are no such colours.
func (n *ColouredNet) Merged(b *budget.Budget, most int) (*Merged, error) {
	return kept(&n.merged, func() (*Merged, error) {
		b.Enter(budget.Unfolding)
		q, err := quotient.New(b, n.Net, most)
		if q == nil {
			return nil, err
		}
		net, err := newUnfolding(q.Net, err)
		return &Merged{net, q}, err
	})
}

func newUnfolding(net *petri.Net, err error) (*Net, error) {
	if err != nil {
		return nil, err
	}
	n := NewNet(net)
	n.Counters = unfold.Counters(net)
	return n, nil
}

// kept returns the value in the slot, and first builds it if there is none.
func kept[T any](slot *atomic.Pointer[T], build func() (*T, error)) (*T, error) {
	if slot.Load() == nil {
		value, err := build()
		if err != nil {
			return nil, err
		}
		slot.Store(value)
	}
	return slot.Load(), nil
}
