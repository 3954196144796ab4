package plots

import (
	"enpac/engine/experiment"
	"enpac/internal/table"
	"enpac/plots/internal/chart"
)

func datum(run *experiment.Record, x, y float64) chart.Datum {
	return chart.Datum{Point: chart.Point{X: x, Y: y}, Net: run.Net, Formula: run.Formula, Preset: run.Preset}
}

// pointsTable has a row for each point, also for those beyond the limits of an axis.
func pointsTable(groups []chart.Group) *table.Table {
	t := &table.Table{Columns: []table.Column{
		{Key: "panel"}, {Key: "series"}, {Key: "x", Numeric: true}, {Key: "y", Numeric: true},
		{Key: "net"}, {Key: "formula"}, {Key: "preset"}, {Key: "within_noise"},
	}}
	for _, group := range groups {
		for _, panel := range group.Panels {
			for _, series := range panel.Series {
				for _, d := range series.Data {
					t.Rows = append(t.Rows, []table.Cell{
						table.Text(panel.Name), table.Text(series.Name), table.Number(d.X), table.Number(d.Y),
						table.Text(d.Net), table.Text(d.Formula), table.Text(d.Preset), yesOrNo(d.WithinNoise),
					})
				}
			}
		}
	}
	return t
}

func yesOrNo(yes bool) table.Cell {
	if yes {
		return table.Text("yes")
	}
	return table.Text("no")
}

// pointsOutside counts those that the limits of the axes hide.
func pointsOutside(groups []chart.Group) int {
	count := 0
	for _, group := range groups {
		for _, panel := range group.Panels {
			for _, series := range panel.Series {
				for _, d := range series.Data {
					if !panel.X.Shows(d.X) || !panel.Y.Shows(d.Y) {
						count++
					}
				}
			}
		}
	}
	return count
}
