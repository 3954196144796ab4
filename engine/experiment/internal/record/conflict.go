package record

import (
	"fmt"
	"slices"
	"strings"

	"enpac/engine"
	"enpac/internal/prose"
)

// Conflict is a problem that was found both to hold and to fail.
type Conflict struct {
	Net, Formula string
	// True and False name the presets, and the files of known verdicts, that gave each answer.
	True, False []string
	// Fairness is that of the runs.
	Fairness string
}

func (c Conflict) String() string {
	return fmt.Sprintf("%s, %s: TRUE by %s but FALSE by %s",
		c.Net, prose.UnderFairness(c.Formula, c.Fairness), strings.Join(c.True, ", "), strings.Join(c.False, ", "))
}

// Tally finds conflicts as verdicts arrive. Its zero value is ready for use.
type Tally struct {
	answers     map[problem]*Conflict
	conflicting []*Conflict
}

// AddRun counts the verdict of a run.
func (t *Tally) AddRun(r *Record) { t.add(r.problem(), r.Preset, r.Verdict) }

// Add counts the verdict that a source, such as a file, gave on a problem without fairness.
func (t *Tally) Add(net, formula, source string, verdict engine.Verdict) {
	t.add(problem{net: net, formula: formula}, source, verdict)
}

func (t *Tally) add(p problem, source string, verdict engine.Verdict) {
	if verdict != engine.True && verdict != engine.False {
		return
	}
	if t.answers == nil {
		t.answers = map[problem]*Conflict{}
	}
	answers := t.answers[p]
	if answers == nil {
		answers = &Conflict{Net: p.net, Formula: p.formula, Fairness: p.fairness}
		t.answers[p] = answers
	}
	side, other := &answers.True, answers.False
	if verdict == engine.False {
		side, other = &answers.False, answers.True
	}
	if len(*side) == 0 && len(other) > 0 {
		t.conflicting = append(t.conflicting, answers)
	}
	if !slices.Contains(*side, source) {
		*side = append(*side, source)
	}
}

// Count returns the number of conflicts so far.
func (t *Tally) Count() int { return len(t.conflicting) }

// Conflicts returns the conflicts in the order in which they arose.
func (t *Tally) Conflicts() []Conflict {
	var conflicts []Conflict
	for _, c := range t.conflicting {
		conflicts = append(conflicts, *c)
	}
	return conflicts
}
