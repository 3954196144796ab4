// Package pnml reads PNML, in the standard's form and in those of many editors, and writes it.
//
// The reader streams the file and holds one node at a time. Editors put the same fact in different attributes
// and labels, so each kind of node has a file here that lists them. What is not known is judged in unknown.go.
package pnml

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/read/netfile"
	"enpac/engine/internal/read/xmlscan"
)

type reader struct {
	*netfile.Builder
	scanner *xmlscan.Scanner
	scratch []byte
	// harmless holds the unknown attributes that were looked at and let pass.
	harmless map[string]bool

	name string
	// pages counts the pages, and nodePage is the last that held a node.
	pages, page, nodePage int
	onSeveralPages        bool
	// yasper draws inhibitor arcs from the transition.
	yasper bool
	// colour is the one PIPE token colour in use.
	colour     string
	references []reference
	priority   priority
	units      *unitSection
	tapaal     tapaal
	highLevel  highLevel
	// finalInPlaces is the final marking that the places give in labels of their own.
	finalInPlaces []netfile.Tokens
}

// Sniff reports whether a file starts like XML.
func Sniff(head []byte) bool { return strings.HasPrefix(netfile.FirstWord(head), "<") }

// Read reads UTF-8 text. It takes the net with the given id, or with "" the only net.
func Read(b *budget.Budget, in io.Reader, id string) (*netfile.Document, error) {
	r := &reader{Builder: netfile.NewBuilder(b), scanner: xmlscan.New(in, b), harmless: map[string]bool{}}
	if err := r.document(id); err != nil {
		return nil, err
	}
	if err := r.resolveReferences(); err != nil {
		return nil, err
	}
	if r.highLevel.found && !r.tapaal.uncoloured {
		return r.colouredNet(b)
	}
	if r.finalInPlaces != nil {
		r.AddFinal(r.finalInPlaces)
	}
	net, err := r.Net(r.name)
	if err != nil {
		return nil, err
	}
	r.applyUnits(net)
	r.finishNodes(net)
	r.dropUnsetFinal(net)
	return &netfile.Document{Net: net, Warnings: r.Warnings()}, nil
}

func (r *reader) document(want string) error {
	root := r.scanner.Next()
	var err error
	switch {
	case root == nil:
	case root.Is("pnml"):
		err = r.nets(want)
	case root.Is("net"):
		if id := string(root.Attr("id")); want != "" && want != id {
			return netfile.NoSuchNet(want, []string{id})
		}
		err = r.net(root)
	case root.Is("property-set"):
		return errors.New("this file holds formulas, not a net")
	default:
		return netfile.Errorf(root.Line, "this is not PNML, since its root element is <%s>: export the net as PNML", root.Name)
	}
	if err == nil {
		r.scanner.Next()
	}
	return r.orScanError(err)
}

// orScanError prefers the scanner's error, of which err may be a mere consequence.
func (r *reader) orScanError(err error) error {
	if r.scanner.Err() != nil {
		return r.scanner.Err()
	}
	return err
}

// nets reads the children of the root. That there are several nets matters more than a fault in the first.
func (r *reader) nets(want string) error {
	var ids []string
	var fault error
	read := 0
	for e := r.scanner.Next(); e != nil; e = r.scanner.Next() {
		if !e.Is("net") {
			if err := r.besideNets(e); fault == nil {
				fault = err
			}
		} else {
			id := string(e.Attr("id"))
			ids = append(ids, id)
			r.tapaal.found = r.tapaal.found || e.Attr("active") != nil
			if want == id && want != "" || want == "" && string(e.Attr("active")) != "false" {
				read++
				if fault == nil && (read == 1 || r.tapaal.found) {
					fault = r.net(e)
				}
			}
		}
		if _, inFile := errors.AsType[*netfile.Error](fault); fault != nil && !inFile {
			return fault
		}
		for r.scanner.Depth() > 1 && r.scanner.Err() == nil {
			r.scanner.Skip()
		}
	}
	switch {
	case len(ids) == 0:
		return errors.New("the file has no <net>")
	case read == 0 && want != "":
		return netfile.NoSuchNet(want, ids)
	case read > 1 && want != "":
		return fmt.Errorf("several nets have the id %s", netfile.Quote(want))
	case read > 1 && !r.tapaal.found:
		return netfile.SeveralNets(ids)
	case read < len(ids) && r.tapaal.found:
		r.Warn("components", 0, fmt.Sprintf("%d of the file's %d TAPAAL components are left out", len(ids)-read, len(ids)))
	}
	return fault
}

func (r *reader) net(e *xmlscan.Element) error {
	r.name = string(e.Attr("id"))
	r.yasper = strings.Contains(string(e.Attr("type")), "yasper")
	r.highLevel.calledPlain = strings.HasSuffix(string(e.Attr("type")), "/ptnet") || string(e.Attr("type")) == "P/T net"
	r.tapaal.enter(r.name)
	return r.contents(true)
}

// contents reads what is in a net or a page.
func (r *reader) contents(isNet bool) error {
	r.pages++
	page := r.pages
	for e := r.scanner.Next(); e != nil; e = r.scanner.Next() {
		r.page = page
		var err error
		switch {
		case e.Is("page"):
			err = r.contents(false)
		case e.Is("net"):
			err = netfile.Unsupported(e.Line, "subprocess hierarchies", "a <net> inside a page, as WoPeD writes a subprocess")
		case e.Is("toolspecific") && !strings.EqualFold(string(e.Attr("tool")), "nupn"):
			r.scanner.Skip()
		case r.scanner.Read(e) != nil:
		case e.Is("name"):
			if name := text(e); isNet && len(name) > 0 {
				r.name = string(name)
			}
		default:
			err = r.object(e)
		}
		if err == nil {
			err = r.Check()
		}
		if err != nil {
			return err
		}
	}
	return r.scanner.Err()
}

// object reads a whole child of a net or a page.
func (r *reader) object(e *xmlscan.Element) error {
	if len(e.Text) > 0 && (e.Is("place") || e.Is("transition") || e.Is("arc")) {
		return netfile.Errorf(e.Line, "<%s> holds the text %s outside any label", e.Name, netfile.Quote(e.Text))
	}
	switch string(r.key(e.Name)) {
	case "arc", "inputarc", "outputarc":
		return r.arc(e, normal)
	case "place":
		return r.place(e)
	case "transition":
		return r.transition(e)
	case "inhibitorarc":
		return r.arc(e, inhibitor)
	case "readarc", "testarc":
		return r.arc(e, read)
	case "resetarc":
		return r.arc(e, reset)
	case "transportarc":
		return r.arc(e, transport)
	case "referenceplace":
		return r.reference(e, true)
	case "referencetransition":
		return r.reference(e, false)
	case "toolspecific":
		r.unitSection(e)
	case "declaration":
		r.highLevel.declarations = append(r.highLevel.declarations, r.copyTree(e))
	case "finalmarkings", "finalmarking":
		r.finalMarkings(e)
	case "variables", "token", "tokenclass", "tokencolors", "labels", "definition", "stategroup":
	default:
		return r.unknown(e, "the net")
	}
	return nil
}

// key returns a name in lower case and without - and _. It lasts until the next call.
func (r *reader) key(name []byte) []byte {
	if !slices.ContainsFunc(name, func(c byte) bool { return c < 'a' }) {
		return name
	}
	r.scratch = r.scratch[:0]
	for _, c := range name {
		if 'A' <= c && c <= 'Z' {
			c += 'a' - 'A'
		}
		if c != '-' && c != '_' {
			r.scratch = append(r.scratch, c)
		}
	}
	return r.scratch
}
