package render

import (
	"fmt"
	"slices"
	"strings"

	"enpac/engine"
	"enpac/internal/contest"
	"enpac/kernel/internal/scope"
)

// assumingUnits stands in a table beside a verdict that rests on unproven units.
const assumingUnits = "if the declared units are safe"

// Check is a formula, or a row of an analysis, with its result. If Err is set, there is none.
type Check struct {
	engine.Property
	engine.Result
	// RunDropped is set if the result had a run, which was not kept.
	RunDropped bool
}

// IsRow reports whether the check is a row of an analysis, which has an ID and no formula.
func (c Check) IsRow() bool { return c.Formula == nil && c.Err == nil }

// Verdict is a verdict as a coloured label.
func Verdict(verdict engine.Verdict) Inline {
	switch verdict {
	case engine.True:
		return badge(green, string(verdict))
	case engine.False:
		return badge(red, string(verdict))
	case engine.Unknown:
	}
	return badge(grey, string(verdict))
}

// answer is the label of the verdict, or of the number that was asked for.
func (c Check) answer() Inline {
	if c.Value == engine.Infinite {
		return badge(red, c.Value)
	}
	if c.Value != "" {
		return badge(green, c.Value)
	}
	return Verdict(c.Verdict)
}

// Headline is the answer, with the formula and its name.
func (c Check) Headline() Block {
	name := FormulaName(c.Property)
	if c.IsRow() || contest.Find(name).Kind == contest.Global && c.Exam != "" {
		return Line(c.answer(), Strong(name))
	}
	if name != "" {
		name += ":"
	}
	return Line(c.answer(), Strong(name), FormulaText(c.Formula))
}

// Result shows the verdict of one check, a caveat on it if there is one, and what it took.
func Result(check Check, caveat Block) Block {
	counts := []string{"no markings stored"}
	if check.Markings > 0 {
		counts = []string{Count(check.Markings, "marking")}
	}
	// A question about the whole net has no automaton, and so no product.
	if check.Markings > 0 && (check.Evidence == "" || check.ProductStates > 0) {
		counts = append(counts, Count(check.ProductStates, "product state"))
	}
	return Stack(
		check.Headline(), Evidence(check.Evidence),
		Assuming(check.Fairness), assumption(check.AssumedUnits), DroppedUnits(check.DroppedUnits), caveat, stopped(check.Effort), MayVary(check.MayVary),
		effort(check.Effort, counts...))
}

// Evidence is the line that says what shows a verdict on the whole net. It is empty if the text is.
func Evidence(evidence string) Block {
	if evidence == "" {
		return Block{}
	}
	return Line(Strong("Evidence:"), Plain(evidence+"."))
}

func assumption(units []string) Block {
	if len(units) == 0 {
		return Block{}
	}
	return flagged(amber, Line(Plain(scope.AssumedUnits(units))))
}

// DroppedUnits warns of the units that are falsely declared safe, if there are any.
func DroppedUnits(units []string) Block {
	if len(units) == 0 {
		return Block{}
	}
	return Warning(scope.DroppedUnits(units))
}

func stopped(e engine.Effort) Block {
	if e.Reason == "" {
		return Block{}
	}
	return Line(Strong("Stopped:"), Plain(e.Reason))
}

// MayVary is the remark on results that the next check may reach in another way. Package recheck looks for its label.
func MayVary(may bool) Block {
	if !may {
		return Block{}
	}
	return Line(Faint("May vary: the next check may have another run, and other techniques and counts. The answer stays the same."))
}

func effort(e engine.Effort, counts ...string) Block {
	parts := slices.Concat(counts, []string{Seconds(e.Seconds), Bytes(e.MemoryBytes)})
	if e.Encoding != "" {
		parts = append(parts, string(e.Encoding)+" encoding")
	}
	if len(e.Techniques) > 0 {
		parts = append(parts, strings.Join(e.Techniques, " "))
	}
	return Line(Faint(strings.Join(parts, " · ")))
}

// Batch shows the verdicts of several checks, which are fewer than planned after an interrupt.
func Batch(checks []Check, planned int) Block {
	var dropped, fairness []string
	for _, c := range checks {
		if c.Err == nil {
			dropped = c.DroppedUnits
		}
		if c.Fairness != nil {
			fairness = c.Fairness
		}
	}
	return Stack(batchTable(checks), Line(Strong(tally(checks, planned))), Assuming(fairness), DroppedUnits(dropped),
		MayVary(slices.ContainsFunc(checks, func(c Check) bool { return c.MayVary })))
}

// BatchSoFar shows the latest of the finished checks, and names the one at hand.
func BatchSoFar(finished []Check, planned []engine.Property) Block {
	const most = 40
	next := planned[len(finished)]
	if len(planned) == 1 {
		return Line(Plain("Checking"), Strong(FormulaName(next)), FormulaText(next.Formula))
	}
	return Stack(batchTable(finished[max(len(finished)-most, 0):]),
		Line(Bar(len(finished), len(planned)), Plain(tally(finished, len(planned))+"; checking"), Strong(FormulaName(next))))
}

func batchTable(checks []Check) Block {
	columns := []Column{{"name", false}, {"verdict", false}, {"markings", true}, {"product states", true},
		{"time", true}, {"memory", true}, {"encoding", false}, {"formula", false}}
	var rows [][]Inline
	for _, c := range checks {
		name := Plain(FormulaName(c.Property))
		if c.Err != nil {
			rows = append(rows, []Inline{name, badge(grey, "ERROR"), {}, {}, {}, {}, {}, Plain(c.Err.Error())})
			continue
		}
		remark := string(c.Limit)
		if remark == "" && !c.Formula.Temporal() {
			remark = "in the initial marking"
		}
		if len(c.AssumedUnits) > 0 {
			remark = assumingUnits
		}
		if c.MayVary {
			remark = strings.TrimPrefix(remark+", may vary", ", ")
		}
		rows = append(rows, []Inline{name, Join(" ", c.answer(), Faint(remark)),
			Plain(Number(c.Markings)), Plain(Number(c.ProductStates)), Plain(Seconds(c.Seconds)), Plain(Bytes(c.MemoryBytes)),
			Plain(string(c.Encoding)), Code(Clip(c.Formula.Display(), 48))})
	}
	return Table(columns, rows)
}

func tally(checks []Check, planned int) string {
	counts, values := map[engine.Verdict]int{}, 0
	for _, c := range checks {
		if c.Value != "" {
			values++
		} else if c.Err == nil {
			counts[c.Verdict]++
		}
	}
	text := fmt.Sprintf("%s: %d TRUE, %d FALSE", Count(planned, "formula"), counts[engine.True], counts[engine.False])
	if values > 0 {
		text = strings.TrimSuffix(text, "0 TRUE, 0 FALSE")
		if !strings.HasSuffix(text, " ") {
			text += ", "
		}
		text += Count(values, "value")
	}
	if len(checks) < planned {
		text = Number(len(checks)) + " of " + text
	}
	if unknown := counts[engine.Unknown]; unknown > 0 {
		text += fmt.Sprintf(", %d UNKNOWN", unknown)
	}
	if faulty := len(checks) - values - counts[engine.True] - counts[engine.False] - counts[engine.Unknown]; faulty > 0 {
		text += ", " + Count(faulty, "error")
	}
	return text
}
