// An agglomeration removes a place that tokens only pass through, and joins each transition that feeds it with each
// that consumes from it. One of the two is invisible, and can be moved next to the other in any run.

package reduce

import (
	"slices"

	"enpac/engine/petri"
)

const (
	// maxExtraTransitions is how many more transitions one agglomeration may make than it removes.
	maxExtraTransitions = 32
	// maxExpansion is the most firings of the given net that one transition may stand for.
	maxExpansion = 1 << 20
)

// link is a transition that only fills, or only empties, a place, by weight tokens at a time.
type link struct {
	transition int
	weight     int64
}

// agglomerate tries every place. With free set it may lose the points where runs stop or idle.
func (r *reducer) agglomerate(free bool, extra int) {
	var feeders, consumers []link
	for p := range r.places {
		pl := &r.places[p]
		growth := pl.givers*pl.takers - pl.givers - pl.takers
		if pl.removed || pl.takers == 0 || pl.guards != pl.takers || pl.nonMonotone > 0 || growth > extra || !r.Spend(1) {
			continue
		}
		feeders, consumers = feeders[:0], consumers[:0]
		for t, a := range r.around(p) {
			if a.gives() {
				feeders = append(feeders, link{t, a.delta})
			} else if a.takes() && a.min == -a.delta {
				consumers = append(consumers, link{t, a.min})
			}
		}
		if len(consumers) < pl.takers || !r.affordable(feeders, consumers) {
			continue
		}
		switch {
		case r.postAgglomerates(p, feeders, consumers) && r.postKeeps(p, feeders, consumers):
			r.join(p, feeders, consumers, PostAgglomeration)
		case r.preAgglomerates(p, feeders, consumers, false) && r.preKeeps(feeders):
			r.join(p, feeders, consumers, PreAgglomeration)
		case free && r.preAgglomerates(p, feeders, consumers, true):
			r.join(p, feeders, consumers, FreeAgglomeration)
		}
	}
}

// affordable reports whether the joined transitions stay within the limits on arcs and on expansions.
func (r *reducer) affordable(feeders, consumers []link) bool {
	arcs := r.arcs
	for _, h := range feeders {
		arcs += (len(consumers) - 1) * len(r.transitions[h.transition].arcs)
	}
	for _, f := range consumers {
		arcs += (len(feeders) - 1) * len(r.transitions[f.transition].arcs)
		for _, h := range feeders {
			if first, then := parts(h, f); r.length(first)+r.length(then) > maxExpansion {
				return false
			}
		}
	}
	return arcs <= r.arcLimit
}

// parts says how often the feeder and the consumer fire so that as many tokens come as go.
func parts(h, f link) (first, then part) {
	return part{h.transition, max(1, f.weight/h.weight)}, part{f.transition, max(1, h.weight/f.weight)}
}

// length returns the firings of the given net in a part, or just some number above maxExpansion.
func (r *reducer) length(p part) int64 {
	return min(p.times, maxExpansion+1) * r.transitions[p.transition].expansion.length
}

// balanced reports whether the few all have one weight, and each of the many has that weight too.
// If the few are a single transition, a multiple of its weight will do.
func balanced(many, few []link) bool {
	weight := few[0].weight
	return !slices.ContainsFunc(few, func(l link) bool { return l.weight != weight }) &&
		!slices.ContainsFunc(many, func(l link) bool { return l.weight != weight && (len(few) > 1 || l.weight%weight != 0) })
}

// postAgglomerates is the test for post-agglomeration (Berthelot; Haddad and Pradat-Peyre).
// Sound because the consumers are invisible, wait for nothing but p and only add tokens where more disable nothing,
// so each can fire straight after its feeder.
func (r *reducer) postAgglomerates(p int, feeders, consumers []link) bool {
	if early := r.places[p].initial / consumers[0].weight; !balanced(feeders, consumers) ||
		early > 0 && (len(consumers) > 1 || r.length(part{consumers[0].transition, early}) > maxExpansion) {
		return false
	}
	for _, f := range consumers {
		for _, a := range r.transitions[f.transition].arcs {
			r.Spend(1)
			if a.place != p && (a.guards() || a.changes() && r.places[a.place].nonMonotone > 0) {
				return false
			}
		}
		if r.visible(f.transition) {
			return false
		}
	}
	return true
}

// preAgglomerates is the test for pre-agglomeration, and for Thierry-Mieg's free agglomeration.
// Sound because the feeders are invisible and fill nothing but p, so each can wait until a consumer needs it.
// Unless free is set, a feeder also has its inputs to itself and uses some up: then it can neither
// bring about a deadlock by firing early, nor fire for ever.
func (r *reducer) preAgglomerates(p int, feeders, consumers []link, free bool) bool {
	if r.places[p].initial > 0 || len(feeders) == 0 || !balanced(consumers, feeders) {
		return false
	}
	for _, h := range feeders {
		consumes := false
		for _, a := range r.transitions[h.transition].arcs {
			q := &r.places[a.place]
			r.Spend(1)
			switch {
			case a.place == p || a == blank(a.place):
			case a.gives() || q.nonMonotone > 0:
				return false
			case !a.takes():
				if q.takers > 0 {
					return false
				}
			case q.guards == 1 || free && a.min == -a.delta:
				consumes = true
			default:
				return false
			}
		}
		if !consumes && !free || r.visible(h.transition) {
			return false
		}
	}
	return true
}

func (r *reducer) join(p int, feeders, consumers []link, rule Rule) {
	if f := consumers[0]; r.places[p].initial >= f.weight {
		early := part{f.transition, r.places[p].initial / f.weight}
		r.firedFirst = append(r.firedFirst, early)
		for _, a := range r.transitions[f.transition].arcs {
			r.places[a.place].initial = r.mulAdd(r.places[a.place].initial, early.times, a.delta)
		}
	}
	for _, h := range feeders {
		for _, f := range consumers {
			first, then := parts(h, f)
			// The joined transition is enabled where the one that does the waiting is.
			waiting := f.transition
			if rule == PostAgglomeration {
				waiting = h.transition
			}
			r.add(transition{
				blame:     r.transitions[waiting].blame,
				arcs:      r.sequence(p, first, then),
				expansion: expansion{[2]part{first, then}, r.length(first) + r.length(then)},
			})
		}
	}
	for _, links := range [...][]link{feeders, consumers} {
		for _, l := range links {
			r.removeTransition(l.transition)
		}
	}
	r.removePlace(p, affine{offset: r.places[p].initial}, rule)
}

// sequence returns the arcs, but for those of p, of one part followed by the other.
// A non-monotone arc is never repeated, and never shares its place with an arc of the other part.
func (r *reducer) sequence(p int, first, then part) []arc {
	x, y := r.transitions[first.transition].arcs, r.transitions[then.transition].arcs
	r.Spend(4 * (len(x) + len(y)))
	arcs := make([]arc, 0, len(x)+len(y)-2)
	for len(x)+len(y) > 0 {
		a := arc{max: petri.MaxTokens}
		inX := len(y) == 0 || len(x) > 0 && x[0].place <= y[0].place
		inY := len(x) == 0 || len(y) > 0 && y[0].place <= x[0].place
		if inX {
			a, x = r.followedBy(a, x[0], first.times), x[1:]
		}
		if inY {
			a, y = r.followedBy(a, y[0], then.times), y[1:]
		}
		if a.place != p && a != blank(a.place) {
			arcs = append(arcs, a)
		}
	}
	return arcs
}

func (r *reducer) followedBy(a, b arc, times int64) arc {
	needs := a.min
	if b.min > 0 {
		lowest := r.mulAdd(a.delta, times-1, min(b.delta, 0))
		needs = max(needs, r.mulAdd(b.min, -1, lowest))
	}
	return arc{b.place, needs, min(a.max, b.max), r.mulAdd(a.delta, times, b.delta), a.reset || b.reset}
}
