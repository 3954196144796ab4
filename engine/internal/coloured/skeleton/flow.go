// Flows of single colours. Let a key be a colour, or a tuple of them, and let each place count only its tokens that
// have the key in some chosen components. A weighted sum of such counts that starts at zero or above, and that no
// term of a transition lowers, is at zero or above in every reachable marking, for every key. So it bounds the tokens of
// a key in one place by those of the same key in others. A linear program suggests the weights, which are then checked exactly.

package skeleton

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/internal/exact"
	"enpac/engine/internal/structural/lp"
)

// view counts the tokens of a place that have the key in these components.
type view struct {
	place      int
	components []int
}

// everyKey is the number of the view that belongs to no place, and has one token of each key for ever.
const everyKey = 0

// flows has the conditions on the weights, for the keys of some sorts.
type flows struct {
	net   *coloured.Net
	meter *budget.Meter
	views []view
	// viewsOf has the numbers of each place's views.
	viewsOf [][]int
	// changes has, for each term of each transition, what it adds to the views if its value is the key.
	changes [][]lp.Term
	// fewest and most bound the initial tokens of each view, over all keys.
	fewest, most []int64
}

func newFlows(m *budget.Meter, n *coloured.Net, sorts []int) *flows {
	f := &flows{net: n, meter: m, views: []view{{place: -1}}, viewsOf: make([][]int, len(n.Places)), fewest: []int64{1}, most: []int64{1}}
	// What a subtraction moves depends on the binding, so its place takes no part.
	subtracted := make([]bool, len(n.Places))
	for _, t := range n.Transitions {
		for _, arc := range slices.Concat(t.In, t.Out) {
			m.Spend(4)
			subtracted[arc.Place] = subtracted[arc.Place] || len(arc.Bag.Differences) > 0
		}
	}
	for p := range n.Places {
		if !subtracted[p] {
			f.addViews(p, nil, sorts)
		}
	}
	for t := 0; t < len(n.Transitions) && m.Err() == nil; t++ {
		f.addChanges(&n.Transitions[t])
	}
	return f
}

// addViews extends the chosen components in every way by others that have the sorts.
func (f *flows) addViews(place int, chosen, sorts []int) {
	if len(sorts) == 0 {
		f.viewsOf[place] = append(f.viewsOf[place], len(f.views))
		f.views = append(f.views, view{place, slices.Clone(chosen)})
		f.addInitial(f.views[len(f.views)-1])
		return
	}
	for i, sort := range f.net.Places[place].Sorts {
		if f.meter.Spend(10) && sort == sorts[0] && !slices.Contains(chosen, i) {
			f.addViews(place, append(chosen, i), sorts[1:])
		}
	}
}

// addInitial counts a token for all keys if it is one of each, for one key if it is a constant, and else for any.
func (f *flows) addInitial(v view) {
	var forAll, forAny, forOne int64
	byKey := map[string]int64{}
	initial := &f.net.Places[v.place].Initial
	initial.EachToken(func(t *coloured.Token) {
		each := func(test func(coloured.Value, int) bool) bool {
			return !slices.ContainsFunc(v.components, func(i int) bool { return !test(t.Tuple[i], f.net.Sorts[f.net.Places[v.place].Sorts[i]].Size) })
		}
		switch count := f.count(t, v); {
		case each(func(x coloured.Value, size int) bool { return x.Variable == coloured.Every && x.Size == size }):
			forAll = f.add(forAll, count, 1)
		case each(func(x coloured.Value, _ int) bool { return x.Variable == coloured.Constant }):
			key := keyOf(t, v, nil)
			byKey[key] = f.add(byKey[key], count, 1)
			forOne = max(forOne, byKey[key])
		default:
			forAny = f.add(forAny, count, 1)
		}
	})
	f.most = append(f.most, f.add(f.add(forAll, forAny, 1), forOne, 1))
	if len(initial.Differences) > 0 {
		forAll = 0
	}
	f.fewest = append(f.fewest, forAll)
}

func (f *flows) addChanges(t *coloured.Transition) {
	classes, _ := unify(t)
	byKey := map[string]map[int]int64{}
	note := func(arcs []coloured.Arc, sign int64) {
		for _, arc := range arcs {
			for _, v := range f.viewsOf[arc.Place] {
				for i := 0; i < len(arc.Bag.Tokens) && f.meter.Err() == nil; i++ {
					key := keyOf(&arc.Bag.Tokens[i], f.views[v], classes)
					if byKey[key] == nil {
						byKey[key] = map[int]int64{}
					}
					byKey[key][v] = f.add(byKey[key][v], f.count(&arc.Bag.Tokens[i], f.views[v]), sign)
				}
			}
		}
	}
	note(t.In, -1)
	note(t.Out, 1)
	for _, key := range slices.Sorted(maps.Keys(byKey)) {
		var change []lp.Term
		for _, v := range slices.Sorted(maps.Keys(byKey[key])) {
			if byKey[key][v] != 0 {
				change = append(change, lp.Term{Var: lp.Var(v), Coefficient: byKey[key][v]})
			}
		}
		f.changes = append(f.changes, change)
	}
}

// keyOf returns a text that two tokens share only if they have the same keys in every binding.
func keyOf(t *coloured.Token, v view, classes []int) (key string) {
	for _, i := range v.components {
		switch x := t.Tuple[i]; x.Variable {
		case coloured.Constant:
			key += fmt.Sprintln(x.Offset)
		case coloured.Every:
			key += fmt.Sprintln(x.Offset, x.Size)
		default:
			key += fmt.Sprintln(x.Offset, x.Size, classes[x.Variable], x.Shift, x.Table)
		}
	}
	return key
}

// count returns how many tokens of each of its keys a token stands for.
func (f *flows) count(t *coloured.Token, v view) int64 {
	count := t.Count
	for i, x := range t.Tuple {
		f.meter.Spend(100 + 10*len(x.Table))
		if x.Variable == coloured.Every && !slices.Contains(v.components, i) {
			count = f.add(0, count, int64(x.Size))
		}
	}
	return count
}

// add returns sum + a*b. An overflow fails the meter, after which no result counts.
func (f *flows) add(sum, a, b int64) int64 {
	sum, fits := exact.MulAdd(sum, a, b)
	if !fits || sum == math.MinInt64 {
		f.meter.Fail(budget.ErrSize)
		return 0
	}
	return sum
}

// number returns that of a view, or -1.
func (f *flows) number(v view) int {
	return slices.IndexFunc(f.views, func(u view) bool { return u.place == v.place && slices.Equal(u.components, v.components) })
}

// excess returns a weight for some places, and whether there are such. The tokens of one view whose keys the partner
// lacks are never more than the weighted sum of those places.
func (f *flows) excess(own, partner int) (weights map[int]int64, found bool) {
	if own < 0 || partner < 0 {
		return nil, false
	}
	w := f.solve(own, partner)
	if w == nil || w[own] >= 0 || w[everyKey] > 0 || !f.holds(w) {
		return nil, false
	}
	weights = map[int]int64{}
	for v, weight := range w {
		if weight > 0 && v != partner {
			weights[f.views[v].place] = f.add(weights[f.views[v].place], weight, 1)
		}
	}
	return weights, f.meter.Err() == nil
}

// solve suggests a weight for each view. The simplex keeps them small, but for the partner's, which has no bounds and so no cost.
func (f *flows) solve(own, partner int) []int64 {
	const mostWeight = 1 << 20
	problem, views := lp.New(f.meter), lp.Var(len(f.views))
	// Variable v is the positive part of a weight, and views + v the negative one.
	for range 2 * views {
		problem.Add(0, mostWeight)
	}
	problem.SetBounds(lp.Var(partner), lp.NoLower, lp.NoUpper)
	problem.SetBounds(everyKey, 0, 0)
	problem.SetBounds(lp.Var(own), 0, 0)
	problem.SetBounds(views+lp.Var(own), 1, 1)
	var initial []lp.Term
	for v := range views {
		initial = append(initial, lp.Term{Var: v, Coefficient: f.fewest[v]}, lp.Term{Var: views + v, Coefficient: -f.most[v]})
	}
	problem.SetBounds(problem.Define(slices.DeleteFunc(initial, func(t lp.Term) bool { return t.Coefficient == 0 })), 0, lp.NoUpper)
	for _, change := range f.changes {
		row := slices.Clone(change)
		for _, t := range change {
			row = append(row, lp.Term{Var: views + t.Var, Coefficient: -t.Coefficient})
		}
		problem.SetBounds(problem.Define(row), 0, lp.NoUpper)
	}
	if problem.Solve(math.MaxInt64) != lp.Feasible {
		return nil
	}
	weights := make([]int64, views)
	for v := range views {
		weights[v] = int64(math.Round(min(max(problem.Value(v)-problem.Value(views+v), -mostWeight), mostWeight)))
	}
	return weights
}

// holds reports whether the weighted sum starts at zero or above, and no term lowers it.
func (f *flows) holds(weights []int64) bool {
	var initial int64
	for v, weight := range weights {
		initial = f.add(f.add(initial, max(weight, 0), f.fewest[v]), min(weight, 0), f.most[v])
	}
	return initial >= 0 && !slices.ContainsFunc(f.changes, func(change []lp.Term) bool {
		var sum int64
		for _, t := range change {
			sum = f.add(sum, weights[t.Var], t.Coefficient)
		}
		return sum < 0
	})
}
