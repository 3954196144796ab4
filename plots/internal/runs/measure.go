package runs

import (
	"math"
	"slices"

	"enpac/engine/experiment"
)

// Measure is what is compared between runs.
type Measure string

// The measures.
const (
	Time   Measure = "time"
	Memory Measure = "memory"
	States Measure = "states"
)

// Of returns a run's seconds, megabytes or product states. What is not a finite positive number counts as zero.
func (m Measure) Of(r *experiment.Record) float64 {
	value := r.Seconds
	switch m {
	case Memory:
		value = float64(r.MemoryBytes) / (1 << 20)
	case States:
		value = float64(r.ProductStates)
	case Time:
	}
	if !(value > 0) || math.IsInf(value, 1) {
		return 0
	}
	return value
}

// WithUnit names the measure on an axis.
func (m Measure) WithUnit() string { return m.Qualified("", "") }

// Qualified names the measure between two texts, and then its unit. It is empty for an unknown measure.
func (m Measure) Qualified(before, after string) string {
	switch m {
	case Time:
		return before + "time" + after + " (s)"
	case Memory:
		return before + "memory" + after + " (MB)"
	case States:
		return before + "product states" + after
	}
	return ""
}

// Lacks reports whether a preset is another tool's that has no figures for a measure that other presets have.
func (s *Set) Lacks(preset string, m Measure) bool {
	has := func(r *experiment.Record) bool { return m.Of(r) > 0 }
	own := func(r *experiment.Record) bool { return r.Version != "" || has(r) }
	return m != Time && !slices.ContainsFunc(s.Of(preset), own) &&
		slices.ContainsFunc(s.Presets, func(other string) bool { return slices.ContainsFunc(s.Of(other), has) })
}

// TimedOut reports whether a run was stopped for its time.
func TimedOut(r *experiment.Record) bool {
	return r.Outcome == experiment.Timeout || r.Outcome == experiment.Hung
}

// TimeLimit returns a run's limit in seconds, or its time if it has no known limit.
func TimeLimit(r *experiment.Record) float64 {
	if r.TimeoutSeconds > 0 && !math.IsInf(r.TimeoutSeconds, 1) {
		return r.TimeoutSeconds
	}
	return Time.Of(r)
}

// Ratio returns the baseline's figure over the other run's, or NaN where that would mean nothing.
// As in the paper, a baseline that hit a limit gives +Inf for time, and the figure reached for the rest.
func (p Pair) Ratio(m Measure) float64 {
	base, other := m.Of(p.Base), m.Of(p.Other)
	switch {
	case p.Failed():
		return math.NaN()
	case m == Time && !p.Base.Solved() && p.Other.Solved():
		return math.Inf(1)
	case m == Time && p.Base.Solved() && !p.Other.Solved():
		return 0
	case !p.Other.Solved() || base == 0 || other == 0:
		return math.NaN()
	}
	return base / other
}
