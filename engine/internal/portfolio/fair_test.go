package portfolio

import (
	"math/rand/v2"
	"slices"
	"testing"

	"enpac/engine/internal/explicit/encoding"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/paper"
	"enpac/engine/internal/question"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
)

// fairSamples returns questions with fairness, of which a third hold only because of it, and a third fail in spite of it.
// Random formulas seldom turn on fairness, so it draws until it has enough of each sort.
func fairSamples(perSort uint64, firings bool) (list []sample) {
	const markings = 300
	var holdByFairness, fail, others uint64
	perSort = random.Rounds(perSort)
	for seed := uint64(0); min(holdByFairness, fail, others) < perSort; seed++ {
		rng := rand.New(rand.NewPCG(seed, 7))
		s := sample{seed: seed, net: random.Net(rng, random.NetOptions{Bounded: true})}
		s.groups, s.formula = random.Fairness(rng, s.net), random.Liveness(rng, s.net, firings)
		if seed%4 == 0 {
			s.formula = random.Formula(rng, s.net, random.FormulaOptions{Firings: firings})
		}
		anyway, finished := reference.Holds(s.net, s.formula, markings)
		if !finished {
			continue
		}
		holds, sort := anyway, &others
		if !anyway {
			holds, _ = reference.Holds(s.net, s.formula, markings, s.groups...)
			sort = map[bool]*uint64{true: &holdByFairness, false: &fail}[holds]
		}
		if *sort < perSort {
			*sort++
			s.want = verdict(holds)
			list = append(list, s)
		}
	}
	return list
}

func TestEveryPresetAgreesWithReferenceUnderFairness(t *testing.T) {
	for _, s := range slices.Concat(fairSamples(30, false), fairSamples(40, true)) {
		var counts []question.Search
		for switches := range 8 {
			o := paper.Options{DYN: switches&1 != 0, DRW: switches&2 != 0, HBA: switches&4 != 0, Encoding: encoding.Auto, Bound: int(s.seed % 3 * 2)}
			counts = append(counts, s.solveWith(t, Config{Paper: o}).Search)
		}
		if len(slices.Compact(counts[:4])) != 1 {
			t.Errorf("seed %d: DYN or DRW changes the counts: %v", s.seed, counts)
		}
		s.solve(t, All, 1+int(s.seed%3))
		s.solve(t, Sweep|Parallel, 1+int(s.seed%2))
	}
}

func TestEachFairTechniqueTakesPartAndAgreesWithReference(t *testing.T) {
	t.Run("markings", func(t *testing.T) { eachTakesPart(t, fairLTL, fairSamples(30, false)) })
	t.Run("firings", func(t *testing.T) { eachTakesPart(t, firingLTL, fairSamples(30, true)) })
}

func TestFiringsAgreeWithReferenceWithoutFairness(t *testing.T) {
	for seed := range random.Rounds(200) {
		rng := rand.New(rand.NewPCG(seed, 9))
		s := sample{seed: seed, net: random.Net(rng, random.NetOptions{})}
		s.formula = random.Formula(rng, s.net, random.FormulaOptions{Firings: true})
		if seed%4 == 0 {
			// A condition this large becomes few propositions in the automaton, among which the firings must stay apart.
			clauses := []*ltl.Formula{ltl.New(ltl.Or, random.Fires(rng, s.net).Args[0], ltl.Of(random.Atom(rng, s.net)))}
			for range 6 {
				clauses = append(clauses, ltl.New(ltl.Or, ltl.Of(random.Atom(rng, s.net)), ltl.Of(random.Atom(rng, s.net)), ltl.Of(random.Atom(rng, s.net))))
			}
			s.formula = ltl.New(ltl.Globally, ltl.New(ltl.Finally, ltl.New(ltl.Not, ltl.New(ltl.And, clauses...))))
		}
		holds, finished := reference.Holds(s.net, s.formula, 300)
		s.want = verdict(holds)
		for _, use := range []Techniques{0, Sweep, Compact | Terminal | Sweep, All} {
			if finished {
				s.solve(t, use, 1)
			}
		}
	}
}
