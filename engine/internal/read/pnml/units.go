package pnml

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"

	"enpac/engine/internal/read/netfile"
	"enpac/engine/internal/read/xmlscan"
	"enpac/engine/petri"
)

// unitSection is the NUPN section, which may come before the places that it names.
type unitSection struct {
	line int
	safe bool
	// units holds symbols in place of the places.
	units []petri.Unit
	// size is the places, transitions and arcs that the section was made for, each "" if it does not say.
	size     [3]string
	repeated bool
}

func (r *reader) unitSection(e *xmlscan.Element) {
	structure := e.Child("structure")
	if structure == nil {
		return
	}
	section := &unitSection{line: e.Line, safe: isTrue(structure.Attr("safe")), repeated: r.units != nil}
	if size := e.Child("size"); size != nil {
		section.size = [3]string{string(size.Attr("places")), string(size.Attr("transitions")), string(size.Attr("arcs"))}
	}
	for _, element := range structure.Children {
		if !element.Is("unit") {
			continue
		}
		unit := petri.Unit{ID: string(element.Attr("id"))}
		if places := element.Child("places"); places != nil {
			for id := range bytes.FieldsSeq(places.Text) {
				unit.Places = append(unit.Places, int(r.symbol(id)))
			}
		}
		section.units = append(section.units, unit)
	}
	r.units = section
}

// applyUnits gives the net its units. They add nothing to what the net does, so a section at fault is left out.
func (r *reader) applyUnits(net *petri.Net) {
	if r.units == nil {
		return
	}
	if err := r.resolveUnits(net); err != nil {
		net.Units, net.UnitSafe = nil, false
		r.Warn("units", r.units.line, "the NUPN section is ignored: "+err.Error())
	}
}

func (r *reader) resolveUnits(net *petri.Net) error {
	section := r.units
	if section.repeated {
		return errors.New("the file has more than one")
	}
	for i, count := range [...]int{len(net.Places), len(net.Transitions), r.Arcs()} {
		if said := section.size[i]; said != "" && said != strconv.Itoa(count) {
			return fmt.Errorf("it was made for %s %s, and the net has %d", netfile.Quote(said), [...]string{"places", "transitions", "arcs"}[i], count)
		}
	}
	for _, unit := range section.units {
		for i, symbol := range unit.Places {
			unit.Places[i], _ = r.Index(netfile.Symbol(symbol))
			if unit.Places[i] == netfile.None {
				return fmt.Errorf("unit %s names %s, which is no place", netfile.Quote(unit.ID), netfile.Quote(r.ID(netfile.Symbol(symbol))))
			}
		}
	}
	net.Units, net.UnitSafe = section.units, section.safe
	return netfile.CheckUnits(net)
}
