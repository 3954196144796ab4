package runs

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"enpac/engine/experiment"
)

// OnNets keeps the records whose net, or its family, one of the patterns names.
func OnNets(records []experiment.Record, patterns []string) ([]experiment.Record, error) {
	return keep(records, patterns, "net", func(r *experiment.Record) string { return r.Net }, func(net string) []string {
		family := InstanceOf(net).Family
		return []string{net, family, strings.TrimSuffix(strings.TrimSuffix(family, "-PT"), "-COL")}
	})
}

// OfFormulas keeps the records whose formula, or its examination, one of the patterns names.
func OfFormulas(records []experiment.Record, patterns []string) ([]experiment.Record, error) {
	return keep(records, patterns, "formula", func(r *experiment.Record) string { return r.Formula }, func(formula string) []string {
		examination, _, _ := strings.Cut(formula, "[")
		return []string{formula, examination}
	})
}

// Under keeps the records whose fairness assumptions one of the patterns names. Those without any are called off.
func Under(records []experiment.Record, patterns []string) ([]experiment.Record, error) {
	assumed := func(r *experiment.Record) string { return cmp.Or(r.Fairness, "off") }
	return keep(records, patterns, "fairness", assumed, func(fairness string) []string { return []string{fairness} })
}

// keep returns all the records if there is no pattern. In a pattern, * is any text, and case does not count.
func keep(records []experiment.Record, patterns []string, what string,
	nameOf func(*experiment.Record) string, aliases func(name string) []string) ([]experiment.Record, error) {
	if len(patterns) == 0 || len(records) == 0 {
		return records, nil
	}
	kept := map[string]bool{}
	for i := range records {
		kept[nameOf(&records[i])] = false
	}
	names := slices.SortedFunc(maps.Keys(kept), natural)
	for _, pattern := range patterns {
		quoted := regexp.QuoteMeta(strings.ToValidUTF8(pattern, "\uFFFD"))
		matcher, err := regexp.Compile("(?is)^" + strings.ReplaceAll(quoted, `\*`, ".*") + "$")
		found := false
		for _, name := range names {
			if err == nil && slices.ContainsFunc(aliases(name), matcher.MatchString) {
				kept[name], found = true, true
			}
		}
		if !found {
			return nil, fmt.Errorf("there are no runs of a %s %q, only of %s", what, pattern, Some(names))
		}
	}
	var chosen []experiment.Record
	for i := range records {
		if kept[nameOf(&records[i])] {
			chosen = append(chosen, records[i])
		}
	}
	return chosen, nil
}

// Some lists the first few names, and counts the others.
func Some(names []string) string {
	const most = 8
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}
