package ltl

import (
	"math/rand/v2"
	"testing"
)

func TestWithFiresKeepsTheMeaningAndRestoresEachX(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	leaves := []*Formula{Of(&Atom{Kind: Fired, Transitions: []int{0}}), Of(&Atom{Kind: Deadlock})}
	var draw func(depth int) *Formula
	draw = func(depth int) *Formula {
		switch {
		case depth == 0:
			return leaves[random.IntN(2)]
		case random.IntN(2) == 0:
			return New([]Op{Not, Next, Finally, Globally}[random.IntN(4)], draw(depth-1))
		}
		return New([]Op{And, Or, Until, Release}[random.IntN(4)], draw(depth-1), draw(depth-1))
	}
	for range 2000 {
		f, word, loop := draw(random.IntN(5)), random.Uint64(), random.IntN(5)
		value := func(a *Atom, position int) bool {
			return word>>(5*int(a.Kind)+position)&1 != 0 && (position > 0 || a.Kind != Fired)
		}
		if WithFires(f).HoldsOn(5, loop, value) != f.HoldsOn(5, loop, value) {
			t.Fatalf("the meaning of %v has changed", f)
		}
		for _, whole := range []*Formula{New(Next, f), New(Globally, New(Finally, f)), New(Not, New(Finally, New(And, f, leaves[0])))} {
			for _, g := range WithFires(whole).Subformulas() {
				for _, arg := range g.Args {
					if arg.IsFired() && !g.IsFires() {
						t.Fatalf("an atom of %v is left without its X", whole)
					}
				}
			}
		}
	}
}
