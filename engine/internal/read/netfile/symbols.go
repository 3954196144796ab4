package netfile

import (
	"hash/maphash"
	"strings"

	"enpac/internal/hugepage"
)

// Symbol stands for an id, which may name a place, a transition, both, or nothing yet.
type Symbol int32

// None is the index of a node that does not exist.
const None = -1

// symbol has no pointer, so the collector need not read the millions of them.
type symbol struct {
	// The id is a part of one of the table's blocks.
	block, start, end int32
	place, transition int32
}

// symbolTable numbers ids, in a hash table with linear probing. It takes a third of the memory of a map.
type symbolTable struct {
	seed    maphash.Seed
	symbols list[symbol]
	// A slot holds 32 bits of an id's hash above its symbol plus one, or is zero.
	slots []uint64
	// texts is the last of the blocks, which is still being filled.
	blocks []string
	texts  strings.Builder
	// recent has two symbols that were asked for lately, the last one first.
	recent [2]Symbol
}

// intern returns the symbol of an id. Programs write arcs in the order of their nodes, so the id is often that of a recent
// symbol or of the next. Trying those first spares a large net most look-ups, each of which would miss the cache.
func (t *symbolTable) intern(id []byte) (s Symbol, fresh bool) {
	for i, recent := range t.recent {
		for s := recent; s <= recent+1 && int(s) < t.symbols.length; s++ {
			if t.id(s) == string(id) {
				t.recent = [2]Symbol{s, t.recent[1-i]}
				return s, false
			}
		}
	}
	s, fresh = t.lookUp(id)
	t.recent = [2]Symbol{s, t.recent[0]}
	return s, fresh
}

func (t *symbolTable) lookUp(id []byte) (s Symbol, fresh bool) {
	if t.symbols.length*4 >= len(t.slots)*3 {
		t.grow()
	}
	hash := t.hash(id)
	mask := uint64(len(t.slots) - 1)
	i := hash & mask
	for ; t.slots[i] != 0; i = (i + 1) & mask {
		if s := Symbol(uint32(t.slots[i]) - 1); t.slots[i]>>32 == hash && t.id(s) == string(id) {
			return s, false
		}
	}
	t.keep(id)
	end := int32(t.texts.Len())
	*t.symbols.add() = symbol{block: int32(len(t.blocks) - 1), start: end - int32(len(id)), end: end, place: None, transition: None}
	t.slots[i] = hash<<32 | uint64(t.symbols.length)
	return Symbol(t.symbols.length - 1), true
}

// hash has 32 bits. It gives neighbouring slots to ids that differ in their last byte alone, as numbered ones do.
func (t *symbolTable) hash(id []byte) uint64 {
	if len(id) == 0 {
		return 0
	}
	last := len(id) - 1
	return uint64(uint32(maphash.Bytes(t.seed, id[:last])) + uint32(id[last]))
}

func (t *symbolTable) id(s Symbol) string {
	entry := t.at(s)
	return t.blocks[entry.block][entry.start:entry.end]
}

func (t *symbolTable) at(s Symbol) *symbol { return t.symbols.at(int(s)) }

func (t *symbolTable) grow() {
	old := t.slots
	if old == nil {
		t.seed = maphash.MakeSeed()
	}
	t.slots = hugepage.Make[uint64](max(2*len(old), 1<<9))
	mask := uint64(len(t.slots) - 1)
	for _, slot := range old {
		if slot != 0 {
			i := slot >> 32 & mask
			for t.slots[i] != 0 {
				i = (i + 1) & mask
			}
			t.slots[i] = slot
		}
	}
}

// keep copies text into a block that it shares with others, to save an allocation for each.
func (t *symbolTable) keep(text []byte) string {
	if t.blocks == nil || t.texts.Cap()-t.texts.Len() < len(text) {
		t.texts = strings.Builder{}
		t.texts.Grow(max(len(text), 8<<10))
		t.blocks = append(t.blocks, "")
	}
	t.texts.Write(text)
	t.blocks[len(t.blocks)-1] = t.texts.String()
	return t.texts.String()[t.texts.Len()-len(text):]
}
