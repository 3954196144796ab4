package marking

import (
	"errors"
	"math"
	"math/bits"
	"slices"

	"enpac/engine/internal/structural/invariant"
	"enpac/engine/petri"
)

// AppliesTo returns an error if the net cannot have the encoding. All but NUPN can be tried on any net.
func (e Encoding) AppliesTo(net *petri.Net) error {
	if e == NUPN && !net.UnitSafe {
		return errors.New("the nupn encoding does not apply to this net: its file declares no safe units")
	}
	return nil
}

const (
	defaultBits = 16
	maxBits     = 63
)

// Planner chooses the layouts of a net's markings.
type Planner struct {
	Net   *petri.Net
	Facts *invariant.Facts
	// Want is the encoding that was asked for.
	Want Encoding
}

// First returns the layout to start with. It may rest on a guess, which an overflow corrects.
func (p Planner) First() (*Layout, error) {
	if err := p.Want.AppliesTo(p.Net); err != nil {
		return nil, err
	}
	initial := p.Net.InitialMarking()
	switch p.Want {
	case NUPN:
		return p.fitting(initial, p.nupn()), nil
	case Safe:
		return p.fitting(initial, p.uniform(Safe, 1)), nil
	case Default:
		return p.fitting(initial), nil
	case Invariant:
		return p.invariant(p.guessWidths(initial)), nil
	}
	var candidates []*Layout
	if p.Net.UnitSafe {
		candidates = append(candidates, p.nupn())
	}
	if p.looksSafe() {
		candidates = append(candidates, p.uniform(Safe, 1))
	}
	return p.fitting(initial, append(candidates, p.invariantIfAny(initial)...)...), nil
}

// Widen returns a layout that also holds m, a reachable marking that does not fit l.
func (p Planner) Widen(l *Layout, m petri.Marking) *Layout {
	var wider *Layout
	switch l.Encoding {
	case Invariant:
		wider = p.invariant(p.widenFields(l, m))
	case Default:
		wider = p.fitting(m)
	default:
		var candidates []*Layout
		if p.Want == Auto {
			candidates = p.invariantIfAny(m)
		}
		wider = p.fitting(m, candidates...)
	}
	wider.widenings = l.widenings + 1
	return wider
}

// fitting returns the narrowest layout that holds m and the initial marking, of the candidates and the default ones.
func (p Planner) fitting(m petri.Marking, candidates ...*Layout) *Layout {
	initial, width := p.Net.InitialMarking(), uint8(defaultBits)
	for place := range m {
		for bitsFor(max(m[place], initial[place])) > width {
			width = min(2*width, maxBits)
		}
	}
	var best *Layout
	for _, l := range candidates {
		words := make([]uint64, l.Words)
		if Encode(l, m, words) && (best == nil || l.Bits < best.Bits) {
			best = l
		}
	}
	if best == nil || best.Bits > int(width)*len(m) {
		return p.uniform(Default, width)
	}
	return best
}

// looksSafe reports whether nothing at first sight gives a place two tokens.
func (p Planner) looksSafe() bool {
	heavy := func(arc petri.Arc) bool { return arc.Weight > 1 && p.Facts.Bounds[arc.Place] != 1 }
	return !slices.ContainsFunc(p.Net.Places, func(place petri.Place) bool { return place.Initial > 1 }) &&
		!slices.ContainsFunc(p.Net.Transitions, func(t petri.Transition) bool { return slices.ContainsFunc(t.Out, heavy) })
}

func (p Planner) uniform(encoding Encoding, width uint8) *Layout {
	return counters(encoding, slices.Repeat([]uint8{width}, len(p.Net.Places)))
}

// counters returns a layout in which each field counts one place's tokens.
func counters(encoding Encoding, widths []uint8) *Layout {
	fields, words := Pack(widths)
	l := &Layout{Encoding: encoding, Words: max(words, 1), Cells: make([]Cell, len(fields)), most: make([]uint64, len(fields))}
	for place, field := range fields {
		l.Cells[place], l.most[place] = Cell{Field: field}, field.Max()
		l.Bits += int(field.Bits)
	}
	return l
}

// nupn gives each unit one field. A place outside every unit gets one bit, as a guess.
func (p Planner) nupn() *Layout {
	widths := slices.Repeat([]uint8{1}, len(p.Net.Places))
	for _, unit := range p.Net.Units {
		for _, place := range unit.Places {
			widths[place] = 0
		}
		if len(unit.Places) > 0 {
			widths[unit.Places[0]] = bitsFor(int64(len(unit.Places)))
		}
	}
	l := counters(NUPN, widths)
	for _, unit := range p.Net.Units {
		if len(unit.Places) > 1 {
			for i, place := range unit.Places {
				l.Cells[place], l.most[place] = Cell{l.Cells[unit.Places[0]].Field, uint64(i + 1)}, 1
			}
		}
	}
	return l
}

func (p Planner) invariantIfAny(m petri.Marking) []*Layout {
	if len(p.Facts.Invariants)+len(p.Facts.Redundant) == 0 {
		return nil
	}
	return []*Layout{p.invariant(p.guessWidths(m))}
}

// guessWidths gives each place the bits of its bound, or without one a guess that holds m and the initial marking.
func (p Planner) guessWidths(m petri.Marking) []uint8 {
	var most int64
	for place := range m {
		most = max(most, m[place], p.Net.Places[place].Initial)
	}
	guess := uint8(1)
	if most > 1 || !p.looksSafe() {
		guess = min(bitsFor(most)+2, maxBits)
	}
	widths := make([]uint8, len(m))
	for place, bound := range p.Facts.Bounds {
		widths[place] = guess
		if bound != invariant.Unbounded {
			widths[place] = bitsFor(max(bound, m[place], p.Net.Places[place].Initial))
		}
	}
	return widths
}

// widenFields at least doubles the fields that m overflows. Each overflow costs a new search,
// so after the first few all guessed fields grow together.
func (p Planner) widenFields(l *Layout, m petri.Marking) []uint8 {
	const singly = 3
	widths, widest := make([]uint8, len(m)), uint8(0)
	for place := range m {
		widths[place] = uint8(bits.Len64(l.most[place]))
		if uint64(m[place]) > l.most[place] {
			widths[place] = min(max(2*widths[place], bitsFor(m[place])+1), maxBits)
			widest = max(widest, widths[place])
		}
	}
	if l.widenings >= singly {
		for place, bound := range p.Facts.Bounds {
			if bound == invariant.Unbounded {
				widths[place] = max(widths[place], widest)
			}
		}
	}
	return widths
}

// invariant stores the significant places in the given widths, and computes the redundant ones.
func (p Planner) invariant(widths []uint8) *Layout {
	var redundant []invariant.Redundancy
	var most []uint64
	for _, r := range p.Facts.Redundant {
		if tokens, ok := largest(r, widths); ok {
			redundant, most = append(redundant, r), append(most, tokens)
			widths[r.Place] = 0
		}
	}
	l := counters(Invariant, widths)
	l.Redundant = redundant
	for i, r := range redundant {
		l.most[r.Place] = most[i]
	}
	return l
}

// largest returns the most that a redundant place can come to, given the widths of the others.
// It reports false for a place that needs a division or might pass 63 bits: that one is stored.
func largest(r invariant.Redundancy, widths []uint8) (uint64, bool) {
	const roomy = 1 << 61
	estimate, most := math.Abs(float64(r.Constant)), r.Constant
	for _, term := range r.Terms {
		if term.Coefficient > 0 {
			estimate += math.Ldexp(float64(term.Coefficient), int(widths[term.Place]))
			most += term.Coefficient * (1<<widths[term.Place] - 1)
		}
	}
	return uint64(max(most, 0)), r.Divisor == 1 && estimate < roomy
}

func bitsFor(tokens int64) uint8 { return uint8(bits.Len64(uint64(tokens))) }
