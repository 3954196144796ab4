package symmetric

import (
	"slices"

	"github.com/beevik/etree"

	"enpac/engine/internal/coloured"
)

func (r *compiler) partition(el *etree.Element) int {
	elements := parts(el)
	var base []int
	if len(elements) > 0 {
		base = r.sort(elements[0])
	}
	if len(base) != 1 || r.net.Sorts[base[0]].Size > coloured.MaxNodes {
		r.errorf(el, "<partition> must divide an enumeration or a range of at most %d colours", coloured.MaxNodes)
		return 0
	}
	const elementBytes = 4
	if size := r.net.Sorts[base[0]].Size; !r.Hold(elementBytes*size) || !r.Spend(size/4) {
		return 0
	}
	elements = elements[1:]
	kind := sortKind{base: base[0], elementOf: slices.Repeat([]int32{-1}, r.net.Sorts[base[0]].Size)}
	kind.members = make([][]int, len(elements))
	for e, element := range elements {
		for _, member := range r.operands(element) {
			for _, v := range r.fit(member, r.scalar(member), base[0]) {
				if v.Variable != coloured.Constant || kind.elementOf[v.Offset] >= 0 {
					r.errorf(member, "a member of <partitionelement> must be a constant that is in no other element")
					return 0
				}
				kind.elementOf[v.Offset], kind.members[e] = int32(e), append(kind.members[e], v.Offset)
			}
		}
	}
	return r.enumeration(el, elements, "partitionelement", kind)
}

// fit returns the colours of the sort that v stands for: itself, or the members of an element of a partition.
func (r *compiler) fit(at *etree.Element, v coloured.Value, sort int) []coloured.Value {
	if r.Err() != nil {
		return nil
	}
	have, want, kind := &r.net.Sorts[v.Sort], &r.net.Sorts[sort], &r.kinds[v.Sort]
	switch {
	case v.Sort == sort:
		return []coloured.Value{v}
	case have.Labels == nil && want.Labels == nil:
		v.Sort, v.Offset = sort, v.Offset+have.Start-want.Start
		if v.Offset >= 0 && v.Offset+max(v.Size, 1) <= want.Size {
			return []coloured.Value{v}
		}
		r.errorf(at, "a number of the range %s may lie outside %s", kind.name, r.kinds[sort].name)
	case kind.members != nil && kind.base == sort && v.Variable == coloured.Constant:
		var members []coloured.Value
		for _, colour := range kind.members[v.Offset] {
			members = append(members, coloured.Value{Sort: sort, Variable: coloured.Constant, Offset: colour})
		}
		return members
	default:
		r.errorf(at, "a colour of sort %s stands where one of sort %s is needed", kind.name, r.kinds[sort].name)
	}
	return nil
}

// elementOf returns the element of a partition that a colour is in.
func (r *compiler) elementOf(at *etree.Element, v coloured.Value, partition int) coloured.Value {
	kind := &r.kinds[partition]
	if v.Sort != kind.base || slices.Contains(kind.elementOf, -1) {
		r.errorf(at, "the partition %s does not cover the sort %s", kind.name, r.kinds[v.Sort].name)
		return v
	}
	v.Sort = partition
	switch {
	case v.Variable == coloured.Constant:
		v.Offset = int(kind.elementOf[v.Offset])
	case v.Table == nil:
		v.Table, v.Offset = kind.elementOf[v.Offset:v.Offset+v.Size], 0
	case r.spend(at, len(v.Table)):
		v.Table = slices.Clone(v.Table)
		for i, colour := range v.Table {
			v.Table[i] = kind.elementOf[colour]
		}
	}
	return v
}
