package plots

import (
	"fmt"
	"slices"
	"strings"

	"enpac/engine/experiment"
	"enpac/plots/internal/chart"
	"enpac/plots/internal/runs"
)

// Paper draws the paper's four scatter charts: the baseline against DRW by encoding, and against
// DYN and HBA, each in time and in memory. It leaves out a row that has no runs.
func Paper(records []experiment.Record, o Options) (*Figure, error) {
	if err := o.allow("the paper's panels", "y "+figureKeys); err != nil {
		return nil, err
	}
	r, err := newRequest(records, o, "ori", "dyn", "drw", "hba")
	if err != nil {
		return nil, err
	}
	base, err := r.baseline()
	if err != nil {
		return nil, err
	}
	var groups []chart.Group
	var parts []string
	letter := 'a'
	for _, row := range []struct {
		by      string
		presets []string
	}{{"encoding", []string{"drw"}}, {"preset", []string{"dyn", "hba"}}} {
		c, err := r.compare(base, row.presets, row.by)
		if err != nil {
			parts = append(parts, err.Error())
			continue
		}
		group := r.scatterGroup(c, runs.Time, runs.Memory)
		for i, panel := range group.Panels {
			group.Panels[i].Caption = fmt.Sprintf("(%c) %s", letter, panel.Name)
			group.Panels[i].Name = group.Panels[i].Caption
			letter++
		}
		groups, parts = append(groups, group), append(parts, c.String())
	}
	if len(groups) == 0 {
		return nil, r.missing("the paper's panels need runs of dyn, drw or hba beside the baseline: %s", strings.Join(parts, "; "))
	}
	absent := slices.DeleteFunc(slices.Clone(r.needs), func(preset string) bool { return len(r.set.Of(preset)) > 0 || preset == r.y })
	if len(absent) > 0 {
		r.remarks = append(r.remarks, fmt.Sprintf("There are no runs of %s. The whole figure needs compare presets=%s.",
			strings.Join(absent, " or "), strings.Join(r.needs, ",")))
	}
	return r.figure("The paper's panels of time and memory: "+strings.Join(parts, "; "), pageWidth, groups...)
}
