package syntax

import (
	"fmt"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/logic/ltl"
)

// The limits on a formula. A named formula counts each time that it is used.
const (
	// MaxDepth is how deep operators may nest.
	MaxDepth = 1_000
	// MaxSize is the most operators and propositions.
	MaxSize = 100_000
	// maxMentions is the most places and transitions in all propositions together.
	maxMentions = 20_000_000
	// maxText is the most bytes of text.
	maxText = 256 << 20
	// maxReread is the most bytes that the bodies of quantifiers take when they are written out.
	maxReread = 32 << 20
)

var (
	errTooDeep      = sizeError(fmt.Sprintf("is nested more than %d deep", MaxDepth))
	errTooLarge     = sizeError(fmt.Sprintf("has more than %d operators and propositions", MaxSize))
	errTooManySteps = sizeError(fmt.Sprintf("is nested more than %d deep, as a step bound takes one level for each step before its range and two for each in it", MaxDepth))
	errTooWide      = sizeError(fmt.Sprintf("mentions places and transitions more than %d times", maxMentions))
)

// sizeError says which limit a formula is past.
type sizeError string

func (e sizeError) Error() string { return budget.ErrSize.Error() + ": the formula " + string(e) }
func (e sizeError) Unwrap() error { return budget.ErrSize }

// CheckSize returns an error that wraps budget.ErrSize if f, written out in full, is past a limit.
func CheckSize(f *ltl.Formula) error {
	var size, mentions int
	var visit func(g *ltl.Formula, depth int) error
	visit = func(g *ltl.Formula, depth int) error {
		size++
		if g.Op == ltl.Atomic {
			mentions += len(g.Atom.Terms) + len(g.Atom.Transitions)
		}
		switch {
		case depth > MaxDepth:
			return errTooDeep
		case size > MaxSize:
			return errTooLarge
		case mentions > maxMentions:
			return errTooWide
		}
		for _, arg := range g.Args {
			if err := visit(arg, depth+1); err != nil {
				return err
			}
		}
		return nil
	}
	return visit(f, 0)
}
