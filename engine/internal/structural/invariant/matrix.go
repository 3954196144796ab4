package invariant

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/exact"
	"enpac/engine/internal/logic/ltl"
)

const bytesPerEntry = 32

// row is the equation that the sum of its terms is its constant. Terms are sorted by column.
type row struct {
	terms    []ltl.Term
	constant int64
	// basic is a place that no other row names. Its coefficient is positive.
	basic int
}

func (r *row) at(column int) int64 {
	low, high := 0, len(r.terms)
	for low < high {
		if middle := (low + high) / 2; r.terms[middle].Place < column {
			low = middle + 1
		} else {
			high = middle
		}
	}
	if low == len(r.terms) || r.terms[low].Place != column {
		return 0
	}
	return r.terms[low].Coefficient
}

func (r *row) negate() {
	r.constant = -r.constant
	for i := range r.terms {
		r.terms[i].Coefficient = -r.terms[i].Coefficient
	}
}

// reduce divides the row by the greatest common divisor of its terms, which divides the constant too.
func (r *row) reduce() {
	var divisor int64
	for _, term := range r.terms {
		divisor = exact.GCD(term.Coefficient, divisor)
		if divisor == 1 {
			return
		}
	}
	r.constant /= divisor
	for i := range r.terms {
		r.terms[i].Coefficient /= divisor
	}
}

func (r *row) invariant() Invariant {
	return Invariant{Terms: slices.Clone(r.terms), Constant: r.constant}
}

// matrix is a sparse integer matrix under row operations. A dropped row has no terms.
type matrix struct {
	rows []row
	// columns may list a row twice, or after it has lost the column; rowsWith cleans up.
	columns [][]int32
	// lostRows is set once clear has dropped a row.
	lostRows bool

	meter *budget.Meter
	// deadline is the count of steps at which the work on this matrix ends.
	deadline int64
	listed   []bool
	scratch  []ltl.Term
}

// newMatrix takes over the rows, for so many steps of work. If the meter stops it, it drops the rest.
func newMatrix(meter *budget.Meter, steps int64, rows []row, columns int) *matrix {
	m := &matrix{rows: rows, columns: make([][]int32, columns), meter: meter, listed: make([]bool, len(rows))}
	meter.Hold(24 * columns)
	for i := range rows {
		if !meter.Spend(4*len(rows[i].terms)) || !meter.Hold(64+bytesPerEntry*len(rows[i].terms)) {
			rows[i].terms, m.lostRows = nil, true
		}
		for _, term := range rows[i].terms {
			m.columns[term.Place] = append(m.columns[term.Place], int32(i))
		}
	}
	m.deadline = meter.Steps() + steps
	return m
}

func (m *matrix) stepsLeft() int64 { return m.deadline - m.meter.Steps() }

func (m *matrix) spent() bool { return m.stepsLeft() <= 0 || m.meter.Err() != nil }

// rowsWith returns the rows that name the column.
func (m *matrix) rowsWith(column int) []int32 {
	m.meter.Spend(4 * (len(m.columns[column]) + 1))
	kept := m.columns[column][:0]
	for _, i := range m.columns[column] {
		if !m.listed[i] && m.rows[i].at(column) != 0 {
			m.listed[i] = true
			kept = append(kept, i)
		}
	}
	for _, i := range kept {
		m.listed[i] = false
	}
	m.columns[column] = kept
	return kept
}

// clear cancels the column in all rows but the pivot row. It drops the rows that overflow,
// and those that are left well after the deadline.
func (m *matrix) clear(pivot, column int) {
	const overdraft = 2_000_000
	for _, i := range m.rowsWith(column) {
		late := m.stepsLeft() <= -overdraft || m.meter.Err() != nil
		if int(i) != pivot && (late || !m.cancel(int(i), pivot, column)) {
			m.rows[i].terms, m.lostRows = nil, true
		}
	}
}

// exchange makes the column basic in the pivot row.
func (m *matrix) exchange(pivot, column int) {
	r := &m.rows[pivot]
	if r.at(column) < 0 {
		r.negate()
	}
	r.basic = column
	m.clear(pivot, column)
}

// cancel adds to a positive multiple of the target row the multiple of the pivot row that
// cancels the column, and reports whether the result fits.
func (m *matrix) cancel(target, pivot, column int) bool {
	r, p := &m.rows[target], &m.rows[pivot]
	m.meter.Spend(len(r.terms) + len(p.terms) + 8)
	own, other := p.at(column), -r.at(column)
	divisor := exact.GCD(own, other)
	if own < 0 {
		divisor = -divisor
	}
	own, other = own/divisor, other/divisor

	sum, a, b := m.scratch[:0], r.terms, p.terms
	for len(a)+len(b) > 0 {
		var term ltl.Term
		var fits bool
		switch {
		case len(b) == 0 || len(a) > 0 && a[0].Place < b[0].Place:
			term, a = a[0], a[1:]
			term.Coefficient, fits = exact.Mul(own, term.Coefficient)
		case len(a) == 0 || b[0].Place < a[0].Place:
			term, b = b[0], b[1:]
			term.Coefficient, fits = exact.Mul(other, term.Coefficient)
			m.columns[term.Place] = append(m.columns[term.Place], int32(target))
		default:
			term.Place = a[0].Place
			term.Coefficient, fits = combine(own, a[0].Coefficient, other, b[0].Coefficient)
			a, b = a[1:], b[1:]
		}
		if !fits {
			return false
		}
		if term.Coefficient != 0 {
			sum = append(sum, term)
		}
	}
	constant, fits := combine(own, r.constant, other, p.constant)
	if !fits {
		return false
	}
	m.scratch = sum
	// New entries cost many steps, so that the deadline limits the memory too.
	grown := max(len(sum)-cap(r.terms), 0)
	m.meter.Spend(12 * grown)
	m.meter.Hold(bytesPerEntry * grown)
	r.terms, r.constant = append(r.terms[:0], sum...), constant
	r.reduce()
	return true
}

// combine returns a*x + b*y, and whether it fits.
func combine(a, x, b, y int64) (int64, bool) {
	first, firstFits := exact.Mul(a, x)
	sum, sumFits := exact.MulAdd(first, b, y)
	return sum, firstFits && sumFits
}
