package symmetric

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/beevik/etree"

	"enpac/engine/internal/coloured"
)

// sortKind is what only the reader needs to know of a sort.
type sortKind struct {
	name   string
	cyclic bool
	// A partition of the sort base has the element of each of its colours, and the members of each element.
	base      int
	elementOf []int32
	members   [][]int
}

// declare indexes what the element declares. Declarations are read when they are first used, in any order.
func (r *compiler) declare(el *etree.Element) {
	switch el.Tag {
	case "namedsort", "partition", "partitionelement", "feconstant", "variabledecl", "namedoperator",
		"arbitrarysort", "arbitraryoperator", "unparsed":
		id := el.SelectAttrValue("id", "")
		if first := r.declared[id]; id == "" {
			r.errorf(el, "<%s> has no id", el.Tag)
		} else if first != nil {
			r.errorf(el, "%q is declared twice, first on line %d", id, r.line(first))
		}
		r.declared[id] = el
	case "parameter":
		return
	}
	r.Spend(20)
	for _, part := range parts(el) {
		r.declare(part)
	}
}

// declaration returns what an attribute of the element refers to, which must have one of the tags.
// After an error it returns the element itself.
func (r *compiler) declaration(el *etree.Element, attribute string, tags ...string) *etree.Element {
	id := el.SelectAttrValue(attribute, "")
	switch found := r.declared[id]; {
	case found == nil:
		r.errorf(el, "<%s> refers to %q, which is not declared", el.Tag, id)
	case !slices.Contains(tags, found.Tag):
		r.errorf(el, "<%s> refers to <%s> %q, which is not supported here", el.Tag, found.Tag, id)
	default:
		return found
	}
	return el
}

// sort returns the components of a sort.
func (r *compiler) sort(el *etree.Element) []int {
	if sorts, known := r.sorts[el]; known || !r.enter(el) {
		return sorts
	}
	defer r.leave()
	var sorts []int
	switch el.Tag {
	case "dot":
	case "usersort":
		sorts = r.sort(r.declaration(el, "declaration", "namedsort", "partition"))
	case "namedsort":
		sorts = r.sort(r.only(el))
	case "productsort":
		for _, part := range parts(el) {
			sorts = append(sorts, r.sort(part)...)
			if len(sorts) > maxComponents {
				r.tooLarge(el, "a product has more than %d components", maxComponents)
			}
		}
	case "bool":
		sorts = []int{r.boolean()}
	case "finiteintrange":
		sorts = []int{r.intRange(el, r.integer(el, "start"), r.integer(el, "end"))}
	case "finiteenumeration", "cyclicenumeration":
		sorts = []int{r.enumeration(el, parts(el), "feconstant", sortKind{cyclic: el.Tag == "cyclicenumeration"})}
	case "partition":
		sorts = []int{r.partition(el)}
	default:
		r.errorf(el, "the sort <%s> is not supported", el.Tag)
	}
	if r.Err() != nil {
		return nil
	}
	r.sorts[el] = sorts
	return sorts
}

func (r *compiler) addSort(sort coloured.Sort, kind sortKind) int {
	r.net.Sorts, r.kinds = append(r.net.Sorts, sort), append(r.kinds, kind)
	return len(r.kinds) - 1
}

func (r *compiler) boolean() int {
	if sort := slices.IndexFunc(r.kinds, func(k sortKind) bool { return k.name == "bool" }); sort >= 0 {
		return sort
	}
	return r.addSort(coloured.Sort{Size: 2, Labels: []string{"false", "true"}}, sortKind{name: "bool"})
}

// intRange returns the one sort for these bounds.
func (r *compiler) intRange(at *etree.Element, start, end int) int {
	if end < start {
		r.errorf(at, "the range %d..%d is empty", start, end)
	} else if end-start >= math.MaxInt32 {
		r.tooLarge(at, "the range %d..%d has more than %d colours", start, end, math.MaxInt32)
	}
	sort, known := r.ranges[[2]int{start, end}]
	if !known {
		sort = r.addSort(coloured.Sort{Size: end - start + 1, Start: start}, sortKind{name: strconv.Itoa(start) + ".." + strconv.Itoa(end)})
		r.ranges[[2]int{start, end}] = sort
	}
	return sort
}

// integer reads an attribute that is small enough for sums and differences of a few.
func (r *compiler) integer(el *etree.Element, attribute string) int {
	text := el.SelectAttrValue(attribute, "")
	n, err := strconv.ParseInt(strings.TrimSpace(text), 10, 61)
	if err != nil {
		r.errorf(el, "the %s of <%s> must be an integer within ±2^60, but is %q", attribute, el.Tag, text)
		return 0
	}
	return int(n)
}

// enumeration adds a sort with a colour for each member. They are labelled by name if those all differ.
func (r *compiler) enumeration(el *etree.Element, members []*etree.Element, tag string, kind sortKind) int {
	if len(members) == 0 {
		r.errorf(el, "<%s> has no <%s>", el.Tag, tag)
	}
	kind.name = nameOf(el)
	if kind.name == "" && el.Parent() != nil {
		kind.name = nameOf(el.Parent())
	}
	kind.name = strconv.Quote(kind.name)
	names := map[string]bool{}
	for i, member := range members {
		if member.Tag != tag {
			r.errorf(member, "<%s> is not supported in <%s>", member.Tag, el.Tag)
		}
		names[nameOf(member)] = true
		r.constants[member] = coloured.Value{Sort: len(r.kinds), Variable: coloured.Constant, Offset: i}
	}
	sort := coloured.Sort{Size: len(members)}
	for i, member := range members {
		label := nameOf(member)
		if len(names) < len(members) {
			label = member.SelectAttrValue("id", "")
		}
		// Only an enumeration outside the declarations can have ids that were not checked.
		if len(names) < len(members) && r.declared[label] != member {
			label = strconv.Itoa(i)
		}
		sort.Labels = append(sort.Labels, coloured.Escape(label))
	}
	return r.addSort(sort, kind)
}
