package record

import (
	"cmp"
	"slices"
)

// Medians returns one record for each net, formula and preset, in the order of their first runs:
// the repeat with the median time. Runs without a verdict rank above all others. Of two middle
// runs it takes the faster, with their mean time if both have a verdict.
func Medians(records []Record) []Record {
	place := make(map[problemPreset]int, len(records))
	var groups [][]*Record
	for i := range records {
		r := &records[i]
		key := r.problemPreset()
		at, seen := place[key]
		if !seen {
			at = len(groups)
			place[key] = at
			groups = append(groups, nil)
		}
		groups[at] = append(groups[at], r)
	}
	medians := make([]Record, len(groups))
	for i, runs := range groups {
		slices.SortStableFunc(runs, fasterFirst)
		lower, upper := runs[(len(runs)-1)/2], runs[len(runs)/2]
		medians[i] = *lower
		if upper.Solved() {
			medians[i].Seconds = (lower.Seconds + upper.Seconds) / 2
		}
	}
	return medians
}

func fasterFirst(a, b *Record) int {
	switch {
	case a.Solved() == b.Solved():
		return cmp.Compare(a.Seconds, b.Seconds)
	case a.Solved():
		return -1
	}
	return 1
}
