package reduce

import "slices"

// The search for one place's cover gets an equal share of coverSteps, but from minCoverSteps to maxCoverSteps.
// Later rounds mostly repeat the failures of the first, and get less and less.
const coverSteps, minCoverSteps, maxCoverSteps = 500_000, 16, 2_000

// dropRedundantPlaces removes the unobserved places that are implicit in Berthelot's sense.
// Sound because such a place always holds at least the sum of some others, whose guards therefore imply its own.
func (r *reducer) dropRedundantPlaces() {
	c := cover{reducer: r, balances: make([]balance, len(r.transitions))}
	present := 1
	for p := range r.places {
		if !r.places[p].removed {
			present++
		}
	}
	r.coverRounds++
	share := max(min(coverSteps/present, maxCoverSteps)/r.coverRounds, minCoverSteps)
	for p := range r.places {
		pl := &r.places[p]
		if pl.removed || len(pl.sums) > 0 || pl.nonMonotone > 0 || !r.Spend(1) {
			continue
		}
		c.place, c.stepsLeft, c.agenda = p, share+4*len(pl.users), c.agenda[:0]
		c.addPlace(p, -1)
		found := c.extend(0, pl.initial)
		c.addPlace(p, 1)
		if found {
			r.removePlace(p, affine{}, RedundantPlace)
		}
	}
}

// cover searches depth first for a multiset of places whose sum no firing raises by more than it does the place.
type cover struct {
	*reducer
	place     int
	balances  []balance
	agenda    []int // the transitions whose balance has changed
	stepsLeft int
}

// balance is the chosen places less the covered one, in what a transition adds and in what it needs.
type balance struct{ adds, needs int64 }

func (c *cover) addPlace(p int, sign int64) {
	for t, a := range c.around(p) {
		b := &c.balances[t]
		b.adds, b.needs = c.mulAdd(b.adds, sign, a.delta), c.mulAdd(b.needs, sign, a.min)
		c.agenda = append(c.agenda, t)
	}
}

// extend takes the first transition on the agenda that breaks the cover, and adds each of its input places in turn.
// Lead is how many more tokens the place has at first than the chosen ones.
func (c *cover) extend(next int, lead int64) bool {
	breaks := func(t int) bool { return c.balances[t].adds > 0 || c.balances[t].needs < -lead }
	for next < len(c.agenda) && !breaks(c.agenda[next]) {
		next++
	}
	if next == len(c.agenda) {
		// The lead may have shrunk since the place's own guards were passed.
		for t := range c.around(c.place) {
			if breaks(t) {
				return false
			}
		}
		// A marking recurs with the others only if the place holds exactly their sum and a constant.
		return c.options.Keeps != Reversibility || !slices.ContainsFunc(c.agenda, func(t int) bool { return c.balances[t].adds != 0 })
	}
	t, mark := c.agenda[next], len(c.agenda)
	for _, a := range c.transitions[t].arcs {
		c.stepsLeft--
		if c.stepsLeft < 0 || !c.Spend(1) {
			return false
		}
		q := &c.places[a.place]
		helps := a.delta < 0 || a.min > 0 && c.balances[t].adds <= 0
		if !helps || a.place == c.place || q.initial > lead || len(q.users) > c.stepsLeft {
			continue
		}
		c.stepsLeft -= len(q.users)
		c.addPlace(a.place, 1)
		found := c.extend(next, lead-q.initial)
		c.addPlace(a.place, -1)
		c.agenda = c.agenda[:mark]
		if found {
			return true
		}
	}
	return false
}
