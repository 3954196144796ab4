// Several formulas can share one reduction. The rules then observe a list of all their atoms, which is never simplified, so each
// atom has an image after each round. No rule looks at the bound of a sum, so the image of one serves for all other bounds.

package reduce

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/exact"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/internal/logic/rewrite"
	"enpac/engine/petri"
)

// Common is a net that has been reduced for several formulas at once.
type Common struct {
	// Result has the list of atoms as its formula.
	Result
	class class
	// index has the position of each atom in the list, by the key that it has with the bound 0.
	index map[string]int
}

// class says what a formula needs a reduction to keep, beyond the sequences of values that the atoms take.
type class struct{ steps, ends bool }

func classOf(f *ltl.Formula) class {
	f = rewrite.Simplify(f)
	return class{steps: f.HasNext(), ends: !f.IsSafety()}
}

// ForAll is Reduce for several formulas without fairness. It takes the rules that suit all of them, and ignores those with firings.
func ForAll(b *budget.Budget, net *petri.Net, formulas []*ltl.Formula, o Options) (*Common, error) {
	c := &Common{index: map[string]int{}}
	var atoms []*ltl.Formula
	for _, f := range formulas {
		if slices.ContainsFunc(f.Subformulas(), (*ltl.Formula).IsFired) {
			continue
		}
		needs := classOf(f)
		c.class = class{c.class.steps || needs.steps, c.class.ends || needs.ends}
		for _, atom := range f.Atoms() {
			atom = withBound(atom, 0)
			if _, known := c.index[atom.Key()]; !known {
				c.index[atom.Key()], atoms = len(atoms), append(atoms, ltl.Of(atom))
			}
		}
	}
	// The rules read the class from the operators, so those follow the atoms in the list.
	if c.class.steps {
		atoms = append(atoms, ltl.New(ltl.Next, ltl.Constant(true)))
	}
	if c.class.ends {
		atoms = append(atoms, ltl.New(ltl.Finally, ltl.Constant(true)))
	}
	o.listsAtoms = true
	result, err := Reduce(b, net, ltl.New(ltl.And, atoms...), false, o)
	if err != nil {
		return nil, err
	}
	c.Result = *result
	for key := range c.index {
		c.Bytes += 2 * len(key) * (1 + len(c.rounds))
	}
	return c, nil
}

func withBound(atom *ltl.Atom, bound int64) *ltl.Atom {
	changed := *atom
	changed.Bound = bound
	return &changed
}

// For returns the reduction as one for a formula on the given net, or nil if it has not kept all that the formula needs.
func (c *Common) For(f *ltl.Formula) *Result {
	if needs := classOf(f); needs.steps && !c.class.steps || needs.ends && !c.class.ends {
		return nil
	}
	kept := true
	// move returns the formula on the net of a list.
	move := func(list *ltl.Formula) *ltl.Formula {
		return rewrite.Simplify(f.MapAtoms(func(atom *ltl.Atom) *ltl.Formula {
			i, known := c.index[withBound(atom, 0).Key()]
			if !known {
				kept = false
				return ltl.Of(atom)
			}
			image := list.Args[i]
			if atom.Kind != ltl.AtMost {
				return image
			}
			bound, fits := exact.Add(image.Atom.Bound, atom.Bound)
			kept = kept && fits
			return ltl.Of(withBound(image.Atom, bound))
		}))
	}
	result := c.Result
	result.Formula, result.rounds = move(c.Formula), nil
	for _, round := range c.rounds {
		result.rounds = append(result.rounds, round.withFormula(move))
	}
	if !kept {
		return nil
	}
	return &result
}

func (h *history) withFormula(move func(list *ltl.Formula) *ltl.Formula) lifter {
	moved := *h
	moved.formula = move(h.formula)
	return &moved
}

func (f *fusion) withFormula(move func(list *ltl.Formula) *ltl.Formula) lifter {
	moved := *f
	moved.formula = move(f.formula)
	return &moved
}

// simplify leaves a list of atoms as it is.
func (o Options) simplify(f *ltl.Formula) *ltl.Formula {
	if o.listsAtoms {
		return f
	}
	return rewrite.Simplify(f)
}
