package plots

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"enpac/engine"
	"enpac/engine/experiment"
	"enpac/internal/table"
	"enpac/plots/internal/runs"
)

// summary is the table with a row for each preset.
type summary struct {
	*request
	// cells has a line of intervals under each row, and data has them in further columns.
	cells, data table.Table
	conflicts   int
	doubts      findings
	// withValues adds a column for the formulas whose answer is a number.
	withValues bool
}

func summaryTable(records []experiment.Record, o Options) (*Table, error) {
	if err := o.allow("table summary", "x y "+commonKeys); err != nil {
		return nil, err
	}
	r, err := newRequest(records, o, "ori", "enpac")
	if err != nil {
		return nil, err
	}
	presets, err := r.presets()
	if err != nil {
		return nil, err
	}
	// Without the default baseline there are still the counts.
	base, err := r.baseline()
	if err != nil && o.y != "" {
		return nil, err
	}
	withRatios := err == nil && len(r.set.Presets) > 1

	s := &summary{request: r, cells: table.Table{Columns: []table.Column{{Head: "Preset", Key: "preset"}}}}
	s.addColumns("Formulas", "", "run", "solved", "TRUE", "FALSE")
	s.withValues = slices.ContainsFunc(presets, func(preset string) bool {
		return slices.ContainsFunc(r.set.Of(preset), func(run *experiment.Record) bool { return run.Value != "" })
	})
	if s.withValues {
		s.addColumns("Formulas", "", "values")
	}
	s.addColumns("Stopped by", "stopped_by_", "time", "memory", "other")
	if !withRatios {
		for _, preset := range presets {
			s.cells.Rows = append(s.cells.Rows, s.counts(preset))
		}
		return &Table{&s.cells, &s.cells}, nil
	}
	s.addRatioColumns(base)
	for _, preset := range presets {
		s.addRatioRow(base, preset)
	}
	s.cells.Notes = append(conflictNotes(s.conflicts), fmt.Sprintf(
		"Won and lost count the formulas that only the preset, or only %[1]s, solved. "+
			"A ratio is %[1]s over the preset on the formulas that both solved, as arithmetic and geometric mean.", r.presetLabel(base)))
	s.cells.Notes = append(s.cells.Notes, s.doubts.notes()...)
	return &Table{&s.cells, &s.data}, nil
}

func (s *summary) addColumns(group, prefix string, heads ...string) {
	for _, head := range heads {
		key := prefix + strings.ToLower(strings.TrimSuffix(head, "."))
		s.cells.Columns = append(s.cells.Columns, table.Column{Group: group, Head: head, Key: key, Numeric: true})
	}
}

func (s *summary) addRatioColumns(base string) {
	s.addColumns("vs. "+s.presetLabel(base), "", "won", "lost")
	var more []table.Column
	for _, m := range summaryMeasures() {
		s.addColumns(strings.ToUpper(string(m[:1]))+string(m[1:])+" ratio", string(m)+"_ratio_", "mean", "geo.")
		more = append(more, intervalColumns(string(m)+"_ratio_geo")...)
		more = append(more, table.Column{Key: string(m) + "_significant"})
	}
	s.data.Columns = slices.Concat(s.cells.Columns, more)
}

func (s *summary) counts(preset string) []table.Cell {
	return append([]table.Cell{table.Text(s.presetLabel(preset))}, s.outcomeCells(s.set.Of(preset))...)
}

// addRatioRow adds the counts of a preset, the formulas won and lost against the baseline, and the mean ratios.
func (s *summary) addRatioRow(base, preset string) {
	var pairs []runs.Pair
	if preset != base {
		pairs = s.set.Pairs(base, preset)
	}
	row := s.counts(preset)
	if len(pairs) == 0 {
		row = append(row, table.Whole(math.NaN()), table.Whole(math.NaN()))
	} else {
		won, lost, _ := limitCounts(slices.DeleteFunc(slices.Clone(pairs), runs.Pair.Failed))
		row = append(row, table.Count(won), table.Count(lost))
	}
	pairs = slices.DeleteFunc(pairs, func(p runs.Pair) bool { return !p.Base.Solved() || !p.Other.Solved() })
	for _, pair := range pairs {
		if pair.Conflict() {
			s.conflicts++
		}
	}
	intervals := make([]table.Cell, len(s.cells.Columns))
	var more []table.Cell
	for _, m := range summaryMeasures() {
		gain := runs.GainOf(pairs, m)
		s.doubts.add(s.presetLabel(preset), m, gain)
		low, high := table.Ratio(gain.Low), table.Ratio(gain.High)
		row = append(row, table.Ratio(gain.Arithmetic), marked(gain.Geometric, inDoubt(gain)))
		more = append(more, low, high, significance(gain))
		if !math.IsNaN(gain.Low) {
			intervals[0] = table.Cell{Text: "95% interval (geo.)", Span: 3}
			intervals[len(row)-2] = table.Cell{Text: low.Text + "–" + high.Text, Span: 1}
		}
	}
	s.cells.Rows, s.data.Rows = append(s.cells.Rows, row), append(s.data.Rows, slices.Concat(row, more))
	if intervals[0].Text != "" {
		s.cells.Rows = append(s.cells.Rows, intervals)
	}
}

func summaryMeasures() []runs.Measure { return []runs.Measure{runs.Time, runs.Memory, runs.States} }

func (s *summary) outcomeCells(all []*experiment.Record) []table.Cell {
	var held, failed, values, time, memory, other int
	for _, r := range all {
		switch {
		case r.Value != "":
			values++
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
	counts := []int{len(all), held + failed + values, held, failed}
	if s.withValues {
		counts = append(counts, values)
	}
	var cells []table.Cell
	for _, n := range append(counts, time, memory, other) {
		cells = append(cells, table.Count(n))
	}
	return cells
}
