package plots

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"enpac/engine/experiment"
	"enpac/plots/internal/chart"
	"enpac/plots/internal/runs"
)

// Scaling draws "time", "memory" or "states" against the parameter of a family of nets, with a line for each preset
// and a panel for each family. The parameter is read from the nets' names, as in kanban(5) or Kanban-PT-00005.
// A point is the total over a net's formulas, or for memory the most that one took.
func Scaling(records []experiment.Record, measure string, o Options) (*Figure, error) {
	const what = "a scaling chart"
	m, err := parseMeasure(what, measure)
	if err != nil {
		return nil, err
	}
	if err := o.allow(what, "x param "+axisKeys+figureKeys); err != nil {
		return nil, err
	}
	r, err := newRequest(records, o, "", "ori", "enpac")
	if missing, ok := errors.AsType[*MissingRunsError](err); ok {
		missing.Family = true
	}
	if err != nil {
		return nil, err
	}
	presets, err := r.presetsWith(m)
	if err != nil {
		return nil, err
	}
	s := newScaling(r, presets, m)
	ladders, err := s.ladders()
	if err != nil {
		return nil, err
	}
	var group chart.Group
	var parts, labels []string
	for _, ladder := range ladders {
		group.Panels = append(group.Panels, s.panel(ladder))
		parts = append(parts, fmt.Sprintf("%s from %g to %g", ladder.Name, ladder.Rungs[0].Value, ladder.Rungs[len(ladder.Rungs)-1].Value))
	}
	for _, preset := range presets {
		labels = append(labels, r.presetLabel(preset))
	}
	if s.limited > 0 && s.several {
		r.remarks = append(r.remarks, "A net stands in the lane at the top if any of its formulas hit a limit. Choose formulas with formulas=.")
	}
	width := columnWidth
	if len(ladders) > 1 {
		width = pageWidth
	}
	group.Columns = r.columns(len(ladders), width)
	return r.figure(fmt.Sprintf("Scaling chart of %s: %s on %s", m, strings.Join(labels, ", "), strings.Join(parts, "; ")), width, group)
}

// columns spreads panels evenly over as few rows as the figure's width allows.
func (r *request) columns(panels int, defaultWidth float64) int {
	const leastEms = 20
	most := max(1, int(cmp.Or(r.width, defaultWidth)/(leastEms*r.fontSize())))
	rows := (panels + most - 1) / most
	return (panels + rows - 1) / rows
}

// scaling is a scaling chart in the making.
type scaling struct {
	*request
	presets []string
	measure runs.Measure
	// byNet has the runs of each net by preset and formula, but for those that ended in an error.
	byNet map[string]map[string]map[string]*experiment.Record
	// limited counts the points at a limit, and several is set if any point stands for more than one formula.
	limited int
	several bool
}

func newScaling(r *request, presets []string, m runs.Measure) *scaling {
	s := &scaling{request: r, presets: presets, measure: m, byNet: map[string]map[string]map[string]*experiment.Record{}}
	for _, preset := range presets {
		for _, run := range r.set.Of(preset) {
			if run.Outcome == experiment.Failed {
				continue
			}
			if s.byNet[run.Net] == nil {
				s.byNet[run.Net] = map[string]map[string]*experiment.Record{}
			}
			if s.byNet[run.Net][preset] == nil {
				s.byNet[run.Net][preset] = map[string]*experiment.Record{}
			}
			s.byNet[run.Net][preset][run.Formula] = run
		}
	}
	return s
}

func (s *scaling) ladders() ([]runs.Ladder, error) {
	const mostPanels = 12
	nets := slices.SortedFunc(maps.Keys(s.byNet), runs.Order())
	ladders, left := runs.Ladders(nets, s.param)
	var names []string
	for _, ladder := range ladders {
		names = append(names, ladder.Name)
	}
	switch {
	case len(nets) == 0:
		return nil, errors.New("every run ended in an error, so there is nothing to draw")
	case len(ladders) == 0 && s.param != "":
		return nil, fmt.Errorf("no nets differ in a parameter called %s alone: the nets are %s. Name another, or leave param= out", s.param, runs.Some(nets))
	case len(ladders) == 0:
		missing := s.missing("a scaling chart needs two or more sizes of one net, and there are only runs on %s", runs.Some(nets))
		missing.Family, missing.Presets = true, s.presets
		return nil, missing
	case len(ladders) > mostPanels:
		return nil, fmt.Errorf("there are %d families, and a figure has room for %d: choose with nets= among %s", len(ladders), mostPanels, runs.Some(names))
	case len(left) > 0:
		s.remarks = append(s.remarks, "Left out, for lack of a second size: "+runs.Some(left)+".")
	}
	return ladders, nil
}

// sharedFormulas returns those that were run on each of the nets, under each preset that has runs on it.
func (s *scaling) sharedFormulas(rungs []runs.Rung) (shared, others []string) {
	count, cells := map[string]int{}, 0
	for _, rung := range rungs {
		for _, byFormula := range s.byNet[rung.Net] {
			cells++
			for formula := range byFormula {
				count[formula]++
			}
		}
	}
	for _, formula := range slices.SortedFunc(maps.Keys(count), runs.Order()) {
		if count[formula] == cells {
			shared = append(shared, formula)
		} else {
			others = append(others, formula)
		}
	}
	return shared, others
}

// formulasOf returns the formulas that count on each rung. They are the same on all, so that the
// points can be compared, unless no formula has the same name on all.
func (s *scaling) formulasOf(ladder runs.Ladder) [][]string {
	shared, others := s.sharedFormulas(ladder.Rungs)
	formulas := make([][]string, len(ladder.Rungs))
	for i := range formulas {
		formulas[i] = shared
		if len(shared) == 0 {
			formulas[i], _ = s.sharedFormulas(ladder.Rungs[i : i+1])
		}
	}
	if len(shared) == 0 {
		s.remarks = append(s.remarks, "No formula was run on every size of "+ladder.Name+", so each size has its own.")
	} else if len(others) > 0 {
		s.remarks = append(s.remarks, "Left out, since not every preset ran them on every size of "+ladder.Name+": "+runs.Some(others)+".")
	}
	return formulas
}

func (s *scaling) panel(ladder runs.Ladder) chart.Panel {
	panel := chart.Panel{Name: ladder.Name, Kind: chart.Lines}
	formulas := s.formulasOf(ladder)
	var sizes, values []float64
	var stopped []*experiment.Record
	for i, look := range looksOf(s.presets, presetLooks()) {
		series := chart.Series{Name: s.presetLabel(s.presets[i]), Look: look}
		for j, rung := range ladder.Rungs {
			byFormula := s.byNet[rung.Net][s.presets[i]]
			if byFormula == nil || len(formulas[j]) == 0 {
				continue
			}
			value, unsolved := s.total(byFormula, formulas[j])
			point := datum(byFormula[formulas[j][0]], rung.Value, value)
			point.Formula = strings.Join(formulas[j], "; ")
			series.Data, values, stopped = append(series.Data, point), append(values, value), append(stopped, unsolved...)
		}
		panel.Series = append(panel.Series, series)
	}
	for _, rung := range ladder.Rungs {
		sizes = append(sizes, rung.Value)
	}
	panel.X = sizeAxis(sizes)
	panel.X.Label = ladder.Parameter + " in " + ladder.Name
	if label := s.label(ladder.Family, ""); label != "" {
		panel.X.Label = label + ": " + ladder.Parameter
	}
	reach, limit := edge(s.measure, stopped)
	label := s.measure.WithUnit()
	if slices.ContainsFunc(formulas, func(names []string) bool { return len(names) > 1 }) {
		// The time limit is that of one formula, which a total may pass.
		s.several, limit, label = true, "limit", s.measure.Qualified("total ", "")
		if s.measure == runs.Memory {
			label = s.measure.Qualified("peak ", "")
		}
	}
	panel.Y = measureAxis(s.measure, values, reach, limit)
	panel.Y.Label = label
	s.shape(&panel)
	return panel
}

// total returns the value of a point. That is +Inf if some of its runs, which it returns too, have no verdict.
func (s *scaling) total(byFormula map[string]*experiment.Record, formulas []string) (value float64, unsolved []*experiment.Record) {
	for _, formula := range formulas {
		switch run := byFormula[formula]; {
		case !run.Solved():
			unsolved = append(unsolved, run)
		case s.measure == runs.Memory:
			value = max(value, s.measure.Of(run))
		default:
			value = min(value+s.measure.Of(run), math.MaxFloat64)
		}
	}
	if len(unsolved) > 0 {
		s.limited++
		value = math.Inf(1)
	}
	return value, unsolved
}

// sizeAxis is a log axis where the sizes, which rise, would crowd at the start of a linear one.
func sizeAxis(sizes []float64) chart.Axis {
	const crowded = 0.2
	axis := chart.NewAxis(sizes, 0, "")
	least, middle, most := sizes[0], sizes[(len(sizes)-1)/2], sizes[len(sizes)-1]
	axis.Log = least > 0 && most >= 20*least && middle-least < crowded*(most-least)
	axis.Whole, axis.Tight = true, true
	return axis
}
