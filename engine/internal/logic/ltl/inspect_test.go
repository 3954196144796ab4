package ltl

import (
	"slices"
	"testing"
)

func TestInspection(t *testing.T) {
	p := Of(&Atom{Terms: []Term{{Place: 0, Coefficient: 1}}})
	same := Of(&Atom{Terms: p.Atom.Terms})
	dead := Of(&Atom{Kind: Deadlock})
	state := Join(And, p, dead, same)
	if atoms := state.Atoms(); !slices.Equal(atoms, []*Atom{p.Atom, dead.Atom}) {
		t.Errorf("atoms %v", atoms)
	}
	always := New(Globally, state)
	if !state.IsState() || always.IsState() || always.HasNext() || !New(Not, New(Next, always)).HasNext() {
		t.Error("IsState or HasNext is wrong")
	}
}
