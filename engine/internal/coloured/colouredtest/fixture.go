// Package colouredtest has what the tests of coloured nets share: a short notation for PNML, and
// random nets and formulas with the reference checker's verdict on a naive unfolding.
package colouredtest

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/beevik/etree"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/coloured"
	"enpac/engine/internal/coloured/unfold"
	"enpac/engine/internal/read/netfile"
	"enpac/engine/internal/read/pnml/symmetric"
	"enpac/engine/petri"
)

// declarations come before every fixture, all on line 1.
const declarations = `<declaration><structure><declarations>` +
	`<variabledecl id="x" name="x"><usersort declaration="C"/></variabledecl>` +
	`<variabledecl id="y" name="y"><usersort declaration="C"/></variabledecl>` +
	`<variabledecl id="i" name="i"><usersort declaration="N"/></variabledecl>` +
	`<variabledecl id="j" name="j"><finiteintrange start="0" end="1"/></variabledecl>` +
	`<variabledecl id="e" name="e"><usersort declaration="E"/></variabledecl>` +
	`<variabledecl id="v" name="v"><usersort declaration="CE"/></variabledecl>` +
	`<variabledecl id="h" name="h"><usersort declaration="H"/></variabledecl>` +
	`<variabledecl id="f" name="f"><bool/></variabledecl>` +
	`<variabledecl id="m" name="m"><usersort declaration="Big"/></variabledecl>` +
	`<variabledecl id="n" name="n"><usersort declaration="Big"/></variabledecl>` +
	`<namedsort id="CE"><productsort><usersort declaration="C"/><usersort declaration="E"/></productsort></namedsort>` +
	`<namedsort id="CEN"><productsort><usersort declaration="CE"/><dot/><usersort declaration="N"/></productsort></namedsort>` +
	`<namedsort id="C"><cyclicenumeration><feconstant id="A" name="a"/><feconstant id="B" name="b"/><feconstant id="K" name="c"/></cyclicenumeration></namedsort>` +
	`<namedsort id="E"><finiteenumeration><feconstant id="Off" name="off"/><feconstant id="On" name="on"/></finiteenumeration></namedsort>` +
	`<namedsort id="N"><finiteintrange start="-1" end="1"/></namedsort>` +
	`<namedsort id="Big"><finiteintrange start="1" end="100000"/></namedsort>` +
	`<namedsort id="Big2"><productsort><usersort declaration="Big"/><usersort declaration="Big"/></productsort></namedsort>` +
	`<namedsort id="D"><dot/></namedsort><namedsort id="Bool"><bool/></namedsort><namedsort id="Int"><integer/></namedsort>` +
	`<namedsort id="Loop"><usersort declaration="Loop"/></namedsort>` +
	`<namedsort id="Odd"><finiteenumeration><feconstant id="o1" name="a,a"/><feconstant id="o2" name="a"/></finiteenumeration></namedsort>` +
	`<namedsort id="Odd2"><productsort><usersort declaration="Odd"/><usersort declaration="Odd"/></productsort></namedsort>` +
	`<namedsort id="Twins"><finiteenumeration><feconstant id="t1" name="t"/><feconstant id="t2" name="t"/></finiteenumeration></namedsort>` +
	`<namedsort id="Stars"><finiteenumeration><feconstant id="s1" name="*"/><feconstant id="s2" name="o"/></finiteenumeration></namedsort>` +
	`<partition id="H"><usersort declaration="C"/>` +
	`<partitionelement id="Low" name="low"><useroperator declaration="A"/><useroperator declaration="B"/></partitionelement>` +
	`<partitionelement id="High" name="high"><useroperator declaration="K"/></partitionelement></partition>` +
	`<namedoperator id="Twice"><parameter><variabledecl id="x"><usersort declaration="C"/></variabledecl></parameter>` +
	`<def><add><subterm><variable refvariable="x"/></subterm><subterm><variable refvariable="x"/></subterm></add></def></namedoperator>` +
	`<namedoperator id="Again"><def><useroperator declaration="Again"/></def></namedoperator>` +
	`</declarations></structure></declaration>`

// termXML turns (tag operand ...) into PNML, and returns the words that are left. Lower-case words are
// variables, capitalised ones are declared operators, and numbers are constants.
func termXML(words []string) (string, []string) {
	word, rest := words[0], words[1:]
	switch {
	case word == "dot":
		return "<dotconstant/>", rest
	case word == "true" || word == "false":
		return `<booleanconstant value="` + word + `"/>`, rest
	case word[0] >= 'a':
		return `<variable refvariable="` + word + `"/>`, rest
	case word[0] >= 'A':
		return `<useroperator declaration="` + word + `"/>`, rest
	case word[0] == '#':
		return `<finiteintrangeconstant value="` + word[1:] + `"><finiteintrange start="-1" end="2"/></finiteintrangeconstant>`, rest
	case word != "(":
		return `<numberconstant value="` + word + `"><natural/></numberconstant>`, rest
	}
	tag, attributes, rest := rest[0], "", rest[1:]
	switch {
	case tag == "all" || tag == "empty":
		return fmt.Sprintf(`<%s><usersort declaration=%q/></%[1]s>`, tag, rest[0]), rest[2:]
	case tag == "partitionelementof":
		attributes = ` refpartition="H"`
	case tag[0] < 'a':
		tag, attributes = "useroperator", ` declaration="`+tag+`"`
	}
	xml := "<" + tag + attributes + ">"
	for rest[0] != ")" {
		var operand string
		operand, rest = termXML(rest)
		xml += "<subterm>" + operand + "</subterm>"
	}
	return xml + "</" + tag + ">", rest[1:]
}

func labelXML(tag, term string) string {
	if term == "" || term[0] == '<' {
		return term
	}
	xml, _ := termXML(strings.Fields(strings.NewReplacer("(", " ( ", ")", " ) ").Replace(term)))
	return "<" + tag + "><text>ignored</text><structure>" + xml + "</structure></" + tag + ">"
}

// Read reads a net in the notation that Source describes.
func Read(t testing.TB, text string) (*coloured.Net, error) {
	t.Helper()
	return symmetric.Read(budget.Unlimited(), Source(t, text))
}

// Source takes lines of the forms "place ID SORT [TERM]", "transition ID [GUARD]", and
// "in|out|inhibit PLACE [*WEIGHT] [TERM]" for the last transition. They count from line 2.
func Source(t testing.TB, text string) symmetric.Source {
	t.Helper()
	lines := map[*etree.Element]int{}
	element := func(line int, xml string) *etree.Element {
		doc := etree.NewDocument()
		if err := doc.ReadFromString(xml); err != nil {
			t.Fatal(err)
		}
		for _, el := range doc.FindElements("//*") {
			lines[el] = line
		}
		return doc.Root()
	}
	s := symmetric.Source{Declarations: []*etree.Element{element(1, declarations)}, Line: func(el *etree.Element) int { return lines[el] }}
	for i, line := range strings.Split(text, ";") {
		kind, rest, _ := strings.Cut(strings.TrimSpace(line), " ")
		id, rest, _ := strings.Cut(rest, " ")
		switch kind {
		case "place":
			sort, term, _ := strings.Cut(rest, " ")
			s.Places = append(s.Places, symmetric.Node{ID: id, Element: element(i+2, `<place><type><structure><usersort declaration="`+
				sort+`"/></structure></type>`+labelXML("hlinitialMarking", term)+"</place>")})
		case "transition":
			s.Transitions = append(s.Transitions, symmetric.Node{ID: id, Element: element(i+2, "<transition>"+labelXML("condition", rest)+"</transition>")})
		default:
			link := netfile.Link{
				Place: slices.IndexFunc(s.Places, func(n symmetric.Node) bool { return n.ID == id }), Transition: len(s.Transitions) - 1,
				Kind: map[string]netfile.Kind{"in": netfile.Input, "out": netfile.Output, "inhibit": netfile.Inhibit}[kind], Weight: 1,
			}
			attributes := ""
			if weight, term, _ := strings.Cut(rest, " "); strings.HasPrefix(weight, "*") {
				link.Weight = Must(strconv.ParseInt(weight[1:], 10, 64))
				attributes, rest = ` weight="`+weight[1:]+`"`, term
			}
			s.Arcs = append(s.Arcs, symmetric.SourceArc{Link: link, Element: element(i+2, "<arc"+attributes+">"+labelXML("hlinscription", rest)+"</arc>")})
		}
	}
	return s
}

// MustRead is Read for a net without faults.
func MustRead(t testing.TB, text string) *coloured.Net {
	t.Helper()
	n, err := Read(t, text)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return n
}

// Describe lists the marked places, and then the transitions with their arcs, in order of their ids.
func Describe(net *petri.Net) string {
	list := func(arcs []petri.Arc) string {
		var words []string
		for _, arc := range arcs {
			if arc.Weight > 0 {
				words = append(words, strings.TrimSuffix(fmt.Sprint(" ", net.Places[arc.Place].ID, "*", arc.Weight), "*1"))
			}
		}
		slices.Sort(words)
		return strings.Join(words, "")
	}
	var marked []petri.Arc
	for p, place := range net.Places {
		marked = append(marked, petri.Arc{Place: p, Weight: place.Initial})
	}
	var lines []string
	for _, t := range net.Transitions {
		line := strings.TrimSuffix(" "+t.ID+list(t.In)+" ->"+list(t.Out), " ->")
		lines = append(lines, strings.TrimSuffix(line+" unless"+list(t.Inhibit), " unless"))
	}
	slices.Sort(lines)
	return strings.TrimSpace(list(marked) + strings.Join(lines, ";"))
}

// MustUnfold returns the unfolding of a net that is within the limits.
func MustUnfold(n *coloured.Net) *petri.Net { return Must(unfold.Net(budget.Unlimited(), n)) }
