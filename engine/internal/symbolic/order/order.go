// Package order proposes how to group a net's places into the levels of a decision diagram, and how to order those.
package order

import (
	"slices"

	"enpac/engine/petri"
)

// Candidates returns orders, each of which lists groups of places from the bottom level up.
func Candidates(net *petri.Net) [][][]int {
	var groups [][]int
	for p := range net.Places {
		groups = append(groups, []int{p})
	}
	reversed := slices.Clone(groups)
	slices.Reverse(reversed)
	return [][][]int{groups, reversed}
}
