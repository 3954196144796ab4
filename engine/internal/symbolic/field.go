package symbolic

import (
	"enpac/engine/internal/budget"
	"enpac/engine/internal/symbolic/order"
	"enpac/engine/petri"
)

// field decides who enters the race next.
type field struct {
	budget   *budget.Budget
	initial  petri.Marking
	rules    []petri.Rule
	proposer *order.Proposer
	// proposed are the orders that have not run yet.
	proposed []order.Order
	// entered has each plan that has run, by the key of its order.
	entered map[planKey]bool
	calls   int
}

type planKey struct {
	order  uint64
	tactic tactic
}

// enter returns a new runner, or nil if all that came to mind has run before. The leader may be nil.
func (f *field) enter(leader *runner) (*runner, error) {
	// The first few orders differ most, so they go before any other tactic.
	const firstOrders = 8
	f.calls++
	if leader != nil && f.calls > firstOrders && f.calls%3 == 0 {
		for change := range tactic(tactics) {
			if u := f.start(plan{leader.order, leader.tactic ^ change}); u != nil {
				return u, nil
			}
		}
	}
	if len(f.proposed) == 0 {
		o, err := f.proposer.Next(f.budget)
		if err != nil {
			return nil, err
		}
		f.proposed = []order.Order{o, o.Reversed()}
	}
	p := plan{order: f.proposed[0]}
	f.proposed = f.proposed[1:]
	if leader != nil {
		p.tactic = leader.tactic
	}
	return f.start(p), nil
}

func (f *field) start(p plan) *runner {
	key := planKey{p.order.Key(), p.tactic}
	if f.entered[key] {
		return nil
	}
	f.entered[key] = true
	return newRunner(f.budget, p, f.initial, f.rules)
}
