package runs

// This file says which differences in time are too small to believe. The time of each run is uncertain
// by its noise, and two times differ only if they are further apart than their noises together.

import (
	"math"

	"enpac/engine/experiment"
)

// cell names the repeats of one run.
type cell struct{ net, formula, preset string }

func cellOf(r *experiment.Record) cell { return cell{r.Net, r.Formula, r.Preset} }

// spreads returns, for each run that was solved more than once, how far three in four of its times lie from their median.
func spreads(records, medians []experiment.Record) map[cell]float64 {
	if len(records) == len(medians) {
		return nil
	}
	times := map[cell][]float64{}
	for i := range records {
		if r := &records[i]; r.Solved() {
			times[cellOf(r)] = append(times[cellOf(r)], Time.Of(r))
		}
	}
	spread := map[cell]float64{}
	for i := range medians {
		r := &medians[i]
		distances := times[cellOf(r)]
		for j := range distances {
			distances[j] = math.Abs(distances[j] - Time.Of(r))
		}
		if len(distances) > 1 {
			spread[cellOf(r)] = quantile(sorted(distances), 0.75)
		}
	}
	return spread
}

func (s *Set) noise(r *experiment.Record) float64 {
	const shortSeconds = 0.05
	seconds, measured := Time.Of(r), max(r.NoiseSeconds, s.spreads[cellOf(r)])
	if measured == 0 && seconds < shortSeconds {
		// A short run that was not timed in turns, as in an old journal, varies about this much.
		return 0.1*seconds + 50e-6
	}
	// However well the timings agree, caches and the place of the data in memory change them from process to process.
	return max(0.05*seconds+5e-6, measured)
}

// WithinNoise reports whether both runs have a verdict, and noise alone may explain their difference in m.
// Memory and states are counted, not timed, and so have none.
func (p Pair) WithinNoise(m Measure) bool {
	return m == Time && p.Base.Solved() && p.Other.Solved() && math.Abs(m.Of(p.Base)-m.Of(p.Other)) <= p.noise
}
