package plots

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"enpac/plots/internal/runs"
)

// In these lists a name stands at its look, which is a colour with a shape.

func presetLooks() []string { return []string{"dyn", "drw", "hba", "enpac", "best", "dyn+drw", "ori"} }

// encodingLooks leaves out the looks of DYN and HBA, which stand beside the encodings in the paper's panels.
func encodingLooks() []string {
	return []string{"", "safe", "", "nupn", "invariant", "none", "default"}
}

func verdictLooks() []string { return []string{"TRUE", "UNKNOWN", "FALSE", "conflict", "value"} }

// looksOf gives each name a look. One that is in fixed has the same in every figure, and the others take what is left.
func looksOf(names, fixed []string) []int {
	looks := make([]int, len(names))
	for i, name := range names {
		looks[i] = slices.Index(fixed, name)
	}
	for i := range looks {
		// The looks of the first three stay theirs, even in a figure without them.
		for free := min(3, len(fixed)); looks[i] < 0; free++ {
			if !slices.Contains(looks, free) {
				looks[i] = free
			}
		}
	}
	return looks
}

// netGroups returns the series of each net under by=net or by=family, and the series in their order.
// Past the number that a reader can tell apart, those with the fewest runs become one series.
func (r *request) netGroups(presets []string) (groupOf map[string]string, groups []string) {
	const most = 21
	groupOf = map[string]string{}
	size := map[string]int{}
	for _, preset := range presets {
		for _, run := range r.set.Of(preset) {
			if _, known := groupOf[run.Net]; !known {
				groupOf[run.Net] = run.Net
				if r.by == "family" {
					groupOf[run.Net] = runs.InstanceOf(run.Net).Family
				}
			}
			size[groupOf[run.Net]]++
		}
	}
	groups = slices.SortedFunc(maps.Keys(size), runs.Order())
	if len(groups) <= most {
		return groupOf, groups
	}
	slices.SortStableFunc(groups, func(a, b string) int { return cmp.Compare(size[b], size[a]) })
	others := fmt.Sprintf("%d others", len(groups)-most+1)
	groups = groups[:most-1]
	for net, group := range groupOf {
		if !slices.Contains(groups, group) {
			groupOf[net] = others
		}
	}
	r.remarks = append(r.remarks, fmt.Sprintf("A figure has at most %d series, so those with the fewest runs are drawn as %q. Choose some with nets=.", most, others))
	slices.SortFunc(groups, runs.Order())
	return groupOf, append(groups, others)
}
