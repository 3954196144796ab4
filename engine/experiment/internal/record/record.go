// Package record defines the record of one run, as journals and CSV files store it. It also decides
// when two records are the same run, takes the medians of repeats, and finds verdicts that conflict.
package record

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"

	"enpac/engine"
	"enpac/internal/lazy"
)

// Outcome says how a run ended.
type Outcome string

// The outcomes. Only a Solved run has a verdict other than UNKNOWN.
const (
	Solved      Outcome = "solved"
	Timeout     Outcome = "timeout"
	OutOfMemory Outcome = "memory"
	// TooLarge is one of the engine's own limits, such as the most tokens in a place.
	TooLarge Outcome = "size"
	// Crashed is a worker that died.
	Crashed Outcome = "crash"
	// Hung is a worker that did not stop at its time limit, and was killed.
	Hung Outcome = "hang"
	// Failed is bad input: a net or formula that cannot be read, or an encoding that does not apply.
	Failed Outcome = "error"
	// Unanswered is a run of another tool that gives neither a verdict nor a cause.
	Unanswered Outcome = "unanswered"
)

// Record is one run: one formula on one net under one preset. In the runs of another tool,
// only Net, Formula, Preset, Verdict, Outcome and Seconds are sure to be set.
type Record struct {
	// Net, Formula and Fairness together name the problem. A contest formula is named as in LTLCardinality[3].
	Net     string `json:"net"`
	Formula string `json:"formula"`
	// Preset is in lower case, as in ori or dyn+drw, or it is the name of another tool.
	Preset string `json:"preset"`
	// Repeat counts the runs of one problem and preset, from 0.
	Repeat int `json:"repeat"`

	Verdict engine.Verdict `json:"verdict"`
	Outcome Outcome        `json:"outcome"`
	// Reason says in words why there is no verdict.
	Reason string `json:"reason,omitempty"`

	// Seconds is the time of the check alone: the median of Timings checks, if one was short.
	Seconds float64 `json:"seconds"`
	Timings int     `json:"timings"`
	// LoadSeconds is the time to read, unfold and analyse the net, which its runs share.
	LoadSeconds   float64 `json:"load_seconds"`
	Markings      int64   `json:"markings"`
	ProductStates int64   `json:"product_states"`
	ProductEdges  int64   `json:"product_edges"`
	// MemoryBytes is the peak size of the search's own structures.
	MemoryBytes int64 `json:"memory_bytes"`
	// PeakRSSBytes is the peak of the whole worker process, or 0 where the system does not give it.
	PeakRSSBytes int64           `json:"peak_rss_bytes"`
	Encoding     engine.Encoding `json:"encoding"`
	// Techniques names those that took part, with spaces between them.
	Techniques string `json:"techniques"`

	// TimeoutSeconds and MemoryLimitBytes are the run's limits, or 0 for none or unknown.
	TimeoutSeconds   float64 `json:"timeout_seconds"`
	MemoryLimitBytes int64   `json:"memory_limit_bytes"`
	// Settings holds every setting as key=value, with spaces between them.
	Settings    string `json:"settings"`
	NetHash     string `json:"net_hash"`
	FormulaHash string `json:"formula_hash"`
	// Version is that of enpac, Node the host's name, and Machine its system and processor.
	Version  string    `json:"version"`
	Node     string    `json:"node"`
	Machine  string    `json:"machine"`
	Finished time.Time `json:"finished,omitzero"`

	// NoiseSeconds is how far three in four of a short run's timings lie from Seconds, or 0 if that was not measured.
	NoiseSeconds float64 `json:"noise_seconds,omitempty"`
	// Fairness is empty, or the assumptions with a file's marks, as in "strong t; weak all". Very many are abridged, with a digest.
	Fairness string `json:"fairness,omitempty"`
	// Value is the greatest value of bound(SUM), in decimal digits or as inf. The verdict is then TRUE.
	Value string `json:"value,omitempty"`
	// MayVary is that of the engine's result: another such run may have other techniques and counts.
	MayVary bool `json:"may_vary,omitempty"`
}

// valuePattern allows one spelling for each value, so that values can be compared as text.
var valuePattern = lazy.Regexp(`^(0|-?[1-9]\d*|` + engine.Infinite + `)$`)

// Answer returns the value if the run found one, and otherwise the verdict.
func (r *Record) Answer() string { return cmp.Or(r.Value, string(r.Verdict)) }

// Solved reports whether the run has a verdict.
func (r *Record) Solved() bool { return r.Outcome == Solved }

// ContestName returns the name of a contest formula. Its id will not do, because
// both examinations of an instance use the same ids.
func ContestName(exam string, index int) string { return exam + "[" + strconv.Itoa(index) + "]" }

// Validate returns an error if a record from a file makes no sense.
func (r *Record) Validate() error {
	switch {
	case r.Net == "" || r.Formula == "" || r.Preset == "":
		return errors.New("a run needs a net, a formula and a preset")
	case !slices.Contains([]Outcome{Solved, Timeout, OutOfMemory, TooLarge, Crashed, Hung, Failed, Unanswered}, r.Outcome):
		return fmt.Errorf("%q is not an outcome", r.Outcome)
	case !slices.Contains([]engine.Verdict{engine.True, engine.False, engine.Unknown}, r.Verdict):
		return fmt.Errorf("%q is not a verdict", r.Verdict)
	case r.Solved() == (r.Verdict == engine.Unknown):
		return fmt.Errorf("the verdict %s does not go with the outcome %s", r.Verdict, r.Outcome)
	case r.Value != "" && !valuePattern().MatchString(r.Value):
		return fmt.Errorf("%q is not a value", r.Value)
	case r.Value != "" && r.Verdict != engine.True:
		return fmt.Errorf("a value does not go with the verdict %s", r.Verdict)
	case min(r.Seconds, r.NoiseSeconds, r.LoadSeconds, r.TimeoutSeconds) < 0 || min(r.Repeat, r.Timings) < 0 ||
		min(r.Markings, r.ProductStates, r.ProductEdges, r.MemoryBytes, r.PeakRSSBytes, r.MemoryLimitBytes) < 0:
		return errors.New("a time, size or count is negative")
	}
	return nil
}
