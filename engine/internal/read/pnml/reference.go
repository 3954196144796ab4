package pnml

import (
	"fmt"

	"enpac/engine/internal/read/netfile"
	"enpac/engine/internal/read/xmlscan"
)

// reference is a further id for a node, usually one on another page.
type reference struct {
	id, target netfile.Symbol
	toPlace    bool
	line       int
}

func (r *reader) reference(e *xmlscan.Element, toPlace bool) error {
	id, err := nodeID(e)
	if err != nil {
		return err
	}
	for _, label := range e.Children {
		if err := r.unknown(label, "a reference node"); err != nil {
			return err
		}
	}
	r.references = append(r.references, reference{r.symbol(id), r.symbol(e.Attr("ref")), toPlace, e.Line})
	return nil
}

// resolveReferences follows each chain of references once.
func (r *reader) resolveReferences() error {
	fault := func(ref reference, cause string) error {
		return netfile.Errorf(ref.line, "the reference %s %s", netfile.Quote(r.ID(ref.id)), cause)
	}
	pending := make(map[netfile.Symbol]reference, len(r.references))
	for _, ref := range r.references {
		place, transition := r.Index(ref.id)
		if _, twice := pending[ref.id]; twice || place != netfile.None || transition != netfile.None {
			return fault(ref, "has an id that is already in use")
		}
		pending[ref.id] = ref
	}
	var chain []reference
	for _, first := range r.references {
		chain = chain[:0]
		for ref, ok := pending[first.id]; ok; ref, ok = pending[ref.target] {
			delete(pending, ref.id)
			chain = append(chain, ref)
		}
		for i := len(chain) - 1; i >= 0; i-- {
			ref, kind := chain[i], "place"
			place, transition := r.Index(ref.target)
			if ref.toPlace {
				transition = netfile.None
			} else {
				place, kind = netfile.None, "transition"
			}
			if place == netfile.None && transition == netfile.None {
				return fault(ref, fmt.Sprintf("points at %s, which leads to no %s", netfile.Quote(r.ID(ref.target)), kind))
			}
			r.Alias(ref.id, place, transition)
		}
	}
	return nil
}
