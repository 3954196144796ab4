package plots

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"enpac/plots/internal/runs"
)

// comparison is the pairs of runs behind a scatter chart, in series.
type comparison struct {
	// base and others are labels. Where others would be long, it is a word for them all.
	base, others string
	series       []pairSeries
	// The pairs that are drawn, those of them with a run at a limit or with opposite verdicts, and those left out.
	points, limited, conflicts, failed int
}

type pairSeries struct {
	label string
	look  int
	pairs []runs.Pair
}

func (r *request) compare(base string, others []string, by string) (*comparison, error) {
	key, label, fixed := func(p runs.Pair) string { return p.Other.Preset }, runs.PresetLabel, presetLooks()
	order, unchanged := others, func(name string) string { return name }
	switch by {
	case "encoding":
		key, label, fixed, order = runs.Pair.Encoding, runs.EncodingLabel, encodingLooks(), runs.Encodings()
	case "verdict":
		key, label, fixed, order = runs.Pair.Verdict, unchanged, verdictLooks(), []string{"TRUE", "FALSE", "UNKNOWN"}
	case "net", "family":
		groupOf, groups := r.netGroups(others)
		key, label, fixed, order = func(p runs.Pair) string { return groupOf[p.Other.Net] }, unchanged, groups, groups
	}
	c := &comparison{base: r.presetLabel(base)}
	groups := map[string][]runs.Pair{}
	var labels []string
	for _, other := range others {
		before := c.points
		for _, pair := range r.set.Pairs(base, other) {
			if c.count(pair) {
				groups[key(pair)] = append(groups[key(pair)], pair)
			}
		}
		if c.points > before {
			labels = append(labels, r.presetLabel(other))
		}
	}
	if c.failed > 0 && c.points == 0 {
		return nil, errors.New("every pair of runs has one that ended in an error, so there is nothing to draw")
	}
	if c.points == 0 {
		return nil, r.missing("no formula was run under both %s and %s", base, strings.Join(others, " or "))
	}
	if c.others = strings.Join(labels, ", "); len(labels) > 1 && len(c.others) > 24 {
		c.others = "other presets"
	}
	keys := slices.SortedFunc(maps.Keys(groups), runs.Order(order...))
	for i, look := range looksOf(keys, fixed) {
		c.series = append(c.series, pairSeries{r.label(keys[i], label(keys[i])), look, groups[keys[i]]})
	}
	return c, nil
}

// count adds a pair to the totals, and reports whether it is drawn.
func (c *comparison) count(pair runs.Pair) bool {
	if pair.Failed() {
		c.failed++
		return false
	}
	c.points++
	if !pair.Base.Solved() || !pair.Other.Solved() {
		c.limited++
	}
	if pair.Conflict() {
		c.conflicts++
	}
	return true
}

func (c *comparison) String() string {
	text := fmt.Sprintf("%s against %s, %s", c.base, c.others, counted(c.points, "point"))
	if c.limited > 0 {
		text += fmt.Sprintf(", %d at a limit", c.limited)
	}
	if c.conflicts > 0 {
		text += fmt.Sprintf(", %d with opposite verdicts", c.conflicts)
	}
	if c.failed > 0 {
		text += fmt.Sprintf(", %d left out for errors", c.failed)
	}
	return text
}

func (c *comparison) limitNote() string {
	other := c.others
	if strings.ContainsAny(other, ", ") {
		other = "the other"
	}
	return fmt.Sprintf("(at a limit: only %s / only %s / both)", c.base, other)
}

// limitCounts counts the pairs in which only the baseline has no verdict, only the other run, and both.
func limitCounts(pairs []runs.Pair) (base, other, both int) {
	for _, pair := range pairs {
		switch {
		case !pair.Base.Solved() && !pair.Other.Solved():
			both++
		case !pair.Base.Solved():
			base++
		case !pair.Other.Solved():
			other++
		}
	}
	return base, other, both
}
