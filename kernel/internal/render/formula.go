package render

import (
	"fmt"
	"slices"

	"enpac/engine"
	"enpac/internal/contest"
)

// FormulaName returns the name by which check finds a formula. A typed one has none.
func FormulaName(p engine.Property) string {
	if goesByIndex(p) && contest.Find(p.Exam).Kind != contest.Global {
		return fmt.Sprintf("%s[%d]", p.Exam, p.Index)
	}
	return p.ID
}

// goesByIndex reports whether a formula is the contest's, whose examinations use the same ids.
func goesByIndex(p engine.Property) bool {
	return slices.Contains(contest.WithFormulas(), p.Exam)
}

// FormulaText is a formula as it would be typed. A contest formula can fill pages, and is cut short.
func FormulaText(f *engine.Formula) Inline { return Code(Clip(f.Display(), 400)) }

// Formulas lists formulas by name, each with its text or its error.
func Formulas(properties []engine.Property) Block {
	const most = 200
	var rows [][]Inline
	for _, p := range properties[:min(len(properties), most)] {
		if p.Err != nil {
			rows = append(rows, []Inline{Strong(FormulaName(p)), Join(" ", badge(grey, "ERROR"), Plain(p.Err.Error()))})
		} else {
			rows = append(rows, []Inline{Strong(FormulaName(p)), FormulaText(p.Formula)})
		}
	}
	return Stack(Table(make([]Column, 2), rows), AndMore(len(properties)-most), Warnings(FormulaWarnings(properties)))
}

// FormulaWarnings returns the warnings on formulas, each once.
func FormulaWarnings(properties []engine.Property) []string {
	var warnings []string
	for _, p := range properties {
		if p.Warning != "" && !slices.Contains(warnings, p.Warning) {
			warnings = append(warnings, p.Warning)
		}
	}
	return warnings
}

// AndMore ends a list of which some items are left out.
func AndMore(leftOut int) Block {
	if leftOut <= 0 {
		return Block{}
	}
	return Line(Faint("… and " + Number(leftOut) + " more"))
}

// formulaNames counts the formulas of each examination, and names the others.
func formulaNames(properties []engine.Property) Inline {
	var exams, names []string
	counts := map[string]int{}
	for _, p := range properties {
		if !goesByIndex(p) {
			names = append(names, p.ID)
		} else if counts[p.Exam]++; counts[p.Exam] == 1 {
			exams = append(exams, p.Exam)
		}
	}
	var parts []Inline
	for _, exam := range exams {
		parts = append(parts, Join(" ", Plain(Number(counts[exam])), Code(exam)))
	}
	return Join(", ", append(parts, someNames(names))...)
}
