// The binder's order of variables is dynamic: it always branches where there are the fewest choices,
// which is the fail-first rule of constraint solving.

package coloured

// branch is a set of choices: slots that may fit a pattern, or else the colours of a variable from low on.
type branch struct {
	choices       int
	pattern       *pattern
	slots         []int32
	variable, low int
}

// narrowest returns the branch with the fewest choices. A variable that nothing constrains comes last.
func (b *Binder) narrowest() branch {
	best, free := branch{choices: -1}, branch{}
	b.meter.Spend(len(b.patterns) + len(b.variables))
	for i := range b.patterns {
		p := &b.patterns[i]
		if slots, binds := p.candidates(b.binding); binds && (best.choices < 0 || len(slots) < best.choices) {
			best = branch{choices: len(slots), pattern: p, slots: slots}
		}
	}
	for v := range b.variables {
		if b.binding[v] != unbound {
			continue
		}
		low, high := b.interval(v)
		s := branch{choices: max(high-low, 0), variable: v, low: low}
		if b.variables[v].cost == 0 {
			if free.choices == 0 {
				free = s
			}
		} else if best.choices < 0 || s.choices < best.choices {
			best = s
		}
	}
	if best.choices < 0 {
		return free
	}
	return best
}

// interval returns the colours from low up to before high that the guard's comparisons leave to v.
func (b *Binder) interval(v int) (low, high int) {
	high = b.variables[v].size
	for _, g := range b.variables[v].conjuncts {
		if g.Op != Equal && g.Op != Less && g.Op != AtMost {
			continue
		}
		own, other := &g.Left, &g.Right
		if own.Variable != v {
			own, other = other, own
		}
		bound, known := other.at(b.binding)
		gap := 0
		if g.Op == Less {
			gap = 1
		}
		switch {
		case !known || own.Table != nil:
		case g.Op == Equal:
			colour, solved := own.solve(bound)
			if !solved {
				return 0, 0
			}
			low, high = max(low, colour), min(high, colour+1)
		case own.Shift != 0:
		case own == &g.Left:
			high = min(high, bound-own.Offset-gap+1)
		default:
			low = max(low, bound-own.Offset+gap)
		}
	}
	return low, high
}

// Newest picks the token that came last, or the first colour, which makes markings repeat soon.
func Newest(choices int, fromStore bool) int {
	if fromStore {
		return choices - 1
	}
	return 0
}
