package reference

import (
	"slices"

	"enpac/engine/internal/logic/ltl"
)

// closure lists the subformulas of a formula, operands first, written with true, atoms, !, &, X and U alone.
type closure struct {
	parts []part
	atoms []*ltl.Atom
	// temporal indexes the parts that are X or U.
	temporal []int
	written  map[*ltl.Formula]int
}

// part is an operator on earlier parts. For an atom, left indexes the atoms.
type part struct {
	op          ltl.Op
	left, right int
}

func (c *closure) part(op ltl.Op, left, right int) int {
	p := part{op, left, right}
	if i := slices.Index(c.parts, p); i >= 0 {
		return i
	}
	if op == ltl.Next || op == ltl.Until {
		c.temporal = append(c.temporal, len(c.parts))
	}
	c.parts = append(c.parts, p)
	return len(c.parts) - 1
}

func (c *closure) truth() int         { return c.part(ltl.True, 0, 0) }
func (c *closure) not(a int) int      { return c.part(ltl.Not, a, 0) }
func (c *closure) and(a, b int) int   { return c.part(ltl.And, a, b) }
func (c *closure) or(a, b int) int    { return c.not(c.and(c.not(a), c.not(b))) }
func (c *closure) until(a, b int) int { return c.part(ltl.Until, a, b) }
func (c *closure) release(a, b int) int {
	return c.not(c.until(c.not(a), c.not(b)))
}

// add returns the part that stands for f.
func (c *closure) add(f *ltl.Formula) int {
	if _, known := c.written[f]; !known {
		args := make([]int, len(f.Args))
		for i, arg := range f.Args {
			args[i] = c.add(arg)
		}
		c.written[f] = c.apply(f, args)
	}
	return c.written[f]
}

func (c *closure) apply(f *ltl.Formula, args []int) int {
	switch f.Op {
	case ltl.True:
		return c.truth()
	case ltl.False:
		return c.not(c.truth())
	case ltl.Atomic:
		if !slices.Contains(c.atoms, f.Atom) {
			c.atoms = append(c.atoms, f.Atom)
		}
		return c.part(ltl.Atomic, slices.Index(c.atoms, f.Atom), 0)
	case ltl.Not:
		return c.not(args[0])
	case ltl.And:
		return fold(args, c.and)
	case ltl.Or:
		return fold(args, c.or)
	case ltl.Implies:
		return c.or(c.not(args[0]), args[1])
	case ltl.Equiv:
		return c.or(c.and(args[0], args[1]), c.and(c.not(args[0]), c.not(args[1])))
	case ltl.Next:
		return c.part(ltl.Next, args[0], 0)
	case ltl.Finally:
		return c.until(c.truth(), args[0])
	case ltl.Globally:
		return c.not(c.until(c.truth(), c.not(args[0])))
	case ltl.Until:
		return c.until(args[0], args[1])
	case ltl.Release:
		return c.release(args[0], args[1])
	case ltl.WeakUntil:
		return c.release(args[1], c.or(args[0], args[1]))
	}
	panic("reference: unknown operator")
}

func fold(args []int, join func(a, b int) int) int {
	result := args[0]
	for _, arg := range args[1:] {
		result = join(result, arg)
	}
	return result
}

// guess has a bit for each temporal part: whether the operand of an X, or the whole of a U, holds at the next step.
type guess uint32

// values returns the truth of every part, where label has a byte for each atom.
func (c *closure) values(label string, next guess) []bool {
	values := make([]bool, len(c.parts))
	for i, p := range c.parts {
		switch p.op {
		case ltl.Atomic:
			values[i] = label[p.left] == 1
		case ltl.Not:
			values[i] = !values[p.left]
		case ltl.And:
			values[i] = values[p.left] && values[p.right]
		case ltl.Next:
			values[i] = next&1 == 1
			next >>= 1
		case ltl.Until:
			values[i] = values[p.right] || values[p.left] && next&1 == 1
			next >>= 1
		default:
			values[i] = true
		}
	}
	return values
}
