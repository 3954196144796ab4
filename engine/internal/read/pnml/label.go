package pnml

import (
	"bytes"
	"fmt"
	"slices"

	"enpac/engine/internal/read/netfile"
	"enpac/engine/internal/read/xmlscan"
	"enpac/engine/petri"
)

// text returns the value of a label, wherever its editor puts it.
func text(label *xmlscan.Element) []byte {
	for _, child := range label.Children {
		if child.Is("text") || child.Is("value") || child.Is("token") {
			return text(child)
		}
	}
	if value := label.Attr("value"); value != nil {
		return value
	}
	return label.Text
}

// plainText is text for a label that decides behaviour, and so must hold nothing else.
func plainText(label *xmlscan.Element) ([]byte, error) {
	value := label.Attr("value")
	values := min(len(value), 1) + min(len(label.Text), 1)
	if len(label.Text) > 0 {
		value = label.Text
	}
	for _, child := range label.Children {
		switch {
		case child.Is("text") || child.Is("value") || child.Is("token") && len(text(child)) > 0:
			var err error
			if value, err = plainText(child); err != nil {
				return nil, err
			}
			values++
		case !child.Is("graphics") && !child.Is("toolspecific"):
			return nil, netfile.Unsupported(child.Line, "high-level markings and inscriptions outside symmetric nets",
				fmt.Sprintf("<%s> in <%s>", child.Name, label.Name))
		}
	}
	if len(value) == 0 && slices.ContainsFunc(label.Attrs, mayHoldValue) {
		return nil, netfile.Errorf(label.Line, "<%s> has no <text>, and its attributes are not known", label.Name)
	}
	if values > 1 {
		return nil, netfile.Errorf(label.Line, "<%s> has more than one value", label.Name)
	}
	return value, nil
}

func mayHoldValue(attr xmlscan.Attr) bool {
	return len(attr.Value) > 0 && !isOfXML(attr) && string(attr.Name) != "id"
}

// isOfXML reports whether an attribute is XML's own business, as a namespace is.
func isOfXML(attr xmlscan.Attr) bool {
	return bytes.HasPrefix(attr.Name, []byte("xml")) || bytes.HasPrefix(attr.Name, []byte("xsi:"))
}

// quantity is a number that a file may leave out, or give in several ways that must agree.
type quantity struct {
	value int64
	given bool
}

func (r *reader) setFromLabel(q *quantity, what string, label *xmlscan.Element) error {
	value, err := plainText(label)
	if err != nil {
		return err
	}
	return r.set(q, what, value, label.Line)
}

func (r *reader) set(q *quantity, what string, value []byte, line int) error {
	if len(value) == 0 {
		return nil
	}
	n, err := r.count(what, value, line)
	if err == nil && q.given && q.value != n {
		return netfile.Errorf(line, "%s is given as both %d and %d", what, q.value, n)
	}
	*q = quantity{n, true}
	return err
}

// count reads a number of tokens: 2, +2, 2.0, a TAPAAL constant, or PIPE's Default,2.
func (r *reader) count(what string, value []byte, line int) (int64, error) {
	if value[0] > '9' {
		if constant, ok := r.tapaal.constants[string(value)]; ok {
			value = []byte(constant)
		} else if parts := bytes.Split(value, []byte(",")); len(parts)%2 == 0 {
			return r.colouredCount(what, parts, line)
		}
	}
	if len(value) > 1 {
		value = bytes.TrimPrefix(value, []byte("+"))
	}
	if len(value) > 2 {
		value = bytes.TrimSuffix(value, []byte(".0"))
	}
	return netfile.Count(line, what, value)
}

// colouredCount reads PIPE's list of colours and counts. A net that uses one colour only is a plain net.
func (r *reader) colouredCount(what string, parts [][]byte, line int) (total int64, err error) {
	for i := 0; i < len(parts); i += 2 {
		colour := string(xmlscan.Trim(parts[i]))
		n, err := netfile.Count(line, what, xmlscan.Trim(parts[i+1]))
		switch {
		case err != nil:
			return 0, err
		case n == 0:
		case r.colour != "" && r.colour != colour || total > 0:
			return 0, netfile.Unsupported(line, "several PIPE token colours", netfile.Quote(r.colour)+" and "+netfile.Quote(colour))
		default:
			r.colour, total = colour, n
		}
	}
	return total, nil
}

// position reads a node's place in the drawing, or returns nil.
func (r *reader) position(node *xmlscan.Element) *petri.Point {
	x, y := node.Attr("positionX"), node.Attr("positionY")
	if graphics := node.Child("graphics"); graphics != nil {
		if position := graphics.Child("position"); position != nil {
			x, y = position.Attr("x"), position.Attr("y")
		}
	}
	if x == nil || y == nil {
		return nil
	}
	r.onSeveralPages = r.onSeveralPages || r.nodePage != 0 && r.nodePage != r.page
	r.nodePage = r.page
	return netfile.Position(x, y, 1)
}
