package portfolio

import (
	"iter"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/encoding"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/paper"
	"enpac/engine/internal/question"
)

// problem is a question on its way through the pipeline.
type problem struct {
	question.Question
	config *Config
	// automaton accepts the net's runs that violate the formula. It is nil until the formula is translated.
	automaton *buchi.Automaton
	// used are the techniques that led to this problem, and allowed those that may go on from it.
	used, allowed Techniques
	// splits counts how often its formula was split off another.
	splits int
	// reduced is set if the net has been reduced for this very formula.
	reduced bool
	// common is set if the net has been reduced for all formulas of an examination.
	common bool
	// verbatim is set if no fact about the net may simplify the formula, so that an open run shows its violation.
	verbatim bool
	// folded keeps a coloured net from being unfolded.
	folded bool
}

// techniques returns the rows that are switched on and take the question. Nothing else leads to a technique.
func (p problem) techniques() iter.Seq[technique] {
	allowed, features := p.allowed, p.Features()
	return func(yield func(technique) bool) {
		for _, t := range table {
			if (t.Technique == 0 || allowed.Has(t.Technique)) && t.takes.Cover(features) && !yield(t) {
				return
			}
		}
	}
}

// usable returns the set of those rows.
func (p problem) usable() (set Techniques) {
	for t := range p.techniques() {
		set |= t.Technique
	}
	return set
}

func (p problem) may(t Techniques) bool { return p.usable().Has(t) }

// with returns the problem for another formula, or p itself if that is the one it has.
func (p problem) with(f *ltl.Formula) problem {
	if f != p.Formula {
		p.Formula, p.automaton, p.reduced = rewrite.Simplify(f), nil, false
	}
	return p
}

// violations returns the automaton, and translates the formula if that has not been done.
func (p problem) violations(b *budget.Budget) (*buchi.Automaton, error) {
	if p.automaton != nil {
		return p.automaton, nil
	}
	return paper.Translate(b, rewrite.Negate(p.Formula), buchi.Options{Heuristic: p.config.Paper.HBA, Compact: p.may(Compact)})
}

// options returns the paper's options for this net, which may have lost the units of the user's.
func (p problem) options() paper.Options {
	o := p.config.Paper
	if o.Encoding == encoding.NUPN && !p.Net.Trusted().UnitSafe {
		o.Encoding = encoding.Auto
	}
	return o
}

// reduction stands for a problem by others. If they all hold, so does the problem.
type reduction struct {
	parts []problem
	// weight is the share of the problem's work that the parts get together.
	weight float64
	// lift turns a part's counterexample into one of the problem, or into no verdict if it is spurious.
	// If lift is nil, they all are.
	lift func(*budget.Budget, question.Answer) (question.Answer, error)
	// replayed is set if lift needs counterexamples that have been replayed on their parts.
	replayed bool
	// growing is set if lift may turn a cycle into a growing one.
	growing bool
	// fallback, if set, is taken up after a spurious counterexample.
	fallback *problem
}
