package symmetric

import (
	"github.com/beevik/etree"

	"enpac/engine/internal/coloured"
)

// colour reads a term that is one colour.
func (r *compiler) colour(el *etree.Element) []coloured.Value {
	bag := r.bag(el)
	if len(bag.Tokens) != 1 || len(bag.Differences) > 0 || bag.Tokens[0].Count != 1 || !bag.Tokens[0].Single() {
		r.errorf(el, "<%s> is a multiset, but one colour is needed", el.Tag)
		return nil
	}
	return bag.Tokens[0].Tuple
}

// scalar reads a colour with one component.
func (r *compiler) scalar(el *etree.Element) coloured.Value {
	tuple := r.colour(el)
	if len(tuple) != 1 {
		r.errorf(el, "<%s> must be a colour of an enumeration or a range", el.Tag)
		return coloured.Value{}
	}
	return tuple[0]
}

// value reads the terms that can only be one component.
func (r *compiler) value(el *etree.Element) coloured.Value {
	switch el.Tag {
	case "booleanconstant":
		v := coloured.Value{Sort: r.boolean(), Variable: coloured.Constant}
		if text := el.SelectAttrValue("value", ""); text == "true" || text == "1" {
			v.Offset = 1
		} else if text != "false" && text != "0" {
			r.errorf(el, "<booleanconstant> must be true or false, but is %q", text)
		}
		return v
	case "finiteintrangeconstant", "numberconstant":
		n := r.integer(el, "value")
		start, end := n, n
		if own := el.SelectElement("finiteintrange"); own != nil {
			start, end = r.integer(own, "start"), r.integer(own, "end")
		}
		if n < start || n > end {
			r.errorf(el, "%d is not in the range %d..%d", n, start, end)
		}
		return coloured.Value{Sort: r.intRange(el, start, end), Variable: coloured.Constant, Offset: n - start}
	case "successor", "predecessor":
		return r.neighbour(el, r.scalar(r.operand(el)))
	case "partitionelementof":
		v, partition := r.scalar(r.operand(el)), r.sort(r.declaration(el, "refpartition", "partition"))
		if r.Err() == nil {
			return r.elementOf(el, v, partition[0])
		}
	default:
		r.errorf(el, "the term <%s> is not supported here", el.Tag)
	}
	return coloured.Value{}
}

// overrun is a successor or predecessor that does not exist when a guard holds.
type overrun struct {
	at   *etree.Element
	when coloured.Guard
}

func (r *compiler) neighbour(el *etree.Element, v coloured.Value) coloured.Value {
	if r.Err() != nil {
		return v
	}
	size := r.net.Sorts[v.Sort].Size
	step, end := 1, size-1
	if el.Tag == "predecessor" {
		step, end = size-1, 0
	}
	cyclic := r.kinds[v.Sort].cyclic || r.tapaal
	switch {
	case v.Table != nil:
		r.errorf(el, "<%s> is not supported on <partitionelementof>", el.Tag)
	case v.Variable != coloured.Constant:
		if !cyclic {
			r.overruns = append(r.overruns, overrun{el, coloured.Equals(v, end)})
		}
		v.Shift = (v.Shift + step) % size
	case cyclic || v.Offset != end:
		v.Offset = (v.Offset + step) % size
	default:
		r.errorf(el, "<%s> runs off the end of a sort that is not cyclic", el.Tag)
	}
	return v
}
