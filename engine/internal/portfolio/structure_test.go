package portfolio

import (
	"math/rand/v2"
	"slices"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/question"
	"enpac/engine/internal/testkit/random"
)

// classSamples returns questions on nets of the classical classes, which unlike other random nets are often live.
func classSamples(rounds uint64) (list []question.Question) {
	for seed := range random.Rounds(rounds) {
		rng := rand.New(rand.NewPCG(seed, 35))
		net := random.OfClass(rng, random.Classes()[seed%5])
		if seed%4 == 0 {
			net = random.Net(rng, random.NetOptions{Shape: random.Shapes()[rng.IntN(6)], Size: 4})
		}
		home := net.InitialMarking()
		if finals, err := net.FinalMarkings(); err == nil {
			home = finals[0]
		}
		enabled := func() *ltl.Formula {
			some := []int{rng.IntN(len(net.Transitions)), rng.IntN(len(net.Transitions))}
			return ltl.Of(&ltl.Atom{Kind: ltl.Fireable, Transitions: slices.Compact(slices.Sorted(slices.Values(some)))})
		}
		for _, targets := range []*question.Targets{
			question.EachFireable(len(net.Transitions)), question.TheMarking(home),
			question.NewTargets(ltl.Of(random.Atom(rng, net))), question.NewTargets(enabled(), enabled()),
		} {
			list = append(list, question.Question{Goal: question.AlwaysReachable, Net: question.NewNet(net), Targets: targets})
		}
	}
	return list
}

func TestEachStructuralTechniqueAgreesWithReference(t *testing.T) {
	list := classSamples(100)
	rows := slices.Clone(table)
	for i, row := range rows {
		// The complete search would answer first, so it is left with the reduced nets and the nested questions.
		if row.Technique == 0 && row.search != nil && row.takes.Cover(targeting) {
			rows[i].search = func(b *budget.Budget, p problem) (Result, error) {
				if p.reduced || p.Goal == question.Reachable {
					return row.search(b, p)
				}
				return Result{}, b.Spend(5 * budget.Millisecond)
			}
		}
	}
	withTable(t, rows)
	for _, use := range []Techniques{Theorem, Shrink, Theorem | Shrink, Home} {
		verdicts := map[question.Verdict]int{}
		for i, q := range list {
			if got, _ := solveTargets(t, i, q, use, 6*budget.Millisecond); got.Used&use == use {
				verdicts[got.Verdict]++
			}
		}
		if t.Logf("%v: %v", use.Names(), verdicts); min(verdicts[question.False], verdicts[question.True]) < 3 {
			t.Errorf("%v gave only the verdicts %v", use.Names(), verdicts)
		}
	}
}
