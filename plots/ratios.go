package plots

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"enpac/engine/experiment"
	"enpac/internal/table"
	"enpac/plots/internal/runs"
)

// quantity is how a measure stands in a table.
type quantity struct {
	runs.Measure
	group, symbol, key string
	cell               func(float64) table.Cell
}

// quantities are in the order of the paper's HBA table. Its other two leave out the first.
func quantities() []quantity {
	return []quantity{
		{runs.States, "Product states", "N", "states", table.Whole},
		{runs.Time, "Time (s)", "T", "seconds", table.Number},
		{runs.Memory, "Memory (MB)", "M", "megabytes", table.Number},
	}
}

// ratioTable is one of the paper's three tables.
type ratioTable struct {
	table.Table
	quantities []quantity
	byEncoding bool
}

func newRatioTable(records []experiment.Record, kind string, o Options) (*table.Table, error) {
	if err := o.allow("table "+kind, "x", "y", "title", "top"); err != nil {
		return nil, err
	}
	if len(o.x) > 1 {
		return nil, errors.New("table " + kind + " sets one preset against the baseline: give x= one, or use table summary")
	}
	set, base, err := withBaseline(records, o)
	if err != nil {
		return nil, err
	}
	other, err := set.Find(cmp.Or(strings.Join(o.x, ""), kind))
	if err != nil {
		return nil, err
	}
	pairs := set.Pairs(base, other)
	if len(pairs) == 0 {
		return nil, fmt.Errorf("no formula was run under both %s and %s", base, other)
	}
	t := ratioTable{byEncoding: kind == "drw", quantities: slices.DeleteFunc(quantities(), func(q quantity) bool {
		return q.Measure == runs.States && kind != "hba" || set.Lacks(base, q.Measure) || set.Lacks(other, q.Measure)
	})}
	t.addColumns(base, other)
	shown := longest(pairs, o.top)
	if t.byEncoding {
		order := runs.Order(runs.Encodings()...)
		slices.SortStableFunc(shown, func(a, b runs.Pair) int { return order(a.Encoding(), b.Encoding()) })
	}
	for _, pair := range shown {
		t.addRow(pair)
	}
	t.addMeans(shown, "")
	if len(shown) < len(pairs) {
		t.addMeans(pairs, fmt.Sprintf(" of all %d", len(pairs)))
	}
	t.addNotes(pairs)
	return &t.Table, nil
}

// longest keeps, for each net, the top formulas by the time of the slower run, which favours neither
// preset. Formulas that neither solved come last. With top zero it keeps all.
func longest(pairs []runs.Pair, top int) []runs.Pair {
	weight := func(p runs.Pair) float64 {
		if p.Failed() || !p.Base.Solved() && !p.Other.Solved() {
			return -1
		}
		return max(tableValue(runs.Time, p.Base), tableValue(runs.Time, p.Other))
	}
	var kept []runs.Pair
	for len(pairs) > 0 {
		var ranked []int
		for i := 0; i < len(pairs) && pairs[i].Base.Net == pairs[0].Base.Net; i++ {
			ranked = append(ranked, i)
		}
		formulas := len(ranked)
		slices.SortStableFunc(ranked, func(i, j int) int { return cmp.Compare(weight(pairs[j]), weight(pairs[i])) })
		for _, i := range slices.Sorted(slices.Values(ranked[:min(formulas, cmp.Or(top, formulas))])) {
			kept = append(kept, pairs[i])
		}
		pairs = pairs[formulas:]
	}
	return kept
}

// tableValue counts a run without a verdict as taking its whole time limit, and one with an error as nothing.
func tableValue(m runs.Measure, r *experiment.Record) float64 {
	switch {
	case r.Outcome == experiment.Failed, m != runs.Time && !r.Solved() && m.Of(r) == 0:
		return math.NaN()
	case m == runs.Time && !r.Solved():
		return runs.TimeLimit(r)
	}
	return m.Of(r)
}

func (t *ratioTable) addColumns(base, other string) {
	if t.byEncoding {
		t.Columns = append(t.Columns, table.Column{Head: "Encoding", Key: "encoding"})
	}
	t.Columns = append(t.Columns, table.Column{Head: "Net", Key: "net"}, table.Column{Head: "Formula", Key: "formula"})
	for _, q := range t.quantities {
		for _, preset := range []string{base, other} {
			t.Columns = append(t.Columns, table.Column{
				Group: q.group, Head: q.symbol, Index: runs.PresetLabel(preset), Symbol: true, Key: q.key + "_" + preset, Numeric: true,
			})
		}
	}
	for _, q := range t.quantities {
		t.Columns = append(t.Columns, table.Column{Group: "Ratio", Head: "∇" + q.symbol, Symbol: true, Key: string(q.Measure) + "_ratio", Numeric: true})
	}
}

func (t *ratioTable) addRow(pair runs.Pair) {
	row := make([]table.Cell, 0, len(t.Columns))
	if t.byEncoding {
		row = append(row, table.Text(runs.EncodingLabel(pair.Encoding())))
	}
	row = append(row, table.Text(pair.Base.Net), table.Text(pair.Base.Formula))
	for _, q := range t.quantities {
		for _, r := range []*experiment.Record{pair.Base, pair.Other} {
			switch {
			case q.Measure != runs.Time || r.Solved():
				row = append(row, q.cell(tableValue(q.Measure, r)))
			case runs.TimedOut(r) && runs.TimeLimit(r) > 0:
				row = append(row, table.Text(overLimit(runs.TimeLimit(r))))
			default:
				row = append(row, table.Text(string(r.Outcome)))
			}
		}
	}
	for _, q := range t.quantities {
		row = append(row, table.Ratio(pair.Ratio(q.Measure)))
	}
	t.Rows = append(t.Rows, row)
}

func (t *ratioTable) addMeans(pairs []runs.Pair, of string) {
	names := len(t.Columns) - 3*len(t.quantities)
	arithmetic, geometric := make([]table.Cell, len(t.Columns)), make([]table.Cell, len(t.Columns))
	arithmetic[0] = table.Cell{Text: "Arithmetic mean" + of, Span: names - 1}
	geometric[0] = table.Cell{Text: "Geometric mean" + of, Span: names - 1}
	put := func(column int, mean runs.Mean, cell func(float64) table.Cell) {
		arithmetic[column], geometric[column] = cell(mean.Arithmetic()), cell(mean.Geometric())
	}
	for i, q := range t.quantities {
		var base, other, ratio runs.Mean
		for _, pair := range pairs {
			if !pair.Failed() {
				base.Add(tableValue(q.Measure, pair.Base))
				other.Add(tableValue(q.Measure, pair.Other))
				ratio.AddRatio(pair.Ratio(q.Measure))
			}
		}
		put(names+2*i, base, q.cell)
		put(names+2*i+1, other, q.cell)
		put(names+2*len(t.quantities)+i, ratio, table.Ratio)
	}
	t.Footer = append(t.Footer, arithmetic, geometric)
}

func (t *ratioTable) addNotes(pairs []runs.Pair) {
	var totals comparison
	drawn := slices.DeleteFunc(slices.Clone(pairs), func(pair runs.Pair) bool { return !totals.count(pair) })
	base, other := runs.PresetLabel(pairs[0].Base.Preset), runs.PresetLabel(pairs[0].Other.Preset)
	t.Notes = append(conflictNotes(totals.conflicts), fmt.Sprintf("A ratio is %s over %s.", base, other))
	if totals.limited > 0 {
		won, lost, both := limitCounts(drawn)
		t.Notes = append(t.Notes,
			fmt.Sprintf("Of %s, only %s solved %d (+∞), only %s %d (0), and neither %d.", counted(totals.points, "formula"), other, won, base, lost, both),
			"A mean time counts a run without a verdict as its time limit. A mean ratio leaves out +∞ and 0.")
	}
}
