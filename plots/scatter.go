package plots

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"enpac/engine/experiment"
	"enpac/plots/internal/chart"
	"enpac/plots/internal/runs"
)

// Scatter draws the baseline against other presets in "time", "memory" or "states", with a point for
// each formula and preset. A point above the diagonal is a gain, and one on the edge a run without a verdict.
func Scatter(records []experiment.Record, measure string, o Options) (*Figure, error) {
	const what = "a scatter chart"
	m, err := parseMeasure(what, measure)
	if err != nil {
		return nil, err
	}
	if err := o.allow(what, "x y by "+axisKeys+figureKeys); err != nil {
		return nil, err
	}
	r, err := newRequest(records, o, "ori", "enpac")
	if err != nil {
		return nil, err
	}
	base, err := r.baseline()
	if err != nil {
		return nil, err
	}
	others, err := r.presets()
	if err != nil {
		return nil, err
	}
	if len(o.x) == 0 {
		others = slices.DeleteFunc(others, func(p string) bool { return p == base })
	}
	if len(others) == 0 {
		r.needs = append(r.needs, "ori")
		return nil, r.missing("all runs are of preset %q: there is nothing to set against it", base)
	}
	if _, err := r.measured([]string{base}, m); err != nil {
		return nil, err
	}
	if others, err = r.measured(others, m); err != nil {
		return nil, err
	}
	c, err := r.compare(base, others, o.by)
	if err != nil {
		return nil, err
	}
	return r.figure(fmt.Sprintf("Scatter chart of %s: %s", m, c), columnWidth, r.scatterGroup(c, m))
}

// scatterGroup has a panel for each measure, and the notes that explain their marks.
func (r *request) scatterGroup(c *comparison, measures ...runs.Measure) chart.Group {
	var group chart.Group
	if c.limited > 0 && r.legend != chart.Off {
		group.Notes = append(group.Notes, c.limitNote())
	}
	for _, m := range measures {
		panel, withinNoise := c.panel(m)
		r.shape(&panel)
		group.Panels = append(group.Panels, panel)
		if withinNoise {
			group.Notes = append(group.Notes, "small marks: within the noise of timing")
		}
	}
	return group
}

// panel also reports whether any point is within noise.
func (c *comparison) panel(m runs.Measure) (panel chart.Panel, withinNoise bool) {
	var values []float64
	var stopped []*experiment.Record
	value := func(r *experiment.Record) float64 {
		v := m.Of(r)
		if !r.Solved() {
			v, stopped = math.Inf(1), append(stopped, r)
		}
		values = append(values, v)
		return v
	}
	panel = chart.Panel{Name: string(m), Kind: chart.Scatter}
	for _, s := range c.series {
		series := chart.Series{Name: s.label, Look: s.look}
		for _, pair := range s.pairs {
			point := datum(pair.Other, value(pair.Other), value(pair.Base))
			point.WithinNoise = pair.WithinNoise(m)
			withinNoise = withinNoise || point.WithinNoise
			series.Data = append(series.Data, point)
		}
		if base, other, both := limitCounts(s.pairs); base+other+both > 0 {
			series.Counts = fmt.Sprintf("(%d/%d/%d)", base, other, both)
		}
		panel.Series = append(panel.Series, series)
	}
	reach, limit := edge(m, stopped)
	panel.X = measureAxis(m, values, reach, limit)
	panel.Y = panel.X
	panel.X.Label, panel.Y.Label = c.others+": "+m.WithUnit(), c.base+": "+m.WithUnit()
	return panel, withinNoise
}

// edge returns how far an axis must reach for the runs without a verdict, and the label of their lane.
func edge(m runs.Measure, stopped []*experiment.Record) (reach float64, label string) {
	oneTimeout := m == runs.Time
	for _, r := range stopped {
		oneTimeout = oneTimeout && runs.TimedOut(r) && r.TimeoutSeconds > 0 && r.TimeoutSeconds == stopped[0].TimeoutSeconds
		if m == runs.Time && runs.TimedOut(r) {
			reach = max(reach, runs.TimeLimit(r))
		} else {
			reach = max(reach, m.Of(r))
		}
	}
	if oneTimeout {
		return reach, overLimit(reach)
	}
	return reach, "limit"
}

// overLimit is the paper's way to write a timeout.
func overLimit(seconds float64) string { return ">" + strconv.FormatFloat(seconds, 'g', 6, 64) }
