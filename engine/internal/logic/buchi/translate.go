package buchi

import (
	"errors"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
)

// Options choose the form of an automaton. The zero value is the paper's: every edge into a state
// has the same label, and edges stand in the order of their construction.
type Options struct {
	// Heuristic sorts the edges of each state by rising D + T (HBA).
	Heuristic bool
	// Compact leaves the labels on the edges, and works harder for a small automaton.
	// A component whose cycles are all accepted, or all rejected, has all its states accepting or none.
	Compact bool
}

// How many steps to spend on an automaton over the atoms, when one over whole state formulas is at hand.
const (
	spelledSteps = 4_000_000
	compactSteps = 200_000
)

// Translate returns an automaton that accepts the runs on which f holds.
func Translate(b *budget.Budget, f *ltl.Formula, o Options) (*Automaton, error) {
	f = rewrite.Simplify(f)
	if err := b.Poll(); err != nil {
		return nil, err
	}
	choices, err := alphabets(f)
	if err != nil {
		return nil, err
	}
	var best *Automaton
	for i, letters := range choices {
		steps := int64(unlimited)
		if i+1 < len(choices) {
			if steps = spelledSteps; o.Compact {
				steps = compactSteps
			}
		}
		a, err := translate(newMeter(b, steps), f, letters, o)
		switch {
		case errors.Is(err, errTooCostly):
		case err != nil || !o.Compact:
			return a, err
		case best == nil || a.noLarger(best):
			best = a
		}
	}
	return best, nil
}

// alphabets returns the alphabets that suit the formulas: that of atoms, then that of whole state formulas.
func alphabets(formulas ...*ltl.Formula) ([]*alphabet, error) {
	atoms, atomsErr := newAlphabet(false, formulas...)
	groups, err := newAlphabet(true, formulas...)
	switch {
	case err != nil:
		return []*alphabet{atoms}, atomsErr
	case atomsErr != nil,
		slices.ContainsFunc(formulas, func(f *ltl.Formula) bool { return !atoms.spellable(f) }),
		!slices.ContainsFunc(groups.propositions, func(p *ltl.Formula) bool { return p.Op != ltl.Atomic }):
		return []*alphabet{groups}, nil
	}
	return []*alphabet{atoms, groups}, nil
}

func translate(m *meter, f *ltl.Formula, letters *alphabet, o Options) (*Automaton, error) {
	defer m.close()
	if o.Compact {
		letters.relate()
	}
	g := newAlternating(m, letters).generalised(f).simplify(m)
	if o.Compact {
		g = compact(m, g, letters)
	} else {
		g = g.degeneralise(m).simplify(m).labelStates(m)
	}
	a := g.export(m, letters.propositions)
	if o.Heuristic && m.err == nil {
		a.sortEdges(m)
	}
	if m.err != nil {
		return nil, m.err
	}
	return a, nil
}

func compact(m *meter, g graph, letters *alphabet) graph {
	g = g.shrink(m, false).degeneralise(m).simplify(m).shrink(m, false)
	return g.shortenLabels(m, letters).shrink(m, true).shortenLabels(m, letters).settleWeak(m)
}

// shortenLabels drops the literals that others imply, and the arcs whose literals contradict each other.
func (g graph) shortenLabels(m *meter, letters *alphabet) graph {
	for q := 0; q < len(g) && m.spend(len(g[q])*len(letters.implied)); q++ {
		g[q] = slices.DeleteFunc(g[q], func(e arc) bool { return !letters.closure(e.Label).consistent() })
		for i := range g[q] {
			g[q][i].Label = letters.shorten(g[q][i].Label)
		}
	}
	return g.simplify(m)
}

// settleWeak makes all states of a component accept if all its cycles do, and none if none does.
func (g graph) settleWeak(m *meter) graph {
	c := g.components(m, anyArc)
	marks := g.neededMarks(m, c)
	for q, home := range c.of {
		for i := range g[q] {
			if !c.accepting[home] {
				g[q][i].pending = singleton(unaccepted)
			} else if len(marks[home]) == 0 {
				g[q][i].pending = set{}
			}
		}
	}
	return g
}

func (a *Automaton) noLarger(b *Automaton) bool {
	if len(a.States) != len(b.States) {
		return len(a.States) < len(b.States)
	}
	return a.edges() <= b.edges()
}

func (a *Automaton) edges() int {
	count := len(a.Initial)
	for q := range a.States {
		count += len(a.States[q].Edges)
	}
	return count
}

// sortEdges orders the edges by D + T, where T is a tenth of the number of propositions in the label.
func (a *Automaton) sortEdges(m *meter) {
	tenths := func(e Edge) int { return 10*a.States[e.To].Distance + e.Size() }
	byWeight := func(x, y Edge) int { return tenths(x) - tenths(y) }
	slices.SortStableFunc(a.Initial, byWeight)
	for q := 0; q < len(a.States) && m.spend(16*len(a.States[q].Edges)); q++ {
		slices.SortStableFunc(a.States[q].Edges, byWeight)
	}
}
