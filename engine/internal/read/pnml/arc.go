package pnml

import (
	"bytes"
	"fmt"
	"math"
	"strconv"

	"enpac/engine/internal/read/netfile"
	"enpac/engine/internal/read/xmlscan"
)

// arcType is what a file calls an arc.
type arcType uint8

const (
	normal arcType = iota
	inhibitor
	read
	reset
	// bothWays is an input arc and an output arc on one place.
	bothWays
	// transport is TAPAAL's input arc and output arc in one element.
	transport
	unknownType
)

func (r *reader) arcTypeOf(word []byte) arcType {
	switch string(bytes.TrimSuffix(r.key(word), []byte("arc"))) {
	// TAPAAL's editor draws a transport arc as two arcs, and calls every input arc timed.
	case "", "normal", "regular", "ordinary", "standard", "default", "input", "output", "timed", "transport":
		return normal
	case "inhibitor", "inhibitory", "inhibit", "inhibition", "tapninhibitor":
		return inhibitor
	case "read", "test":
		return read
	case "reset", "clear":
		return reset
	case "biflow", "both", "bidirectional":
		return bothWays
	}
	return unknownType
}

// arcFields are what an arc's attributes and labels have said so far.
type arcFields struct {
	source, target []byte
	kind           arcType
	weight         quantity
}

func (r *reader) arc(e *xmlscan.Element, kind arcType) error {
	a := arcFields{kind: kind}
	for _, attr := range e.Attrs {
		if err := r.arcAttr(e, attr, &a); err != nil {
			return err
		}
	}
	for _, label := range e.Children {
		if err := r.arcLabel(label, &a); err != nil {
			return err
		}
	}
	if len(a.source) == 0 || len(a.target) == 0 {
		return netfile.Errorf(e.Line, "<%s> needs a source and a target", e.Name)
	}
	if !a.weight.given {
		r.warnOfWeightInName(e)
	}
	if !a.weight.given || a.kind == reset {
		a.weight.value = 1
	}
	arc := netfile.Arc{
		Source: r.symbol(a.source), Target: r.symbol(a.target), Weight: a.weight.value,
		Line: int32(min(e.Line, math.MaxInt32)), Kind: netfile.Normal, Undirected: true, Reversible: true,
	}
	switch a.kind {
	case normal, unknownType:
	case inhibitor:
		arc.Kind, arc.Reversible = netfile.Inhibit, r.yasper
	case read:
		arc.Kind = netfile.Read
	case reset:
		arc.Kind = netfile.Reset
	case bothWays:
		r.addArc(e, arc)
		arc.Source, arc.Target = arc.Target, arc.Source
	case transport:
		input := arc
		input.Target = r.symbol(e.Attr("transition"))
		r.addArc(e, input)
		arc.Source = input.Target
	}
	r.addArc(e, arc)
	return nil
}

// warnOfWeightInName is for ProM, which shows an arc's weight as its name.
func (r *reader) warnOfWeightInName(e *xmlscan.Element) {
	name, tool := e.Child("name"), e.Child("toolspecific")
	if name == nil || tool == nil || string(tool.Attr("tool")) != "ProM" {
		return
	}
	if n, err := strconv.Atoi(string(text(name))); err == nil && n > 1 {
		r.Warn("arc name", name.Line, fmt.Sprintf("an arc is named %d but has no <inscription>, so its weight is 1", n))
	}
}

func (r *reader) arcAttr(e *xmlscan.Element, attr xmlscan.Attr, a *arcFields) error {
	value := xmlscan.Trim(attr.Value)
	switch string(r.key(attr.Name)) {
	case "id":
	case "source":
		a.source = value
	case "target":
		a.target = value
	case "type", "arctype", "kind":
		return r.setType(a, value, e.Line)
	case "weight", "multiplicity":
		return r.set(&a.weight, "the weight", value, e.Line)
	case "inscription":
		return r.inscriptionAttr(e, value, a)
	default:
		return r.unknownAttr(e, attr)
	}
	return nil
}

// inscriptionAttr reads TAPAAL's attribute: an interval of token ages, which a
// transport arc follows with a pair number, or a 1 that the attribute weight overrules.
func (r *reader) inscriptionAttr(e *xmlscan.Element, value []byte, a *arcFields) error {
	if bytes.ContainsAny(value, "[(") {
		interval, _, _ := bytes.Cut(bytes.ReplaceAll(value, []byte(" "), nil), []byte(":"))
		if string(interval) != "[0,inf)" {
			return netfile.Unsupported(e.Line, "timed guards and invariants", "the arc has the time interval "+netfile.Quote(value))
		}
		return nil
	}
	if string(value) == "1" && e.Attr("weight") != nil {
		return nil
	}
	return r.set(&a.weight, "the weight", value, e.Line)
}

func (r *reader) arcLabel(label *xmlscan.Element, a *arcFields) error {
	switch string(r.key(label.Name)) {
	case "name", "graphics", "arcpath", "hlinscription":
	case "inscription", "weight", "multiplicity":
		return r.setFromLabel(&a.weight, "the weight", label)
	case "type", "arctype", "kind":
		word, err := plainText(label)
		if err != nil {
			return netfile.Unsupported(label.Line, "arcs of an unknown type", fmt.Sprintf("<%s> names none", label.Name))
		}
		return r.setType(a, word, label.Line)
	case "toolspecific":
		return label.Walk(func(inner *xmlscan.Element) error { return r.arcProperty(inner, a) })
	default:
		if r.arcTypeOf(label.Name) != unknownType {
			return r.arcProperty(label, a)
		}
		return r.unknown(label, "an arc")
	}
	return nil
}

// arcProperty looks for the arc's type in an element of a tool's own, where a type
// that is not known may be a matter of drawing: <type>read</type>, type="read" or <read/>.
func (r *reader) arcProperty(e *xmlscan.Element, a *arcFields) error {
	words := [][]byte{e.Attr("type"), e.Attr("arcType"), e.Attr("kind")}
	name := e.Name
	if key := e.Attr("key"); key != nil {
		name = key
	}
	switch string(r.key(name)) {
	case "arctype":
		return r.setType(a, text(e), e.Line)
	case "type", "kind":
		words = append(words, text(e))
	default:
		if value := text(e); len(value) == 0 || isTrue(value) {
			words = append(words, name)
		}
	}
	for _, attr := range e.Attrs {
		if isTrue(attr.Value) {
			words = append(words, attr.Name)
		}
	}
	for _, word := range words {
		if kind := r.arcTypeOf(word); kind == inhibitor || kind == read || kind == reset {
			return r.setType(a, word, e.Line)
		}
	}
	return nil
}

func (r *reader) setType(a *arcFields, word []byte, line int) error {
	switch kind := r.arcTypeOf(word); {
	case kind == unknownType && bytes.EqualFold(word, []byte("priority")):
		return netfile.Unsupported(line, "priorities", "an arc of type priority")
	case kind == unknownType:
		return netfile.Unsupported(line, "arcs of an unknown type", netfile.Quote(word))
	case kind == normal:
	case a.kind != normal && a.kind != kind:
		return netfile.Errorf(line, "the arc has the type %s, and another", netfile.Quote(word))
	default:
		a.kind = kind
	}
	return nil
}
