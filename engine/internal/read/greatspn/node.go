package greatspn

import (
	"bytes"
	"fmt"
	"math"
	"strconv"

	"enpac/engine/internal/read/netfile"
	"enpac/engine/internal/read/xmlscan"
	"enpac/engine/petri"
)

// gridSize turns the editor's coordinates into those of a drawing in which a place is about 40 wide.
const gridSize = 20

// timed is the priority level of a timed transition, below that of any immediate one.
const timed = -1

func (r *reader) node(e *xmlscan.Element) error {
	if !e.Is("place") && !e.Is("transition") {
		return nil
	}
	name := e.Attr("name")
	symbol := r.Symbol(name)
	if len(name) == 0 {
		return netfile.Errorf(e.Line, "<%s> has no name", e.Name)
	}
	if place, transition := r.Index(symbol); place != netfile.None || transition != netfile.None {
		return netfile.Errorf(e.Line, "%s is declared twice", netfile.Quote(name))
	}
	position := netfile.Position(e.Attr("x"), e.Attr("y"), gridSize)
	if e.Is("place") {
		place, _ := r.Place(symbol)
		place.Position = position
		return r.place(e, place)
	}
	node, _ := r.Transition(symbol)
	node.Position = position
	return r.transition(e, node.ID)
}

func (r *reader) place(e *xmlscan.Element, place *petri.Place) (err error) {
	id := netfile.Quote(place.ID)
	if domain := e.Attr("domain"); len(domain) > 0 {
		return netfile.Errorf(e.Line, "GreatSPN's coloured nets are not supported: place %s has the domain %s; export the net as PNML", id, netfile.Quote(domain))
	}
	if kind := e.Attr("type"); len(kind) > 0 && string(kind) != "DISCRETE" {
		return netfile.Unsupported(e.Line, "fluid places", fmt.Sprintf("place %s has the type %s", id, netfile.Quote(kind)))
	}
	if place.Initial, err = r.count(e, "the marking", e.Attr("marking"), 0); err != nil {
		return err
	}
	return checkRest(e, "type", "marking")
}

func (r *reader) transition(e *xmlscan.Element, id string) (err error) {
	if guard := e.Attr("guard"); len(guard) > 0 && !bytes.EqualFold(guard, []byte("true")) {
		return netfile.Unsupported(e.Line, "guards on transitions", netfile.Quote(id)+" has "+netfile.Quote(guard))
	}
	level := int64(timed)
	rate := e.Attr("delay")
	switch kind := e.Attr("type"); string(kind) {
	case "EXP":
	case "IMM":
		if level, err = r.count(e, "the priority", e.Attr("priority"), 1); err != nil {
			return err
		}
		rate = e.Attr("weight")
	default:
		return netfile.Unsupported(e.Line, "transitions that are neither exponential nor immediate", netfile.Quote(id)+" has the type "+netfile.Quote(kind))
	}
	if r.mayBeZero(rate) {
		r.Warn("rates", e.Line, fmt.Sprintf("rates and weights are not applied: %s may fire even where %s is 0", netfile.Quote(id), netfile.Quote(rate)))
	}
	if r.first == "" {
		r.first, r.level = id, level
	}
	if level != r.level {
		return netfile.Priorities(e.Line, r.first, id, level == timed || r.level == timed)
	}
	return checkRest(e, "type", "guard", "delay", "priority", "weight")
}

// mayBeZero reports whether a rate is more than a positive number or fraction, or a parameter that is one.
func (r *reader) mayBeZero(rate []byte) bool {
	if e := r.parameters[string(rate)]; e != nil {
		rate = firstAttr(e, "value", "last-binding")
	}
	numerator, _, _ := bytes.Cut(rate, []byte("/"))
	value, err := strconv.ParseFloat(string(numerator), 64)
	return len(rate) > 0 && (err != nil || value <= 0)
}

var arcKinds = map[string]netfile.Kind{"INPUT": netfile.Input, "OUTPUT": netfile.Output, "INHIBITOR": netfile.Inhibit}

func (r *reader) arc(e *xmlscan.Element) error {
	if !e.Is("arc") {
		return nil
	}
	tail, head, word := e.Attr("tail"), e.Attr("head"), firstAttr(e, "kind", "type")
	if len(tail) == 0 || len(head) == 0 {
		return netfile.Errorf(e.Line, "an arc has a loose end: join it to a node in the editor, or delete it")
	}
	kind, known := arcKinds[string(word)]
	if !known {
		return netfile.Unsupported(e.Line, "arcs of an unknown type", netfile.Quote(word))
	}
	arc := netfile.Arc{Source: r.Symbol(tail), Target: r.Symbol(head), Kind: kind, Line: int32(min(e.Line, math.MaxInt32))}
	ends := "from a place to a transition"
	if kind == netfile.Output {
		arc.Source, arc.Target, ends = arc.Target, arc.Source, "from a transition to a place"
	}
	place, _ := r.Index(arc.Source)
	_, transition := r.Index(arc.Target)
	if place == netfile.None || transition == netfile.None {
		return netfile.Errorf(e.Line, "the %s arc from %s to %s must lead %s of the net", word, netfile.Quote(tail), netfile.Quote(head), ends)
	}
	var err error
	if arc.Weight, err = r.count(e, "the weight", firstAttr(e, "mult", "multiplicity"), 1); err != nil {
		return err
	}
	r.Add(arc)
	return checkRest(e, "kind", "type", "mult", "multiplicity")
}
