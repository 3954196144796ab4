package netfile

import (
	"slices"

	"enpac/engine/petri"
)

// Tokens is a number of tokens in a place, which may be declared later.
type Tokens struct {
	Place Symbol
	Count int64
	Line  int
}

// AddFinal adds a final marking. The places that it does not list are empty.
func (b *Builder) AddFinal(marking []Tokens) {
	const tokensBytes = 24
	b.Charge(tokensBytes * (1 + len(marking)))
	b.finals = append(b.finals, marking)
}

// IgnoreFinals leaves out all final markings, because of a fault in one. The net loads all the same, since it runs without them.
func (b *Builder) IgnoreFinals(fault error) {
	b.finalsIgnored = true
	b.Warn("final marking", 0, fault.Error()+", so the file's final markings are ignored")
}

// attachFinals gives the net its final markings.
func (b *Builder) attachFinals(net *petri.Net) {
	const countBytes = 8
	counts := len(b.finals) * len(net.Places)
	if counts > MaxItems {
		b.IgnoreFinals(TooLarge("the final markings have more than %d places together", MaxItems))
	}
	if b.finalsIgnored {
		return
	}
	b.Charge(countBytes * counts)
	for _, listed := range b.finals {
		if !b.meter.Spend(1) {
			return
		}
		marking, err := b.marking(listed, len(net.Places))
		if err != nil {
			b.IgnoreFinals(err)
			net.Final = nil
			return
		}
		net.Final = append(net.Final, marking)
	}
	net.Final = slices.CompactFunc(net.Final, slices.Equal)
}

func (b *Builder) marking(listed []Tokens, places int) (petri.Marking, error) {
	marking := make(petri.Marking, places)
	for _, tokens := range listed {
		p, _ := b.Index(tokens.Place)
		switch {
		case p == None:
			return nil, Errorf(tokens.Line, "%s is no place of the net", Quote(b.ID(tokens.Place)))
		case tokens.Count > petri.MaxTokens-marking[p]:
			return nil, TooMany(tokens.Line, "the final marking")
		}
		marking[p] += tokens.Count
	}
	return marking, nil
}
