package prove

import (
	"slices"

	"enpac/engine/internal/exact"
	"enpac/engine/internal/structural/smt"
)

// Case splits. A set of places whose sum no recurring transition changes is, from some point on, either
// always empty or never. Such a set is a single place, or a part of an invariant or a unit that the
// recurring transitions do not connect to the rest: a process that stays in one of its loops.

// refuteBySplit refutes both cases of the first such set that leaves both possible.
func (s *suffix) refuteBySplit() bool {
	e := s.equation()
	for _, set := range s.constantSets() {
		marked := e.anyMarked(set)
		if s.stopped() || slices.Contains(s.splits, marked) || s.excludes(marked) || s.excludes(marked.Not()) {
			continue
		}
		for _, condition := range []smt.Lit{marked, marked.Not()} {
			part := s.clone()
			part.splits = append(slices.Clip(s.splits), marked)
			part.assume(condition, set)
			if !part.refute() {
				return false
			}
		}
		return true
	}
	return false
}

// constantSets returns sets of places with a constant sum, which a recurring transition reads. The most relevant come first.
func (s *suffix) constantSets() (sets [][]int) {
	seen := make([]bool, len(s.guards))
	for _, t := range s.relevant {
		for _, g := range s.rules[t].Guards {
			if !s.recurs[t] || seen[g.Place] || s.stopped() {
				continue
			}
			seen[g.Place] = true
			set := s.constantSet(g.Place)
			for _, place := range set {
				seen[place] = true
			}
			if set != nil {
				sets = append(sets, set)
			}
		}
	}
	return sets
}

// constantSet returns a set with the place whose sum is constant, or nil.
func (s *suffix) constantSet(place int) []int {
	if s.givers[place]+s.takers[place] == 0 {
		return []int{place}
	}
	for _, whole := range slices.Concat(s.sums.SetsWith(place), s.facts.SetsWith(place)) {
		if part := s.connected(place, whole); len(part) < len(whole) && part != nil {
			return part
		}
	}
	return nil
}

// connected returns the places of a sorted set that recurring transitions link to the first, or nil if one of those changes their sum.
func (s *suffix) connected(first int, whole []int) []int {
	part, inside := []int{first}, map[int]bool{first: true}
	for i := 0; i < len(part); i++ {
		for _, user := range s.effects[part[i]] {
			class := &s.classes[user.class]
			s.meter.Spend(len(class.members) + 4*len(class.effects))
			if !slices.ContainsFunc(class.members, func(t int) bool { return s.recurs[t] }) {
				continue
			}
			var gain int64
			for _, e := range class.effects {
				if _, member := slices.BinarySearch(whole, e.Place); !member {
					continue
				}
				sum, fits := exact.Add(gain, e.Delta)
				if e.Reset || !fits {
					return nil
				}
				gain = sum
				if !inside[e.Place] {
					part, inside[e.Place] = append(part, e.Place), true
				}
			}
			if gain != 0 {
				return nil
			}
		}
	}
	return part
}
