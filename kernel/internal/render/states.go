package render

import (
	"cmp"
	"fmt"
	"strconv"

	"enpac/engine"
	"enpac/internal/prose"
)

// mostDigits is the length of the longest count that stands in a table. A longer one is rounded there, and follows in full.
const mostDigits = 30

// StateSpace shows the counts of a state space, or how far they had come.
func StateSpace(name string, space engine.StateSpace) Block {
	heading, atLeast := "The state space of", ""
	if !space.Complete {
		heading, atLeast = "Part of the state space of", "at least "
	}
	var inFull []Block
	row := func(label string, n int64, exact string) []Inline {
		digits := cmp.Or(exact, strconv.FormatInt(n, 10))
		if len(digits) <= mostDigits {
			return []Inline{Plain(label), Plain(atLeast + prose.Digits(digits))}
		}
		inFull = append(inFull, Line(Plain(label+":"), Code(digits)))
		leading, exponent := fmt.Sprintf("%s.%s… × 10", digits[:1], digits[1:5]), strconv.Itoa(len(digits)-1)
		return []Inline{Plain(label), {leading + "^" + exponent, leading + "<sup>" + exponent + "</sup>"}}
	}
	counts := Table([]Column{{}, {Numeric: true}}, [][]Inline{
		row("markings", space.Markings, space.Exact.Markings),
		row("edges", space.Edges, space.Exact.Edges),
		row("dead markings", space.DeadMarkings, space.Exact.DeadMarkings),
		row("most tokens in a place", space.MaxTokensInPlace, ""),
		row("most tokens in a marking", space.MaxTokensInMarking, ""),
	})
	return Stack(Line(Plain(heading), Strong(name)), counts, Stack(inFull...),
		DroppedUnits(space.DroppedUnits), stopped(space.Effort), MayVary(space.MayVary), effort(space.Effort))
}
