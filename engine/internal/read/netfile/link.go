package netfile

import "fmt"

// Link is an arc whose ends are known. Its kind is not Normal.
type Link struct {
	Place, Transition int
	Kind              Kind
	Weight            int64
	Line              int
}

// Link resolves the i-th arc that was added.
func (b *Builder) Link(i int) (Link, error) {
	arc := b.arcs.at(i)
	if arc.Undirected {
		if err := b.direct(arc); err != nil {
			return Link{}, err
		}
	}
	place, transition := b.table.at(arc.Source).place, b.table.at(arc.Target).transition
	return Link{int(place), int(transition), arc.Kind, arc.Weight, int(arc.Line)}, nil
}

// direct finds out which end of the arc is the place.
func (b *Builder) direct(arc *Arc) error {
	source, target := b.table.at(arc.Source), b.table.at(arc.Target)
	forward := source.place != None && target.transition != None
	backward := source.transition != None && target.place != None
	if forward == backward || backward && arc.Kind != Normal && !arc.Reversible {
		return Errorf(int(arc.Line), "the arc from %s to %s %s", Quote(b.ID(arc.Source)), Quote(b.ID(arc.Target)), b.arcFault(arc))
	}
	if backward {
		arc.Source, arc.Target = arc.Target, arc.Source
	}
	if arc.Kind == Normal {
		arc.Kind = Input
		if backward {
			arc.Kind = Output
		}
	}
	arc.Undirected = false
	return nil
}

func (b *Builder) arcFault(arc *Arc) string {
	for _, s := range []Symbol{arc.Source, arc.Target} {
		if end := b.table.at(s); end.place == None && end.transition == None {
			return fmt.Sprintf("names %s, which is no node of the net", Quote(b.ID(s)))
		}
	}
	source, target := b.table.at(arc.Source), b.table.at(arc.Target)
	switch {
	case source.transition == None && target.transition == None:
		return "joins two places"
	case source.place == None && target.place == None:
		return "joins two transitions"
	case source.place != None && target.transition != None:
		return "could run either way, since each id names both a place and a transition"
	}
	return "is an inhibitor arc that starts at a transition, and editors differ on what that means"
}
