package pnml

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"enpac/engine/internal/read/netfile"
	"enpac/engine/internal/read/xmlscan"
	"enpac/engine/petri"
)

type writer struct {
	*bufio.Writer
	net     *petri.Net
	ids     netfile.Taken
	escaper *strings.Replacer
	arcs    int
}

// Write writes a valid net as PNML. A transition that has the id of a place gets a new one, and keeps the old as its name.
func Write(out io.Writer, n *petri.Net) error {
	w := &writer{Writer: bufio.NewWriter(out), net: n, ids: netfile.Taken{}, escaper: strings.NewReplacer(
		"&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;", "\n", "&#10;", "\r", "&#13;", "\t", "&#9;")}
	if err := checkTexts(n); err != nil {
		return err
	}
	for _, p := range n.Places {
		w.ids[p.ID] = true
	}
	clashes := make([]bool, len(n.Transitions))
	for t := range n.Transitions {
		clashes[t] = w.ids[n.Transitions[t].ID]
		w.ids[n.Transitions[t].ID] = true
	}
	fmt.Fprintf(w, `<?xml version="1.0" encoding="UTF-8"?>
<pnml xmlns="http://www.pnml.org/version-2009/grammar/pnml">
  <net id="%s" type="http://www.pnml.org/version-2009/grammar/ptnet">
    %s
    <page id="%s">
`, w.ids.Fresh("net"), w.label("name", n.Name), w.ids.Fresh("page"))
	for _, p := range n.Places {
		fmt.Fprintf(w, "      <place id=\"%s\">%s%s%s%s</place>\n", w.escaper.Replace(p.ID),
			w.label("name", p.Name), graphics(p.Position), w.number("initialMarking", p.Initial, 0), w.number("capacity", p.Capacity, 0))
	}
	for i, t := range n.Transitions {
		if clashes[i] {
			t.ID, t.Name = w.ids.Fresh(t.ID), cmp.Or(t.Name, t.ID)
		}
		w.transition(&t)
	}
	w.units()
	fmt.Fprint(w, "    </page>\n")
	w.finalMarkings()
	fmt.Fprint(w, "  </net>\n</pnml>\n")
	return w.Flush()
}

func checkTexts(n *petri.Net) error {
	var ids []string
	names := []string{n.Name}
	for _, p := range n.Places {
		ids, names = append(ids, p.ID), append(names, p.Name)
	}
	for t := range n.Transitions {
		ids, names = append(ids, n.Transitions[t].ID), append(names, n.Transitions[t].Name)
	}
	for _, id := range ids {
		if len(xmlscan.Trim([]byte(id))) != len(id) {
			return fmt.Errorf("PNML cannot hold the id %s, which starts or ends with white space", netfile.Quote(id))
		}
	}
	for _, text := range append(ids, names...) {
		if !utf8.ValidString(text) || strings.ContainsFunc(text, func(r rune) bool { return !xmlscan.IsChar(r) }) {
			return fmt.Errorf("PNML cannot hold the name %s, which has a character that XML forbids", netfile.Quote(text))
		}
	}
	return nil
}

func (w *writer) label(tag, value string) string {
	if value == "" {
		return ""
	}
	return "<" + tag + "><text>" + w.escaper.Replace(value) + "</text></" + tag + ">"
}

func (w *writer) number(tag string, value, usual int64) string {
	if value == usual {
		return ""
	}
	return w.label(tag, strconv.FormatInt(value, 10))
}

func graphics(p *petri.Point) string {
	if p == nil {
		return ""
	}
	return fmt.Sprintf(`<graphics><position x="%s" y="%s"/></graphics>`, strconv.FormatFloat(p.X, 'f', -1, 64), strconv.FormatFloat(p.Y, 'f', -1, 64))
}

// typeLabels give the type twice: as Tina, PIPE and GreatSPN read it, and as ProM and pm4py do.
var typeLabels = [netfile.Normal]string{
	netfile.Read:    `<type value="test"/><arctype><text>read</text></arctype>`,
	netfile.Inhibit: `<type value="inhibitor"/><arctype><text>inhibitor</text></arctype>`,
	netfile.Reset:   `<type value="reset"/><arctype><text>reset</text></arctype>`,
}

func (w *writer) transition(t *petri.Transition) {
	id := w.escaper.Replace(t.ID)
	fmt.Fprintf(w, "      <transition id=\"%s\">%s%s%s</transition>\n", id, w.label("name", t.Name), graphics(t.Position), silentMark(t))
	for kind, arcs := range netfile.ArcsByKind(t) {
		for _, arc := range arcs {
			source, target := w.escaper.Replace(w.net.Places[arc.Place].ID), id
			if netfile.Kind(kind) == netfile.Output {
				source, target = target, source
			}
			w.arcs++
			fmt.Fprintf(w, "      <arc id=\"%s\" source=\"%s\" target=\"%s\">%s%s</arc>\n",
				w.ids.Fresh("arc"+strconv.Itoa(w.arcs)), source, target, w.number("inscription", arc.Weight, 1), typeLabels[kind])
		}
	}
}

// units writes the units that have places side by side under an empty root, since a net does not keep their nesting.
// The section's lists cannot hold an id with a space, and the net means the same without them.
func (w *writer) units() {
	n := w.net
	units := slices.DeleteFunc(slices.Clone(n.Units), func(u petri.Unit) bool { return len(u.Places) == 0 })
	if len(units) == 0 || slices.ContainsFunc(n.Places, func(p petri.Place) bool { return strings.ContainsFunc(p.ID, unicode.IsSpace) }) {
		return
	}
	root := w.ids.Fresh("u0")
	ids := make([]string, len(units))
	for u := range units {
		ids[u] = w.ids.Fresh("u" + strconv.Itoa(u+1))
	}
	fmt.Fprintf(w, `      <toolspecific tool="nupn" version="1.1">
        <size places="%d" transitions="%d" arcs="%d"/>
        <structure units="%d" root="%s" safe="%t">
`, len(n.Places), len(n.Transitions), w.arcs, len(units)+1, root, n.UnitSafe)
	const unit = "          <unit id=\"%s\"><places>%s</places><subunits>%s</subunits></unit>\n"
	fmt.Fprintf(w, unit, root, "", strings.Join(ids, " "))
	for u := range units {
		var places []string
		for _, p := range units[u].Places {
			places = append(places, w.escaper.Replace(n.Places[p].ID))
		}
		fmt.Fprintf(w, unit, ids[u], strings.Join(places, " "), "")
	}
	fmt.Fprint(w, "        </structure>\n      </toolspecific>\n")
}
