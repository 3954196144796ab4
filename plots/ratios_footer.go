package plots

import (
	"fmt"
	"math"
	"slices"

	"enpac/internal/table"
	"enpac/plots/internal/runs"
)

// addMeans adds the means of the pairs, which are sorted by net, and returns the gain in each quantity.
func (t *ratioTable) addMeans(pairs []runs.Pair, of string) []runs.Gain {
	row := func(title string) []table.Cell {
		cells := make([]table.Cell, t.nameColumns())
		cells[0] = table.Cell{Text: title, Span: len(cells) - 1}
		return cells
	}
	arithmetic, geometric := row("Arithmetic mean"+of), row("Geometric mean"+of)
	low, high := row("95% interval, from"), row("95% interval, to")
	// The first of these stands under time_within_noise.
	data := []table.Cell{{}}
	hasInterval := false
	addInterval := func(i runs.Interval, cell func(float64) table.Cell) {
		low, high, data = append(low, cell(i.Low)), append(high, cell(i.High)), append(data, cell(i.Low), cell(i.High))
		hasInterval = hasInterval || !math.IsNaN(i.Low)
	}
	for _, q := range t.quantities {
		var base, other runs.Mean
		for _, pair := range pairs {
			if !pair.Failed() {
				base.Add(pair.Base.Net, tableValue(q.Measure, pair.Base))
				other.Add(pair.Base.Net, tableValue(q.Measure, pair.Other))
			}
		}
		for _, mean := range []runs.Mean{base, other} {
			arithmetic, geometric = append(arithmetic, q.cell(mean.Arithmetic())), append(geometric, q.cell(mean.Geometric()))
			addInterval(mean.Interval(), q.cell)
		}
	}
	var gains []runs.Gain
	for _, q := range t.quantities {
		gain := runs.GainOf(pairs, q.Measure)
		gains = append(gains, gain)
		arithmetic, geometric = append(arithmetic, table.Ratio(gain.Arithmetic)), append(geometric, marked(gain.Geometric, inDoubt(gain)))
		addInterval(gain.Interval, table.Ratio)
	}
	for _, gain := range gains {
		data = append(data, significance(gain))
	}
	t.Footer = append(t.Footer, arithmetic, geometric)
	if hasInterval {
		t.Footer = append(t.Footer, low, high)
	}
	t.addData(arithmetic)
	t.addData(geometric, data...)
	return gains
}

func (t *ratioTable) addNotes(pairs []runs.Pair, gains []runs.Gain) {
	var totals comparison
	drawn := slices.DeleteFunc(slices.Clone(pairs), func(pair runs.Pair) bool { return !totals.count(pair) })
	t.Notes = append(conflictNotes(totals.conflicts), fmt.Sprintf("A ratio is %s over %s.", t.base, t.other))
	if totals.limited > 0 {
		won, lost, both := limitCounts(drawn)
		t.Notes = append(t.Notes,
			fmt.Sprintf("Of %s, only %s solved %d (+∞), only %s %d (0), and neither %d.", counted(totals.points, "formula"), t.other, won, t.base, lost, both),
			"A mean time counts a run without a verdict as its time limit. A mean ratio leaves out +∞ and 0.")
	}
	var doubts findings
	for i, gain := range gains {
		if gain.WithinNoise > 0 {
			t.Notes = append(t.Notes, fmt.Sprintf("The two times are within noise of each other (%s) for %d of %s.", nearly, gain.WithinNoise, counted(gain.Ratios, "formula")))
		}
		doubts.add(t.other, t.quantities[i].Measure, gain)
	}
	t.Notes = append(t.Notes, doubts.notes()...)
}
