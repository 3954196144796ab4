// Package lp decides whether linear constraints with integer data have a real solution.
//
// The simplex works in floating point, so Feasible is an opinion. Infeasible is a fact:
// it is only reported with a Farkas certificate that has been checked in exact arithmetic.
package lp

import (
	"math"

	"enpac/engine/internal/bitset"
	"enpac/engine/internal/budget"
)

// Var names a variable.
type Var int

// Term is a variable times a coefficient.
type Term struct {
	Var         Var
	Coefficient int64
}

// The bounds of a variable that has none.
const (
	NoLower = math.MinInt64
	NoUpper = math.MaxInt64
)

// Bound names one bound of a variable.
type Bound struct {
	Var   Var
	Upper bool
}

// Problem is a set of bounded variables, some of them defined as sums of others.
// Each Solve starts from the basis that the last one ended with.
type Problem struct {
	// Salt changes the costs that Solve makes up, and so which solution it finds.
	Salt uint32

	vars []variable
	// Each row sums to zero. Its last term is the variable that it defines, with coefficient -1.
	rows [][]Term
	// basis has the basic variable of each position.
	basis []Var

	factors  factors
	factored bool
	// moved lists the non-basic variables whose bounds changed since the last Solve.
	moved []Var
	// suspect marks the positions whose variable may be out of bounds.
	suspect bitset.Set
	// weights are the Devex estimates of the norms of the inverse's rows.
	weights []float64

	multipliers, column, pivotRow vector
	conflict                      []Bound
	round                         uint32
	meter                         *budget.Meter
}

type variable struct {
	lower, upper int64
	// low and high are the bounds in floating point.
	low, high, value float64
	// cost is the reduced cost, which counts only if it was set in this round.
	cost  float64
	round uint32
	// position is the variable's place in the basis, or nonBasic.
	position int
	// entries index the rows.
	entries []entry
}

const nonBasic = -1

// StepCost is the work of one step, for the meter that a Problem counts on.
const StepCost = 4

// New returns a problem without variables, which counts its steps on the meter.
func New(meter *budget.Meter) *Problem { return &Problem{meter: meter, factors: factors{meter: meter}} }

// Add returns a new variable.
func (p *Problem) Add(lower, upper int64) Var {
	p.meter.Spend(20)
	v := Var(len(p.vars))
	p.vars = append(p.vars, variable{position: nonBasic})
	p.SetBounds(v, lower, upper)
	return v
}

// Define returns a new variable without bounds that equals the sum of the terms, whose variables must differ.
func (p *Problem) Define(terms []Term) Var {
	v := p.Add(NoLower, NoUpper)
	p.meter.Spend(10 * len(terms))
	index := len(p.rows)
	row := append(append(make([]Term, 0, len(terms)+1), terms...), Term{v, -1})
	for _, term := range row {
		x := &p.vars[term.Var]
		x.entries = append(x.entries, entry{index, float64(term.Coefficient)})
	}
	p.vars[v].position = index
	p.rows, p.basis, p.factored = append(p.rows, row), append(p.basis, v), false
	return v
}

// Bounds returns the bounds of v.
func (p *Problem) Bounds(v Var) (lower, upper int64) { return p.vars[v].lower, p.vars[v].upper }

// SetBounds replaces the bounds of v. The lower one must not exceed the upper one.
func (p *Problem) SetBounds(v Var, lower, upper int64) {
	x := &p.vars[v]
	x.lower, x.upper, x.low, x.high = lower, upper, float64(lower), float64(upper)
	if lower == NoLower {
		x.low = math.Inf(-1)
	}
	if upper == NoUpper {
		x.high = math.Inf(1)
	}
	switch {
	case x.value >= x.low && x.value <= x.high:
	case x.position == nonBasic:
		p.moved = append(p.moved, v)
	case p.factored:
		p.suspect.Add(x.position)
	}
}

// Value returns v's value in the solution that Solve found.
func (p *Problem) Value(v Var) float64 { return p.vars[v].value }

// Conflict returns, after Infeasible, bounds that cannot all hold. The next Solve overwrites them.
func (p *Problem) Conflict() []Bound { return p.conflict }

// Restart forgets the basis, so that the next solution is found from the origin and tends to be small.
func (p *Problem) Restart() {
	for v := range p.vars {
		x := &p.vars[v]
		x.position, x.value = nonBasic, x.nearest(0)
	}
	for i, row := range p.rows {
		p.basis[i] = row[len(row)-1].Var
		p.vars[p.basis[i]].position = i
	}
	p.factored, p.weights = false, p.weights[:0]
}

// nearest returns the value within x's bounds that is nearest to the given one.
func (x *variable) nearest(value float64) float64 { return min(max(value, x.low), x.high) }
