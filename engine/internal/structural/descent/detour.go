// A detour is found by a breadth-first search, since a short one needs few tokens and so serves many markings.
// The search tells markings apart by a hash alone. A collision can lose a detour, but cannot make a false one.

package descent

import (
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/exact"
	"enpac/engine/petri"
)

// visit is a marking of the search, as the firing that led to it from an earlier one.
type visit struct {
	parent, transition int
	hash               uint64
}

// Learn looks for firings from a stuck marking to a lower one, with about so much work. It reports whether it has made them a move.
// It leaves out the transitions that reset a place, as what they take depends on the marking.
func (d *Descent) Learn(stuck petri.Marking, work budget.Work) bool {
	const visitBytes = 80
	visits, seen := []visit{{parent: -1}}, map[uint64]bool{0: true}
	defer func() { d.meter.Hold(-visitBytes * (len(visits) - 1)) }()
	deadline := d.meter.Steps() + int64(work/StepCost)
	m := slices.Clone(stuck)
	for i := 0; i < len(visits) && d.meter.Steps() < deadline; i++ {
		path := pathTo(visits, i)
		so, fits := d.join(path)
		if !d.meter.Spend(2*len(d.rules)) || !fits || !so.Fire(m) {
			continue
		}
		if top, changes := d.highest(so.Effects); changes && top.Delta < 0 {
			d.moves = append(d.moves, move{so, path})
			return d.meter.Hold(budget.Bytes(so.Guards) + budget.Bytes(so.Effects) + budget.Bytes(path))
		}
		for t := range d.rules {
			if rule := &d.rules[t]; rule.Enabled(m) && !slices.ContainsFunc(rule.Effects, func(e petri.Effect) bool { return e.Reset }) {
				d.meter.Spend(20)
				if hash := visits[i].hash + hashOf(rule.Effects); !seen[hash] {
					seen[hash], visits = true, append(visits, visit{i, t, hash})
					d.meter.Hold(visitBytes)
				}
			}
		}
		for _, e := range so.Effects {
			m[e.Place] = stuck[e.Place]
		}
		if d.meter.Err() != nil {
			break
		}
	}
	return false
}

func pathTo(visits []visit, i int) (path []int) {
	for ; i > 0; i = visits[i].parent {
		path = append(path, visits[i].transition)
	}
	slices.Reverse(path)
	return path
}

// hashOf is linear, so the hash of a marking is the sum of those of the effects that led to it.
func hashOf(effects []petri.Effect) (hash uint64) {
	for _, e := range effects {
		h := (uint64(e.Place) + 1) * 0x9e3779b97f4a7c15
		h = (h ^ h>>32) * 0xd6e8feb86659fd93
		hash += (h ^ h>>29) * uint64(e.Delta)
	}
	return hash
}

// join returns the rule of a sequence of firings without resets, and whether its numbers fit.
func (d *Descent) join(firings []int) (joined petri.Rule, fits bool) {
	type use struct {
		petri.Guard
		delta int64
	}
	var uses []use
	at := func(p int) *use {
		i, found := slices.BinarySearchFunc(uses, p, func(u use, p int) int { return u.Place - p })
		if !found {
			uses = slices.Insert(uses, i, use{Guard: petri.Guard{Place: p, Max: petri.MaxTokens}})
		}
		return &uses[i]
	}
	fits = true
	add := func(a, b int64) int64 {
		sum, ok := exact.Add(a, b)
		fits = fits && ok
		return sum
	}
	for _, t := range firings {
		rule := &d.rules[t]
		d.meter.Spend(10 * (1 + len(rule.Guards) + len(rule.Effects)))
		for _, g := range rule.Guards {
			u := at(g.Place)
			u.Min = max(u.Min, add(g.Min, -u.delta))
			if g.Max < petri.MaxTokens {
				u.Max = min(u.Max, add(g.Max, -u.delta))
			}
		}
		for _, e := range rule.Effects {
			u := at(e.Place)
			u.delta = add(u.delta, e.Delta)
		}
	}
	for _, u := range uses {
		if u.Min > 0 || u.Max < petri.MaxTokens {
			joined.Guards = append(joined.Guards, u.Guard)
		}
		if u.delta != 0 {
			joined.Effects = append(joined.Effects, petri.Effect{Place: u.Place, Delta: u.delta})
		}
	}
	return joined, fits
}
