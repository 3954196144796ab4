package pnml

// This file reads what process mining tools add to a net: final markings and silent transitions.

import (
	"bytes"
	"fmt"
	"slices"

	"enpac/engine/internal/read/netfile"
	"enpac/engine/internal/read/xmlscan"
	"enpac/engine/petri"
)

// invisible is the activity by which ProM and pm4py mark a silent transition.
const invisible = "$invisible$"

// finalMarkings reads <finalmarkings>, which has a <marking> for each, or a <finalmarking> that lists its places itself.
func (r *reader) finalMarkings(e *xmlscan.Element) {
	if e.Child("place") != nil {
		r.finalMarking(e)
		return
	}
	for _, marking := range e.Children {
		if !marking.Is("graphics") && !marking.Is("toolspecific") {
			r.finalMarking(marking)
		}
	}
}

func (r *reader) finalMarking(e *xmlscan.Element) {
	if len(e.Text) > 0 {
		r.IgnoreFinals(netfile.Errorf(e.Line, "<%s> holds text and no <place>", e.Name))
	}
	var marking []netfile.Tokens
	for _, place := range e.Children {
		switch {
		case place.Is("graphics") || place.Is("toolspecific"):
		case !place.Is("place") || len(place.Attr("idref")) == 0:
			r.IgnoreFinals(netfile.Errorf(place.Line, "a final marking has a <%s> without an idref", place.Name))
		case len(text(place)) == 0:
			r.IgnoreFinals(netfile.Errorf(place.Line, "a final marking gives %s no number of tokens", netfile.Quote(place.Attr("idref"))))
		default:
			marking = r.appendFinal(marking, r.symbol(place.Attr("idref")), place)
		}
	}
	r.AddFinal(marking)
}

// appendFinal adds the tokens that a label gives to a place.
func (r *reader) appendFinal(marking []netfile.Tokens, place netfile.Symbol, label *xmlscan.Element) []netfile.Tokens {
	value := bytes.TrimSuffix(text(label), []byte(".0"))
	if len(value) == 0 {
		return marking
	}
	count, err := netfile.Count(label.Line, "the final marking", value)
	if err != nil {
		r.IgnoreFinals(err)
	}
	if count == 0 {
		return marking
	}
	return append(marking, netfile.Tokens{Place: place, Count: count, Line: label.Line})
}

// dropUnsetFinal removes the empty final marking that ProM writes when none was chosen.
// It is meant only if some transition can take the last token away.
func (r *reader) dropUnsetFinal(net *petri.Net) {
	if len(net.Final) != 1 || slices.ContainsFunc(net.Final[0], func(tokens int64) bool { return tokens > 0 }) {
		return
	}
	if !slices.ContainsFunc(net.Transitions, func(t petri.Transition) bool { return len(t.Out) == 0 }) {
		net.Final = nil
		r.Warn("empty final marking", 0, "the final marking is empty, and is taken as not set, since every transition leaves a token")
	}
}

// isSilent looks for the marks of a silent transition. A name such as tau is none, since an activity may be called so.
func (r *reader) isSilent(transition *xmlscan.Element) bool {
	if isTrue(transition.Attr("invisible")) || isTrue(transition.Attr("silent")) {
		return true
	}
	return slices.ContainsFunc(transition.Children, func(label *xmlscan.Element) bool {
		if label.Is("toolspecific") {
			return string(label.Attr("activity")) == invisible || slices.ContainsFunc(label.Children, r.saysSilent)
		}
		return r.saysSilent(label)
	})
}

// saysSilent recognises <silent/>, <invisible>true</invisible>, a stochastic net's <property key="invisible">, and ProM 5's type of event.
func (r *reader) saysSilent(e *xmlscan.Element) bool {
	name := e.Name
	if key := e.Attr("key"); key != nil {
		name = key
	}
	switch string(r.key(name)) {
	case "silent", "invisible":
		return len(text(e)) == 0 || isTrue(text(e))
	case "logevent":
		return slices.ContainsFunc(e.Children, func(part *xmlscan.Element) bool { return string(text(part)) == invisible })
	}
	return false
}

// finalMarkings writes the section as ProM and pm4py read it.
func (w *writer) finalMarkings() {
	if len(w.net.Final) == 0 {
		return
	}
	fmt.Fprint(w, "    <finalmarkings>\n")
	for _, marking := range w.net.Final {
		fmt.Fprint(w, "      <marking>")
		for p, tokens := range marking {
			if tokens > 0 {
				fmt.Fprintf(w, `<place idref="%s"><text>%d</text></place>`, w.escaper.Replace(w.net.Places[p].ID), tokens)
			}
		}
		fmt.Fprint(w, "</marking>\n")
	}
	fmt.Fprint(w, "    </finalmarkings>\n")
}

func silentMark(t *petri.Transition) string {
	if !t.Silent {
		return ""
	}
	return `<toolspecific tool="ProM" version="6.4" activity="` + invisible + `"/>`
}
