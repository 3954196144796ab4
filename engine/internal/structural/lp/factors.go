package lp

import "enpac/engine/internal/budget"

// factors is the inverse of the basis: an LU factorisation, and one eta vector for each exchange since.
// L and U are numbered by elimination step and kept both ways, so that a solve touches only what is non-zero.
type factors struct {
	lowerColumns, lowerRows, upperColumns, upperRows lists
	diagonal                                         []float64
	// These map steps to rows and to basis positions, and back.
	rowOf, positionOf, stepOfRow, stepOfPosition []int

	etas lists
	// etaPivots has the position of each exchange, and the entering column's value there.
	etaPivots []entry

	active  elimination
	scratch vector
	meter   *budget.Meter
}

// solve replaces a vector over rows by the combination of basic columns that gives it.
func (f *factors) solve(v *vector) {
	x := &f.scratch
	v.moveTo(x, f.stepOfRow)
	for k := range x.used.Ascending {
		f.substitute(&f.lowerColumns, k, 1)
	}
	for k := range x.used.Descending {
		f.substitute(&f.upperColumns, k, f.diagonal[k])
	}
	x.moveTo(v, f.positionOf)
	for n, pivot := range f.etaPivots {
		if value := v.significant(pivot.index); value != 0 {
			value /= pivot.value
			v.values[pivot.index] = value
			eta := f.etas.at(n)
			v.addScaled(eta, -value)
			f.meter.Spend(len(eta))
		}
	}
	f.meter.Spend(len(f.etaPivots) + len(x.used))
}

// solveTransposed replaces a vector over positions by the combination of rows that gives it.
func (f *factors) solveTransposed(v *vector) {
	for n := len(f.etaPivots) - 1; n >= 0; n-- {
		pivot := f.etaPivots[n]
		value := v.values[pivot.index]
		for _, e := range f.etas.at(n) {
			value -= e.value * v.values[e.index]
		}
		v.values[pivot.index] = value / pivot.value
		if value != 0 {
			v.used.Add(pivot.index)
		}
	}
	x := &f.scratch
	v.moveTo(x, f.stepOfPosition)
	for k := range x.used.Ascending {
		f.substitute(&f.upperRows, k, f.diagonal[k])
	}
	for k := range x.used.Descending {
		f.substitute(&f.lowerRows, k, 1)
	}
	x.moveTo(v, f.rowOf)
	f.meter.Spend(len(f.etas.entries)/2 + len(f.etaPivots) + len(x.used))
}

func (f *factors) substitute(triangle *lists, k int, diagonal float64) {
	x := &f.scratch
	if value := x.significant(k); value != 0 {
		value /= diagonal
		x.values[k] = value
		entries := triangle.at(k)
		x.addScaled(entries, -value)
		f.meter.Spend(len(entries) + 4)
	}
}

// exchange puts a new column at the position, given as solve returned it.
func (f *factors) exchange(position int, column *vector) {
	for i := range column.used.Ascending {
		if i != position && column.significant(i) != 0 {
			f.etas.entries = append(f.etas.entries, entry{i, column.values[i]})
		}
	}
	f.etas.closeList()
	f.etaPivots = append(f.etaPivots, entry{position, column.values[position]})
}

// needsRefresh reports whether the etas cost more, in time or precision, than a new factorisation.
func (f *factors) needsRefresh() bool {
	const maxEtas = 400
	size := len(f.diagonal) + len(f.lowerRows.entries) + len(f.upperRows.entries)
	return len(f.etaPivots) >= maxEtas || len(f.etaPivots)*len(f.etas.entries) > 60*size+10_000
}
