package plots

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"enpac/engine/experiment"
	"enpac/plots/internal/chart"
	"enpac/plots/internal/runs"
)

// Cactus draws, for each preset, how many formulas it solved within a time for each.
func Cactus(records []experiment.Record, o Options) (*Figure, error) {
	return CactusOf(records, string(runs.Time), o)
}

// CactusOf draws, for each preset, how many formulas it solved within so much "time", "memory" or "states" for each.
func CactusOf(records []experiment.Record, measure string, o Options) (*Figure, error) {
	const what = "a cactus chart"
	m, err := parseMeasure(what, measure)
	if err != nil {
		return nil, err
	}
	if err := o.allow(what, "x by "+axisKeys+figureKeys); err != nil {
		return nil, err
	}
	if o.by == "encoding" || o.by == "verdict" {
		return nil, fmt.Errorf("by= does not apply to %s with the value %s, since an unsolved formula may have none: write preset, net or family", what, o.by)
	}
	r, err := newRequest(records, o, "", "ori", "enpac")
	if err != nil {
		return nil, err
	}
	presets, err := r.presetsWith(m)
	if err != nil {
		return nil, err
	}
	var (
		panel  = chart.Panel{Name: string(m), Kind: chart.Steps}
		values []float64
		labels []string
		reach  float64
		most   int
	)
	for _, line := range r.cactusLines(presets) {
		series := line.climb(m)
		panel.Series, labels = append(panel.Series, series), append(labels, series.Name+" "+series.Counts)
		for _, point := range series.Data {
			values = append(values, point.X)
		}
		for _, run := range line.runs {
			if m == runs.Time && runs.TimedOut(run) {
				reach = max(reach, runs.TimeLimit(run))
			}
		}
		most = max(most, len(line.runs))
	}
	panel.X, panel.Y = measureAxis(m, values, reach, ""), chart.CountAxis("formulas solved", most)
	panel.X.Label = m.Qualified("", " for each formula")
	r.shape(&panel)
	description := "Cactus chart of the formulas solved: "
	if m != runs.Time {
		description = "Cactus chart of the formulas solved, by " + string(m) + ": "
	}
	return r.figure(description+strings.Join(labels, ", "), columnWidth, chart.Group{Panels: []chart.Panel{panel}})
}

// cactusLine is a series, still without its points, and the runs that it counts.
type cactusLine struct {
	chart.Series
	runs []*experiment.Record
}

// cactusLines returns a line for each preset. Under by=net or by=family there is one for each of those
// too, which gives the look, while the preset gives the dashes.
func (r *request) cactusLines(presets []string) []cactusLine {
	var lines []cactusLine
	if cmp.Or(r.by, "preset") == "preset" {
		for i, look := range looksOf(presets, presetLooks()) {
			lines = append(lines, cactusLine{chart.Series{Name: r.presetLabel(presets[i]), Look: look}, r.set.Of(presets[i])})
		}
		return lines
	}
	groupOf, groups := r.netGroups(presets)
	for look, group := range groups {
		for i, preset := range presets {
			line := cactusLine{Series: chart.Series{Name: r.label(group, group), Look: look}}
			if len(presets) > 1 {
				line.Name, line.Dashes = line.Name+", "+r.presetLabel(preset), i+1
			}
			line.runs = slices.DeleteFunc(slices.Clone(r.set.Of(preset)), func(run *experiment.Record) bool { return groupOf[run.Net] != group })
			if len(line.runs) > 0 {
				lines = append(lines, line)
			}
		}
	}
	return lines
}

// climb returns the series with a point for each solved formula, the cheapest first.
func (l cactusLine) climb(m runs.Measure) chart.Series {
	series := l.Series
	solved := slices.DeleteFunc(slices.Clone(l.runs), func(run *experiment.Record) bool { return !run.Solved() })
	slices.SortStableFunc(solved, func(a, b *experiment.Record) int { return cmp.Compare(m.Of(a), m.Of(b)) })
	for i, run := range solved {
		series.Data = append(series.Data, datum(run, m.Of(run), float64(i+1)))
	}
	series.Counts = fmt.Sprintf("(%d of %d)", len(solved), len(l.runs))
	return series
}
