package portfolio

import (
	"enpac/engine/internal/budget"
	"enpac/engine/internal/explicit/encoding"
	"enpac/engine/internal/explicit/firing"
	"enpac/engine/internal/explicit/search"
	"enpac/engine/internal/logic/buchi"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/internal/question"
)

// Paper decides f by the paper's method alone, on the caller's goroutine. It is deterministic.
func Paper(b *budget.Budget, c Config, net *question.Net, f *ltl.Formula) (Answer, error) {
	facts, err := net.Facts(b)
	if err != nil {
		return Answer{}, err
	}
	c.Status.Enter("translating the formula")
	a, err := c.translate(b, facts.Decide(rewrite.Simplify(f)))
	if err != nil {
		return Answer{}, err
	}
	c.Status.Enter("searching")
	return c.search(b, net, a, search.DepthFirst, search.Options{Bound: c.Bound, Meter: &c.Status.Markings})
}

// translate returns an automaton for the runs that violate f.
func (c *Config) translate(b *budget.Budget, f *ltl.Formula) (*buchi.Automaton, error) {
	return buchi.Translate(b, rewrite.Negate(f), buchi.Options{Heuristic: c.Heuristic, Compact: c.Use.Has(Compact)})
}

// packing allows for a net that was derived from the user's, and has lost its units.
func (c *Config) packing(net *question.Net) question.Packing {
	if c.Packing.Encoding == encoding.NUPN && !net.UnitSafe {
		return question.Packing{Encoding: encoding.Auto, Direct: c.Packing.Direct}
	}
	return c.Packing
}

func (c *Config) search(b *budget.Budget, net *question.Net, a *buchi.Automaton, algorithm search.Algorithm, o search.Options) (Answer, error) {
	o.Dynamic, o.StopAtUniversal = c.Dynamic, c.Use.Has(Terminal)
	answer := Answer{Net: net.Net}
	err := net.Search(b, c.packing(net), func(program *firing.Program) error {
		outcome, err := algorithm(b, program, a, o)
		answer.Run, answer.Work = outcome.Run, Work{outcome.Markings, outcome.States, outcome.Edges, program.Layout.Encoding}
		return err
	})
	return answer, err
}
