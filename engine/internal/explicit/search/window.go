package search

// DepthFirst makes a few successors at once, a window, so that the cache misses of their look-ups overlap.
// It still visits them in order, so the counts do not change, but those behind a new state are made in vain.
//
// This is no part of the paper, and so must not count towards any of its switches. The window depends only
// on the net and on counts that DYN and DRW leave alone. It is sized for the baseline, which pays a pass over
// the places for each successor, so that even there the waste stays below the waiting that is saved.

// lookahead is the widest window.
const lookahead = 32

// widestWindow grows with the edges per new state, and shrinks with the places.
func (d *depthFirst) widestWindow() int {
	// Encoding placesPerMiss places takes about twice as long as a cache miss, and half a window is wasted on average.
	const fitInCache, placesPerMiss = 1 << 13, 160
	if d.writer.Seen() < fitInCache {
		return 1
	}
	return int(min(max(placesPerMiss*d.edges/(d.states*int64(len(d.Layout.Cells))), 1), lookahead))
}

// firstWindow is narrow on a state's first visit, which is the likeliest to find a new state.
func (d *depthFirst) firstWindow(top *frame) int {
	if top.last == noTransition {
		return min(d.widest, 4)
	}
	return d.widest
}
