// Package paper is the method of Ding, He and Li, "EnPAC: Petri Net Model Checking for Linear Temporal Logic",
// in an independent implementation. Check is the whole pipeline. It runs on one goroutine, and is deterministic.
//
// The parts of the paper are in these files, under engine/internal:
//
//	simplifying the formula     logic/rewrite, structural/invariant/decide.go
//	the Büchi automaton         logic/buchi/translate.go
//	HBA                         logic/buchi/hba.go
//	the four encodings          explicit/encoding: default.go, safe.go, nupn.go, invariant.go
//	DRW, and ORI's decoding     explicit/firing: drw.go, ori.go
//	DYN, and ORI's fireset      explicit/search: dyn.go, ori.go
//	the on-the-fly search       explicit/search: depthfirst.go, tarjan.go, bound.go
package paper

import (
	"sync/atomic"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/encoding"
	"enpac/engine/internal/explicit/firing"
	"enpac/engine/internal/explicit/search"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/question"
)

// Takes are the questions that Check understands. Firings and fairness are not in the paper.
const Takes = question.MarkingLTL | question.PlaceTransition | question.Firings | question.Fairness

// Options are the paper's choices. With DYN, DRW and HBA all off, the method is its baseline, ORI.
type Options struct {
	DYN, DRW, HBA bool
	Encoding      encoding.Kind
	// Bound is the first depth bound, or 0 for none.
	Bound int
	// StopAtViolation is for questions of reachability, which need no cycle after the marking that they ask for.
	StopAtViolation bool
	// Stored, if set, is kept near the number of markings that the search holds.
	Stored *atomic.Int64
}

// Check decides whether the formula holds, by looking for a run on which its negation does.
func Check(b *budget.Budget, q question.Question, o Options) (question.Answer, error) {
	negation, err := Negation(b, q)
	if err != nil {
		return question.Answer{}, err
	}
	automaton, err := Translate(b, negation, buchi.Options{Heuristic: o.HBA})
	if err != nil {
		return question.Answer{}, err
	}
	return Search(b, q, automaton, o, search.DepthFirst, search.Options{Bound: o.Bound, StopAtUniversal: o.StopAtViolation})
}

// Simplify rewrites the formula, with constants for the propositions that the net's bounds and invariants decide.
func Simplify(b *budget.Budget, q question.Question) (*ltl.Formula, error) {
	facts, err := q.Net.Facts(b)
	if err != nil {
		return nil, err
	}
	b.Enter(budget.Simplifying)
	return facts.Decide(b, rewrite.Simplify(q.Formula)), b.Err()
}

// Negation returns the simplified formula that the counterexamples satisfy.
func Negation(b *budget.Budget, q question.Question) (*ltl.Formula, error) {
	simplified, err := Simplify(b, q)
	if err != nil {
		return nil, err
	}
	return rewrite.Negate(simplified), nil
}

// Translate returns a Büchi automaton for the runs that satisfy f.
func Translate(b *budget.Budget, f *ltl.Formula, o buchi.Options) (*buchi.Automaton, error) {
	b.Enter(budget.Translating)
	a, err := buchi.Translate(b, f, o)
	if err != nil {
		return nil, err
	}
	return budget.Keep(b, a, a, a.Bytes())
}

// Search picks an encoding, and explores the product of the net with the automaton until that accepts a run.
// The portfolio passes its own algorithms and options. Beside an error, the answer says how far the search came.
func Search(b *budget.Budget, q question.Question, a *buchi.Automaton, o Options, algorithm search.Algorithm, how search.Options) (question.Answer, error) {
	how.Dynamic, how.Meter, how.Fairness = o.DYN, o.Stored, q.Fairness
	var answer question.Answer
	err := q.Net.Search(b, o.Packing(), func(program *firing.Program) error {
		found, err := algorithm(b, program, a, how)
		switch {
		case err != nil:
		case found.Run != nil:
			answer = question.Refuted(q.Net.Net, found.Run)
		default:
			answer.Verdict = question.True
		}
		answer.Search = question.Search{Markings: found.Markings, States: found.States, Edges: found.Edges, Encoding: program.Layout.Encoding}
		return err
	})
	return answer, err
}

// Packing returns the options that bear on how a net is compiled.
func (o Options) Packing() question.Packing {
	return question.Packing{Encoding: o.Encoding, Direct: o.DRW}
}
