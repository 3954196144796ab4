package random

// scatter adds places with a few tokens among them.
func (d *draft) scatter(size int) {
	for range size {
		d.place(pick(d.rng, []int64{0, 0, 0, 1, 1, 2, 3}))
	}
	d.places[d.anyPlace()].Initial += d.weight()
}

func (d *draft) general(size int, bounded bool) {
	d.scatter(size)
	// Without this, nearly every net with a cycle would be unbounded.
	bounded = bounded || oneIn(d.rng, 3)
	for range between(d.rng, size-1, size+3) {
		t := d.transition()
		var taken int64
		inputs := pick(d.rng, []int{1, 1, 1, 2, 2})
		if oneIn(d.rng, 25) {
			inputs = 0
		}
		for _, p := range sample(d.rng, size, inputs) {
			t.in[p] = d.weight()
			taken += t.in[p]
		}
		for _, p := range sample(d.rng, size, pick(d.rng, []int{0, 1, 1, 1, 1, 2, 2, 2})) {
			weight := d.weight()
			if bounded {
				weight = min(weight, taken)
			}
			if taken -= weight; weight > 0 {
				t.out[p] = weight
			}
		}
	}
}

func (d *draft) conservative(size int) {
	d.scatter(size)
	worth := make([]int64, size)
	for p := range worth {
		worth[p] = pick(d.rng, []int64{1, 1, 1, 2})
	}
	// Place 0 can give change for any amount.
	worth[0] = 1
	for i := range between(d.rng, size, size+3) {
		t := d.transition()
		t.in[i%size] = d.weight()
		owed := t.in[i%size] * worth[i%size]
		if oneIn(d.rng, 3) {
			p := d.anyPlace()
			t.in[p]++
			owed += worth[p]
		}
		for owed > 0 {
			if p := d.anyPlace(); worth[p] <= owed {
				t.out[p]++
				owed -= worth[p]
			}
		}
	}
}

func (d *draft) extended(size int) {
	d.conservative(size)
	for p := range d.places {
		if !oneIn(d.rng, 4) {
			continue
		}
		d.places[p].Capacity = max(1, d.places[p].Initial+d.rng.Int64N(3))
		// The capacity alone bounds these tokens if nothing carries them away.
		if oneIn(d.rng, 2) {
			sink := d.place(0)
			d.places[sink].Capacity = d.weight()
			pick(d.rng, d.transitions).out[sink] = d.weight()
			d.transition().in[sink] = d.weight()
			pick(d.rng, d.transitions).reset = []int{sink}
		}
	}
	for _, t := range d.transitions {
		if oneIn(d.rng, 4) {
			t.read[d.anyPlace()] = d.weight()
		}
		if oneIn(d.rng, 3) {
			t.inhibit[d.anyPlace()] = d.weight()
		}
		if oneIn(d.rng, 7) {
			t.reset = append(t.reset, d.anyPlace())
		}
	}
}
