package search_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/encoding"
	"enpac/engine/internal/explicit/firing"
	"enpac/engine/internal/explicit/search"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/question"
	"enpac/engine/internal/testkit/random"
	"enpac/engine/internal/testkit/reference"
	"enpac/engine/petri"
)

const referenceLimit = 1500

// packings returns every encoding that the net can have, with DRW on and off.
func packings(net *petri.Net) []question.Packing {
	var list []question.Packing
	for _, kind := range []encoding.Kind{encoding.Auto, encoding.Default, encoding.Safe, encoding.Invariant, encoding.NUPN} {
		if kind != encoding.NUPN || net.UnitSafe {
			list = append(list, question.Packing{Encoding: kind, Direct: true}, question.Packing{Encoding: kind})
		}
	}
	return list
}

// coverage counts the kinds of layout that a test has met.
type coverage map[string]int

func (c coverage) note(l *encoding.Layout, round int) {
	c[string(l.Encoding)]++
	if slices.ContainsFunc(l.Cells, func(cell encoding.Cell) bool { return cell.Spans() }) {
		c["field in two words"]++
	}
	if len(l.Redundant) > 0 {
		c["redundant place"]++
	}
	if round > 0 {
		c["widened"]++
	}
	c[fmt.Sprint(min(l.Words, 3), " words")]++
}

func TestCountAgreesWithReference(t *testing.T) {
	seen := coverage{}
	for seed := range random.Rounds(400) {
		net := random.Net(rand.New(rand.NewPCG(seed, 1)), random.NetOptions{})
		want, finished := reference.Count(net, referenceLimit)
		if !finished {
			continue
		}
		s := question.NewNet(net)
		for i, packing := range packings(net) {
			var got search.Counts
			b, round := budget.New(t.Context(), 0), 0
			err := s.Search(budget.Unlimited(), packing, func(p *firing.Program) (err error) {
				seen.note(p.Layout, round)
				round++
				got, err = search.Count(b, p, search.Options{Threads: 1 + i%3})
				return err
			})
			if err != nil || got != (search.Counts{Markings: want.Markings, Edges: want.Edges, Dead: want.DeadMarkings,
				InPlace: want.MaxTokensInPlace, InMarking: want.MaxTokensInMarking}) {
				t.Fatalf("seed %d, %+v: got %+v, %v, want %+v", seed, packing, got, err, want)
			}
			if b.Used() != 0 {
				t.Fatalf("seed %d: %d bytes were not given back", seed, b.Used())
			}
		}
	}
	for _, kind := range []string{"default", "safe", "nupn", "invariant", "redundant place", "widened", "1 words", "2 words", "3 words"} {
		if seen[kind] == 0 {
			t.Errorf("no layout had: %s", kind)
		}
	}
}

// problem is a random net and formula with the reference checker's verdict.
type problem struct {
	seed    uint64
	net     *question.Net
	formula *ltl.Formula
	holds   bool
}

func eachProblem(t *testing.T, rounds uint64, test func(problem)) {
	t.Helper()
	verdicts := map[bool]uint64{}
	for seed := range random.Rounds(rounds) {
		rng := rand.New(rand.NewPCG(seed, 2))
		net := random.Net(rng, random.NetOptions{})
		f := random.Formula(rng, net, random.FormulaOptions{})
		if _, finished := reference.Count(net, referenceLimit); !finished {
			continue
		}
		if holds, finished := reference.Holds(net, f, referenceLimit); finished {
			verdicts[holds]++
			test(problem{seed, question.NewNet(net), f, holds})
		}
	}
	if min(verdicts[true], verdicts[false]) < rounds/10 {
		t.Errorf("too few problems of one verdict: %v", verdicts)
	}
}

func (p problem) solve(t *testing.T, algorithm search.Algorithm, packing question.Packing, translation buchi.Options, o search.Options) search.Outcome {
	t.Helper()
	a, err := buchi.Translate(budget.Unlimited(), rewrite.Negate(p.formula), translation)
	var outcome search.Outcome
	b := budget.New(t.Context(), 0)
	if err == nil {
		err = p.net.Search(budget.Unlimited(), packing, func(program *firing.Program) (err error) {
			outcome, err = algorithm(b, program, a, o)
			return err
		})
	}
	if err == nil && outcome.Run != nil {
		err = reference.ViolatesInNet(p.net.Net, p.formula, *outcome.Run)
	}
	if err != nil || (outcome.Run == nil) != p.holds || b.Used() != 0 {
		t.Fatalf("seed %d, %+v, %+v, %+v: holds is %v, got run %v, error %v, %d bytes kept",
			p.seed, packing, translation, o, p.holds, outcome.Run, err, b.Used())
	}
	return outcome
}

func TestEverySwitchAndEncodingAgreesWithReference(t *testing.T) {
	eachProblem(t, 300, func(p problem) {
		for _, hba := range []bool{false, true} {
			var first *search.Outcome
			for _, packing := range packings(p.net.Net) {
				for _, dyn := range []bool{false, true} {
					got := p.solve(t, search.DepthFirst, packing, buchi.Options{Heuristic: hba}, search.Options{Dynamic: dyn})
					got.Run = nil
					if first == nil {
						first = &got
					}
					if got != *first {
						t.Fatalf("seed %d: DYN %v and %+v change the counts from %+v to %+v", p.seed, dyn, packing, *first, got)
					}
				}
			}
		}
	})
}

var packed = question.Packing{Encoding: encoding.Auto, Direct: true}

type reversed struct{}

func (reversed) Select(_ petri.Marking, _ int, _ uint64, enabled []int32) []int32 {
	slices.Reverse(enabled)
	return enabled
}

func TestSweepAndSelectorsAgreeWithReference(t *testing.T) {
	eachProblem(t, 800, func(p problem) {
		b := buchi.Options{Compact: p.seed%2 == 0}
		o := search.Options{Threads: 1 + int(p.seed%5), StopAtUniversal: p.seed%3 == 0}
		p.solve(t, search.Sweep, packed, b, o)
		o.Selector = reversed{}
		p.solve(t, search.DepthFirst, packed, b, o)
	})
}
