// A journal keeps every run, so after an edit it holds several under the same names. This file decides
// which of them are current: those whose net, formula, settings and version are in the last line that
// has their names. An experiment that goes back to older runs therefore appends one of them again.

package record

import (
	"cmp"
	"slices"
)

// Setups remembers the current setup of each problem and preset. Its zero value is ready for use.
type Setups struct {
	contents map[problem]content
	// methods is kept for each content, so that restoring a net brings back the runs of all its presets.
	methods map[presetOnContent]method
}

type presetOnContent struct {
	problemPreset
	content
}

// MakeCurrent makes the setup of r the current one for its problem and preset.
func (s *Setups) MakeCurrent(r *Record) {
	if s.contents == nil {
		s.contents, s.methods = map[problem]content{}, map[presetOnContent]method{}
	}
	key := r.Key()
	s.contents[r.problem()] = key.content
	s.methods[presetOnContent{r.problemPreset(), key.content}] = key.method
}

// Outdated reports whether another setup is current for the problem and preset of r.
func (s *Setups) Outdated(r *Record) bool {
	key := r.Key()
	content, hasContent := s.contents[r.problem()]
	method, hasMethod := s.methods[presetOnContent{r.problemPreset(), key.content}]
	return hasContent && content != key.content || hasMethod && method != key.method
}

// Latest returns the current runs of a journal, each once, grouped by problem
// and then by preset. It also counts the outdated runs that it left out.
func Latest(records []Record) (latest []Record, outdated int) {
	var setups Setups
	problemRank, presetRank := map[problem]int{}, map[string]int{}
	for i := range records {
		r := &records[i]
		setups.MakeCurrent(r)
		rank(problemRank, r.problem())
		rank(presetRank, r.Preset)
	}
	type ranked struct {
		problem, preset int
		*Record
	}
	var kept []ranked
	place, leftOut := make(map[Key]int, len(records)), map[Key]bool{}
	for i := range records {
		r := &records[i]
		key := r.Key()
		at, seen := place[key]
		switch {
		case setups.Outdated(r):
			leftOut[key] = true
		case !seen:
			place[key] = len(kept)
			kept = append(kept, ranked{problemRank[r.problem()], presetRank[r.Preset], r})
		case r.Supersedes(kept[at].Record):
			kept[at].Record = r
		}
	}
	slices.SortFunc(kept, func(a, b ranked) int {
		return cmp.Or(a.problem-b.problem, a.preset-b.preset, a.Repeat-b.Repeat)
	})
	latest = make([]Record, len(kept))
	for i, r := range kept {
		latest[i] = *r.Record
	}
	return latest, len(leftOut)
}

// rank numbers keys in the order in which they first come.
func rank[K comparable](ranks map[K]int, key K) {
	if _, seen := ranks[key]; !seen {
		ranks[key] = len(ranks)
	}
}
