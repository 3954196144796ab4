package symmetric_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/beevik/etree"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured/colouredtest"
	"enpac/engine/internal/coloured/prune"
	"enpac/engine/internal/coloured/quotient"
	"enpac/engine/internal/coloured/skeleton"
	"enpac/engine/internal/coloured/unroll"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/read/pnml/symmetric"
)

// damage changes one element of the source: changing bytes would mostly give XML that is not well-formed.
func damage(rng *rand.Rand, s symmetric.Source) {
	var used []*etree.Element
	for _, node := range slices.Concat(s.Places, s.Transitions) {
		used = append(used, node.Element.FindElements(".//*")...)
	}
	for _, arc := range s.Arcs {
		used = append(used, arc.Element.FindElements(".//*")...)
	}
	all := slices.Concat(used, s.Declarations[0].FindElements(".//*"))
	if len(all) == 0 {
		return
	}
	el, other := all[rng.IntN(len(all))], all[rng.IntN(len(all))]
	if len(used) > 0 && rng.IntN(2) == 0 {
		el = used[rng.IntN(len(used))]
	}
	values := []string{"", "0", "-1", "7", "99999999999999999999", other.SelectAttrValue("id", "H")}
	switch rng.IntN(5) {
	case 0:
		el.Parent().RemoveChild(el)
	case 1:
		el.Tag, el.Attr = other.Tag, slices.Clone(other.Attr)
	case 2:
		el.AddChild(other.Copy())
	case 3:
		el.Parent().InsertChildAt(el.Index(), other.Copy())
		el.Parent().RemoveChild(el)
	default:
		if len(el.Attr) > 0 {
			el.Attr[rng.IntN(len(el.Attr))].Value = values[rng.IntN(len(values))]
		}
	}
}

// FuzzRead checks that a damaged net is refused with an Error, or else can be worked on.
func FuzzRead(f *testing.F) {
	for seed := range uint64(400) {
		f.Add(seed)
	}
	automaton := colouredtest.Violations(ltl.New(ltl.Next, ltl.Of(&ltl.Atom{Kind: ltl.Deadlock})))
	f.Fuzz(func(t *testing.T, seed uint64) {
		rng := rand.New(rand.NewPCG(seed, 4))
		s := colouredtest.Source(t, unfoldings[rng.IntN(len(unfoldings))][0])
		s.TAPAAL = rng.IntN(4) == 0
		for range 1 + rng.IntN(3) {
			damage(rng, s)
		}
		b := budget.Unlimited().Allow(100 * budget.Millisecond)
		n, err := symmetric.Read(b, s)
		if err == nil {
			_, pruneErr := prune.Unfold(b, n, 1000)
			_, quotientErr := quotient.New(b, n, 1000)
			_, _, skeletonErr := skeleton.Of(b, n, ltl.Of(&ltl.Atom{Kind: ltl.Deadlock}))
			_, unrollErr := unroll.Rejects(b, n, automaton)
			err = errors.Join(pruneErr, quotientErr, skeletonErr, unrollErr)
		}
		if _, refused := errors.AsType[*symmetric.Error](err); err != nil && !refused && !errors.Is(err, budget.ErrSize) && b.Err() == nil {
			t.Error(err)
		}
	})
}
