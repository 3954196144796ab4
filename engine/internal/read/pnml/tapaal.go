package pnml

import (
	"enpac/engine/internal/read/netfile"
	"enpac/engine/internal/read/xmlscan"
)

// tapaal is what a file from TAPAAL's editor says outside its nets. Those are
// components of one net: they share the nodes named here, and their other ids are local.
type tapaal struct {
	found bool
	// uncoloured means that the high-level labels, which newer versions always write, do not count.
	uncoloured bool
	shared     map[string]bool
	constants  map[string]string
	components int
	prefix     string
	qualified  []byte
}

func (t *tapaal) enter(component string) {
	if t.found {
		t.components++
		t.prefix = component + "."
	}
}

func (t *tapaal) needlessPrefix() string {
	if t.components == 1 {
		return t.prefix
	}
	return ""
}

// symbol returns the symbol of an id in the current net.
func (r *reader) symbol(id []byte) netfile.Symbol {
	if t := &r.tapaal; t.prefix != "" && !t.shared[string(id)] {
		t.qualified = append(append(t.qualified[:0], t.prefix...), id...)
		id = t.qualified
	}
	return r.Symbol(id)
}

// besideNets reads a child of the root that is not a net.
func (r *reader) besideNets(e *xmlscan.Element) error {
	if e.Is("toolspecific") || e.Is("query") || e.Is("k-bound") {
		return nil
	}
	if err := r.scanner.Read(e); err != nil {
		return err
	}
	t := &r.tapaal
	if t.shared == nil {
		t.shared, t.constants = map[string]bool{}, map[string]string{}
	}
	switch string(r.key(e.Name)) {
	case "sharedplace", "sharedtransition":
		if t.components > 0 || r.pages > 0 {
			return netfile.Errorf(e.Line, "<%s> must come before the nets", e.Name)
		}
		t.found, t.shared[string(e.Attr("name"))] = true, true
		// A shared transition exists only through the components that use it.
		if e.Is("shared-place") {
			return r.place(e)
		}
	case "constant":
		t.constants[string(e.Attr("name"))] = string(e.Attr("value"))
	case "feature":
		t.uncoloured = string(e.Attr("isColored")) == "false"
	case "declaration":
		r.highLevel.declarations = append(r.highLevel.declarations, r.copyTree(e))
	default:
		return r.unknown(e, "the document")
	}
	return nil
}
