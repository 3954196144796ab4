package lp

import "math"

// The revised dual simplex, with Devex pricing. There is no objective, so each call makes up costs for which
// the basis at hand is optimal. They differ from variable to variable, which keeps the method from stalling.

// Status is the outcome of Solve.
type Status uint8

// The outcomes. Unknown follows the end of the steps or the budget, or numerical trouble.
const (
	Unknown Status = iota
	Feasible
	Infeasible
)

const (
	minPivot       = 1e-9
	primalSlack    = 1e-7
	relativeSlack  = 1e-13
	dualSlack      = 1e-7
	maxRecoveries  = 3
	maxDevexWeight = 1e8
)

// Solve runs the revised dual simplex until the meter has counted about deadline steps.
func (p *Problem) Solve(deadline int64) Status {
	p.round++
	p.applyMoves()
	for recoveries := 0; recoveries < maxRecoveries && p.meter.Err() == nil; {
		if (!p.factored || p.factors.needsRefresh()) && !p.refactor() {
			recoveries++
			p.Restart()
			p.round++
			continue
		}
		position := p.chooseLeaving()
		if position == nonBasic {
			return Feasible
		}
		if p.meter.Steps() > deadline {
			break
		}
		leaving := &p.vars[p.basis[position]]
		// The leaving variable must rise for direction 1, and fall for -1.
		direction := math.Copysign(1, leaving.nearest(leaving.value)-leaving.value)
		p.computePivotRow(position)
		entering, found := p.chooseEntering(direction)
		if !found && p.certify(direction) {
			return Infeasible
		}
		if !found || !p.pivot(position, entering) {
			// Rounding errors have built up: factorise afresh, or if that was just done, start over.
			recoveries++
			p.factored = false
			if len(p.factors.etaPivots) == 0 {
				p.Restart()
				p.round++
			}
		}
	}
	return Unknown
}

// applyMoves brings the non-basic variables within their bounds, and the basic ones along.
func (p *Problem) applyMoves() {
	p.column.reset(len(p.rows))
	for _, v := range p.moved {
		if x := &p.vars[v]; x.position == nonBasic && x.nearest(x.value) != x.value {
			p.column.addScaled(x.entries, x.nearest(x.value)-x.value)
			x.value = x.nearest(x.value)
		}
	}
	if p.factored && len(p.moved) > 0 {
		p.factors.solve(&p.column)
		p.moveBasic(1)
	}
	p.moved = p.moved[:0]
}

// moveBasic takes step times the column off the basic variables.
func (p *Problem) moveBasic(step float64) {
	for i := range p.column.used.Ascending {
		p.vars[p.basis[i]].value -= step * p.column.values[i]
		p.suspect.Add(i)
	}
}

// refactor factorises the basis and computes the basic variables from the others.
func (p *Problem) refactor() bool {
	p.factored = p.factors.factorise(p)
	if !p.factored {
		return false
	}
	size := len(p.rows)
	p.suspect = zeroed(p.suspect, size/64+1)
	p.column.reset(size)
	for v := range p.vars {
		if x := &p.vars[v]; x.position != nonBasic {
			x.value = 0
			p.suspect.Add(x.position)
		} else if x.value != 0 {
			p.column.addScaled(x.entries, x.value)
		}
	}
	p.factors.solve(&p.column)
	p.moveBasic(1)
	for len(p.weights) < size {
		p.weights = append(p.weights, 1)
	}
	p.meter.Spend(2 * len(p.vars))
	return true
}

// chooseLeaving returns the position that is furthest out of bounds for its weight, or nonBasic.
func (p *Problem) chooseLeaving() int {
	best, bestScore := nonBasic, 0.0
	for i := range p.suspect.Ascending {
		x := &p.vars[p.basis[i]]
		p.meter.Spend(2)
		excess := x.low - x.value
		if excess < 0 {
			excess = x.value - x.high
		}
		if excess <= primalSlack+relativeSlack*math.Abs(x.value) {
			p.suspect.Remove(i)
		} else if score := excess * excess / p.weights[i]; score > bestScore {
			best, bestScore = i, score
		}
	}
	return best
}

// computePivotRow combines the rows into one that names the position's variable and no other basic one.
func (p *Problem) computePivotRow(position int) {
	p.multipliers.reset(len(p.rows))
	p.multipliers.add(position, 1)
	p.factors.solveTransposed(&p.multipliers)
	p.pivotRow.reset(len(p.vars))
	for i := range p.multipliers.used.Ascending {
		multiplier := p.multipliers.values[i]
		for _, term := range p.rows[i] {
			p.pivotRow.add(int(term.Var), multiplier*float64(term.Coefficient))
		}
		p.meter.Spend(3 * len(p.rows[i]))
	}
	for v := range p.pivotRow.used.Ascending {
		x := &p.vars[v]
		if x.position != nonBasic || x.lower == x.upper || math.Abs(p.pivotRow.values[v]) < minPivot {
			p.pivotRow.values[v] = 0
			p.pivotRow.used.Remove(v)
		} else if x.round != p.round {
			x.round, x.cost = p.round, x.startingCost(uint32(v)*(2*p.Salt+1)+p.Salt)
		}
	}
	p.meter.Spend(len(p.pivotRow.used) + 50)
}

func (x *variable) startingCost(seed uint32) float64 {
	cost := 1 + float64(seed*0x9e3779b1>>8)/(1<<24)
	switch x.value {
	case x.low:
		return cost
	case x.high:
		return -cost
	}
	return 0
}

// chooseEntering is Harris's ratio test: of the variables that can push the leaving one in the
// direction at nearly the least cost, it takes the one with the largest coefficient.
func (p *Problem) chooseEntering(direction float64) (entering Var, found bool) {
	// push returns how hard v pushes per unit, or zero, and its cost per unit.
	push := func(v int) (force, cost float64) {
		x, a := &p.vars[v], direction*p.pivotRow.values[v]
		if a < 0 && x.value < x.high {
			return -a, max(x.cost, 0)
		}
		if a > 0 && x.value > x.low {
			return a, max(-x.cost, 0)
		}
		return 0, 0
	}
	least, strongest := math.Inf(1), 0.0
	for v := range p.pivotRow.used.Ascending {
		if force, cost := push(v); force > 0 && cost+dualSlack < least*force {
			least = (cost + dualSlack) / force
		}
	}
	for v := range p.pivotRow.used.Ascending {
		if force, cost := push(v); force > strongest && cost <= least*force {
			entering, strongest = Var(v), force
		}
	}
	return entering, strongest > 0
}

// pivot exchanges the variables, unless row and column disagree about the pivot element.
func (p *Problem) pivot(position int, entering Var) bool {
	in, out := &p.vars[entering], &p.vars[p.basis[position]]
	p.column.reset(len(p.rows))
	p.column.addScaled(in.entries, 1)
	p.factors.solve(&p.column)
	element := p.column.values[position]
	if math.Abs(element-p.pivotRow.values[entering]) > 1e-6*math.Abs(element) {
		return false
	}

	dualStep := in.cost / element
	for v := range p.pivotRow.used.Ascending {
		p.vars[v].cost -= dualStep * p.pivotRow.values[v]
	}
	out.round, out.cost = p.round, -dualStep

	target := out.nearest(out.value)
	step := (out.value - target) / element
	p.moveBasic(step)
	in.value, out.value = in.value+step, target

	var weight float64
	for i := range p.multipliers.used.Ascending {
		weight += p.multipliers.values[i] * p.multipliers.values[i]
	}
	weight /= element * element
	for i := range p.column.used.Ascending {
		p.weights[i] = min(max(p.weights[i], p.column.values[i]*p.column.values[i]*weight), maxDevexWeight)
		p.meter.Spend(4)
	}
	p.weights[position] = max(weight, 1e-4)

	p.factors.exchange(position, &p.column)
	p.basis[position], in.position, out.position = entering, position, nonBasic
	return true
}
