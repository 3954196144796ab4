package engine

import (
	"enpac/engine/internal/portfolio"
	"enpac/engine/petri"
)

// Verdict is the answer to a check.
type Verdict string

// The verdicts.
const (
	True    Verdict = "TRUE"
	False   Verdict = "FALSE"
	Unknown Verdict = "UNKNOWN"
)

// Limit is what stopped a check short of a verdict.
type Limit string

// The limits. LimitSize is one of the engine's own, such as the most tokens in a place.
const (
	LimitTime      Limit = "timeout"
	LimitMemory    Limit = "memory"
	LimitCancelled Limit = "cancelled"
	LimitSize      Limit = "size"
)

// Effort is what a check or a count took, and what stopped it if it did not finish.
type Effort struct {
	// Reason says in words why there is no answer, and Limit says it for programs.
	Reason string `json:"reason"`
	Limit  Limit  `json:"limit,omitempty"`

	Markings int64   `json:"markings"`
	Seconds  float64 `json:"seconds"`
	// MemoryBytes is the peak size of the search's own structures.
	MemoryBytes int64 `json:"memory_bytes"`
	// Encoding is the one in use at the end, or empty if no markings were stored.
	Encoding Encoding `json:"encoding"`
	// Techniques names those that took part, in capitals. It is never nil.
	Techniques []string `json:"techniques"`
	// DroppedUnits is what Model.DroppedUnits returned at the end. The answer does not rest on them.
	DroppedUnits []string `json:"dropped_units,omitempty"`
	// MayVary is set on an answer whose run, techniques and counts may be others the next time, because threads
	// have raced for it, or the clock or the machine's memory has had a say. The answer itself stays.
	// It is not set beside a Limit, where the counts always vary.
	MayVary bool `json:"may_vary,omitempty"`
}

// Infinite is the Value of a sum that has no greatest one.
const Infinite = "inf"

// AssumesUnits is the last of the Techniques of a result with AssumedUnits. Records of experiments keep it there.
const AssumesUnits = "ASSUMED_UNITS"

// Result is the outcome of Check and Find.
type Result struct {
	Verdict Verdict `json:"verdict"`
	Effort
	ProductStates int64 `json:"product_states"`
	ProductEdges  int64 `json:"product_edges"`
	// AssumedUnits is set if a verdict without a run holds only provided that these units are safe,
	// which the file declares, and which could be neither proven nor refuted.
	AssumedUnits []string `json:"assumed_units,omitempty"`
	// Fairness lists the assumptions that the verdict was reached under, a clause each.
	Fairness []string `json:"fairness,omitempty"`
	// Counterexample is set when an LTL formula is False. For AG EF p, liveness, safety and the like it has no cycle,
	// and leads to a marking that shows the verdict False.
	Counterexample *Counterexample `json:"counterexample,omitempty"`
	// Value is the greatest value of bound(SUM), in decimal digits or Infinite, if the verdict is True.
	Value string `json:"value,omitempty"`
	// Witness is set when EF p or bound(SUM) is True. It has no cycle, and stops at its first marking
	// that satisfies p, or has that value. For the value Infinite it is a growing run that raises the sum.
	Witness *Counterexample `json:"witness,omitempty"`
	// Pumps takes its place if the sum is shown to be Infinite by several cycles in a row. Each goes on from the one before,
	// and can repeat any number of times once those before it have filled their Growing places well enough.
	Pumps []Counterexample `json:"pumps,omitempty"`
	// Shortest is set if it is proven that no witness has fewer steps.
	Shortest bool `json:"shortest,omitempty"`
	// Evidence says in words why AG EF p, a global examination or a row of an analysis has its verdict.
	// Places and Transitions have the ids of all the nodes that it speaks of, such as the dead transitions.
	Evidence    string   `json:"evidence,omitempty"`
	Places      []string `json:"places,omitempty"`
	Transitions []string `json:"transitions,omitempty"`

	// These explain a verdict, and an Unknown one.
	used     portfolio.Techniques
	attempts []portfolio.Attempt
}

// Counterexample is a run that violates the formula, or a witness, in transition ids of the net as loaded.
// Its lists are never nil.
type Counterexample struct {
	Prefix []string  `json:"prefix"`
	Cycle  []string  `json:"cycle"`
	End    petri.End `json:"end"`
	// Growing has the ids of the places that gain tokens in each round, if End is petri.EndGrowing.
	Growing []string `json:"growing,omitempty"`
	// Labels maps the ids in the run to what tables and pictures call them, where that is not the id. No two are the same,
	// as in "Scan #1" and "Scan #2", and that of a silent transition starts with τ.
	Labels map[string]string `json:"labels,omitempty"`
}

// StateSpace is the outcome of States. Unless it is Complete, its figures are those reached so far.
type StateSpace struct {
	Complete bool `json:"complete"`
	// Unbounded is set if there are infinitely many markings. It is a growing run, and no limit was met.
	Unbounded *Counterexample `json:"unbounded,omitempty"`
	Effort
	// Edges counts one for each transition enabled in each marking.
	Edges        int64 `json:"edges"`
	DeadMarkings int64 `json:"dead_markings"`
	// The most tokens in one place, and in one marking.
	MaxTokensInPlace   int64 `json:"max_tokens_in_place"`
	MaxTokensInMarking int64 `json:"max_tokens_in_marking"`
	// Exact is set if the count is Complete. Markings, Edges and DeadMarkings stop at math.MaxInt64, and these do not.
	Exact ExactCounts `json:"exact,omitzero"`
}

// ExactCounts are counts of any size, in decimal digits.
type ExactCounts struct {
	Markings     string `json:"markings"`
	Edges        string `json:"edges"`
	DeadMarkings string `json:"dead_markings"`
}
