// The cone of influence and the slice remove the transitions on which the visible ones do not depend.
// The slice keeps fewer, and forgets where runs stop or idle.

package reduce

// influence is a set of transitions that is closed under "can change whether one of them is enabled".
type influence struct {
	*reducer
	// enablersOnly leaves out the transitions that can only disable a member.
	enablersOnly bool
	member       []bool
	rises, falls []bool // the places all of whose givers, or takers, are members
	agenda       []int
}

// visibleInfluence returns the least such set with the visible transitions.
func (r *reducer) visibleInfluence(enablersOnly bool) *influence {
	in := &influence{
		reducer: r, enablersOnly: enablersOnly, member: make([]bool, len(r.transitions)),
		rises: make([]bool, len(r.places)), falls: make([]bool, len(r.places)),
	}
	for t := range r.firing() {
		if r.visible(t) {
			in.include(t)
		}
	}
	return in
}

func (in *influence) include(t int) {
	if in.member[t] {
		return
	}
	in.member[t], in.agenda = true, append(in.agenda[:0], t)
	for i := 0; i < len(in.agenda) && in.proceed(len(in.transitions[in.agenda[i]].arcs)); i++ {
		for _, a := range in.transitions[in.agenda[i]].arcs {
			p := a.place
			// What a reset takes from a sum depends on all that happened to the place.
			both := a.guards() && !in.enablersOnly || a.reset && len(in.places[p].sums) > 0
			up, down := (both || a.min > 0) && !in.rises[p], (both || a.capped()) && !in.falls[p]
			if !up && !down {
				continue
			}
			in.rises[p], in.falls[p] = in.rises[p] || up, in.falls[p] || down
			for u, change := range in.around(p) {
				if !in.member[u] && (up && change.gives() || down && change.takes()) {
					in.member[u], in.agenda = true, append(in.agenda, u)
				}
			}
		}
	}
}

func (in *influence) removeOthers(rule Rule) {
	for t := range in.firing() {
		if !in.member[t] {
			in.removeTransition(t)
			in.note(rule)
		}
	}
}

// keepCone removes the transitions that have no influence on the visible ones, nor on any that might fire for ever.
// Sound because the rest cannot tell whether they fire, and when the rest stops they soon stop too.
func (r *reducer) keepCone() {
	if !r.options.Keeps.byObservation() {
		return
	}
	in := r.visibleInfluence(false)
	// Outside the cone, a transition stops if it uses up a place that only stopping transitions fill.
	fillers := make([]int, len(r.places))
	outside := false
	for t, tr := range r.firing() {
		for _, a := range tr.arcs {
			if !in.member[t] && a.gives() {
				fillers[a.place]++
			}
		}
		outside = outside || !in.member[t]
	}
	if !outside {
		return
	}
	var finite []int
	for p, count := range fillers {
		if count == 0 {
			finite = append(finite, p)
		}
	}
	stops := make([]bool, len(r.transitions))
	for i := 0; i < len(finite) && r.proceed(0); i++ {
		for t, input := range r.around(finite[i]) {
			if in.member[t] || stops[t] || input.delta >= 0 {
				continue
			}
			stops[t] = true
			for _, a := range r.transitions[t].arcs {
				if a.gives() {
					fillers[a.place]--
					if fillers[a.place] == 0 {
						finite = append(finite, a.place)
					}
				}
			}
		}
	}
	for t := range r.firing() {
		if !stops[t] {
			in.include(t)
		}
	}
	in.removeOthers(Cone)
}

// keepSlice removes the transitions that cannot help to enable a visible one.
// Sound for the sequences of visible steps, because leaving such firings out of a run disables none of the others.
func (r *reducer) keepSlice() { r.visibleInfluence(true).removeOthers(Slice) }
