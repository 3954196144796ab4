// The classes that speak of the incidence matrix. The simplex is certain only that there is no solution.
// So each is shown by the lack of one to its dual (the theorems of the alternative of Stiemke and of Farkas).

package class

import (
	"slices"

	"enpac/engine/internal/structural/lp"
)

// linearSteps is the most steps that one linear program gets.
const linearSteps = 100_000_000

// Conservative reports whether some sum of all places, with positive weights, never changes.
func (n *Net) Conservative() bool {
	return n.Plain && n.neverGains(len(n.Rules), lp.NoLower, n.Incidence())
}

// StructurallyBounded reports whether some sum of all places, with positive weights, never rises.
func (n *Net) StructurallyBounded() bool {
	return n.Plain && n.neverGains(len(n.Rules), 0, n.Incidence())
}

// Consistent reports whether firing all transitions, each some positive number of times, would change nothing.
func (n *Net) Consistent() bool {
	columns := make([][]lp.Term, len(n.Rules))
	for p, row := range n.Incidence() {
		for _, term := range row {
			columns[term.Var] = append(columns[term.Var], lp.Term{Var: lp.Var(p), Coefficient: term.Coefficient})
		}
	}
	return n.Plain && n.neverGains(len(n.Takers), lp.NoLower, columns)
}

// Incidence returns for each place what each transition adds to it. The variables are the transitions' numbers.
func (n *Net) Incidence() [][]lp.Term {
	rows := make([][]lp.Term, len(n.Takers))
	for t := range n.Rules {
		n.Spend(8 * len(n.Rules[t].Effects))
		for _, e := range n.Rules[t].Effects {
			if e.Delta != 0 {
				rows[e.Place] = append(rows[e.Place], lp.Term{Var: lp.Var(t), Coefficient: e.Delta})
			}
		}
	}
	return rows
}

// Program is a linear program that asks for values of the variables under which no sum is negative.
type Program struct {
	*lp.Problem
	// Sums has the variable that stands for each sum.
	Sums []lp.Var

	net   *Net
	bytes int
}

// NewProgram returns the program with so many variables, each at least lower. The caller must close it.
func (n *Net) NewProgram(variables int, lower int64, sums [][]lp.Term) *Program {
	const variableBytes, termBytes = 400, 100
	p := &Program{Problem: lp.New(n.Meter), net: n, bytes: variableBytes * (variables + len(sums))}
	for _, sum := range sums {
		p.bytes += termBytes * len(sum)
	}
	n.Hold(p.bytes)
	for v := 0; v < variables && n.Spend(0); v++ {
		p.Add(lower, lp.NoUpper)
	}
	for i := 0; i < len(sums) && n.Spend(0); i++ {
		p.Sums = append(p.Sums, p.Define(sums[i]))
		p.SetBounds(p.Sums[i], 0, lp.NoUpper)
	}
	return p
}

// Impossible reports whether the program is proven to have no solution.
func (p *Program) Impossible() bool {
	return p.net.Spend(0) && p.Solve(p.net.Steps()+linearSteps) == lp.Infeasible
}

// Close gives the program's memory back.
func (p *Program) Close() { p.net.Hold(-p.bytes) }

// neverGains reports whether no values of the variables make one of the sums positive and none negative.
func (n *Net) neverGains(variables int, lower int64, sums [][]lp.Term) bool {
	sums = slices.DeleteFunc(sums, func(sum []lp.Term) bool { return len(sum) == 0 })
	if len(sums) == 0 {
		return n.Spend(0)
	}
	p := n.NewProgram(variables, lower, sums)
	defer p.Close()
	total := make([]lp.Term, len(p.Sums))
	for i, sum := range p.Sums {
		total[i] = lp.Term{Var: sum, Coefficient: 1}
	}
	p.SetBounds(p.Define(total), 1, lp.NoUpper)
	return p.Impossible()
}
