package buchi

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
)

// The test of stutter invariance for formulas with X, which reductions and stubborn sets need. It is Michaud
// and Duret-Lutz's: no word may be a shortening both of a word that satisfies f and of one that does not.

// stutterWork bounds the test of stutter invariance to some milliseconds.
const stutterWork = 2_000_000 * stepCost

// StutterInvariant reports whether repeating a marking, or dropping a repeat, never changes the value of f.
// It says false where that is too costly to find out, or b ends.
func StutterInvariant(b *budget.Budget, f *ltl.Formula) bool { return insensitive(b, f, true) }

// SurvivesStuttering reports whether f goes on holding on a run when markings of it are repeated.
// Then a violation stays one when repeats are dropped. It too says false when in doubt.
func SurvivesStuttering(b *budget.Budget, f *ltl.Formula) bool { return insensitive(b, f, false) }

func insensitive(b *budget.Budget, f *ltl.Formula, bothWays bool) bool {
	if !f.HasNext() {
		return true
	}
	positive := rewrite.Simplify(f)
	if !positive.HasNext() {
		return true
	}
	// The two share no node, so that their marks differ.
	negative := rewrite.Negate(positive)
	choices, err := alphabets(positive, negative)
	if err != nil {
		return false
	}
	for _, letters := range choices {
		m := b.Allow(stutterWork).Meter(stepCost)
		letters.relate(m)
		a := newAlternating(m, letters)
		yes := a.generalised(positive).simplify(m)
		if bothWays {
			yes = yes.shortenings(m)
		}
		no := a.generalised(negative).simplify(m).shortenings(m)
		overlap := slices.Contains(yes.product(m, no).components(m, anyArc).accepting, true)
		m.Close()
		if m.Err() == nil {
			return !overlap
		}
	}
	return false
}

// shortenings adds an arc for each path that can read one letter several times.
func (g draft) shortenings(m *budget.Meter) draft {
	closed := make(draft, len(g))
	for q := range g {
		arcs := slices.Clone(g[q])
		for i := 0; i < len(arcs) && m.Spend(len(g[arcs[i].to])); i++ {
			for _, next := range g[arcs[i].to] {
				e := arc{arcs[i].and(next.Label), next.to, arcs[i].pending.Intersect(next.pending)}
				if e.consistent() && m.Spend(len(arcs)) && !slices.ContainsFunc(arcs, func(old arc) bool { return old.subsumes(e) }) {
					arcs = append(arcs, e)
				}
			}
		}
		closed[q] = tidy(m, arcs)
	}
	return closed
}

// product accepts the words that both accept. Their marks must differ.
func (g draft) product(m *budget.Meter, h draft) draft {
	return explore(m, [2]int{}, func(from [2]int, number func([2]int) int) []arc {
		var arcs []arc
		for _, x := range g[from[0]] {
			if !m.Spend(4 * len(h[from[1]])) {
				break
			}
			for _, y := range h[from[1]] {
				if label := x.and(y.Label); label.consistent() {
					arcs = append(arcs, arc{label, number([2]int{x.to, y.to}), x.pending.Union(y.pending)})
				}
			}
		}
		return arcs
	})
}
