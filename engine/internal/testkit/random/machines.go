package random

// machine adds the places of a state machine, with its tokens on one of them.
func (d *draft) machine(states int, tokens int64) []int {
	places := make([]int, states)
	for i := range places {
		places[i] = d.place(0)
	}
	d.places[pick(d.rng, places)].Initial = tokens
	return places
}

// machines adds state machines that share some steps. A step may also end a
// machine and start one that is known to have ended, so a unit can be empty.
func (d *draft) machines(size int) {
	for left := size; left > 0; {
		states := between(d.rng, 2, 4)
		d.units = append(d.units, d.machine(states, 1))
		left -= states
	}
	for u, unit := range d.units {
		for i, from := range unit {
			if i > 0 && oneIn(d.rng, 12) {
				continue
			}
			d.join(d.transition().move(from, unit[(i+1)%len(unit)], 1), u)
		}
		for range d.rng.IntN(3) {
			d.join(d.transition().move(pick(d.rng, unit), pick(d.rng, unit), 1), u)
		}
	}
	if oneIn(d.rng, 3) {
		d.subroutine(d.rng.IntN(len(d.units)))
	}
	if oneIn(d.rng, 8) {
		d.transition().in[d.anyPlace()] = 1
	}
}

// join sometimes makes a machine other than own take part in t.
func (d *draft) join(t *transition, own int) {
	if u := d.rng.IntN(len(d.units)); u != own && oneIn(d.rng, 2) {
		t.move(pick(d.rng, d.units[u]), pick(d.rng, d.units[u]), 1)
	}
}

// subroutine adds a unit that holds a token only while the caller's unit holds none.
func (d *draft) subroutine(caller int) {
	entry, exit := d.place(0), d.place(0)
	d.transition().move(pick(d.rng, d.units[caller]), entry, 1)
	d.transition().move(entry, exit, 1)
	d.transition().move(exit, pick(d.rng, d.units[caller]), 1)
	d.units = append(d.units, []int{entry, exit})
}

// safe hides the units of state machines, and lets some steps lose a token, which breaks their invariants.
func (d *draft) safe(size int) {
	d.machines(size)
	d.units = nil
	for _, t := range d.transitions {
		if oneIn(d.rng, 3) {
			delete(t.out, d.anyPlace())
		}
	}
}

// pipeline adds processes that run through private steps, and may hold a shared resource for a stretch of them.
func (d *draft) pipeline(size int) {
	resources := []int{d.place(1), d.place(d.weight())}
	for left := size + 2; left > 0; {
		length := between(d.rng, 3, 5)
		left -= length
		stages := []int{d.place(pick(d.rng, []int64{1, 1, 1, 2}))}
		for range length - 1 {
			stages = append(stages, d.place(0))
		}
		end := stages[0]
		if oneIn(d.rng, 4) {
			end = d.place(0)
		}
		stages = append(stages, end)
		steps := make([]*transition, length)
		for i := range steps {
			steps[i] = d.transition().move(stages[i], stages[i+1], 1)
		}
		for _, resource := range resources {
			if oneIn(d.rng, 2) {
				first := d.rng.IntN(length)
				steps[first].in[resource] = 1
				steps[between(d.rng, first, length-1)].out[resource] = 1
			}
		}
		d.detour(stages, d.rng.IntN(length), steps)
	}
}

// detour sometimes adds what a reduction has to mind at stage i: an idle loop, a second way on, or a fork.
func (d *draft) detour(stages []int, i int, steps []*transition) {
	switch d.rng.IntN(6) {
	case 0:
		d.transition().move(stages[i], stages[i], 1)
	case 1:
		aside, first := d.place(0), d.transition()
		for p, weight := range steps[i].in {
			first.in[p] = weight
		}
		first.out[aside] = 1
		second := d.transition()
		second.in[aside] = 1
		for p, weight := range steps[i].out {
			second.out[p] = weight
		}
	case 2:
		if i+1 < len(steps) {
			forked, done := d.place(0), d.place(0)
			steps[i].out[forked] = 1
			d.transition().move(forked, done, 1)
			steps[len(steps)-1].in[done] = 1
		}
	}
}

// wide adds many small machines that step in turn, so that they have few markings together.
// Half the nets are unit-safe. In the others the machines move bundles: of many sizes,
// or all of 13 bits, which pack best when some fields span two words.
func (d *draft) wide(size int) {
	unitSafe := oneIn(d.rng, 2)
	count := between(d.rng, 34, 36+size)
	turn := d.machine(count, 1)
	units := [][]int{turn}
	for i := range count {
		tokens := int64(1)
		if !unitSafe {
			tokens += d.rng.Int64N(1 << between(d.rng, 1, 15))
		}
		if !unitSafe && count%2 == 0 {
			tokens = 1<<12 + tokens%(1<<12)
		}
		unit := d.machine(between(d.rng, 2, 3), tokens)
		units = append(units, unit)
		next := turn[(i+1)%count]
		for j, from := range unit {
			d.transition().move(turn[i], next, 1).move(from, unit[(j+1)%len(unit)], tokens)
		}
		if i == 0 {
			d.transition().move(turn[i], next, 1)
		}
		if i == 1 && oneIn(d.rng, 3) {
			d.transition().move(unit[0], unit[1], tokens).in[turn[i]] = 1
		}
	}
	if unitSafe {
		d.units = units
	}
}
