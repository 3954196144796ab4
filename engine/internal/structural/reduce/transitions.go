package reduce

import (
	"cmp"
	"slices"
)

// maxCompared is how many transitions with the same effect one is compared with.
const maxCompared = 32

// dropDeadTransitions removes what can never be enabled, and so empties the unmarked siphons.
// Sound because a guard that fails at first can only come to hold after an earlier firing moves its place that way.
func (r *reducer) dropDeadTransitions() {
	failing := make([]int, len(r.transitions))
	var ready []int
	for t := range r.transitions {
		tr := &r.transitions[t]
		if tr.removed || !r.proceed(len(tr.arcs)) {
			continue
		}
		for _, a := range tr.arcs {
			if tokens := r.places[a.place].initial; tokens < a.min || tokens > a.max {
				failing[t]++
			}
		}
		if r.contradictory(tr.arcs) {
			failing[t] = len(tr.arcs) + 1
		} else if failing[t] == 0 {
			ready = append(ready, t)
		}
	}
	rises, falls := make([]bool, len(r.places)), make([]bool, len(r.places))
	for i := 0; i < len(ready) && r.proceed(len(r.transitions[ready[i]].arcs)); i++ {
		for _, a := range r.transitions[ready[i]].arcs {
			p := a.place
			up, down := a.gives() && !rises[p], a.takes() && !falls[p]
			if !up && !down {
				continue
			}
			rises[p], falls[p] = rises[p] || up, falls[p] || down
			for t, guard := range r.around(p) {
				if tokens := r.places[p].initial; up && tokens < guard.min || down && tokens > guard.max {
					failing[t]--
					if failing[t] == 0 {
						ready = append(ready, t)
					}
				}
			}
		}
	}
	for t := range r.transitions {
		if failing[t] > 0 {
			r.removeTransition(t)
			r.note(DeadTransition)
		}
	}
}

// contradictory reports whether the guards exclude each other, or need two tokens of a safe unit.
func (r *reducer) contradictory(arcs []arc) bool {
	units := make([]int, 0, 16)
	for _, a := range arcs {
		unit := r.places[a.place].unit
		if a.min > a.max || unit >= 0 && a.min > 1 {
			return true
		}
		if unit >= 0 && a.min == 1 {
			units = append(units, unit)
		}
	}
	slices.Sort(units)
	return len(slices.Compact(units)) < len(units)
}

// dropDuplicateTransitions removes a transition if another has the same effect and guards that are no stricter.
// Sound because the other makes the same step wherever it could.
func (r *reducer) dropDuplicateTransitions() {
	type summary struct {
		effect, strictness, guard uint64
		transition                int
	}
	var all []summary
	for t, tr := range r.firing() {
		s := summary{transition: t}
		for _, a := range tr.arcs {
			if a.changes() {
				s.effect += mix(a.place, a.delta)
			}
			if a.guards() {
				s.strictness += 1 + uint64(a.min)
				s.guard += mix(a.place, a.min^a.max)
			}
		}
		all = append(all, s)
	}
	for _, group := range collisions(r.round, all, func(s summary) uint64 { return s.effect }) {
		slices.SortStableFunc(group, func(x, y summary) int {
			return cmp.Or(cmp.Compare(x.strictness, y.strictness), cmp.Compare(x.guard, y.guard))
		})
		kept := []int{group[0].transition}
		for _, s := range group[1:] {
			replaces := func(other int) bool { return r.replaces(other, s.transition) }
			if !r.Spend(1) {
				return
			}
			if replaces(kept[len(kept)-1]) || slices.ContainsFunc(kept[:min(len(kept)-1, maxCompared)], replaces) {
				r.removeTransition(s.transition)
				r.note(DuplicateTransition)
			} else {
				kept = append(kept, s.transition)
			}
		}
	}
}

func (r *reducer) replaces(other, t int) bool {
	for _, owner := range [...]int{other, t} {
		for _, a := range r.transitions[owner].arcs {
			r.Spend(1)
			x, y := r.arc(other, a.place), r.arc(t, a.place)
			if x.delta != y.delta || x.reset != y.reset || x.min > y.min || x.max < y.max || x != y && r.options.Keeps == Liveness {
				return false
			}
		}
	}
	return true
}

// mix hashes an entry of the incidence matrix. The sum of such hashes stands for a row or a column.
func mix(index int, weight int64) uint64 {
	h := (uint64(index)+1)*0x9e3779b97f4a7c15 ^ uint64(weight)*0xc2b2ae3d27d4eb4f
	h = (h ^ h>>32) * 0xd6e8feb86659fd93
	return h ^ h>>29
}

// collisions returns the groups of two or more items with one hash, in a repeatable order.
func collisions[T any](r round, items []T, hash func(T) uint64) [][]T {
	var groups [][]T
	// A hash maps to its only item so far, or to the complement of its group's index.
	seen := make(map[uint64]int, len(items))
	for i, item := range items {
		r.Spend(4)
		switch at, ok := seen[hash(item)]; {
		case !ok:
			seen[hash(item)] = i
		case at >= 0:
			seen[hash(item)] = ^len(groups)
			groups = append(groups, []T{items[at], item})
		default:
			groups[^at] = append(groups[^at], item)
		}
	}
	return groups
}
