package view

import (
	"context"

	"enpac/engine/petri"
)

// Explainer gives the reasons for the result of one check. It works under that check's limits.
type Explainer interface {
	// Explain says what it has verified by the time that a limit or a cancellation stops it.
	Explain(ctx context.Context) (*Explanation, error)
	// IdlePremise returns a warning if the verdict is TRUE, and a little counted work shows that
	// the premise of a G (a -> ...) in the formula never holds. Otherwise it returns "".
	IdlePremise(ctx context.Context) string
}

// Explanation is the field "why" of enpac check --json, so its JSON is a released format.
type Explanation struct {
	Notes []Note `json:"notes"`
	// Vacuous has the propositions of a TRUE formula that are shown to make no difference.
	Vacuous []string `json:"vacuous,omitempty"`
	// Run is a run that exercises a TRUE formula, or the counterexample of a FALSE one, shortened.
	Run *Run `json:"run,omitempty"`
	// LostAt is the number of steps of that counterexample after which the formula is lost.
	// With Settled it is violated whatever follows.
	LostAt  *int `json:"lost_at,omitempty"`
	Settled bool `json:"settled,omitempty"`
	// MayVary is set if the clock or a race between threads has had a say in the further checks.
	MayVary bool `json:"may_vary,omitempty"`
}

// Note is a paragraph, and perhaps a list that it introduces. In both, `backquotes` mark code.
type Note struct {
	Topic Topic    `json:"topic"`
	Text  string   `json:"text"`
	Items []string `json:"items,omitempty"`
}

// Topic is what a note is about.
type Topic string

// The topics: five for TRUE, one for FALSE, and two for UNKNOWN.
const (
	Reason   Topic = "reason"
	Method   Topic = "method"
	Fairness Topic = "fairness"
	Vacuity  Topic = "vacuity"
	Witness  Topic = "witness"
	Lost     Topic = "lost"
	Tried    Topic = "tried"
	Advice   Topic = "advice"
)

// Run is a run in the ids of its transitions.
type Run struct {
	Prefix []string  `json:"prefix"`
	Cycle  []string  `json:"cycle"`
	End    petri.End `json:"end"`
	// Growing has the places to which a growing cycle adds.
	Growing []string `json:"growing,omitempty"`
	// Labels is as in engine.Counterexample.
	Labels map[string]string `json:"labels,omitempty"`
}
