package buchi

import (
	"cmp"
	"encoding/binary"
	"slices"

	"enpac/engine/internal/budget"
)

// Gastin and Oddoux's simplifications, which every form of automaton gets: useless states and subsumed
// arcs are removed, and states with the same arcs are merged. None changes the language.

// simplify applies the rules until none is left.
func (g draft) simplify(m *budget.Meter) draft {
	g = g.trim(m)
	for {
		for q := range g {
			g[q] = tidy(m, g[q])
		}
		before := len(g)
		g = g.mergeEquivalent(m)
		if len(g) == before {
			return g
		}
	}
}

func (e arc) subsumes(other arc) bool {
	return e.to == other.to && other.implies(e.Label) && e.pending.Within(other.pending)
}

// tidy drops subsumed arcs, and joins two that differ only in the sign of one proposition. It works in place.
func tidy(m *budget.Meter, arcs []arc) []arc {
	kept := arcs[:0]
	for _, e := range arcs {
		for m.Spend(3 * len(kept)) {
			i := slices.IndexFunc(kept, func(old arc) bool {
				return old.to == e.to && old.pending.Within(e.pending) && e.pending.Within(old.pending) &&
					old.without(e.Label).Size() == 1 && old.without(e.Label) == e.without(old.Label).flipped()
			})
			if i < 0 {
				break
			}
			e.Label = Label{e.Must & kept[i].Must, e.MustNot & kept[i].MustNot}
		}
		if m.Err() == nil && !slices.ContainsFunc(kept, func(old arc) bool { return old.subsumes(e) }) {
			kept = append(slices.DeleteFunc(kept, e.subsumes), e)
		}
	}
	return kept
}

// mergeEquivalent merges states with the same arcs. Marks do not count for a state on no cycle.
// It works from the last component back, so that one pass folds whole chains.
func (g draft) mergeEquivalent(m *budget.Meter) draft {
	c := g.components(m, anyArc)
	image, order := identity(len(g)), identity(len(g))
	slices.SortStableFunc(order, func(p, q int) int { return c.of[p] - c.of[q] })
	marked, unmarked := map[string]int{}, map[string]int{}
	for _, q := range order {
		if !m.Spend(32 * (len(g[q]) + 1)) {
			break
		}
		withMarks, withoutMarks := signatures(g[q], image)
		equivalent, found := marked[withMarks]
		if !found && !c.cyclic[c.of[q]] {
			equivalent, found = unmarked[withoutMarks]
		}
		if found {
			image[q] = equivalent
		} else {
			marked[withMarks], unmarked[withoutMarks] = q, q
		}
	}
	return g.redirect(m, image)
}

func signatures(arcs []arc, image []int) (withMarks, withoutMarks string) {
	arcs = slices.Clone(arcs)
	slices.SortFunc(arcs, func(x, y arc) int {
		return cmp.Or(image[x.to]-image[y.to], cmp.Compare(x.Must, y.Must), cmp.Compare(x.MustNot, y.MustNot),
			slices.Compare(x.pending, y.pending))
	})
	key := binary.AppendUvarint(make([]byte, 0, 64), uint64(len(arcs)))
	for _, e := range arcs {
		key = binary.AppendUvarint(key, uint64(image[e.to]))
		key = binary.AppendUvarint(key, e.Must)
		key = binary.AppendUvarint(key, e.MustNot)
	}
	bare := len(key)
	for _, e := range arcs {
		marks := e.pending.Key()
		key = append(binary.AppendUvarint(key, uint64(len(marks))), marks...)
	}
	withMarks = string(key)
	return withMarks, withMarks[:bare]
}
