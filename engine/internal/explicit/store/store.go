// Package store is the set of packed markings that a search has reached: an array of records, and a hash table of their IDs.
//
// A look-up in a large store waits for memory twice, for the bucket and for the record. So markings are
// looked up in batches, whose cache misses overlap (lookup.go). Wide markings are compressed (tree.go)
// where that pays (cut.go). Every preset uses this same store.
package store

import (
	"sync"
	"sync/atomic"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/arena"
)

// ID names a stored marking. It is never 0.
type ID = uint32

// cacheLine is the distance that keeps what one thread writes from slowing another.
const cacheLine = 128

// Store is a set of packed markings, each with some words for the search's own use.
//
// A record has those extra words and then a key: the marking's words, or one word if it is compressed.
// Each goroutine works through a Writer of its own, and takes a lock only for a new portion of IDs.
type Store struct {
	words, extra int
	records      *arena.Array[uint64]
	table
	// split is nil until the store first compresses.
	split *split
	// depth is the number of stores above this one in the tree, and root is the topmost.
	depth int
	root  *Store

	block   int
	writers []*Writer
	budget  *budget.Budget
	*gate
}

// gate lets one writer stop the others. A store shares it with the stores of its halves.
type gate struct {
	// stopping is read at every look-up, so the padding keeps it apart from what is often written.
	stopping atomic.Bool
	// broken is why a table could not be rebuilt.
	broken error
	_      [cacheLine]byte
	// Writers hold inUse for reading while they work.
	inUse sync.RWMutex
	// blocks guards the end of the records.
	blocks sync.Mutex
	_      [cacheLine]byte
}

// New returns a store for markings of so many words and extra words, and its writers.
func New(b *budget.Budget, words, extra, writers int) (*Store, []*Writer) {
	const blockWords = 1 << 15
	s := &Store{words: words, extra: extra, block: arena.First, budget: b, gate: new(gate)}
	s.records, s.root = arena.NewArray[uint64](extra+words, b), s
	for s.block > 1 && s.block*(extra+words) > blockWords {
		s.block /= 2
	}
	for range writers {
		s.AddWriter()
	}
	return s, s.writers
}

// AddWriter returns one more writer. No other goroutine may be using the store.
func (s *Store) AddWriter() *Writer { return s.addWriter(new(expander)) }

func (s *Store) addWriter(x *expander) *Writer {
	w := &Writer{store: s, expander: x}
	s.writers = append(s.writers, w)
	if s.split != nil {
		s.split.connect(w)
	}
	return w
}

// Record returns the extra words that are kept with a marking. They never move.
func (s *Store) Record(id ID) []uint64 { return s.records.From(int(id))[:s.extra] }

// Words returns the marking's words. It may use the given room for them, which must be as long as a marking.
func (s *Store) Words(id ID, room []uint64) []uint64 {
	key := s.key(id)
	if len(key) == s.words {
		return key
	}
	s.split.expand(key[0], room)
	return room
}

func (s *Store) key(id ID) []uint64 { return s.records.Record(int(id))[s.extra:] }

// Len returns the number of markings. No writer may be at work.
func (s *Store) Len() int64 {
	count := int64(s.records.End() - arena.First)
	for _, w := range s.writers {
		count -= int64(w.taken - w.next)
	}
	return count
}

// Free gives the memory back.
func (s *Store) Free() {
	s.records.Free()
	s.freeTable()
	for _, w := range s.writers {
		s.budget.Release(w.held)
		w.held = 0
	}
	if s.split != nil {
		s.split.left.Free()
		s.split.right.Free()
	}
}

// nextPortion gives the writer new IDs. Before that it may grow the table, or change how markings are stored.
func (s *Store) nextPortion(w *Writer) error {
	s.blocks.Lock()
	defer s.blocks.Unlock()
	start := s.records.End()
	end := start + s.records.Portion(s.block, len(s.writers))
	if s.broken == nil && end > s.capacity() {
		s.alone(s.grow)
	}
	if s.broken == nil && s.mayCompress(start) {
		s.alone(s.chooseKeys)
	}
	if s.broken != nil {
		return s.broken
	}
	if err := s.records.Extend(end); err != nil {
		return err
	}
	w.next, w.end, w.taken = ID(start), ID(start+s.block), ID(end)
	w.compresses = len(s.key(w.next)) < s.words
	if w.compresses && s == s.root && w.held == 0 {
		return w.hold(2 * expanderBytes(s.words))
	}
	return nil
}

// alone makes a change while no writer is at work. An error breaks the store.
func (g *gate) alone(change func() error) {
	g.stopping.Store(true)
	g.inUse.Lock()
	g.broken = change()
	g.stopping.Store(false)
	g.inUse.Unlock()
}
