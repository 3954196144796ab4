package symbolic

import (
	"errors"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/symbolic/mdd"
	"enpac/engine/internal/symbolic/order"
	"enpac/engine/petri"
)

// Reachable is the set of all reachable markings of a net. It never changes, so checks may keep and share it.
type Reachable struct {
	Encoding
	Diagram mdd.Diagram
}

// Bytes returns the memory that the set takes.
func (r *Reachable) Bytes() int { return r.Diagram.Bytes() + r.bytes() }

// Open returns a new space with the set's encoding, which the caller must close, and the set in it.
func (r *Reachable) Open(b *budget.Budget) (*Space, mdd.Node) {
	s := newSpace(mdd.NewForest(b), r.clone())
	s.Meter.Hold(r.bytes())
	return s, s.Import(r.Diagram)
}

// Reach returns the reachable markings of a net with these rules. On an unbounded net it ends only with the budget.
func Reach(b *budget.Budget, net *petri.Net, rules []petri.Rule) (*Reachable, error) {
	b.Enter(budget.Saturating)
	for allowance := 10 * budget.Millisecond; ; allowance *= 4 {
		for _, groups := range order.Candidates(net) {
			r, err := reachIn(b.Allow(allowance), net, rules, groups)
			if !errors.Is(err, budget.ErrSpent) || b.Err() != nil {
				return r, err
			}
		}
	}
}

func reachIn(b *budget.Budget, net *petri.Net, rules []petri.Rule, groups [][]int) (*Reachable, error) {
	s := NewSpace(b, groups, len(net.Places))
	defer s.Close()
	set := s.Saturate(s.Only(net.InitialMarking()), s.Events(rules))
	r := &Reachable{Encoding: s.Encoding, Diagram: s.Export(set, len(s.Levels))}
	if s.Err() != nil {
		return nil, s.Err()
	}
	return r, nil
}
