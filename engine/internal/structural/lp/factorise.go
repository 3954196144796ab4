package lp

import (
	"math"
	"slices"
)

// elimination is the part of the basis that is still to be factorised.
type elimination struct {
	// rows are indexed by position. A finished row is empty.
	rows [][]entry
	// columns list their rows, finished ones too; counts leave those out, and are -1 for a finished column.
	columns [][]int
	counts  []int
	// byCount and singletons are stacks of candidate columns and rows, checked when they are taken.
	byCount    [16][]int
	singletons []int
	// slot is one more than each column's index in the row being updated.
	slot []int
}

// factorise runs a sparse Gaussian elimination in the manner of Markowitz. It reports false
// for a basis that is numerically singular, or whose factors would be too dense to be of use.
func (f *factors) factorise(p *Problem) bool {
	const maxSteps = 20_000_000
	size := len(p.basis)
	f.active.load(p)
	f.lowerColumns.reset()
	f.upperRows.reset()
	f.etas.reset()
	f.scratch.reset(size)
	f.etaPivots, f.diagonal, f.rowOf, f.positionOf = f.etaPivots[:0], f.diagonal[:0], f.rowOf[:0], f.positionOf[:0]
	f.stepOfRow, f.stepOfPosition = zeroed(f.stepOfRow, size), zeroed(f.stepOfPosition, size)
	start := f.meter.Steps()
	for step := range size {
		row, position, ok := f.active.choosePivot()
		if !ok || f.meter.Steps()-start > maxSteps || f.meter.Err() != nil {
			return false
		}
		f.rowOf, f.positionOf = append(f.rowOf, row), append(f.positionOf, position)
		f.stepOfRow[row], f.stepOfPosition[position] = step, step
		f.eliminate(row, position)
	}
	f.lowerColumns.renumber(f.stepOfRow)
	f.upperRows.renumber(f.stepOfPosition)
	f.lowerRows.transpose(&f.lowerColumns)
	f.upperColumns.transpose(&f.upperRows)
	f.meter.Spend(12 * (size + len(f.lowerRows.entries) + len(f.upperRows.entries)))
	return true
}

func (a *elimination) load(p *Problem) {
	size := len(p.basis)
	for len(a.rows) < size {
		a.rows, a.columns = append(a.rows, nil), append(a.columns, nil)
	}
	a.counts, a.slot, a.singletons = zeroed(a.counts, size), zeroed(a.slot, size), a.singletons[:0]
	for i := range a.byCount {
		a.byCount[i] = a.byCount[i][:0]
	}
	for i := range size {
		a.rows[i], a.columns[i] = a.rows[i][:0], a.columns[i][:0]
	}
	for j, v := range p.basis {
		p.meter.Spend(len(p.vars[v].entries))
		for _, e := range p.vars[v].entries {
			a.rows[e.index] = append(a.rows[e.index], entry{j, e.value})
			a.columns[j] = append(a.columns[j], e.index)
		}
		a.recount(j, len(a.columns[j]))
	}
	for i := range size {
		if len(a.rows[i]) == 1 {
			a.singletons = append(a.singletons, i)
		}
	}
}

func (a *elimination) bucket(column int) int {
	return min(a.counts[column], len(a.byCount)-1)
}

func (a *elimination) recount(column, change int) {
	before := a.bucket(column)
	a.counts[column] += change
	if after := a.bucket(column); after != before {
		a.byCount[after] = append(a.byCount[after], column)
	}
}

// choosePivot prefers singletons, which cause no fill, and then a column with few rows.
func (a *elimination) choosePivot() (row, column int, ok bool) {
	for count := 1; count < len(a.byCount); count++ {
		for count == 2 && len(a.singletons) > 0 {
			row = pop(&a.singletons)
			if len(a.rows[row]) == 1 && math.Abs(a.rows[row][0].value) > minPivot {
				return row, a.rows[row][0].index, true
			}
		}
		for len(a.byCount[count]) > 0 {
			column = pop(&a.byCount[count])
			if a.bucket(column) == count {
				row, ok = a.shortestStableRow(column)
				return row, column, ok
			}
		}
	}
	return 0, 0, false
}

func pop(stack *[]int) int {
	last := len(*stack) - 1
	top := (*stack)[last]
	*stack = (*stack)[:last]
	return top
}

func (a *elimination) shortestStableRow(column int) (row int, ok bool) {
	const threshold = 0.1
	a.columns[column] = slices.DeleteFunc(a.columns[column], func(i int) bool { return len(a.rows[i]) == 0 })
	size := func(i int) float64 { return math.Abs(a.rows[i][find(a.rows[i], column)].value) }
	var largest float64
	for _, i := range a.columns[column] {
		largest = max(largest, size(i))
	}
	for _, i := range a.columns[column] {
		if (!ok || len(a.rows[i]) < len(a.rows[row])) && size(i) >= threshold*largest {
			row, ok = i, true
		}
	}
	return row, largest > minPivot
}

func find(row []entry, column int) int {
	return slices.IndexFunc(row, func(e entry) bool { return e.index == column })
}

// take removes the column from the row and returns its value there.
func (a *elimination) take(row, column int) float64 {
	entries := a.rows[row]
	at, last := find(entries, column), len(entries)-1
	value := entries[at].value
	entries[at] = entries[last]
	a.rows[row] = entries[:last]
	return value
}

func (f *factors) eliminate(row, column int) {
	a := &f.active
	pivot := a.take(row, column)
	rest := a.rows[row]
	a.rows[row], a.counts[column] = rest[:0], -1
	for _, i := range a.columns[column] {
		if len(a.rows[i]) == 0 {
			continue
		}
		f.meter.Spend(len(a.rows[i]) + len(rest))
		factor := a.take(i, column) / pivot
		if math.Abs(factor) >= negligible {
			f.lowerColumns.entries = append(f.lowerColumns.entries, entry{i, factor})
			a.subtract(i, rest, factor)
		}
		if len(a.rows[i]) == 1 {
			a.singletons = append(a.singletons, i)
		}
	}
	for _, e := range rest {
		a.recount(e.index, -1)
		if math.Abs(e.value) >= negligible {
			f.upperRows.entries = append(f.upperRows.entries, e)
		}
	}
	f.diagonal = append(f.diagonal, pivot)
	f.lowerColumns.closeList()
	f.upperRows.closeList()
}

// subtract takes a multiple of the pivot row off row i. An entry that cancels stays, as a zero.
func (a *elimination) subtract(i int, pivotRow []entry, factor float64) {
	if len(pivotRow) == 0 {
		return
	}
	row := a.rows[i]
	for n, e := range row {
		a.slot[e.index] = n + 1
	}
	for _, e := range pivotRow {
		if n := a.slot[e.index]; n > 0 {
			row[n-1].value -= factor * e.value
		} else if math.Abs(e.value) >= negligible {
			row = append(row, entry{e.index, -factor * e.value})
			a.columns[e.index] = append(a.columns[e.index], i)
			a.recount(e.index, 1)
		}
	}
	for _, e := range row {
		a.slot[e.index] = 0
	}
	a.rows[i] = row
}
