package worker

import (
	"errors"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"enpac/engine"
	"enpac/engine/experiment/internal/record"
)

// shortestTiming is the least time that clocks measure well. A faster check is repeated for this long.
const shortestTiming = 2 * time.Millisecond

var errDifferentAnswers = errors.New("two checks gave different answers, which is a fault in enpac")

// measure fills in the record of a check. Memory is measured on the first check only, so repeats do not add to it.
func measure(r *record.Record, check func() (engine.Result, error), peakRSS func() int64) error {
	start := time.Now()
	result, err := check()
	r.Timings = 1
	if err != nil {
		return err
	}
	r.Verdict, r.Value, r.Outcome, r.Reason = result.Verdict, result.Value, outcome(result), result.Reason
	r.Markings, r.ProductStates, r.ProductEdges = result.Markings, result.ProductStates, result.ProductEdges
	r.MemoryBytes, r.PeakRSSBytes = result.MemoryBytes, peakRSS()
	r.Encoding, r.Techniques, r.MayVary = result.Encoding, strings.Join(result.Techniques, " "), result.MayVary

	times := []float64{result.Seconds}
	// Three at least, so that the median is not the first, which ran on cold caches.
	for r.Solved() && result.Seconds < shortestTiming.Seconds()/2 && (len(times) < 3 || time.Since(start) < shortestTiming) {
		again, err := check()
		if err != nil || again.Verdict == engine.Unknown {
			break
		}
		if again.Verdict != result.Verdict || again.Value != result.Value {
			r.Verdict, r.Value = engine.Unknown, ""
			return errDifferentAnswers
		}
		times = append(times, again.Seconds)
	}
	slices.Sort(times)
	r.Seconds, r.Timings = times[(len(times)-1)/2], len(times)
	if r.Seconds == 0 {
		// The clock did not tick during most checks, but it did during all of them together.
		r.Seconds = time.Since(start).Seconds() / float64(len(times))
	}
	return nil
}

func outcome(result engine.Result) record.Outcome {
	switch {
	case result.Verdict != engine.Unknown:
		return record.Solved
	case result.Limit == engine.LimitTime:
		return record.Timeout
	case result.Limit == engine.LimitMemory:
		return record.OutOfMemory
	case result.Limit == engine.LimitSize:
		return record.TooLarge
	}
	return record.Unanswered
}

// memoryMeter measures the peak resident size of one run among the many of a process.
type memoryMeter struct {
	// floor is the resident size after memory was last given back.
	floor   int64
	working bool
}

// reset frees the garbage of earlier runs, so that it adds neither to the memory nor to the time of the next.
func (m *memoryMeter) reset() {
	// A garbage collection takes longer than most runs, so a little growth is tolerated.
	const slack = 2 << 20
	if now, _ := residentBytes(); m.floor == 0 || now > m.floor+max(slack, m.floor/16) {
		debug.FreeOSMemory()
		m.floor, _ = residentBytes()
	}
	m.working = resetPeakResident()
}

func (m *memoryMeter) peak() int64 {
	if !m.working {
		return 0
	}
	_, peak := residentBytes()
	return peak
}
