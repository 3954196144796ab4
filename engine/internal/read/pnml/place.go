package pnml

import (
	"strings"

	"enpac/engine/internal/read/netfile"
	"enpac/engine/internal/read/xmlscan"
)

func (r *reader) place(e *xmlscan.Element) error {
	id, err := nodeID(e)
	if err != nil {
		return err
	}
	symbol := r.symbol(id)
	place, fresh := r.Place(symbol)
	if !fresh && r.tapaal.shared[string(id)] {
		place.Position = r.position(e)
		return nil
	}
	if !fresh {
		return duplicate(e, id)
	}
	place.Name, place.Position = r.Name(place.ID, nodeName(e)), r.position(e)
	var marking, capacity quantity
	for _, attr := range e.Attrs {
		if err := r.placeAttr(e, attr, &marking, &capacity); err != nil {
			return err
		}
	}
	for _, label := range e.Children {
		if string(r.key(label.Name)) == "finalmarking" {
			r.finalInPlaces = r.appendFinal(r.finalInPlaces, symbol, label)
		} else if err := r.placeLabel(label, &marking, &capacity); err != nil {
			return err
		}
	}
	place.Initial, place.Capacity = marking.value, capacity.value
	if place.Capacity > 0 && place.Initial > place.Capacity {
		return netfile.Errorf(e.Line, "place %s starts with %d tokens, above its capacity of %d", netfile.Quote(id), place.Initial, place.Capacity)
	}
	r.keepPlace(e, symbol, place)
	return nil
}

func (r *reader) placeAttr(e *xmlscan.Element, attr xmlscan.Attr, marking, capacity *quantity) error {
	value := xmlscan.Trim(attr.Value)
	switch string(r.key(attr.Name)) {
	case "id", "name":
		return nil
	case "initialmarking", "marking", "tokens":
		return r.set(marking, "the initial marking", value, e.Line)
	case "capacity":
		return r.setCapacity(capacity, value, e.Line)
	case "invariant":
		if strings.ReplaceAll(string(value), " ", "") != "<inf" {
			return netfile.Unsupported(e.Line, "timed guards and invariants", "the place has the invariant "+netfile.Quote(value))
		}
		return nil
	}
	return r.unknownAttr(e, attr)
}

func (r *reader) placeLabel(label *xmlscan.Element, marking, capacity *quantity) error {
	switch string(r.key(label.Name)) {
	case "name", "graphics", "hlinitialmarking":
		return nil
	case "initialmarking", "marking", "tokens":
		return r.setFromLabel(marking, "the initial marking", label)
	case "capacity":
		value, err := plainText(label)
		if err != nil {
			return err
		}
		return r.setCapacity(capacity, value, label.Line)
	case "toolspecific":
		return label.Walk(func(inner *xmlscan.Element) error {
			if key := string(r.key(inner.Name)); key == "capacity" || key == "placecapacity" {
				return r.setCapacity(capacity, text(inner), inner.Line)
			}
			return nil
		})
	case "type":
		kind := strings.ToLower(string(text(label)))
		if label.Child("structure") != nil || kind == "" || kind == "channel" || kind == "discrete" || kind == "normal" {
			return nil
		}
		return netfile.Unsupported(label.Line, "places of a special type", netfile.Quote(text(label)))
	}
	return r.unknown(label, "a place")
}

func (r *reader) setCapacity(capacity *quantity, value []byte, line int) error {
	switch strings.ToLower(string(value)) {
	case "-1", "inf", "infinity", "infinite", "unbounded", "unlimited", "∞":
		return nil
	}
	return r.set(capacity, "the capacity", value, line)
}
