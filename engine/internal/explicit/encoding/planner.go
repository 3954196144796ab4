package encoding

import (
	"errors"
	"math/bits"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/structural/invariant"
	"enpac/engine/petri"
)

// AppliesTo returns an error if the net cannot have the encoding. All but NUPN can be tried on any net.
func (e Kind) AppliesTo(net *petri.Net) error {
	if e == NUPN && !net.UnitSafe {
		return errors.New("the nupn encoding does not apply to this net: its file declares no safe units")
	}
	return nil
}

// What a place costs in each layout that is tried, with the passes that lead up to it.
const placeCost, placeBytes = 50, 48

// Planner chooses the layouts of a net's markings.
type Planner struct {
	Net   *petri.Net
	Facts *invariant.Facts
	// Want is the encoding that was asked for.
	Want Kind

	meter *budget.Meter
}

// First returns the layout to start with. It may rest on a guess, which an overflow corrects.
func (p Planner) First(b *budget.Budget) (*Layout, error) {
	if err := p.Want.AppliesTo(p.Net); err != nil {
		return nil, err
	}
	p.meter = b.Meter(placeCost)
	defer p.meter.Close()
	return p.first(), p.meter.Err()
}

func (p Planner) first() *Layout {
	initial := p.Net.InitialMarking()
	switch p.Want {
	case NUPN:
		return p.fitting(initial, p.nupn())
	case Safe:
		return p.fitting(initial, p.safe())
	case Default:
		return p.fitting(initial)
	case Invariant:
		return p.invariant(p.guessWidths(initial))
	case Auto:
	}
	var candidates []*Layout
	if p.Net.UnitSafe {
		candidates = append(candidates, p.nupn())
	}
	if p.looksSafe() {
		candidates = append(candidates, p.safe())
	}
	return p.fitting(initial, append(candidates, p.invariantIfAny(initial)...)...)
}

// Widen returns a layout that also holds m, a reachable marking that does not fit l.
func (p Planner) Widen(b *budget.Budget, l *Layout, m petri.Marking) (*Layout, error) {
	p.meter = b.Meter(placeCost)
	defer p.meter.Close()
	var wider *Layout
	switch l.Encoding {
	case Invariant:
		wider = p.invariant(p.widenFields(l, m))
	case Default:
		wider = p.fitting(m)
	case Auto, Safe, NUPN:
		var candidates []*Layout
		if p.Want == Auto {
			candidates = p.invariantIfAny(m)
		}
		wider = p.fitting(m, candidates...)
	}
	wider.widenings = l.widenings + 1
	return wider, p.meter.Err()
}

// counters returns a layout in which each field counts one place's tokens.
func (p Planner) counters(encoding Kind, widths []uint8) *Layout {
	p.meter.Spend(len(widths))
	p.meter.Hold(placeBytes * len(widths))
	fields, words := Pack(widths)
	l := &Layout{Encoding: encoding, Words: max(words, 1), Cells: make([]Cell, len(fields)), most: make([]uint64, len(fields))}
	for place, field := range fields {
		l.Cells[place], l.most[place] = Cell{Field: field}, field.Max()
		l.Bits += int(field.Bits)
	}
	return l
}

func bitsFor(tokens int64) uint8 { return uint8(bits.Len64(uint64(tokens))) }

// fitting returns the narrowest of the candidates that hold m, or the default encoding if that is narrower.
func (p Planner) fitting(m petri.Marking, candidates ...*Layout) *Layout {
	var best *Layout
	for _, l := range candidates {
		words := make([]uint64, l.Words)
		if Encode(l, m, words) && (best == nil || l.Bits < best.Bits) {
			best = l
		}
	}
	width := p.defaultWidth(m)
	if best == nil || best.Bits > int(width)*len(m) {
		return p.counters(Default, slices.Repeat([]uint8{width}, len(m)))
	}
	return best
}
