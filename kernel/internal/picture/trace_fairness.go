package picture

// This file shows that a counterexample is fair: how its cycle serves each group, or that it disables the group.

import (
	"slices"
	"strings"

	"enpac/engine/petri"
	"enpac/internal/prose"
	"enpac/internal/view"
	"enpac/kernel/internal/game"
	"enpac/kernel/internal/render"
	"enpac/kernel/internal/scene"
)

// treatment is why a cycle is fair to a group. The most telling come first.
type treatment int

const (
	disabledAtTimes treatment = iota
	served
	neverEnabled
)

func treatmentOf(s view.Service) treatment {
	switch {
	case s.Fires >= 0:
		return served
	case s.Enabled >= 0:
		return disabledAtTimes
	}
	return neverEnabled
}

// groupLane is a group, or the starved transition, with what the cycle does to it.
type groupLane struct {
	name, remark string
	transitions  []int
	starved      bool
}

// groupLanes returns at most so many of the groups: all in their order, or else the most telling.
func groupLanes(t *game.Trace, most int) []groupLane {
	services := t.Services
	if len(services) > most {
		services = slices.SortedStableFunc(slices.Values(services), func(a, b view.Service) int { return int(treatmentOf(a) - treatmentOf(b)) })[:most]
	}
	var lanes []groupLane
	for _, s := range services {
		lane := groupLane{name: s.Strength() + " " + s.Name, transitions: s.Transitions}
		switch treatmentOf(s) {
		case served:
			lane.remark = "fires at step " + render.Number(t.Loop+s.Fires+1)
			if len(s.Transitions) > 1 {
				lane.remark = render.Clip(t.Transitions[t.Steps[t.Loop+s.Fires]], longestLabel) + " " + lane.remark
			}
		case disabledAtTimes:
			lane.remark = "never fires, but is disabled at step " + render.Number(t.Loop+s.Disabled)
		case neverEnabled:
			lane.remark = "disabled throughout the cycle"
		}
		lanes = append(lanes, lane)
	}
	return lanes
}

// fairnessSummary is one sentence on why the run is fair, or "" if nothing is assumed.
func fairnessSummary(t *game.Trace) string {
	switch {
	case len(t.Fairness) == 0:
		return ""
	case t.End == petri.EndDeadlock:
		return "The run is fair, since nothing is enabled at its end"
	case t.End == petri.EndOpen:
		return "The run can go on fairly, as every finite run can"
	}
	var counts [neverEnabled + 1]int
	for _, s := range t.Services {
		counts[treatmentOf(s)]++
	}
	var parts []string
	for _, part := range []struct {
		count int
		text  string
	}{{counts[served], "served"}, {counts[disabledAtTimes], "disabled at some step"}, {counts[neverEnabled], "disabled throughout"}} {
		if part.count > 0 {
			parts = append(parts, render.Number(part.count)+" "+part.text)
		}
	}
	return strings.TrimSuffix("The cycle is fair to "+render.Count(len(t.Services), "assumption")+": "+prose.List(parts, "and"), ": ")
}

// fairnessTable lists the groups behind that sentence.
func fairnessTable(t *game.Trace) render.Block {
	const mostOpen, most = 8, 60
	summary, lanes := fairnessSummary(t), groupLanes(t, most)
	if len(lanes) == 0 {
		return render.Line(render.Plain(summary))
	}
	var rows [][]render.Inline
	for _, lane := range lanes {
		rows = append(rows, []render.Inline{render.Code(render.Clip(lane.name, longestName)), render.Plain(lane.remark)})
	}
	body := render.Stack(render.Table(titles("assumption", "how it is met"), rows), render.AndMore(len(t.Services)-most))
	return render.Fold(render.Plain(summary), len(lanes) <= mostOpen, body)
}

// timelineLanes returns the starved transition and the groups that a timeline has room for.
func timelineLanes(t *game.Trace) []groupLane {
	const most = 10
	lanes := groupLanes(t, most)
	s := t.Starvation
	if s == nil {
		return lanes
	}
	if own := slices.IndexFunc(lanes, func(l groupLane) bool { return slices.Equal(l.transitions, []int{s.Transition}) }); own >= 0 {
		lanes[own].starved = true
		return lanes
	}
	return slices.Insert(lanes, 0, groupLane{name: s.Name, remark: "starves", transitions: []int{s.Transition}, starved: true})
}

func (v *traceView) enabledLanes(m petri.Marking) []bool {
	enabled := make([]bool, len(v.lanes))
	for i, lane := range v.lanes {
		enabled[i] = slices.ContainsFunc(lane.transitions, func(t int) bool { return v.Rules[t].Enabled(m) })
	}
	return enabled
}

const groupLaneHeight = 18.0

// drawGroups draws the lanes from top on: a bar where a group is enabled, and a dot where a member fires.
func (v *traceView) drawGroups(s *scene.Scene, lefts []float64, width, top float64) {
	right := lefts[len(lefts)-1] + width
	for i, lane := range v.lanes {
		y, colour := top+groupLaneHeight*(float64(i)+0.5), green
		if lane.starved {
			colour = red
		}
		s.Write(scene.Label{Text: render.Clip(lane.name, longestLabel), At: scene.At(-14, y), Size: smallText, Anchor: scene.End})
		s.Write(scene.Label{Text: lane.remark, At: scene.At(right+10, y), Size: smallText, Faint: !lane.starved})
		s.Draw(scene.Lines(scene.At(0, y), scene.At(right, y)), scene.Style{Stroke: silver, Width: 0.6})
		for column, r := range v.rows {
			if r.enabled[i] {
				s.Draw(scene.Lines(scene.At(lefts[column], y), scene.At(lefts[column]+width, y)), scene.Style{Stroke: colour, Width: 4})
			}
		}
		for column, r := range v.rows {
			if _, fires := slices.BinarySearch(lane.transitions, r.Transition); fires {
				s.Draw(scene.Circle(scene.At(lefts[column], y), 4.5), scene.Style{Fill: ink})
			}
		}
	}
}

// drawFairnessKey explains the lanes below the drawing, so that a saved one stands alone.
func (v *traceView) drawFairnessKey(s *scene.Scene) {
	lines := []string{fairnessSummary(v.Trace)}
	if len(v.lanes) > 0 {
		lines = append(lines, "bar: enabled · dot: fires")
	}
	at := scene.At(s.Bounds().Min.X+12, s.Bounds().Max.Y+4)
	for _, line := range lines {
		if line != "" {
			s.Write(scene.Label{Text: line, At: at, Size: smallText, Faint: true})
			at.Y += lineHeight
		}
	}
}
