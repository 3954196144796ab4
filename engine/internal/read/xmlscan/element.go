package xmlscan

import (
	"bytes"

	"enpac/engine/internal/budget"
)

// Element is an XML element. It and all its bytes belong to the scanner, and last until the next call of Next or Skip.
type Element struct {
	// Name is without its namespace prefix.
	Name  []byte
	Attrs []Attr
	// Text is the element's own character data, without white space at either end.
	Text     []byte
	Children []*Element
	Line     int
}

// Attr is an attribute. Its name keeps its prefix.
type Attr struct{ Name, Value []byte }

// Is reports whether the element has the name, in any letter case.
func (e *Element) Is(name string) bool {
	return len(e.Name) == len(name) && (string(e.Name) == name || bytes.EqualFold(e.Name, []byte(name)))
}

// Attr returns the value of an attribute without white space at either end, or nil if there is no such attribute.
func (e *Element) Attr(name string) []byte {
	for i := range e.Attrs {
		if a := &e.Attrs[i]; string(a.Name) == name {
			return Trim(a.Value)
		}
	}
	return nil
}

// Child returns the first child of that name, or nil.
func (e *Element) Child(name string) *Element {
	for _, child := range e.Children {
		if child.Is(name) {
			return child
		}
	}
	return nil
}

// Walk calls visit on the element and on all that are in it, and stops at the first error.
func (e *Element) Walk(visit func(*Element) error) error {
	if err := visit(e); err != nil {
		return err
	}
	for _, child := range e.Children {
		if err := child.Walk(visit); err != nil {
			return err
		}
	}
	return nil
}

// Trim removes XML's white space from both ends. It returns nil only for nil.
func Trim(text []byte) []byte {
	for len(text) > 0 && text[0] <= ' ' {
		text = text[1:]
	}
	for len(text) > 0 && text[len(text)-1] <= ' ' {
		text = text[:len(text)-1]
	}
	return text
}

// HasRoot reports whether the document that starts with head has a root element of that name.
func HasRoot(head []byte, name string) bool {
	root := New(bytes.NewReader(head), budget.Unlimited()).Next()
	return root != nil && root.Is(name)
}
