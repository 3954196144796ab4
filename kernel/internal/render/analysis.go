package render

import (
	"cmp"
	"slices"
	"strings"

	"enpac/engine"
	"enpac/internal/table"
)

// Analysis is the table of the command analyse, whole or in the making.
type Analysis struct {
	Net string
	// Class is empty if it is not known.
	Class []string
	// Rows are checks without a formula. One that has no verdict is still open.
	Rows []Check
}

func (a Analysis) class() string { return strings.Join(a.Class, ", ") }

// SoFar shows the rows, of which some may be open.
func (a Analysis) SoFar() Block {
	var rows [][]Inline
	for _, row := range a.Rows {
		rows = append(rows, []Inline{Strong(row.ID), inWords(row.Verdict), evidenceCell(row)})
	}
	var class Block
	if len(a.Class) > 0 {
		class = Line(Faint("class:"), Plain(a.class()))
	}
	return Stack(Line(Plain("Analysis of"), Strong(a.Net)), class, Table([]Column{{Title: "property"}, {Title: "holds"}, {Title: "evidence"}}, rows))
}

// Block shows the finished analysis, and what it took.
func (a Analysis) Block() Block {
	var total engine.Effort
	var dropped []string
	mayVary := false
	for _, row := range a.Rows {
		mayVary = mayVary || row.MayVary
		total.Seconds, total.MemoryBytes = max(total.Seconds, row.Seconds), max(total.MemoryBytes, row.MemoryBytes)
		if len(row.DroppedUnits) > len(dropped) {
			dropped = row.DroppedUnits
		}
	}
	var workflow Block
	if a.has("sound") && (a.has("deadlock_free") || a.has("live") || a.has("reversible")) {
		workflow = Hint("A workflow net is meant to stop in its final marking, so even a sound one has a deadlock there, and is neither live nor reversible.")
	}
	return Stack(a.SoFar(), DroppedUnits(dropped), MayVary(mayVary), effort(total), workflow)
}

func (a Analysis) has(id string) bool {
	return slices.ContainsFunc(a.Rows, func(row Check) bool { return row.ID == id })
}

// inWords is a verdict as the answer to a plain question.
func inWords(verdict engine.Verdict) Inline {
	switch verdict {
	case engine.True:
		return badge(green, "yes")
	case engine.False:
		return badge(red, "no")
	case engine.Unknown:
		return badge(grey, "unknown")
	}
	return Faint("…")
}

// evidence says why a row has its verdict, or why it has none.
func (c Check) evidence() string {
	if len(c.AssumedUnits) > 0 {
		return c.Evidence + ", " + assumingUnits
	}
	return cmp.Or(c.Evidence, c.Reason)
}

// evidenceCell has the start of the row's run on a line of its own.
func evidenceCell(row Check) Inline {
	const mostSteps = 8
	cell, run := Plain(row.evidence()), runInShort(row.Run(), mostSteps)
	if run != "" {
		line := Join(" ", Faint("run:"), Code(run))
		cell.Text += " (" + line.Text + ")"
		cell.HTML += "<br>" + line.HTML
	}
	return cell
}

// runInShort lists at most so many steps of a run's prefix, and as many of its cycle.
func runInShort(run *engine.Counterexample, most int) string {
	if run == nil {
		return ""
	}
	list := func(ids []string) string {
		var names []string
		for _, id := range ids[:min(len(ids), most)] {
			names = append(names, Clip(cmp.Or(run.Labels[id], id), 40))
		}
		if len(ids) > most {
			names = append(names, "… "+Number(len(ids)-most)+" more")
		}
		return strings.Join(names, ", ")
	}
	switch {
	case len(run.Cycle) == 0:
		return list(run.Prefix)
	case len(run.Prefix) == 0:
		return "again and again " + list(run.Cycle)
	}
	return list(run.Prefix) + ", then again and again " + list(run.Cycle)
}

// ForReaders returns the table to put into a paper.
func (a Analysis) ForReaders() *table.Table {
	t := &table.Table{Columns: []table.Column{{Head: "Property"}, {Head: "Holds"}, {Head: "Evidence", Wrapped: true}}}
	for _, row := range a.Rows {
		t.Rows = append(t.Rows, []table.Cell{
			table.Text(strings.ReplaceAll(row.ID, "_", "-")), table.Text(inWords(row.Verdict).Text), table.Text(evidenceCell(row).Text)})
	}
	t.Notes = []string{"Analysis of " + a.Net + "."}
	if len(a.Class) > 0 {
		t.Notes[0] += " Its class is: " + a.class() + "."
	}
	return t
}

// ForPrograms returns the table with the ids and verdicts of the shell, and with every node and step of the evidence.
func (a Analysis) ForPrograms() *table.Table {
	t := &table.Table{}
	for _, key := range []string{"net", "class", "id", "verdict", "evidence", "places", "transitions", "prefix", "cycle"} {
		t.Columns = append(t.Columns, table.Column{Key: key})
	}
	for _, row := range a.Rows {
		run := cmp.Or(row.Run(), &engine.Counterexample{})
		texts := []string{a.Net, a.class(), row.ID, string(row.Verdict), row.evidence()}
		for _, ids := range [][]string{row.Places, row.Transitions, run.Prefix, run.Cycle} {
			quoted := slices.Clone(ids)
			for i, id := range ids {
				quoted[i] = engine.QuoteName(id)
			}
			texts = append(texts, strings.Join(quoted, " "))
		}
		var cells []table.Cell
		for _, text := range texts {
			cells = append(cells, table.Text(text))
		}
		t.Rows = append(t.Rows, cells)
	}
	return t
}
