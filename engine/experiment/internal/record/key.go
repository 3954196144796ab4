package record

import (
	"cmp"
	"slices"
)

// Key identifies a run. A stored record is reused only for a run with an equal key.
type Key struct {
	Net, Formula, Preset string
	Repeat               int
	setup
}

// setup holds the parts of a key that can change while the names stay the same.
type setup struct {
	netHash, formulaHash, settings, version string
}

// Key returns the identity of the run.
func (r *Record) Key() Key {
	return Key{r.Net, r.Formula, r.Preset, r.Repeat, setup{r.NetHash, r.FormulaHash, r.Settings, r.Version}}
}

// Difference names the first thing in which the keys of two runs of the same name differ.
func (k Key) Difference(other Key) string {
	switch {
	case k.netHash != other.netHash:
		return "net"
	case k.formulaHash != other.formulaHash:
		return "formula"
	case k.version != other.version:
		return "version of enpac"
	}
	return "settings"
}

// Provisional reports whether the check never started, because the worker could not read the net.
// Such a record is no result, so the run is made again.
func (r *Record) Provisional() bool { return r.Outcome == Failed && r.Timings == 0 }

// Supersedes reports whether r should take the place of an earlier record with the same key.
func (r *Record) Supersedes(earlier *Record) bool {
	return earlier.Provisional() && (!r.Provisional() || r.Finished.After(earlier.Finished))
}

type problem struct{ net, formula string }

type problemPreset struct {
	problem
	preset string
}

func (r *Record) problem() problem { return problem{r.Net, r.Formula} }

func (r *Record) problemPreset() problemPreset { return problemPreset{r.problem(), r.Preset} }

// Latest returns the runs of a journal that belong together: for each problem those on its last
// net and formula, and for each preset those with its last settings and version. They are grouped
// by problem and then by preset. It also counts the runs that it left out for another setup.
func Latest(records []Record) (latest []Record, outdated int) {
	lastOfProblem, lastOfPreset := map[problem]*Record{}, map[problemPreset]*Record{}
	problemRank, presetRank := map[problem]int{}, map[string]int{}
	for i := range records {
		r := &records[i]
		lastOfProblem[r.problem()], lastOfPreset[r.problemPreset()] = r, r
		rank(problemRank, r.problem())
		rank(presetRank, r.Preset)
	}
	type ranked struct {
		problem, preset int
		*Record
	}
	var kept []ranked
	place := make(map[Key]int, len(records))
	for i := range records {
		r := &records[i]
		key, last := r.Key(), lastOfProblem[r.problem()]
		at, seen := place[key]
		switch {
		case r.NetHash != last.NetHash || r.FormulaHash != last.FormulaHash || key.setup != lastOfPreset[r.problemPreset()].Key().setup:
			outdated++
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
	return latest, outdated
}

// rank numbers keys in the order in which they first come.
func rank[K comparable](ranks map[K]int, key K) {
	if _, seen := ranks[key]; !seen {
		ranks[key] = len(ranks)
	}
}
