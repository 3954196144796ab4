// Package recheck tells whether a cell still gives the results that a notebook has stored for it.
//
// It compares the plain text of the outputs, which every release and every client stores, apart
// from what depends on the clock, on the machine and on a race between threads.
// Pictures count through their text.
package recheck

import (
	"fmt"
	"slices"
)

func differences(before, after []line) []string {
	if slices.EqualFunc(before, after, func(a, b line) bool { return a.result == b.result }) {
		return nil
	}
	gone, come := without(before, after), without(after, before)
	if len(gone)+len(come) == 0 {
		return []string{"the same lines come in another order"}
	}
	return append(quoted("stored: ", gone), quoted("now:    ", come)...)
}

// without returns the lines that the others lack, or have fewer of.
func without(lines, others []line) []line {
	count := map[string]int{}
	for _, other := range others {
		count[other.result]++
	}
	var left []line
	for _, l := range lines {
		count[l.result]--
		if count[l.result] < 0 {
			left = append(left, l)
		}
	}
	return left
}

func quoted(label string, lines []line) []string {
	const most = 5
	var texts []string
	for _, l := range lines[:min(len(lines), most)] {
		texts = append(texts, label+l.text)
	}
	if len(lines) > most {
		texts = append(texts, fmt.Sprintf("%s… and %d more", label, len(lines)-most))
	}
	return texts
}
