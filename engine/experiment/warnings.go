package experiment

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"enpac/engine/experiment/internal/record"
)

// outdatedWarning says why runs are made again although the journal has some of the same name.
func outdatedWarning(journal string, stored map[record.Key]*Record, pending map[record.Key]bool) []string {
	names := func(key record.Key) record.Key {
		return record.Key{Net: key.Net, Formula: key.Formula, Fairness: key.Fairness, Preset: key.Preset, Repeat: key.Repeat}
	}
	byName := make(map[record.Key]record.Key, len(stored))
	for key := range stored {
		byName[names(key)] = key
	}
	count := 0
	var causes []string
	for key := range pending {
		if old, found := byName[names(key)]; found && stored[key] == nil {
			count++
			if cause := key.Difference(old); !slices.Contains(causes, cause) {
				causes = append(causes, cause)
			}
		}
	}
	if count == 0 {
		return nil
	}
	slices.Sort(causes)
	return []string{fmt.Sprintf("%s: runs made again because the %s changed: %d", journal, strings.Join(causes, " or the "), count)}
}

// warningsOn warns of runs that failed, and of runs that should not be compared.
func warningsOn(records []Record) []string {
	var warnings []string
	for _, outcome := range []Outcome{Crashed, Hung, Failed} {
		count := 0
		var first *Record
		for i := range records {
			if records[i].Outcome == outcome {
				count++
				first = cmp.Or(first, &records[i])
			}
		}
		if count > 0 {
			warnings = append(warnings, strings.TrimSuffix(fmt.Sprintf("runs with the outcome %s: %d; the first is %s, %s, %s: %s",
				outcome, count, first.Net, first.Formula, first.Preset, first.Reason), ": "))
		}
	}
	return slices.Concat(warnings, mixedNetsWarning(records), mixedFairnessWarning(records), mixedMachinesWarning(records))
}

// mixedNetsWarning finds a net that was edited, after which only some of its formulas were run again.
func mixedNetsWarning(records []Record) []string {
	first := map[string]*Record{}
	for i := range records {
		if r := &records[i]; r.NetHash != "" {
			first[r.Net] = cmp.Or(first[r.Net], r)
			if first[r.Net].NetHash != r.NetHash {
				return []string{fmt.Sprintf("%s and %s were run on different nets that are both called %s: if it was edited, run all its formulas again",
					first[r.Net].Formula, r.Formula, r.Net)}
			}
		}
	}
	return nil
}

// mixedFairnessWarning finds a formula that a figure or table of all the records would count more than once.
func mixedFairnessWarning(records []Record) []string {
	assumed := map[problemName]string{}
	for i := range records {
		r := &records[i]
		name := problemName{r.Net, r.Formula}
		if other, seen := assumed[name]; seen && other != r.Fairness {
			return []string{fmt.Sprintf("%s, %s was run under different fairness assumptions, and counts as one formula for each: "+
				"in a figure or table, fair= chooses", r.Net, r.Formula)}
		}
		assumed[name] = r.Fairness
	}
	return nil
}

func mixedMachinesWarning(records []Record) []string {
	machines, mixed := map[[3]string]string{}, map[[3]string]bool{}
	for i := range records {
		if r := &records[i]; r.Machine != "" {
			problem := [3]string{r.Net, r.Formula, r.Fairness}
			if other, seen := machines[problem]; seen && other != r.Machine {
				mixed[problem] = true
			}
			machines[problem] = r.Machine
		}
	}
	if len(mixed) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("formulas whose runs were made on different kinds of machine, so that their times may not compare: %d", len(mixed))}
}
