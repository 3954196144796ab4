// An aimed walk heads for one condition. It ranks the transitions by how many others must pass their tokens on before
// those come to a place that the condition reads, and fires the nearest. Each firing raises a transition's rank,
// so the walk does not circle for ever (as in Korf, "Real-time heuristic search", 1990).

package walk

import (
	"math"

	"enpac/engine/internal/budget"
	"enpac/engine/petri"
)

type aim struct {
	condition int32
	rank      []uint32
	// raisers and changers list for each place the transitions that add tokens to it, and all that have an effect on it.
	raisers, changers [][]int32
	// visited marks the places that the ranking has passed.
	visited []bool
	queue   []int32
	// spent is the work that went into ranking.
	spent int64
}

const unranked = math.MaxUint32 / 2

// takeAim ranks the transitions for a condition that is left. It reports false if ranking has had its share of the work.
func (t *Tally) takeAim() bool {
	a, before := &t.aim, t.meter.Steps()
	if t.left == 0 || 3*a.spent > before || a.rank == nil && !t.indexEffects() {
		return false
	}
	defer func() { a.spent += t.meter.Steps() - before }()
	a.condition = int32(t.rng.IntN(len(t.seen)))
	for t.seen[a.condition] {
		a.condition = (a.condition + 1) % int32(len(t.seen))
	}
	for i := range a.rank {
		a.rank[i] = unranked
	}
	clear(a.visited)
	t.meter.Spend((len(a.rank) + len(t.seen)) / 4)
	a.queue = a.queue[:0]
	t.now++
	t.rankBelow(t.circuit.Roots[a.condition])
	for next := 0; next < len(a.queue); next++ {
		t.rankSuppliers(a.queue[next], a.rank[a.queue[next]]+1)
	}
	return true
}

func (t *Tally) indexEffects() bool {
	a, places := &t.aim, len(t.initial)
	a.raisers, a.changers = budget.Make[[]int32](t.meter, places), budget.Make[[]int32](t.meter, places)
	for transition, rule := range t.game.Rules {
		if !t.meter.Spend(8*len(rule.Effects)) || !t.meter.Hold(8+16*len(rule.Effects)) {
			return false
		}
		for _, e := range rule.Effects {
			a.changers[e.Place] = append(a.changers[e.Place], int32(transition))
			if e.Delta > 0 {
				a.raisers[e.Place] = append(a.raisers[e.Place], int32(transition))
			}
		}
	}
	a.rank, a.visited = make([]uint32, len(t.game.Rules)), make([]bool, places)
	return true
}

// rankBelow gives the first rank to the transitions that bear on the atoms below a gate.
func (t *Tally) rankBelow(gate int) {
	if t.evaluatedAt[gate] == t.now {
		return
	}
	t.evaluatedAt[gate] = t.now
	for _, arg := range t.circuit.Gates[gate].Args {
		t.rankBelow(arg)
	}
	if atom := t.circuit.Gates[gate].Atom; atom != nil {
		for _, term := range atom.Terms {
			t.rankAll(t.aim.changers[term.Place], 0)
		}
		for _, transition := range atom.Transitions {
			t.rankSuppliers(int32(transition), 0)
		}
	}
}

// rankSuppliers ranks the transitions that can meet the guards of one. Those for a guard that holds now come later.
func (t *Tally) rankSuppliers(transition int32, rank uint32) {
	const later = 8
	a := &t.aim
	for _, guard := range t.game.Rules[transition].Guards {
		t.meter.Spend(1)
		if a.visited[guard.Place] {
			continue
		}
		a.visited[guard.Place] = true
		suppliers := a.raisers[guard.Place]
		if guard.Max < petri.MaxTokens {
			suppliers = a.changers[guard.Place]
		}
		if tokens := t.game.Marking[guard.Place]; guard.Min <= tokens && tokens <= guard.Max {
			t.rankAll(suppliers, rank+later)
		} else {
			t.rankAll(suppliers, rank)
		}
	}
}

func (t *Tally) rankAll(transitions []int32, rank uint32) {
	a := &t.aim
	t.meter.Spend(len(transitions))
	for _, transition := range transitions {
		if a.rank[transition] == unranked {
			a.rank[transition], a.queue = rank, append(a.queue, transition)
		}
	}
}

func (t *Tally) pickAimed() int32 {
	const mostCompared = 512
	enabled, rank := t.game.Enabled, t.aim.rank
	first, count := t.rng.IntN(len(enabled)), min(len(enabled), mostCompared)
	best := enabled[first]
	t.meter.Spend(count / 2)
	for i, at := 1, first; i < count; i++ {
		if at++; at == len(enabled) {
			at = 0
		}
		if rank[enabled[at]] < rank[best] {
			best = enabled[at]
		}
	}
	rank[best] += uint32(t.rng.IntN(4))
	return best
}
