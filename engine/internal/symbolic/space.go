package symbolic

import (
	"math/big"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/symbolic/mdd"
	"enpac/engine/petri"
)

// Space is where one goroutine computes with sets of markings, each of which is a node of the top level.
// As in its forest, no result means anything once Err is set. It must be closed.
type Space struct {
	*mdd.Forest
	Encoding

	// locals and relations have each one once, by a key that spells it out.
	locals    map[string]*Local
	relations map[string]*Relation
}

func newSpace(f *mdd.Forest, e Encoding) *Space {
	return &Space{Forest: f, Encoding: e, locals: map[string]*Local{}, relations: map[string]*Relation{}}
}

// NewSpace returns a space with a level for each group of places, from the bottom up. Each place is in one group.
func NewSpace(b *budget.Budget, groups [][]int, places int) *Space {
	f := mdd.NewForest(b)
	return newSpace(f, newEncoding(f.Meter, groups, places))
}

// Top returns the level of the sets of whole markings.
func (s *Space) Top() int { return len(s.Levels) - 1 }

// Only returns the set of one marking.
func (s *Space) Only(marking petri.Marking) mdd.Node {
	return s.Singleton(s.vector(s.Meter, marking))
}

// Size returns the number of markings in the set.
func (s *Space) Size(set mdd.Node) *big.Int {
	return s.Export(set, len(s.Levels)).Count(s.Meter)
}
