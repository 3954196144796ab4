package plots

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"enpac/engine"
	"enpac/engine/experiment"
	"enpac/internal/table"
	"enpac/plots/internal/runs"
)

func summaryTable(records []experiment.Record, o Options) (*table.Table, error) {
	if err := o.allow("table summary", "x", "y", "title"); err != nil {
		return nil, err
	}
	set, err := runs.New(records)
	if err != nil {
		return nil, err
	}
	presets, err := set.Select(o.x)
	if err != nil {
		return nil, err
	}
	// Without the default baseline there are still the counts.
	base, err := set.Find(cmp.Or(o.y, "ori"))
	if err != nil && o.y != "" {
		return nil, err
	}
	withRatios := err == nil && len(set.Presets) > 1

	s := &table.Table{Columns: []table.Column{{Head: "Preset", Key: "preset"}}}
	add := func(group, prefix string, heads ...string) {
		for _, head := range heads {
			key := prefix + strings.ToLower(strings.TrimSuffix(head, "."))
			s.Columns = append(s.Columns, table.Column{Group: group, Head: head, Key: key, Numeric: true})
		}
	}
	add("Formulas", "", "run", "solved", "TRUE", "FALSE")
	add("Stopped by", "stopped_by_", "time", "memory", "other")
	conflicts := 0
	for _, preset := range presets {
		row := append([]table.Cell{table.Text(runs.PresetLabel(preset))}, outcomeCells(set.Of(preset))...)
		if withRatios {
			var pairs []runs.Pair
			if preset != base {
				pairs = set.Pairs(base, preset)
			}
			cells, opposed := gainCells(pairs)
			row, conflicts = append(row, cells...), conflicts+opposed
		}
		s.Rows = append(s.Rows, row)
	}
	if withRatios {
		label := runs.PresetLabel(base)
		add("vs. "+label, "", "won", "lost")
		for _, m := range summaryMeasures() {
			add(strings.ToUpper(string(m[:1]))+string(m[1:])+" ratio", string(m)+"_ratio_", "mean", "geo.")
		}
		s.Notes = append(conflictNotes(conflicts), fmt.Sprintf(
			"Won and lost count the formulas that only the preset, or only %[1]s, solved. "+
				"A ratio is %[1]s over the preset on the formulas that both solved, as arithmetic and geometric mean.", label))
	}
	return s, nil
}

func summaryMeasures() []runs.Measure { return []runs.Measure{runs.Time, runs.Memory, runs.States} }

func outcomeCells(all []*experiment.Record) []table.Cell {
	var held, failed, time, memory, other int
	for _, r := range all {
		switch {
		case r.Solved() && r.Verdict == engine.True:
			held++
		case r.Solved():
			failed++
		case runs.TimedOut(r):
			time++
		case r.Outcome == experiment.OutOfMemory:
			memory++
		default:
			other++
		}
	}
	var cells []table.Cell
	for _, n := range []int{len(all), held + failed, held, failed, time, memory, other} {
		cells = append(cells, table.Count(n))
	}
	return cells
}

// gainCells returns the formulas won and lost against the baseline, and the mean ratios.
func gainCells(pairs []runs.Pair) (cells []table.Cell, conflicts int) {
	won, lost, _ := limitCounts(slices.DeleteFunc(slices.Clone(pairs), runs.Pair.Failed))
	cells = []table.Cell{table.Count(won), table.Count(lost)}
	if len(pairs) == 0 {
		cells = []table.Cell{table.Whole(math.NaN()), table.Whole(math.NaN())}
	}
	means := make([]runs.Mean, len(summaryMeasures()))
	for _, pair := range pairs {
		if pair.Conflict() {
			conflicts++
		}
		if pair.Base.Solved() && pair.Other.Solved() {
			for i, m := range summaryMeasures() {
				means[i].AddRatio(pair.Ratio(m))
			}
		}
	}
	for _, mean := range means {
		cells = append(cells, table.Ratio(mean.Arithmetic()), table.Ratio(mean.Geometric()))
	}
	return cells, conflicts
}
