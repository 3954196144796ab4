package render

import (
	"slices"
	"strings"

	"enpac/engine"
	"enpac/engine/experiment"
	"enpac/internal/prose"
)

// Experimenting shows how far an experiment has come.
func Experimenting(p experiment.Progress) Block {
	var alarm Block
	if p.Conflicts > 0 {
		alarm = Alarm(disagreement(p.Conflicts))
	}
	return Stack(alarm, Line(Bar(p.Done, p.Total), Plain(p.String())))
}

func disagreement(formulas int) string {
	return "The verdicts disagree on " + Count(formulas, "formula")
}

// Conflicts shows verdicts that contradict each other, if there are any.
func Conflicts(conflicts []experiment.Conflict) Block {
	const most = 50
	if len(conflicts) == 0 {
		return Block{}
	}
	var lines []Block
	for _, conflict := range conflicts[:min(len(conflicts), most)] {
		lines = append(lines, Line(Plain(conflict.String())))
	}
	return Alarm(disagreement(len(conflicts))+":", Stack(lines...), AndMore(len(conflicts)-most))
}

// FairRuns says under which assumptions runs were made, if any were.
func FairRuns(records []experiment.Record) Block {
	const most = 5
	var assumed []string
	counts := map[string]int{}
	for i := range records {
		fairness := records[i].Fairness
		counts[fairness]++
		if counts[fairness] == 1 && fairness != "" {
			assumed = append(assumed, fairness)
		}
	}
	var lines []Block
	for _, fairness := range assumed[:min(len(assumed), most)] {
		lines = append(lines, Line(Plain(Count(counts[fairness], "run")+" assuming fairness:"), Code(fairness)))
	}
	return Stack(Stack(lines...), AndMore(len(assumed)-most))
}

// Mishaps lists the runs that ended in neither a verdict nor a limit, with their reasons.
func Mishaps(records []experiment.Record) Block {
	const mostOpen, most = 8, 50
	var rows [][]Inline
	count := 0
	for i := range records {
		if r := &records[i]; r.Outcome == experiment.Crashed || r.Outcome == experiment.Hung || r.Outcome == experiment.Failed {
			if count++; count <= most {
				rows = append(rows, []Inline{Plain(r.Net), Plain(prose.UnderFairness(r.Formula, r.Fairness)), Plain(r.Preset), Plain(string(r.Outcome)), Plain(Clip(r.Reason, 300))})
			}
		}
	}
	if count == 0 {
		return Block{}
	}
	columns := []Column{{Title: "net"}, {Title: "formula"}, {Title: "preset"}, {Title: "outcome"}, {Title: "reason"}}
	return flagged(amber, Fold(Strong(Count(count, "run")+" went wrong"), count <= mostOpen, Stack(Table(columns, rows), AndMore(count-most))))
}

// RunTimes shows the verdict of each formula, and its time under each preset.
func RunTimes(records []experiment.Record) Block {
	const mostOpen, most = 12, 100
	type problem struct{ net, formula string }
	var presets []string
	var problems []problem
	runs := map[problem][]experiment.Record{}
	for _, r := range experiment.Medians(records) {
		p := problem{r.Net, prose.UnderFairness(r.Formula, r.Fairness)}
		if runs[p] = append(runs[p], r); len(runs[p]) == 1 {
			problems = append(problems, p)
		}
		if !slices.Contains(presets, r.Preset) {
			presets = append(presets, r.Preset)
		}
	}
	if len(problems) == 0 {
		return Block{}
	}
	columns := []Column{{Title: "net"}, {Title: "formula"}, {Title: "verdict"}}
	for _, preset := range presets {
		columns = append(columns, Column{preset, true})
	}
	var rows [][]Inline
	for _, p := range problems[:min(len(problems), most)] {
		times := make([]Inline, len(presets))
		for _, r := range runs[p] {
			cell := Faint(string(r.Outcome))
			if r.Solved() {
				cell = Plain(Seconds(r.Seconds))
			}
			times[slices.Index(presets, r.Preset)] = cell
		}
		rows = append(rows, append([]Inline{Plain(p.net), Plain(p.formula), commonVerdict(runs[p])}, times...))
	}
	return Fold(Plain("The time of each formula"), len(problems) <= mostOpen, Stack(Table(columns, rows), AndMore(len(problems)-most)))
}

func commonVerdict(runs []experiment.Record) Inline {
	var common engine.Result
	assumed := true
	for _, r := range runs {
		if !r.Solved() {
			continue
		}
		if common.Verdict != "" && (common.Verdict != r.Verdict || common.Value != r.Value) {
			return Strong("disputed")
		}
		common.Verdict, common.Value = r.Verdict, r.Value
		assumed = assumed && strings.Contains(r.Techniques, engine.AssumesUnits)
	}
	switch {
	case common.Verdict == "":
		return Verdict(engine.Unknown)
	case assumed:
		return Join(" ", Check{Result: common}.answer(), Faint(assumingUnits))
	}
	return Check{Result: common}.answer()
}
