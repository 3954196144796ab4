package search

import "testing"

// WindowsFrom sets, until the test ends, the number of markings from which DepthFirst makes successors ahead.
func WindowsFrom(t *testing.T, markings int64) {
	t.Helper()
	before := fitInCache
	fitInCache = markings
	t.Cleanup(func() { fitInCache = before })
}
