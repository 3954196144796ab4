package picture

import (
	"cmp"
	"math"
	"slices"

	"enpac/engine/petri"
	"enpac/kernel/internal/scene"
)

const transitionSide = 22.0

// filePositions returns the file's position for each slot, scaled so that the nodes have room.
// It returns nil if some are missing, or so close together that no scale would do.
func (v *netView) filePositions() []scene.Point {
	const usualGap, leastGap = 66, 36
	if v.Layout == Layered || len(v.Around) > 0 || len(v.nodes) < 2 || len(v.arcs) > mostPlacedArcs {
		return nil
	}
	var centres []scene.Point
	for _, node := range v.nodes {
		var position *petri.Point
		if v.isPlace(node) {
			position = v.Places[node].Position
		} else {
			position = v.Transitions[node-len(v.Places)].Position
		}
		if position == nil {
			return nil
		}
		centres = append(centres, scene.Point(*position))
	}
	gaps, extent := slices.Repeat([]float64{math.Inf(1)}, len(centres)), 0.0
	for i, p := range centres {
		for k, q := range centres[:i] {
			gap := p.Sub(q).Length()
			gaps[i], gaps[k], extent = min(gaps[i], gap), min(gaps[k], gap), max(extent, math.Abs(p.X-q.X), math.Abs(p.Y-q.Y))
		}
	}
	slices.Sort(gaps)
	longestSide := 3600.0
	// A strip may be longer, since it will be folded or turned.
	if size := boxAround(centres).Size(); v.Layout != AsInFile && size.X > 8*size.Y {
		longestSide *= 3
	}
	scale := max(min(usualGap/gaps[len(gaps)/2], longestSide/extent), leastGap/gaps[0])
	// Written this way round, the test also refuses what is not a number.
	if fits := scale > 0 && scale*extent <= longestSide+1 && scale*gaps[len(gaps)/2] <= 3*usualGap; !fits {
		return nil
	}
	origin := centres[0]
	for i := range centres {
		centres[i] = centres[i].Sub(origin).Times(scale)
	}
	return centres
}

// sheet knows what has been drawn, so that arcs and labels can keep clear of it.
type sheet struct {
	boxes []scene.Box
	// ink counts the points of arcs in each square of a grid.
	ink map[[2]int]int
}

func square(p scene.Point) [2]int { return [2]int{int(math.Floor(p.X / 4)), int(math.Floor(p.Y / 4))} }

// crowding is how much a label in that box would hide.
func (sh *sheet) crowding(box scene.Box) int {
	count := 0
	for _, other := range sh.boxes {
		if box.Overlaps(other) {
			count += 40
		}
	}
	from, to := square(box.Min), square(box.Max)
	for x := from[0]; x <= to[0]; x++ {
		for y := from[1]; y <= to[1]; y++ {
			count += sh.ink[[2]int{x, y}]
		}
	}
	return count
}

// write draws the label that hides least, and of equal ones the first.
func (sh *sheet) write(s *scene.Scene, choices ...scene.Label) {
	best := slices.MinFunc(choices, func(a, b scene.Label) int { return sh.crowding(a.Box()) - sh.crowding(b.Box()) })
	sh.boxes = append(sh.boxes, best.Box())
	s.Write(best)
}

func (v *netView) drawPlaced(s *scene.Scene, centres []scene.Point) {
	sh := &sheet{ink: map[[2]int]int{}}
	for i, node := range v.nodes {
		side := transitionSide
		if v.isPlace(node) {
			side = 2 * placeRadius
		}
		sh.boxes = append(sh.boxes, scene.Around(centres[i], side, side))
	}
	paths, bends := make([]scene.Path, len(v.arcs)), map[[2]int][]float64{}
	for i, a := range v.arcs {
		ends := [2]int{v.slot[a.place], v.slot[a.transition]}
		var bend float64
		paths[i], bend = sh.route(ends[0], ends[1], bends[ends])
		bends[ends] = append(bends[ends], bend)
		for _, p := range paths[i].Samples() {
			sh.ink[square(p)]++
		}
		a.draw(s, paths[i])
	}
	for i, node := range v.nodes {
		v.drawNode(s, node, sh.boxes[i])
	}
	for i, a := range v.arcs {
		if a.label() == "" {
			continue
		}
		path, reach := paths[i], 5+scene.TextWidth(a.label(), smallText)/2
		middle, side := path[0].Add(path[3]).Times(0.125).Add(path[1].Add(path[2]).Times(0.375)), path[3].Sub(path[0]).Unit().Across()
		at := func(side scene.Point) scene.Label {
			return scene.Label{Text: a.label(), At: middle.Add(scene.At(side.X*reach, side.Y*9)), Size: smallText, Anchor: scene.Middle}
		}
		sh.write(s, at(side), at(side.Times(-1)))
	}
	// A long name has the fewest places to go, so it chooses first.
	longestFirst := slices.SortedStableFunc(slices.Values(v.nodes), func(a, b int) int { return len(v.label(b)) - len(v.label(a)) })
	for _, node := range longestFirst {
		i := v.slot[node]
		r := sh.boxes[i].Size().X / 2
		at := func(x, y float64, anchor scene.Anchor) scene.Label {
			return scene.Label{Text: v.label(node), At: centres[i].Add(scene.At(x, y)), Size: textSize - 1, Anchor: anchor}
		}
		sh.write(s, at(0, r+9, scene.Middle), at(0, -r-9, scene.Middle), at(r+4, 0, scene.Start), at(-r-4, 0, scene.End),
			at(r-6, -r-8, scene.Start), at(r-6, r+8, scene.Start), at(6-r, -r-8, scene.End), at(6-r, r+8, scene.End))
	}
}

// route returns the straightest arc from a place to a transition that keeps clear of other nodes,
// with a bend that no other arc between the two has taken.
func (sh *sheet) route(place, transition int, taken []float64) (scene.Path, float64) {
	from, to := sh.boxes[place].Centre(), sh.boxes[transition].Centre()
	along := to.Sub(from)
	bent := func(bend float64) scene.Path {
		aside := along.Unit().Across().Times(bend)
		first, second := from.Add(along.Times(0.4)).Add(aside), from.Add(along.Times(0.6)).Add(aside)
		arrival := second.Sub(to).Unit()
		return scene.Path{from.Add(first.Sub(from).Unit().Times(placeRadius)), first, second,
			to.Add(arrival.Times(transitionSide / 2 / max(math.Abs(arrival.X), math.Abs(arrival.Y))))}
	}
	bends := slices.DeleteFunc([]float64{0, 16, -16, 32, -32, 50, -50, 75, -75}, func(b float64) bool { return slices.Contains(taken, b) })
	reach := scene.Around(from.Add(along.Times(0.5)), math.Abs(along.X), math.Abs(along.Y)).Grown(60)
	hits := map[float64]int{}
	for _, bend := range bends {
		samples := bent(bend).Samples()
		for i, box := range sh.boxes {
			if i != place && i != transition && box.Overlaps(reach) && slices.ContainsFunc(samples, box.Grown(2).Has) {
				hits[bend]++
			}
		}
		if hits[bend] == 0 {
			break
		}
	}
	best := slices.MinFunc(bends, func(a, b float64) int { return cmp.Compare(hits[a], hits[b]) })
	return bent(best), best
}
