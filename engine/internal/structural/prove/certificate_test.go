package prove

import (
	"math/rand/v2"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/logic/syntax"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
)

func TestACertificateAndEachOfItsPartsAgreeWithTheReference(t *testing.T) {
	kinds, stays := map[LemmaKind]int{}, 0
	for seed := range random.Rounds(1500) {
		rng := rand.New(rand.NewPCG(seed, 29))
		net := random.Net(rng, random.NetOptions{Size: 5, Shape: []random.Shape{random.General, random.Safe, random.Extended, random.Conservative}[seed%4]})
		f := ltl.New(ltl.Globally, random.Formula(rng, net, random.FormulaOptions{Depth: 2, Firings: seed%3 == 0}))
		a, err := buchi.Translate(budget.Unlimited(), rewrite.Negate(f), buchi.Options{Compact: true})
		if err != nil {
			t.Fatal(err)
		}
		c := Certify(budget.Unlimited(), net, a)
		if c == nil {
			continue
		}
		claims := []*ltl.Formula{f}
		for _, lemma := range c.Lemmas {
			kinds[lemma.Kind]++
			claims = append(claims, ltl.New(ltl.Globally, lemma.Formula))
		}
		for _, stay := range c.Stays {
			stays++
			claims = append(claims, ltl.New(ltl.Globally, ltl.New(ltl.Finally, ltl.New(ltl.Not, stay.Condition))))
		}
		for _, claim := range claims {
			if holds, finished := reference.Holds(net, claim, 200); finished && !holds {
				t.Fatalf("seed %d: the proof of %s rests on %s, which fails", seed, syntax.Print(f, net), syntax.Print(claim, net))
			}
		}
	}
	for _, kind := range []LemmaKind{Invariant, Monotone, Trap, Siphon, Capacity} {
		if kinds[kind] == 0 || stays == 0 {
			t.Fatalf("not every kind of part has come up: lemmas %v, %d stays", kinds, stays)
		}
	}
}
