// Package runs arranges the records of experiments for comparison.
package runs

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"enpac/engine/experiment"
	"enpac/internal/prose"
)

// Set has one run for each net, formula and preset, in an order that does not depend on that of the records.
type Set struct {
	// Presets has the paper's first.
	Presets  []string
	byPreset map[string][]*experiment.Record
	spreads  map[cell]float64
}

// New reduces the repeats of each run to their median. A formula under fairness is named with its assumptions.
func New(records []experiment.Record) *Set {
	if slices.ContainsFunc(records, func(r experiment.Record) bool { return r.Fairness != "" }) {
		records = slices.Clone(records)
		for i := range records {
			records[i].Formula = prose.UnderFairness(records[i].Formula, records[i].Fairness)
		}
	}
	medians := experiment.Medians(records)
	s := &Set{byPreset: map[string][]*experiment.Record{}, spreads: spreads(records, medians)}
	for i := range medians {
		s.byPreset[medians[i].Preset] = append(s.byPreset[medians[i].Preset], &medians[i])
	}
	for preset, runs := range s.byPreset {
		s.Presets = append(s.Presets, preset)
		slices.SortFunc(runs, byProblem)
	}
	slices.SortFunc(s.Presets, Order("ori", "dyn", "drw", "hba", "enpac", "best"))
	return s
}

// Of returns the runs of a preset, by net and formula.
func (s *Set) Of(preset string) []*experiment.Record { return s.byPreset[preset] }

// Find returns the preset of that name, in any letter case.
func (s *Set) Find(name string) (string, error) {
	if s.byPreset[name] != nil {
		return name, nil
	}
	for _, preset := range s.Presets {
		if strings.EqualFold(preset, name) {
			return preset, nil
		}
	}
	return "", fmt.Errorf("there are no runs of preset %q, only of %s", name, strings.Join(s.Presets, ", "))
}

// Select returns the named presets once each, or all if none is named.
func (s *Set) Select(names []string) ([]string, error) {
	if len(names) == 0 {
		return slices.Clone(s.Presets), nil
	}
	var presets []string
	for _, name := range names {
		preset, err := s.Find(name)
		if err != nil {
			return nil, err
		}
		if !slices.Contains(presets, preset) {
			presets = append(presets, preset)
		}
	}
	return presets, nil
}

// Pair is one formula on one net, run under the baseline and under another preset.
type Pair struct {
	Base, Other *experiment.Record
	// noise is that of both times together, in seconds.
	noise float64
}

// Pairs returns the problems that both presets have run, by net and formula.
func (s *Set) Pairs(base, other string) []Pair {
	var pairs []Pair
	for a, b := s.Of(base), s.Of(other); len(a) > 0 && len(b) > 0; {
		order := byProblem(a[0], b[0])
		if order == 0 {
			pairs = append(pairs, Pair{a[0], b[0], s.noise(a[0]) + s.noise(b[0])})
		}
		if order <= 0 {
			a = a[1:]
		}
		if order >= 0 {
			b = b[1:]
		}
	}
	return pairs
}

// Failed reports whether either run was refused as bad input, which measures nothing.
func (p Pair) Failed() bool {
	return p.Base.Outcome == experiment.Failed || p.Other.Outcome == experiment.Failed
}

// Conflict reports whether the two runs have opposite verdicts, or different values.
func (p Pair) Conflict() bool {
	return p.Base.Solved() && p.Other.Solved() && p.Base.Answer() != p.Other.Answer()
}

// Encoding is that of the other run, or else of the baseline. It is "none" if neither stored a marking.
func (p Pair) Encoding() string { return string(cmp.Or(p.Other.Encoding, p.Base.Encoding, "none")) }

// Verdict is the one that either run has, or "value" or "conflict".
func (p Pair) Verdict() string {
	switch {
	case p.Conflict():
		return "conflict"
	case p.Base.Value != "" || p.Other.Value != "":
		return "value"
	case p.Other.Solved():
		return string(p.Other.Verdict)
	case p.Base.Solved():
		return string(p.Base.Verdict)
	}
	return "UNKNOWN"
}

func byProblem(a, b *experiment.Record) int {
	if a.Net != b.Net {
		return natural(a.Net, b.Net)
	}
	return natural(a.Formula, b.Formula)
}
