package search

import (
	"fmt"
	"math"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/arena"
	"enpac/engine/internal/explicit/store"
)

// tarjan finds accepting cycles as Geldenhuys and Valmari do (More efficient on-the-fly LTL
// verification with Tarjan's algorithm, 2005): an edge to a state of an unfinished component
// closes one if that state is no younger than the last accepting state on the path.
//
// It is shown only the states whose automaton component has an accepting cycle. No other lies on one.
// Package graph finds components too, but this copy works on the fly, and keeps its stacks in the arena.
type tarjan struct {
	meter *budget.Meter
	// The low tarjanBits of a record's first word name its youngest live state, or are 0.
	store *store.Store
	// live holds the states of unfinished components. A state's index there is its age.
	live *arena.Stack[liveState]
	open *arena.Stack[openState]
}

const tarjanBits = 32

type liveState struct {
	marking store.ID
	state   uint32
	// older is the next live state with the same marking, or 0.
	older uint32
	// via is the successor that gave this state its lowlink, or 0.
	via uint32
}

// openState is a live state that is still on the path.
type openState struct{ index, lowlink, accepting uint32 }

func newTarjan(markings *store.Store, m *budget.Meter) tarjan {
	return tarjan{m, markings, arena.NewStack[liveState](m.Budget()), arena.NewStack[openState](m.Budget())}
}

func (t *tarjan) free() {
	t.live.Free()
	t.open.Free()
}

func (t *tarjan) enter(id store.ID, record []uint64, state uint32, accepting bool) error {
	if t.live.Next > math.MaxUint32 {
		return fmt.Errorf("%w: more than %d product states in unfinished components", budget.ErrSize, t.live.Len())
	}
	index := uint32(t.live.Next)
	entered := openState{index: index, lowlink: index}
	if accepting {
		entered.accepting = index
	} else if t.open.Len() > 0 {
		entered.accepting = t.open.Top().accepting
	}
	if err := t.live.Push(liveState{marking: id, state: state, older: uint32(record[0])}); err != nil {
		return err
	}
	t.setHead(record, index)
	return t.open.Push(entered)
}

func (t *tarjan) setHead(record []uint64, index uint32) {
	record[0] = record[0]&^math.MaxUint32 | uint64(index)
}

// find returns the index of a live state, or 0 if its component is finished.
func (t *tarjan) find(record []uint64, state uint32) uint32 {
	index := uint32(record[0])
	for index != 0 {
		s := t.live.At(int(index))
		if s.state == state {
			break
		}
		index = s.older
	}
	return index
}

// closesCycle takes an edge from the top of the path to a visited state.
func (t *tarjan) closesCycle(record []uint64, state uint32) bool {
	index := t.find(record, state)
	if index == 0 {
		return false
	}
	t.lower(index, index)
	return index <= t.open.Top().accepting
}

func (t *tarjan) lower(lowlink, via uint32) {
	if top := t.open.Top(); lowlink < top.lowlink {
		top.lowlink = lowlink
		t.live.At(int(top.index)).via = via
	}
}

// leave takes the top state off the path, and finishes its component if it is the root.
// If the meter ends it stops half way, and so must the search.
func (t *tarjan) leave() {
	left := t.open.Pop()
	if left.lowlink < left.index {
		t.lower(left.lowlink, left.index)
		return
	}
	for t.live.Next > int(left.index) && t.meter.Spend(linkCost) {
		s := t.live.Pop()
		t.setHead(t.store.Record(s.marking), s.older)
	}
}
