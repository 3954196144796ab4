package invariant

import (
	"container/heap"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/exact"
	"enpac/engine/internal/logic/ltl"
	"enpac/engine/petri"
)

// Place invariants by sparse Gaussian elimination. A row starts as a place followed by what each transition
// does to it. Once no transition is left in it, it is an invariant. Pivot rows are dropped, so each
// result has a place of its own.

// Rank returns the rank of the incidence matrix of a net without reset arcs, and whether so many steps were enough to find it.
func Rank(meter *budget.Meter, steps int64, net *petri.Net, rules []petri.Rule) (rank int, known bool) {
	basis, complete := eliminate(meter, steps, net, rules)
	return len(net.Places) - len(basis), complete && meter.Err() == nil
}

// eliminate returns independent invariants, and whether they are a basis.
func eliminate(meter *budget.Meter, steps int64, net *petri.Net, rules []petri.Rule) (basis []row, complete bool) {
	places := len(net.Places)
	rows, columns := incidence(meter, net, rules)
	m := newMatrix(meter, steps, rows, columns)
	queue := make(columnQueue, 0, columns-places)
	for column := places; column < columns && !m.spent(); column++ {
		if _, cost := m.choosePivot(column); cost > 0 {
			queue = append(queue, queuedColumn{column, cost})
		}
	}
	heap.Init(&queue)
	for len(queue) > 0 && !m.spent() {
		next := &queue[0]
		pivot, cost := m.choosePivot(next.column)
		meter.Spend(16)
		if cost > 2*next.cost {
			next.cost = cost
			heap.Fix(&queue, 0)
			continue
		}
		if cost > 0 {
			m.clear(pivot, next.column)
			m.rows[pivot].terms = nil
		}
		heap.Pop(&queue)
	}
	complete = !m.lostRows && len(rows) == places
	for _, r := range m.rows {
		switch {
		case len(r.terms) == 0:
		case r.terms[len(r.terms)-1].Place < places:
			basis = append(basis, r)
		default:
			complete = false
		}
	}
	return basis, complete
}

// incidence returns a row for each place that is never reset, and the number of columns.
// Of transitions with the same or opposite effects, one is enough. If the meter stops it, there are no rows.
func incidence(meter *budget.Meter, net *petri.Net, rules []petri.Rule) (rows []row, columns int) {
	rows = make([]row, len(net.Places))
	for p := range rows {
		meter.Spend(12)
		rows[p] = row{terms: []ltl.Term{{Place: p, Coefficient: 1}}, constant: net.Places[p].Initial, basic: p}
	}
	columns = len(rows)
	var reset []int
	seen := make(map[uint64]int, len(rules))
	for t := range rules {
		effects := rules[t].Effects
		if !meter.Spend(12 + 8*len(effects)) {
			return nil, columns
		}
		key := effectKey(effects)
		if u, ok := seen[key]; ok && parallel(effects, rules[u].Effects) {
			continue
		}
		seen[key] = t
		for _, e := range effects {
			if e.Reset {
				reset = append(reset, e.Place)
			} else {
				rows[e.Place].terms = append(rows[e.Place].terms, ltl.Term{Place: columns, Coefficient: e.Delta})
			}
		}
		columns++
	}
	for _, p := range reset {
		rows[p].terms = nil
	}
	return rows, columns
}

func effectKey(effects []petri.Effect) uint64 {
	const multiplier = 0x9e3779b97f4a7c15
	var key uint64
	for _, e := range effects {
		key = ((key+uint64(e.Place)+1)*multiplier + uint64(e.Delta*effects[0].Delta)) * multiplier
	}
	return key
}

func parallel(a, b []petri.Effect) bool {
	return slices.Equal(a, b) || slices.EqualFunc(a, b, func(x, y petri.Effect) bool {
		return x.Place == y.Place && x.Delta == -y.Delta && !x.Reset && !y.Reset
	})
}

// choosePivot returns the shortest row with the least coefficient in the column, and the
// work of clearing the column with it, which is zero for an empty column.
func (m *matrix) choosePivot(column int) (pivot, cost int) {
	rows := m.rowsWith(column)
	var least int64
	var shortest int
	for n, i := range rows {
		size, length := exact.Abs(m.rows[i].at(column)), len(m.rows[i].terms)
		if n == 0 || size < least || size == least && length < shortest {
			pivot, least, shortest = int(i), size, length
		}
		cost += length
	}
	if len(rows) == 1 {
		return pivot, 1
	}
	return pivot, cost + (len(rows)-2)*shortest
}

type queuedColumn struct{ column, cost int }

// columnQueue is a heap with the cheapest column first.
type columnQueue []queuedColumn

func (q columnQueue) Len() int           { return len(q) }
func (q columnQueue) Less(i, j int) bool { return q[i].cost < q[j].cost }
func (q columnQueue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *columnQueue) Push(x any)        { *q = append(*q, x.(queuedColumn)) }

// Pop returns nothing: its caller has read the column already.
func (q *columnQueue) Pop() any {
	*q = (*q)[:len(*q)-1]
	return nil
}
