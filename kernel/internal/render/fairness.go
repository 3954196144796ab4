package render

import (
	"strings"

	"enpac/internal/prose"
	"enpac/internal/view"
)

// Assuming says what fairness a result was reached under, if any.
func Assuming(clauses []string) Block {
	if len(clauses) == 0 {
		return Block{}
	}
	return Line(Plain("assuming fairness:"), Code(prose.Fairness(clauses)))
}

// Fairness lists the assumptions of a net. Groups has those of each clause, or is nil if they are not known.
func Fairness(net string, clauses []string, groups [][]view.Group) Block {
	const mostRows = 100
	if len(clauses) == 0 {
		return Line(Strong(net), Plain("has no fairness assumptions, so every run counts."))
	}
	var rows [][]Inline
	for i, clause := range clauses[:min(len(clauses), mostRows)] {
		row := []Inline{Code(prose.Fairness([]string{clause})), {}}
		if groups != nil {
			row[1] = Faint(whatItMeans(clause, groups[i]))
		}
		rows = append(rows, row)
	}
	return Stack(Line(Plain("The fairness assumptions of"), Strong(net)), Table(make([]Column, 2), rows), AndMore(len(clauses)-mostRows))
}

// whatItMeans counts the groups of a clause, and names some unless the clause does.
func whatItMeans(clause string, groups []view.Group) string {
	names := make([]string, len(groups))
	for i, group := range groups {
		names[i] = group.Name
	}
	list, count := strings.Join(names, ", "), Count(len(groups), "assumption")
	if _, items, _ := strings.Cut(clause, " "); items == list || list == "" {
		return count
	}
	return count + ": " + prose.Fairness([]string{list})
}

// Starvation says which transition a counterexample starves, if any, and how to rule that out.
func Starvation(s *view.Starvation) Block {
	if s == nil {
		return Block{}
	}
	how, strength := "is enabled again and again", "strong"
	if s.StaysEnabled {
		how, strength = "stays enabled", "weak"
	}
	var remark, others Inline
	if !s.Matters {
		remark = Plain("But it changes no place on which the formula depends.")
	}
	if s.Others > 0 {
		others = Faint("The run also starves " + Count(s.Others, "other transition") + ".")
	}
	return flagged(amber, Stack(
		Line(Plain("This run starves"), Join("", Code(s.Name), Plain(",")), Plain("which "+how+" but never fires in the cycle."), remark, others),
		Line(Plain("To leave out such runs, try"), Code("fair "+strength+" "+s.Family))))
}
