package render

import (
	"strings"

	"enpac/engine/petri"
	"enpac/internal/view"
)

var topicLabels = map[view.Topic]string{
	view.Reason: "Reason:", view.Method: "How it was checked:", view.Fairness: "Fairness:", view.Vacuity: "Vacuity:",
	view.Lost: "Reason:", view.Tried: "What was tried:",
}

// Explanation shows the notes, with a label before the first of each topic.
func Explanation(e *view.Explanation) Block {
	var blocks []Block
	for i, note := range e.Notes {
		var label Inline
		if i == 0 || e.Notes[i-1].Topic != note.Topic {
			label = Strong(topicLabels[note.Topic])
		}
		blocks = append(blocks, Line(label, Prose(note.Text)), bullets(note.Items))
	}
	return Stack(Stack(blocks...), MayVary(e.MayVary))
}

// bullets is a list, in whose items `backquotes` mark code.
func bullets(items []string) Block {
	if len(items) == 0 {
		return Block{}
	}
	var lines []string
	var markup strings.Builder
	for _, item := range items {
		line := Prose(item)
		lines = append(lines, "  - "+line.Text)
		markup.WriteString("<li>" + line.HTML + "</li>")
	}
	return Block{strings.Join(lines, "\n"), `<ul style="margin:0.3em 0">` + markup.String() + "</ul>"}
}

// ExerciseSummary is RunSummary for a run on which a formula holds.
func ExerciseSummary(prefix, cycle int, end petri.End) string {
	if end == petri.EndOpen {
		return "Witness: " + Count(prefix, "step") + ", and then any continuation"
	}
	return "Witness" + strings.TrimPrefix(RunSummary(prefix, cycle, end), "Counterexample")
}

// ExplainedRun lists the transitions of the run that belongs to an explanation, if there is one.
func ExplainedRun(e *view.Explanation) Block {
	switch run := e.Run; {
	case run == nil:
		return Block{}
	case e.LostAt == nil:
		return listedRun(ExerciseSummary(len(run.Prefix), len(run.Cycle), run.End)+Growth(run.Growing), run.Prefix, run.Cycle, run.Labels)
	default:
		return listedRun(RunSummary(len(run.Prefix), len(run.Cycle), run.End)+Growth(run.Growing), run.Prefix, run.Cycle, run.Labels)
	}
}
