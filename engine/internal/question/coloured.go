package question

import (
	"sync/atomic"
	"time"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/internal/coloured/prune"
	"enpac/engine/internal/coloured/quotient"
	"enpac/engine/internal/coloured/unfold"
	"enpac/engine/petri"
)

// ColouredNet is a coloured net with the unfoldings that checks on it share. One that fails is tried again by the next.
// An unfolding counts against the memory limit of each check that asks for it, also if an earlier one has made it.
type ColouredNet struct {
	*coloured.Net
	// unfolding is held during the full unfolding, which is too large to make twice.
	unfolding            chan struct{}
	full, pruned, merged atomic.Pointer[Unfolding]
}

// Unfolding is the place/transition net of a coloured one.
type Unfolding struct {
	Net *Net
	// Quotient is set if colours were merged.
	Quotient *quotient.Quotient
	bytes    int
}

// NewColouredNet returns a net that has not been unfolded yet.
func NewColouredNet(net *coloured.Net) *ColouredNet {
	return &ColouredNet{Net: net, unfolding: make(chan struct{}, 1)}
}

// Unfolded returns the full unfolding. While one caller makes it, others wait for as long as their budgets last.
func (n *ColouredNet) Unfolded(b *budget.Budget) (*Net, error) {
	if n.full.Load() == nil {
		b.Enter(budget.Unfolding)
		if err := n.awaitUnfolding(b); err != nil {
			return nil, err
		}
		defer func() { <-n.unfolding }()
	}
	return keptNet(b, &n.full, coloured.MaxNodes, func(b *budget.Budget) (*petri.Net, error) { return unfold.Net(b, n.Net) })
}

// awaitUnfolding takes the right to unfold. It may be with a task that waits for this one's turn to end, so waiting counts as work.
func (n *ColouredNet) awaitUnfolding(b *budget.Budget) error {
	for {
		select {
		case n.unfolding <- struct{}{}:
			return nil
		default:
		}
		time.Sleep(time.Millisecond)
		if err := b.Spend(5 * budget.Millisecond); err != nil {
			return err
		}
	}
}

// Pruned returns the unfolding without the colours that can never occur. A new one may have at most so many nodes.
func (n *ColouredNet) Pruned(b *budget.Budget, most int) (*Net, error) {
	return keptNet(b, &n.pruned, most, func(b *budget.Budget) (*petri.Net, error) { return prune.Unfold(b, n.Net, most) })
}

// Merged returns the unfolding in which colours that behave alike are one, or nil if there are no such colours.
func (n *ColouredNet) Merged(b *budget.Budget, most int) (*Unfolding, error) {
	return kept(b, &n.merged, most, func(b *budget.Budget) (*Unfolding, error) {
		q, err := quotient.New(b, n.Net, most)
		if q == nil {
			return nil, err
		}
		u, err := newUnfolding(b, q.Net)
		u.Quotient, u.bytes = q, u.bytes+q.Bytes()
		return u, err
	})
}

func newUnfolding(b *budget.Budget, net *petri.Net) (*Unfolding, error) {
	bytes, err := unfold.Bytes(b, net)
	u := &Unfolding{Net: &Net{Net: net}, bytes: bytes}
	u.Net.Counters = unfold.Counters(net)
	return u, err
}

func keptNet(b *budget.Budget, slot *atomic.Pointer[Unfolding], most int, build func(*budget.Budget) (*petri.Net, error)) (*Net, error) {
	u, err := kept(b, slot, most, func(b *budget.Budget) (*Unfolding, error) {
		net, err := build(b)
		if err != nil {
			return nil, err
		}
		return newUnfolding(b, net)
	})
	if err != nil {
		return nil, err
	}
	return u.Net, nil
}

// kept returns the unfolding in the slot, and first builds it, with at most so many nodes, if there is none.
func kept(b *budget.Budget, slot *atomic.Pointer[Unfolding], most int, build func(*budget.Budget) (*Unfolding, error)) (u *Unfolding, err error) {
	type attempt struct {
		slot *atomic.Pointer[Unfolding]
		most int
	}
	b.Enter(budget.Unfolding)
	u = slot.Load()
	if u == nil {
		u, _, err = share(b, attempt{slot, most}, func(b *budget.Budget) (*Unfolding, int, error) {
			b.Enter(budget.Unfolding)
			u, err := build(b)
			if u == nil {
				return nil, 0, err
			}
			return u, u.bytes, err
		})
	}
	if u == nil || err != nil {
		return nil, err
	}
	if _, err := budget.Keep(b, u, true, u.bytes); err != nil {
		return nil, err
	}
	slot.Store(u)
	return u, nil
}
