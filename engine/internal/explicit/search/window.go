package search

// DepthFirst makes a few successors at once, a window, so that the cache misses of their look-ups overlap.
// It still visits them in order, so the counts do not change, but those behind a new state are made in vain.
//
// This is no part of the paper, and so must not count towards any of its switches: the window depends
// on the net and the search alone. It is sized for the baseline, which pays a pass over the places
// for each successor. The more places, the narrower it is, and on a wide net nothing is made in vain.

// lookahead is the widest window.
const lookahead = 32

// window returns how many successors to make first, and the most that this may double to.
// A state's first visit starts narrow, because it is the likeliest to find a new state.
func (p *product) window(markings int64, firstVisit bool) (first, widest int) {
	// Encoding windowPlaces places takes about as long as the cache misses that a window hides.
	const fitInCache, windowPlaces = 1 << 13, 640
	if markings < fitInCache {
		return 1, 1
	}
	widest = min(max(windowPlaces/max(len(p.Layout.Cells), 1), 1), lookahead)
	if firstVisit {
		return min(2+widest/16, widest), widest
	}
	return widest, widest
}
