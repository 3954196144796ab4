package engine

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/search"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/paper"
	"enpac/engine/internal/question"
)

// leftPlaces has, for some nets, a place that is left again under strong fairness, and not without it.
var leftPlaces = []struct{ instance, place string }{
	{"SafeBus-PT-03", "listen_1"},
	{"Dekker-PT-010", "flag_1_4"},
	{"Philosophers-PT-000010", "Think_1"},
	{"LamportFastMutEx-PT-4", "P-awaity_1"},
	{"SharedMemory-PT-000010", "Queue_4"},
}

func isLeft(place string) string { return fmt.Sprintf("G (%q -> F !%[1]q)", place) }

// BenchmarkFairness compares a full search under strong fairness of every transition with one of the same product without.
// That one would stop at its first unfair cycle, so its automaton is made to accept nothing, which spares it the test for cycles too.
func BenchmarkFairness(b *testing.B) {
	for _, c := range leftPlaces {
		for _, how := range []struct {
			name      string
			algorithm search.Algorithm
		}{{"depth-first", search.DepthFirst}, {"sweep", search.Sweep}} {
			b.Run(c.instance+"/"+how.name, func(b *testing.B) {
				m, o, unlimited := contestNet(b, c.instance), preset(b, "enpac"), budget.Unlimited()
				q, _, err := must(m.Parse(b.Context(), isLeft(c.place), nil)).question(unlimited, "strong all")
				if err != nil {
					b.Fatal(err)
				}
				a := must(paper.Translate(unlimited, must(paper.Negation(unlimited, q)), buchi.Options{Heuristic: true}))
				unfair, rejecting := q, *a
				unfair.Fairness, rejecting.States = nil, slices.Clone(a.States)
				for i := range rejecting.States {
					rejecting.States[i].Accepting = false
				}
				seconds := func(q question.Question, a *buchi.Automaton) (float64, question.Search) {
					start := time.Now()
					answer := must(paper.Search(unlimited, q, a, o.config().Paper, how.algorithm, search.Options{}))
					if answer.Verdict != question.True {
						b.Fatal("the search was not full")
					}
					return time.Since(start).Seconds(), answer.Search
				}
				var with, without float64
				for b.Loop() {
					fair, size := seconds(q, a)
					plain, plainSize := seconds(unfair, &rejecting)
					if size != plainSize {
						b.Fatalf("the products differ: %+v and %+v", size, plainSize)
					}
					with, without = with+fair, without+plain
				}
				b.ReportMetric(with/without, "x-cost")
				b.ReportMetric(float64(len(q.Fairness.Groups())), "groups")
			})
		}
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
