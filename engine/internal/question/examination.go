package question

// In an examination, the work on a net that outlasts a check is a job which each check continues: see budget.Continue.

import (
	"errors"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/symbolic"
)

// builder makes a value, and returns it with the bytes that it takes.
type builder[V any] func(*budget.Budget) (V, int, error)

// share builds a value that later checks will find ready. In an examination it goes on from where earlier checks have come.
func share[K comparable, V any](b *budget.Budget, key K, build builder[V]) (V, int, error) {
	value, bytes, err := budget.ContinueShared(b, key, build)
	if errors.Is(err, budget.ErrAlone) {
		defer b.Share()()
		return build(b)
	}
	return value, bytes, err
}

// Lasting returns the one form that stands for the net in all checks on it, or nil if no later check will see the net.
func (n *Net) Lasting() *Net {
	switch {
	case n.rules.fleeting:
		return nil
	case n.claim != nil:
		return n.claim.loaded
	}
	return n
}

// CommonDiagram is Reachable for the diagram that the checks of an examination build together, and that no other check sees.
// Its error is budget.ErrAlone if there can be none.
func (n *Net) CommonDiagram(b *budget.Budget) (*symbolic.Reachable, error) {
	n = n.Lasting()
	if n == nil {
		return nil, budget.ErrAlone
	}
	reachable, _, err := budget.Continue(b, &n.diagram, n.reach)
	return reachable, err
}
