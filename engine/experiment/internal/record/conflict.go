package record

import (
	"maps"
	"slices"
	"strings"

	"enpac/engine"
	"enpac/internal/prose"
)

// Conflict is a problem that was found both to hold and to fail, or to have different values.
type Conflict struct {
	Net, Formula string
	// True and False name the presets, and the files of known verdicts, that gave each answer.
	True, False []string
	// Fairness is that of the runs.
	Fairness string
	// Values names them for each value that was given to bound(SUM).
	Values map[string][]string
}

func (c Conflict) String() string {
	var sides []string
	side := func(answer string, sources []string) {
		if len(sources) > 0 {
			sides = append(sides, answer+" by "+strings.Join(sources, ", "))
		}
	}
	side(string(engine.True), c.True)
	side(string(engine.False), c.False)
	for _, value := range slices.Sorted(maps.Keys(c.Values)) {
		side(value, c.Values[value])
	}
	return c.Net + ", " + prose.UnderFairness(c.Formula, c.Fairness) + ": " + strings.Join(sides, " but ")
}

// Tally finds conflicts as answers arrive. Its zero value is ready for use.
type Tally struct {
	// sources names who gave each answer to each problem.
	sources     map[problem]map[string][]string
	conflicting []problem
}

// AddRun counts the answer of a run.
func (t *Tally) AddRun(r *Record) { t.add(r.problem(), r.Preset, r.Answer()) }

// Add counts the verdict or value that a source, such as a file, gave on a problem without fairness.
func (t *Tally) Add(net, formula, source, answer string) {
	t.add(problem{net: net, formula: formula}, source, answer)
}

func (t *Tally) add(p problem, source, answer string) {
	if answer == "" || answer == string(engine.Unknown) {
		return
	}
	if t.sources == nil {
		t.sources = map[problem]map[string][]string{}
	}
	if t.sources[p] == nil {
		t.sources[p] = map[string][]string{}
	}
	byAnswer := t.sources[p]
	if len(byAnswer) == 1 && byAnswer[answer] == nil {
		t.conflicting = append(t.conflicting, p)
	}
	if !slices.Contains(byAnswer[answer], source) {
		byAnswer[answer] = append(byAnswer[answer], source)
	}
}

// Count returns the number of conflicts so far.
func (t *Tally) Count() int { return len(t.conflicting) }

// Conflicts returns the conflicts in the order in which they arose.
func (t *Tally) Conflicts() []Conflict {
	var conflicts []Conflict
	for _, p := range t.conflicting {
		values := maps.Clone(t.sources[p])
		c := Conflict{Net: p.net, Formula: p.formula, Fairness: p.fairness, True: values[string(engine.True)], False: values[string(engine.False)]}
		delete(values, string(engine.True))
		delete(values, string(engine.False))
		if len(values) > 0 {
			c.Values = values
		}
		conflicts = append(conflicts, c)
	}
	return conflicts
}
