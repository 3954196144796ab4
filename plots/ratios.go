package plots

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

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
	// base and other are the labels of the presets.
	base, other string
	options     *Options
	// data is the table for CSV.
	data table.Table
}

func newRatioTable(records []experiment.Record, kind string, o Options) (*Table, error) {
	if err := o.allow("table "+kind, "x y top "+commonKeys); err != nil {
		return nil, err
	}
	if len(o.x) > 1 {
		return nil, errors.New("table " + kind + " sets one preset against the baseline: give x= one, or use table summary")
	}
	r, err := newRequest(records, o, "ori", kind)
	if err != nil {
		return nil, err
	}
	base, err := r.baseline()
	if err != nil {
		return nil, err
	}
	other, err := r.set.Find(r.needs[1])
	if err != nil {
		return nil, r.missing("%v", err)
	}
	pairs := r.set.Pairs(base, other)
	if len(pairs) == 0 {
		return nil, r.missing("no formula was run under both %s and %s", base, other)
	}
	t := ratioTable{options: &r.Options, byEncoding: kind == "drw", base: r.presetLabel(base), other: r.presetLabel(other)}
	t.quantities = slices.DeleteFunc(quantities(), func(q quantity) bool {
		return q.Measure == runs.States && kind != "hba" || r.set.Lacks(base, q.Measure) || r.set.Lacks(other, q.Measure)
	})
	t.addColumns(base, other)
	shown := longest(pairs, o.top)
	rows := slices.Clone(shown)
	if t.byEncoding {
		order := runs.Order(runs.Encodings()...)
		slices.SortStableFunc(rows, func(a, b runs.Pair) int { return order(a.Encoding(), b.Encoding()) })
	}
	for _, pair := range rows {
		t.addRow(pair)
	}
	gains := t.addMeans(shown, "")
	if len(shown) < len(pairs) {
		gains = t.addMeans(pairs, fmt.Sprintf(" of all %d", len(pairs)))
	}
	t.addNotes(pairs, gains)
	return &Table{&t.Table, &t.data}, nil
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
				Group: q.group, Head: q.symbol, Index: t.options.presetLabel(preset), Symbol: true, Key: q.key + "_" + preset, Numeric: true,
			})
		}
	}
	for _, q := range t.quantities {
		t.Columns = append(t.Columns, table.Column{Group: "Ratio", Head: "∇" + q.symbol, Symbol: true, Key: string(q.Measure) + "_ratio", Numeric: true})
	}
	t.data.Columns = append(slices.Clone(t.Columns), table.Column{Key: "time_within_noise"})
	for _, column := range t.Columns[t.nameColumns():] {
		t.data.Columns = append(t.data.Columns, intervalColumns(column.Key)...)
	}
	for _, q := range t.quantities {
		t.data.Columns = append(t.data.Columns, table.Column{Key: string(q.Measure) + "_significant"})
	}
}

func (t *ratioTable) nameColumns() int { return len(t.Columns) - 3*len(t.quantities) }

// addData adds a row to the table for CSV, with empty cells at its end.
func (t *ratioTable) addData(row []table.Cell, more ...table.Cell) {
	full := make([]table.Cell, len(t.data.Columns))
	copy(full[copy(full, row):], more)
	t.data.Rows = append(t.data.Rows, full)
}

func (t *ratioTable) addRow(pair runs.Pair) {
	row := make([]table.Cell, 0, len(t.Columns))
	if t.byEncoding {
		row = append(row, table.Text(t.options.label(pair.Encoding(), runs.EncodingLabel(pair.Encoding()))))
	}
	row = append(row, table.Text(t.options.label(pair.Base.Net, pair.Base.Net)), table.Text(pair.Base.Formula))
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
		row = append(row, marked(pair.Ratio(q.Measure), pair.WithinNoise(q.Measure)))
	}
	t.Rows = append(t.Rows, row)
	t.addData(row, yesOrNo(pair.WithinNoise(runs.Time)))
}
