package plots

import (
	"fmt"
	"slices"
	"strings"

	"enpac/internal/table"
	"enpac/plots/internal/runs"
)

// nearly stands before a ratio that may be no difference at all.
const nearly = "≈"

// marked returns a ratio's cell, with a mark if it is in doubt.
func marked(ratio float64, inDoubt bool) table.Cell {
	cell := table.Ratio(ratio)
	if inDoubt && cell.Exact != "" {
		cell.Text = nearly + cell.Text
	}
	return cell
}

// inDoubt reports whether the mean of several ratios shows a difference that is not significant,
// or that of one ratio a difference within noise.
func inDoubt(g runs.Gain) bool {
	if g.Ratios == 1 {
		return g.WithinNoise == 1
	}
	return g.Finding != runs.Significant && g.Finding != runs.NoDifference
}

// findings gathers the differences that are not significant, to say so in words.
type findings struct{ list []finding }

type finding struct {
	runs.Finding
	measure string
	presets []string
}

func (f *findings) add(preset string, m runs.Measure, g runs.Gain) {
	if !inDoubt(g) {
		return
	}
	i := slices.IndexFunc(f.list, func(old finding) bool { return old.Finding == g.Finding && old.measure == string(m) })
	if i < 0 {
		i, f.list = len(f.list), append(f.list, finding{Finding: g.Finding, measure: string(m)})
	}
	f.list[i].presets = append(f.list[i].presets, preset)
}

// notes has a sentence for each cause of doubt.
func (f *findings) notes() []string {
	var notes []string
	for _, cause := range []struct {
		runs.Finding
		words string
	}{
		{runs.NotSignificant, "the interval includes 1"},
		{runs.OnlyNoise, "it rests on times that are within noise"},
		{runs.TooFew, fmt.Sprintf("there are fewer than %d formulas", runs.LeastValues)},
	} {
		var parts []string
		for _, found := range f.list {
			if found.Finding == cause.Finding {
				parts = append(parts, "in "+found.measure+" for "+strings.Join(found.presets, ", "))
			}
		}
		if len(parts) > 0 {
			notes = append(notes, fmt.Sprintf("The difference is not significant (%s) %s, since %s.", nearly, strings.Join(parts, " and "), cause.words))
		}
	}
	return notes
}

// intervalColumns are the two columns of a CSV file for the interval of a geometric mean.
func intervalColumns(key string) []table.Column {
	return []table.Column{{Key: key + "_low", Numeric: true}, {Key: key + "_high", Numeric: true}}
}

// significance is a cell of a CSV file. It is empty where there is no difference to judge.
func significance(g runs.Gain) table.Cell {
	if g.Finding == runs.NoDifference {
		return table.Cell{}
	}
	return yesOrNo(g.Finding == runs.Significant)
}
