package pnml

import (
	"fmt"

	"enpac/engine/internal/read/netfile"
	"enpac/engine/internal/read/xmlscan"
)

// unknown handles an element that no reader claimed. It is refused if it may bear
// on behaviour, and left out with a warning otherwise.
func (r *reader) unknown(e *xmlscan.Element, owner string) error {
	switch string(r.key(e.Name)) {
	case "name", "graphics", "toolspecific", "label", "description", "documentation", "comment", "note", "finalmarking":
		return nil
	case "placeholder":
		// TAPAAL writes an empty one for a transition without a guard.
		if len(e.Children) == 0 {
			return nil
		}
	case "tagged":
		if isTrue(text(e)) {
			return netfile.Unsupported(e.Line, "PIPE's tagged tokens", "<tagged> in "+owner)
		}
		return nil
	}
	err := e.Walk(func(inner *xmlscan.Element) error {
		if inner.Is("place") || inner.Is("transition") || inner.Is("arc") || inner.Is("net") {
			return netfile.Errorf(inner.Line, "<%s> is misplaced: nodes and arcs belong directly in a <net> or a <page>", inner.Name)
		}
		return nil
	})
	if err != nil {
		return err
	}
	where := fmt.Sprintf("<%s> in %s", e.Name, owner)
	if e.Attr("source") != nil && e.Attr("target") != nil {
		return netfile.Unsupported(e.Line, "arcs of an unknown type", where)
	}
	if feature := netfile.FeatureOf(e.Name); feature != "" {
		return netfile.Unsupported(e.Line, feature, where)
	}
	r.Warn(where, e.Line, where+" is not known, and is ignored")
	return nil
}

// unknownAttr refuses an attribute that may bear on behaviour.
func (r *reader) unknownAttr(e *xmlscan.Element, attr xmlscan.Attr) error {
	if r.harmless[string(attr.Name)] || isOfXML(attr) {
		return nil
	}
	if feature := netfile.FeatureOf(attr.Name); feature != "" {
		if value := string(xmlscan.Trim(attr.Value)); value == "" || value == "false" {
			return nil
		}
		return netfile.Unsupported(e.Line, feature, fmt.Sprintf("%s=%s in <%s>", attr.Name, netfile.Quote(attr.Value), e.Name))
	}
	r.harmless[string(attr.Name)] = true
	return nil
}
