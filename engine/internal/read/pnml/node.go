package pnml

import (
	"strings"

	"enpac/engine/internal/read/netfile"
	"enpac/engine/internal/read/xmlscan"
	"enpac/engine/petri"
)

// nodeID returns the id of a node. TAPAAL's shared nodes have a name only.
func nodeID(e *xmlscan.Element) ([]byte, error) {
	id := e.Attr("id")
	if len(id) == 0 {
		id = e.Attr("name")
	}
	if len(id) == 0 {
		return nil, netfile.Errorf(e.Line, "<%s> has no id", e.Name)
	}
	return id, nil
}

func nodeName(e *xmlscan.Element) []byte {
	if label := e.Child("name"); label != nil {
		return text(label)
	}
	return e.Attr("name")
}

func duplicate(e *xmlscan.Element, id []byte) error {
	return netfile.Errorf(e.Line, "<%s> has the id %s, which is already in use", e.Name, netfile.Quote(id))
}

// finishNodes takes the prefix off the ids of a lone TAPAAL component, and
// drops the positions of a drawing on several pages, which would overlap.
func (r *reader) finishNodes(net *petri.Net) {
	prefix := r.tapaal.needlessPrefix()
	if prefix == "" && !r.onSeveralPages {
		return
	}
	finish := func(id *string, position **petri.Point) {
		if !r.tapaal.shared[*id] {
			*id = strings.TrimPrefix(*id, prefix)
		}
		if r.onSeveralPages {
			*position = nil
		}
	}
	for p := range net.Places {
		finish(&net.Places[p].ID, &net.Places[p].Position)
	}
	for t := range net.Transitions {
		finish(&net.Transitions[t].ID, &net.Transitions[t].Position)
	}
}
