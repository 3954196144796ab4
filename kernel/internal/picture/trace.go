package picture

import (
	"cmp"
	"slices"
	"strconv"

	"enpac/engine/petri"
	"enpac/internal/view"
	"enpac/kernel/internal/game"
	"enpac/kernel/internal/render"
)

// mostPropositions is how many get a column or a lane.
const mostPropositions = 12

var signs = map[game.Value]string{game.Holds: "#", game.Fails: "·", game.Undecided: "?"}

// traceView is the steps of a trace that are shown.
type traceView struct {
	*game.Trace
	rows []traceRow
	// names are those of the propositions that are shown, and key explains the short ones.
	names []string
	key   []render.Fact
	lanes []groupLane
}

type traceRow struct {
	game.Step
	values []game.Value
	// enabled is for each of the lanes.
	enabled []bool
	// skipped counts the steps left out before this one.
	skipped int
}

// landmarks wants all of a run of at most so many steps, and of a longer one those near where something happens.
func landmarks(t *game.Trace, most int) func(step int) bool {
	marks := slices.Compact(slices.Sorted(slices.Values([]int{0, max(t.Settled, 0), *cmp.Or(t.Lost, new(int)), t.Loop, len(t.Steps)})))
	reach := most / max(2*len(marks)-2, 1)
	return func(step int) bool {
		return len(t.Steps) <= most || slices.ContainsFunc(marks, func(mark int) bool { return max(step-mark, mark-step) < reach })
	}
}

func viewTrace(t *game.Trace, wanted func(step int) bool) *traceView {
	v, next := &traceView{Trace: t, lanes: timelineLanes(t)}, 0
	var texts []string
	for _, p := range t.Propositions[:min(len(t.Propositions), mostPropositions)] {
		texts = append(texts, p.Text)
	}
	v.names, v.key = shortNames(texts, 24)
	for step := range t.Replay(t.Steps, wanted) {
		v.rows = append(v.rows, traceRow{step, t.Values(step.Number, step.Marking)[:len(texts)], v.enabledLanes(step.Marking), step.Number - next})
		next = step.Number + 1
	}
	return v
}

// Counterexample is what stands below a verdict that has a run: the steps of the run, and the timeline of its propositions.
func Counterexample(t *game.Trace) render.Block {
	const mostRows, mostOpen = 48, 24
	t = t.Shown()
	v := viewTrace(t, landmarks(t, mostRows))
	hint := render.Hint("`show trace` draws the timeline, `next` and `goto STEP` follow the run in the token game, and `save FILE` writes it.")
	return render.Stack(render.Fold(v.summary(), len(t.Steps) <= mostOpen, render.Stack(v.table(), hint)), render.Starvation(t.Starvation))
}

// Trace shows a counterexample as a timeline, and if asked as a table too: all of it if it is short,
// and otherwise its landmarks, or with a from that is not negative the steps from there.
func Trace(t *game.Trace, from int, withTable bool) *Picture {
	const mostRows = 60
	t = shownFrom(t, from)
	wanted := landmarks(t, mostRows)
	if from >= 0 {
		wanted = func(step int) bool { return step >= from && step < from+mostRows }
	}
	v := viewTrace(t, wanted)
	p := &Picture{heading: render.Stack(render.Line(v.summary()), render.Line(render.Plain(wordsFor(t).relation), render.Code(render.Clip(v.Formula, 400))),
		render.Evidence(t.Evidence), render.Assuming(t.Fairness))}
	p.drawing, p.text = described(p.heading), v.timelineText()
	v.drawTimeline(p.drawing)
	if withTable {
		p.notes = render.Stack(v.table(), render.Starvation(t.Starvation))
	}
	return p
}

// shownFrom returns the part of a run that is shown, which is all of it if the steps after a violation are asked for.
func shownFrom(t *game.Trace, from int) *game.Trace {
	if from > t.Settled {
		return t
	}
	return t.Shown()
}

// Standing says which propositions hold in m, the marking after so many steps of the run, and what that step means for it.
func Standing(t *game.Trace, steps int, m petri.Marking) render.Block {
	texts := map[game.Value][]string{}
	for i, value := range t.Values(steps, m) {
		texts[value] = append(texts[value], render.Clip(t.Propositions[i].Text, longestName))
	}
	list := func(texts []string) render.Inline {
		return render.Code(listed(len(texts), mostPropositions, ", ", func(i int) string { return texts[i] }))
	}
	var remark render.Block
	switch {
	case steps == t.Settled:
		remark = render.Line(render.Strong(wordsFor(t).inGame))
	case t.End.Repeats() && steps == t.Loop:
		remark = render.Line(render.Strong("The cycle starts here."))
	case t.End == petri.EndCycle && steps > t.Loop && (steps-t.Loop)%(len(t.Steps)-t.Loop) == 0:
		remark = render.Line(render.Strong("This is the marking of step " + render.Number(t.Loop) + " again: the cycle repeats for ever."))
	case t.End == petri.EndGrowing && steps > t.Loop && (steps-t.Loop)%(len(t.Steps)-t.Loop) == 0:
		remark = render.Line(render.Strong("This is the marking of step " + render.Number(t.Loop) + " with more tokens" + render.Growth(t.GrowingNames()) + "."))
	}
	return render.Stack(render.Facts(render.Fact{Label: "true", Value: list(texts[game.Holds])}, render.Fact{Label: "false", Value: list(texts[game.Fails])}), remark)
}

func (v *traceView) summary() render.Inline {
	summary := render.Plain(wordsFor(v.Trace).summary)
	if v.Found > len(v.Steps) {
		summary = render.Join(" ", summary, render.Faint("(shortened from "+render.Count(v.Found, "step")+")"))
	}
	return summary
}

// Changes says what a firing has done, with the tokens that a place has now unless the sign tells.
func Changes(names game.Names, changes []game.Change, most int) string {
	return listed(len(changes), most, " ", func(i int) string {
		c := changes[i]
		name, sign, size := render.Clip(names.Places[c.Place], longestName), "+", c.Delta
		if size < 0 {
			sign, size = "−", -size
		}
		if size > 1 {
			sign += render.Number(size) + "·"
		}
		if c.After != max(c.Delta, 0) {
			name += "(" + render.Number(c.After) + ")"
		}
		return sign + name
	})
}

// filled is a cell whose colour meets that of the cells above and below, to make a bar.
func filled(text, colour string) render.Inline {
	cell := render.Plain(text)
	cell.HTML = `<span style="display:block;margin:-0.25em 0;padding:0.25em 0.5em;text-align:center;color:#fff;background-color:` + colour + `">` + cell.HTML + "</span>"
	return cell
}

func (v *traceView) remark(step int) render.Inline {
	var parts []render.Inline
	if step == v.Settled {
		parts = append(parts, render.Strong(wordsFor(v.Trace).inTable))
	} else if v.Lost != nil && step == *v.Lost {
		parts = append(parts, render.Strong("◀ lost here"))
	}
	switch {
	case step < len(v.Steps):
	case v.End == petri.EndCycle:
		parts = append(parts, render.Faint("back at step "+render.Number(v.Loop)))
	case v.End == petri.EndGrowing:
		parts = append(parts, render.Faint("as at step "+render.Number(v.Loop)+", with more tokens"))
	case v.End == petri.EndDeadlock:
		parts = append(parts, render.Strong("dead"))
	}
	remark := render.Join(", ", parts...)
	if remark.Text != "" {
		// Otherwise a long marking in the first row squeezes it onto several lines.
		remark.HTML = `<span style="white-space:nowrap">` + remark.HTML + "</span>"
	}
	return remark
}

func (v *traceView) table() render.Block {
	const mostChanges = 10
	columns := slices.Concat([]render.Column{{Title: "step", Numeric: true}}, titles("", "fires", "changes"), titles(v.names...), titles(""))
	var rows [][]render.Inline
	leaveOut := func(steps int) {
		if steps > 0 {
			row := make([]render.Inline, len(columns))
			row[0], row[2] = render.Faint("⋮"), render.Faint(render.Count(steps, "step"))
			rows = append(rows, row)
		}
	}
	for _, r := range v.rows {
		leaveOut(r.skipped)
		row := []render.Inline{render.Plain(render.Number(r.Number)), {}, {}, {}}
		if r.Number == 0 {
			initial := v.Net.InitialMarking()
			row[2], row[3] = render.Faint("initially"), render.Code(tokensIn(markedPlaces(initial), initial, v.Names, mostChanges))
		} else {
			row[2], row[3] = render.Strong(render.Clip(v.Transitions[r.Transition], longestName)), render.Code(Changes(v.Names, r.Changes, mostChanges))
		}
		if r.Number > v.Loop {
			row[1] = filled("cycle", "#c24400")
		}
		for _, value := range r.values {
			cell := render.Inline{Text: signs[value], HTML: `<span style="display:block;text-align:center;opacity:0.7">` + signs[value] + "</span>"}
			if value == game.Holds {
				cell = filled("true", "#256ebe")
			}
			row = append(row, cell)
		}
		rows = append(rows, append(row, v.remark(r.Number)))
	}
	leaveOut(len(v.Steps) - v.rows[len(v.rows)-1].Number)
	var more, firings render.Block
	if slices.ContainsFunc(v.Propositions, func(p view.Proposition) bool { return p.Holds == nil }) {
		firings = legend("fires(…) speaks of the step that leaves a marking, which is in the next row")
	}
	if extra := len(v.Propositions) - len(v.names); extra > 0 {
		more = legend("a saved .csv has " + strconv.Itoa(extra) + " more of the propositions")
	}
	return render.Stack(render.Table(columns, rows), render.Facts(v.key...), more, firings, fairnessTable(v.Trace))
}
