// Package greatspn reads the place/transition nets in the .PNPRO projects of the GreatSPN editor.
//
// A project has pages, some of which are nets. Their transitions are stochastic. Exponential rates and weights
// have no bearing on which runs there are, and are dropped. Whatever does have one is refused: priorities,
// immediate beside timed transitions, other distributions, guards, colours and fluid places.
// A parameter may be given its value anywhere in the project, so the file is read whole.
package greatspn

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/read/netfile"
	"enpac/engine/internal/read/xmlscan"
)

type reader struct {
	*netfile.Builder
	// parameters are the constants and templates, and assigned has what the project's measures give the templates.
	parameters map[string]*xmlscan.Element
	assigned   map[string]string
	values     map[string]int64
	// chain counts the parameters that are being worked out.
	chain int
	// first is the first transition, and level its priority. All others must have the same.
	first string
	level int64
}

// Sniff reports whether a file starts like a project.
func Sniff(head []byte) bool { return xmlscan.HasRoot(head, "project") }

// Read reads UTF-8 text. It takes the net with the given name, or with "" the only net.
func Read(b *budget.Budget, in io.Reader, name string) (*netfile.Document, error) {
	s := xmlscan.New(in, b)
	project := s.Next()
	if project == nil || s.Read(project) != nil {
		return nil, s.Err()
	}
	page, err := choose(project, name)
	if err != nil {
		return nil, err
	}
	name = string(page.Attr("name"))
	r := &reader{Builder: netfile.NewBuilder(b), parameters: map[string]*xmlscan.Element{}, values: map[string]int64{}, assigned: assignments(project, name)}
	for _, other := range project.Children {
		if slices.ContainsFunc([]string{"algebra", "algebra2", "multinet", "unfolding"}, other.Is) {
			r.Warn("composition", other.Line, "the pages that compose or unfold nets are not read: export such a page as PNML")
		}
	}
	if err := r.page(page); err != nil {
		return nil, err
	}
	s.Next()
	if s.Err() != nil {
		return nil, s.Err()
	}
	net, err := r.Net(name)
	if err != nil {
		return nil, err
	}
	return &netfile.Document{Net: net, Warnings: r.Warnings()}, nil
}

func choose(project *xmlscan.Element, want string) (*xmlscan.Element, error) {
	var names []string
	var chosen []*xmlscan.Element
	for _, page := range project.Children {
		if !page.Is("gspn") {
			continue
		}
		name := string(page.Attr("name"))
		names = append(names, name)
		if want == "" || want == name {
			chosen = append(chosen, page)
		}
	}
	switch {
	case len(names) == 0:
		return nil, errors.New("the file has no <gspn>, so it is no GreatSPN project with a net")
	case len(chosen) == 0:
		return nil, netfile.NoSuchNet(want, names)
	case len(chosen) > 1 && want != "":
		return nil, fmt.Errorf("several nets have the name %s", netfile.Quote(want))
	case len(chosen) > 1:
		return nil, netfile.SeveralNets(names)
	}
	return chosen[0], nil
}

// assignments returns the single values that the project's measures give the templates of a net.
func assignments(project *xmlscan.Element, net string) map[string]string {
	values := map[string]string{}
	for _, page := range project.Children {
		list := page.Child("assignments")
		if list == nil || string(page.Attr("gspn-name")) != net {
			continue
		}
		for _, e := range list.Children {
			if value := e.Attr("single-val"); len(value) > 0 && string(e.Attr("bind-model")) == "SINGLE_VALUE" {
				values[string(e.Attr("varname"))] = string(value)
			}
		}
	}
	return values
}

// page reads the parameters, then the nodes, and then the arcs, since each needs those before it.
func (r *reader) page(page *xmlscan.Element) error {
	var objects []*xmlscan.Element
	for _, list := range page.Children {
		if list.Is("nodes") || list.Is("edges") {
			objects = append(objects, list.Children...)
		} else {
			objects = append(objects, list)
		}
	}
	for _, pass := range [...]func(*xmlscan.Element) error{r.declaration, r.node, r.arc} {
		for _, e := range objects {
			if err := pass(e); err != nil {
				return err
			}
			if err := r.Check(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *reader) declaration(e *xmlscan.Element) error {
	switch string(e.Name) {
	case "constant", "template":
		name := string(e.Attr("name"))
		if r.parameters[name] != nil {
			return netfile.Errorf(e.Line, "%s is declared twice", netfile.Quote(name))
		}
		r.parameters[name] = e
	case "place", "transition", "arc", "text-box", "color-class", "color-var":
	default:
		return netfile.Errorf(e.Line, "<%s> is not known in a GreatSPN net", e.Name)
	}
	return nil
}

// firstAttr returns the first of the attributes that has a value. Older versions of the editor use other names.
func firstAttr(e *xmlscan.Element, names ...string) []byte {
	for _, name := range names {
		if value := e.Attr(name); len(value) > 0 {
			return value
		}
	}
	return nil
}

// checkRest refuses an attribute that is not among the known ones if it may bear on behaviour, and any child but an arc's bends.
func checkRest(e *xmlscan.Element, known ...string) error {
	for _, attr := range e.Attrs {
		// An attribute such as mult-x places a label.
		placesLabel := bytes.LastIndexByte(attr.Name, '-') == len(attr.Name)-2
		if feature := netfile.FeatureOf(attr.Name); feature != "" && !placesLabel && !slices.Contains(known, string(attr.Name)) {
			return netfile.Unsupported(e.Line, feature, fmt.Sprintf("%s=%s in <%s>", attr.Name, netfile.Quote(attr.Value), e.Name))
		}
	}
	for _, child := range e.Children {
		if !child.Is("point") {
			return netfile.Errorf(child.Line, "<%s> is not known in <%s>", child.Name, e.Name)
		}
	}
	return nil
}
