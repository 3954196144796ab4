package search_test

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/encoding"
	"enpac/engine/internal/explicit/firing"
	"enpac/engine/internal/explicit/search"
	"enpac/engine/internal/explicit/store"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/fairness"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/question"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
)

// wide gives even a small net markings of several words.
var wide = question.Packing{Encoding: encoding.Default, Direct: true}

func compressed[T any](run func() T) T {
	store.Forced = true
	defer func() { store.Forced = false }()
	return run()
}

func TestCompressedCountAgreesWithReference(t *testing.T) {
	const limit, pastAWholeChunk = 6000, 1000
	large := 0
	for seed := range random.Rounds(60) {
		rng := rand.New(rand.NewPCG(seed, 3))
		net := random.Beside(random.Net(rng, random.NetOptions{}), random.Net(rng, random.NetOptions{}), "b")
		want, finished := reference.Count(net, limit)
		if !finished {
			continue
		}
		var got search.Counts
		b := budget.New(t.Context(), 0)
		err := compressed(func() error {
			return question.NewNet(net).Search(budget.Unlimited(), wide, func(p *firing.Program) (err error) {
				got, err = search.Count(b, p, search.Options{Threads: 1 + int(seed%4)})
				return err
			})
		})
		if err != nil || b.Used() != 0 || got != (search.Counts{Markings: want.Markings, Edges: want.Edges, Dead: want.DeadMarkings,
			InPlace: want.MaxTokensInPlace, InMarking: want.MaxTokensInMarking}) {
			t.Fatalf("seed %d: got %+v, %v with %d bytes kept, want %+v", seed, got, err, b.Used(), want)
		}
		if got.Markings > pastAWholeChunk {
			large++
		}
	}
	if large == 0 {
		t.Error("no store had both whole and compressed markings")
	}
}

func TestCompressionChangesNoRunAndNoCount(t *testing.T) {
	search.WindowsFrom(t, 0)
	eachProblem(t, 200, func(p problem) {
		o := search.Options{Dynamic: p.seed%2 == 0, Threads: 1}
		for _, algorithm := range []search.Algorithm{search.DepthFirst, search.Sweep} {
			solve := func() search.Outcome { return p.solve(t, algorithm, wide, buchi.Options{}, o) }
			if got, want := compressed(solve), solve(); !reflect.DeepEqual(got, want) {
				t.Fatalf("seed %d: compression changes %+v to %+v", p.seed, want, got)
			}
		}
		o.Threads = 2 + int(p.seed%3)
		compressed(func() search.Outcome { return p.solve(t, search.Sweep, wide, buchi.Options{}, o) })
	})
}

func TestCompressionChangesNothingUnderFairness(t *testing.T) {
	eachProblem(t, 150, func(p problem) {
		groups := random.Fairness(rand.New(rand.NewPCG(p.seed, 4)), p.net.Net)
		o := search.Options{Dynamic: true, Threads: 1, Fairness: fairness.New(groups, len(p.net.Transitions))}
		a, err := buchi.Translate(budget.Unlimited(), rewrite.Negate(p.formula), buchi.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for _, algorithm := range []search.Algorithm{search.DepthFirst, search.Sweep} {
			solve := func() (got search.Outcome) {
				err := p.net.Search(budget.Unlimited(), wide, func(program *firing.Program) (err error) {
					got, err = algorithm(budget.Unlimited(), program, a, o)
					return err
				})
				if err != nil {
					t.Fatalf("seed %d: %v", p.seed, err)
				}
				return got
			}
			if got, want := compressed(solve), solve(); !reflect.DeepEqual(got, want) {
				t.Fatalf("seed %d: compression changes %+v to %+v", p.seed, want, got)
			}
		}
	})
}
