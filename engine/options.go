package engine

import (
	"runtime"
	"sync"
	"time"

	"enpac/engine/internal/portfolio"
	"enpac/engine/internal/sysmemory"
)

// Options say how to check. Start from DefaultOptions, and change fields or call Set.
type Options struct {
	// The paper's three optimisations. With all off, the search is its baseline, ORI.
	DYN, DRW, HBA bool

	Encoding Encoding
	// Bound is the first depth bound, which doubles with each round. Zero means no bound.
	Bound int
	// Timeout limits one check. Zero means no limit.
	Timeout time.Duration
	// Memory limits the bytes that a check may add to the loaded net. Zero means no limit.
	// While a check uses much of it, Go's soft memory limit is lowered so that garbage stays within it too.
	// That limit is never raised above the program's own, and is restored afterwards.
	Memory int64
	// Threads is the most threads to use. The paper's presets use one, whatever it says.
	Threads int
	// Seed seeds all that is random in a check. Another seed may give another run, but never the opposite verdict.
	Seed uint64

	// Fairness is assumed on top of the marks in the net's file, as in "weak all; strong {t, u}". It bears on Check alone.
	// The clause "off" removes all before it, those marks too.
	Fairness string

	// Progress, if set, is called a few times a second during a long check.
	Progress func(Progress)

	extras portfolio.Techniques
}

// Encoding names a way to pack markings into words.
type Encoding string

// The encodings. EncodingAuto picks the narrowest that applies.
const (
	EncodingAuto      Encoding = "auto"
	EncodingDefault   Encoding = "default"
	EncodingSafe      Encoding = "safe"
	EncodingNUPN      Encoding = "nupn"
	EncodingInvariant Encoding = "invariant"
)

// Progress is how far a running check has come.
type Progress struct {
	// Phase is a few words on what the check is doing.
	Phase       string
	Markings    int64
	MemoryBytes int64
	Elapsed     time.Duration
}

const (
	defaultBound   = 1_000_000
	defaultTimeout = 300 * time.Second
	defaultMemory  = 16 << 30
)

// DefaultOptions returns preset best on all cores, with the default limits.
func DefaultOptions() Options {
	return Options{
		DYN: true, DRW: true, HBA: true,
		Encoding: EncodingAuto,
		Bound:    defaultBound,
		Timeout:  defaultTimeout,
		Memory:   defaultMemoryLimit(),
		Threads:  runtime.GOMAXPROCS(0),
		extras:   portfolio.All,
	}
}

// defaultMemoryLimit is 16 GB, or three quarters of what is available if that is less.
// It is rounded down to whole gigabytes where it can be, so that it seldom differs between runs.
var defaultMemoryLimit = sync.OnceValue(func() int64 {
	limit := int64(defaultMemory)
	if available := sysmemory.Available(); available > 0 {
		limit = min(limit, available/4*3)
	}
	if limit > 1<<30 {
		return limit >> 30 << 30
	}
	return max(limit>>20<<20, 1<<20)
})
