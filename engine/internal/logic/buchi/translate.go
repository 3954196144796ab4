package buchi

import (
	"errors"
	"slices"

	"enpac/engine/internal/bitset"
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

// How much work to spend on an automaton over the atoms, when one over whole state formulas is at hand.
const (
	workOnAtoms        = 4_000_000 * stepCost
	compactWorkOnAtoms = 200_000 * stepCost
)

// Translate returns an automaton that accepts the runs on which f holds.
func Translate(b *budget.Budget, f *ltl.Formula, o Options) (*Automaton, error) {
	f = rewrite.Simplify(f)
	choices, err := alphabets(f)
	if err != nil {
		return nil, err
	}
	var best *Automaton
	for i, letters := range choices {
		attempt := b
		switch last := i == len(choices)-1; {
		case !last && o.Compact:
			attempt = b.Allow(compactWorkOnAtoms)
		case !last:
			attempt = b.Allow(workOnAtoms)
		}
		a, err := translate(attempt, f, letters, o)
		switch {
		case attempt != b && errors.Is(err, budget.ErrSpent):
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
		slices.ContainsFunc(formulas, func(f *ltl.Formula) bool { return !atoms.hasShortDNF(f) }),
		!slices.ContainsFunc(groups.propositions, func(p *ltl.Formula) bool { return p.Op != ltl.Atomic }):
		return []*alphabet{groups}, nil
	}
	return []*alphabet{atoms, groups}, nil
}

func translate(b *budget.Budget, f *ltl.Formula, letters *alphabet, o Options) (*Automaton, error) {
	m := b.Meter(stepCost)
	defer m.Close()
	if o.Compact {
		letters.relate(m)
	}
	g := newAlternating(m, letters).generalised(f).simplify(m)
	if o.Compact {
		g = compact(m, g, letters)
	} else {
		g = g.degeneralise(m).simplify(m).labelStates(m)
	}
	a := g.export(m, letters.propositions)
	if o.Heuristic {
		a.sortByWeight(m)
	}
	if m.Err() != nil {
		return nil, m.Err()
	}
	return a, nil
}

func compact(m *budget.Meter, g draft, letters *alphabet) draft {
	g = g.reduceBySimulation(m, false).degeneralise(m).simplify(m)
	g = g.reduceBySimulation(m, false).shortenLabels(m, letters)
	return g.reduceBySimulation(m, true).shortenLabels(m, letters).settleWeak(m)
}

// shortenLabels drops the literals that others imply, and the arcs whose literals contradict each other.
func (g draft) shortenLabels(m *budget.Meter, letters *alphabet) draft {
	for q := 0; q < len(g) && m.Spend(len(g[q])*len(letters.implied)); q++ {
		g[q] = slices.DeleteFunc(g[q], func(e arc) bool { return !letters.closure(e.Label).consistent() })
		for i := range g[q] {
			g[q][i].Label = letters.shorten(g[q][i].Label)
		}
	}
	return g.simplify(m)
}

// settleWeak makes all states of a component accept if all its cycles do, and none if none does.
func (g draft) settleWeak(m *budget.Meter) draft {
	c := g.components(m, anyArc)
	marks := g.neededMarks(m, c)
	for q, home := range c.of {
		for i := range g[q] {
			if !c.accepting[home] {
				g[q][i].pending = bitset.Of(unaccepted)
			} else if len(marks[home]) == 0 {
				g[q][i].pending = nil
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
