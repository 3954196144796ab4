package picture

// Editors and process miners draw a net from left to right, as long as it gets. This file fits such
// a drawing to a page: it folds it into rows where few arcs are cut, or else turns it to run downwards.

import (
	"cmp"
	"slices"

	"enpac/kernel/internal/scene"
)

// fit returns the centres for a page, and a remark if they are not the file's.
func (v *netView) fit(centres []scene.Point) (fitted []scene.Point, remarks []string) {
	const asInFile = " to fit the page (layout=file does not)"
	box := boxAround(centres)
	size := box.Size()
	if v.Layout == AsInFile || size.X <= 1.15*scene.PageWidth {
		return centres, nil
	}
	if folded := v.fold(centres, box); folded != nil {
		return folded, []string{"folded into rows" + asInFile}
	}
	if size.Y > 0.85*size.X {
		return centres, nil
	}
	// Names are wider than they are high, so the columns move apart as far as the page allows.
	spread := min(max(0.8*scene.PageWidth/max(size.Y, 1), 1), 2)
	for _, p := range centres {
		fitted = append(fitted, scene.At(p.Y*spread, p.X))
	}
	return fitted, []string{"turned" + asInFile}
}

func boxAround(points []scene.Point) scene.Box {
	box := scene.Box{Min: points[0], Max: points[0]}
	for _, p := range points {
		box.Min, box.Max = scene.At(min(box.Min.X, p.X), min(box.Min.Y, p.Y)), scene.At(max(box.Max.X, p.X), max(box.Max.Y, p.Y))
	}
	return box
}

// fold cuts the drawing into rows that run to the right and to the left in turn, so that each
// starts below the end of the last. It returns nil if some cut would go through many arcs.
func (v *netView) fold(centres []scene.Point, box scene.Box) []scene.Point {
	const rowWidth, rowGap, mostCutArcs = scene.PageWidth - 120, 90, 2
	var xs []float64
	for _, p := range centres {
		xs = append(xs, p.X)
	}
	xs = slices.Compact(slices.Sorted(slices.Values(xs)))
	folded := make([]scene.Point, len(centres))
	start, direction := scene.Point{}, 1.0
	for len(xs) > 0 {
		room := start.X
		if direction > 0 {
			room = rowWidth - start.X
		}
		count, cutArcs := v.endOfRow(centres, xs, room)
		if cutArcs > mostCutArcs {
			return nil
		}
		for i, p := range centres {
			if xs[0] <= p.X && p.X <= xs[count-1] {
				folded[i] = start.Add(scene.At(direction*(p.X-xs[0]), p.Y-box.Min.Y))
			}
		}
		start = start.Add(scene.At(direction*(xs[count-1]-xs[0]), box.Size().Y+rowGap))
		xs, direction = xs[count:], -direction
	}
	return folded
}

// endOfRow returns how many of the sorted xs go in a row with that room, and how many arcs then lead out of it.
// Of the ends in the row's second half it takes the one that cuts fewest arcs, and of equal ones the last.
func (v *netView) endOfRow(centres []scene.Point, xs []float64, room float64) (count, cutArcs int) {
	cutAt := func(x float64) (cut int) {
		for _, a := range v.arcs {
			if centres[v.slot[a.place]].X <= x != (centres[v.slot[a.transition]].X <= x) {
				cut++
			}
		}
		return cut
	}
	fits := max(len(xs)-len(slices.DeleteFunc(slices.Clone(xs), func(x float64) bool { return x-xs[0] <= room })), 1)
	ends := slices.Clone(xs[fits/2 : fits])
	slices.Reverse(ends)
	end := slices.MinFunc(ends, func(a, b float64) int { return cmp.Compare(cutAt(a), cutAt(b)) })
	return slices.Index(xs, end) + 1, cutAt(end)
}
