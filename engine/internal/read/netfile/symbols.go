package netfile

import (
	"hash/maphash"
	"strings"
)

// Symbol stands for an id, which may name a place, a transition, both, or nothing yet.
type Symbol int32

// None is the index of a node that does not exist.
const None = -1

type symbol struct {
	id                string
	place, transition int32
}

// symbolTable numbers ids, in a hash table with linear probing. It takes a third of the memory of a map.
type symbolTable struct {
	seed    maphash.Seed
	symbols list[symbol]
	// A slot holds 32 bits of an id's hash above its symbol plus one, or is zero.
	slots []uint64
	texts strings.Builder
}

func (t *symbolTable) intern(id []byte) (s Symbol, fresh bool) {
	if t.symbols.length*4 >= len(t.slots)*3 {
		t.grow()
	}
	hash := maphash.Bytes(t.seed, id) >> 32
	mask := uint64(len(t.slots) - 1)
	i := hash & mask
	for ; t.slots[i] != 0; i = (i + 1) & mask {
		if s := Symbol(uint32(t.slots[i]) - 1); t.slots[i]>>32 == hash && t.at(s).id == string(id) {
			return s, false
		}
	}
	*t.symbols.add() = symbol{id: t.keep(id), place: None, transition: None}
	t.slots[i] = hash<<32 | uint64(t.symbols.length)
	return Symbol(t.symbols.length - 1), true
}

func (t *symbolTable) at(s Symbol) *symbol { return t.symbols.at(int(s)) }

func (t *symbolTable) grow() {
	old := t.slots
	if old == nil {
		t.seed = maphash.MakeSeed()
	}
	t.slots = make([]uint64, max(2*len(old), 1<<9))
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
	if t.texts.Cap()-t.texts.Len() < len(text) {
		t.texts = strings.Builder{}
		t.texts.Grow(max(len(text), 8<<10))
	}
	t.texts.Write(text)
	return t.texts.String()[t.texts.Len()-len(text):]
}
