package reduce

import (
	"cmp"
	"slices"

	"enpac/engine/internal/exact"
)

// dropConstantAndSinkPlaces removes the places that never change, and those that are not observed and stop no transition.
// Sound because their guards always hold, so that the same sequences fire without them.
func (r *reducer) dropConstantAndSinkPlaces() {
	for p := range r.places {
		pl := &r.places[p]
		if pl.removed || !r.Spend(1) {
			continue
		}
		constant := pl.givers+pl.takers == 0
		switch {
		case !constant && (len(pl.sums) > 0 || r.options.Keeps == Reversibility), !r.alwaysPasses(p):
		case constant:
			r.removePlace(p, affine{offset: pl.initial}, ConstantPlace)
		default:
			r.removePlace(p, affine{}, SinkPlace)
		}
	}
}

// alwaysPasses reports whether each guard on p holds at first, and p never moves towards breaking it.
func (r *reducer) alwaysPasses(p int) bool {
	pl := &r.places[p]
	if pl.guards > 0 && pl.takers > 0 && pl.givers > 0 {
		return false
	}
	for _, a := range r.around(p) {
		if a.min > 0 && (a.min > pl.initial || pl.takers > 0) || a.capped() && (a.max < pl.initial || pl.givers > 0) {
			return false
		}
	}
	return true
}

// dropDuplicatePlaces removes a place that every transition changes by one positive multiple of its change to another.
// Sound because its tokens are then a function of the other's, to which its guards and its part in the formula move.
func (r *reducer) dropDuplicatePlaces() {
	type summary struct {
		hash    uint64
		divisor int64
		place   int
	}
	all := make([]summary, len(r.places))
	for _, tr := range r.firing() {
		for _, a := range tr.arcs {
			if s := &all[a.place]; s.divisor != 1 {
				s.divisor = exact.GCD(s.divisor, a.delta)
			}
		}
	}
	for t, tr := range r.firing() {
		for _, a := range tr.arcs {
			if s := &all[a.place]; a.delta != 0 && s.divisor != 0 {
				s.place = a.place
				s.hash += mix(t, a.delta/s.divisor)
			}
		}
	}
	all = slices.DeleteFunc(all, func(s summary) bool { return s.divisor == 0 })
	for _, group := range collisions(r.round, all, func(s summary) uint64 { return s.hash }) {
		// The place with the fewest tokens stays, as its guards imply those of the others most often.
		base := slices.MinFunc(group, func(x, y summary) int {
			return cmp.Or(cmp.Compare(x.divisor, y.divisor), cmp.Compare(r.places[x.place].initial, r.places[y.place].initial))
		})
		for _, s := range group {
			if factor := s.divisor / base.divisor; s != base && r.Spend(1) && r.follows(s.place, base.place, factor) {
				r.fold(s.place, base.place, factor)
			}
		}
	}
}

// follows reports whether each transition changes p by factor times what it does to base.
func (r *reducer) follows(p, base int, factor int64) bool {
	for t, x := range r.around(p) {
		y := r.arc(t, base)
		if product, fits := exact.Mul(y.delta, factor); !fits || x.delta != product || x.reset || y.reset {
			return false
		}
	}
	return r.places[p].givers == r.places[base].givers && r.places[p].takers == r.places[base].takers
}

func (r *reducer) fold(p, base int, factor int64) {
	offset := r.mulAdd(r.places[p].initial, -factor, r.places[base].initial)
	for t, a := range r.around(p) {
		onBase := r.arc(t, base)
		if a.min > 0 {
			onBase.min = max(onBase.min, -exact.FloorDiv(r.mulAdd(offset, -1, a.min), factor))
		}
		if a.capped() {
			onBase.max = min(onBase.max, exact.FloorDiv(r.mulAdd(a.max, -1, offset), factor))
		}
		if onBase != blank(base) {
			r.setArc(t, onBase)
		}
	}
	r.removePlace(p, affine{base, factor, offset}, DuplicatePlace)
}
