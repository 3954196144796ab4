package read_test

import (
	"strings"
	"testing"

	"enpac/engine"
)

// project has the nodes on line 2, the edges on line 3, and then any further pages.
func project(nodes, edges string, pages ...string) string {
	return `<?xml version="1.0"?><!-- saved --><project name="x" version="121"><gspn name="N"><nodes>` + "\n" + nodes +
		"</nodes><edges>\n" + edges + "</edges></gspn>" + strings.Join(pages, "") + "</project>"
}

const projectNodes = `<place name="p" marking="1" x="1.0" y="2.0"/><transition name="t" type="EXP" delay="1/3" delay-x="1"/>`

func withMarking(marking, parameters string, pages ...string) string {
	return project(`<place name="p" marking="`+marking+`"/>`+parameters, "", pages...)
}

const constants = `<constant name="type" consttype="INTEGER" value="K+1"/><constant name="K" consttype="INTEGER" value="3"/>` +
	`<constant name="r" consttype="REAL" value="2"/><constant name="loop" consttype="INTEGER" value="loop"/><template name="N" type="INTEGER"/>`

var projectNets = [][2]string{
	{project(projectNodes+`<text-box name="n">why</text-box>`, `<arc tail="p" head="t" kind="INPUT" mult="2" mult-k="0.5"><point x="1" y="1"/></arc>`+
		`<arc tail="t" head="p" kind="OUTPUT"/><arc tail="p" head="t" type="INHIBITOR" multiplicity="4"/>`), "p=1; t: p>2 p<1 p!4"},
	{project(`<place name="p" marking="2.0"/><transition name="t" type="IMM" guard="True"/><transition name="u" type="IMM" priority="1" weight="0.5"/>`, ""), "p=2; t:; u:"},
	{withMarking("2*(type - -1) + Max[K, 010] - 7/2 + Mod[K, 2]", constants), "p=18"},
	{withMarking("n", `<template name="n" type="INTEGER" last-binding="5"/>`), `p=5 warns line 2: the parameter "n" is taken as 5`},
	{withMarking("N", constants, `<measures gspn-name="N"><assignments><assignment bind-model="SINGLE_VALUE" varname="N" single-val="4"/></assignments></measures>`),
		"p=4 warns is taken as 4"},
	{project(projectNodes+`<transition name="u" type="EXP" delay="2*#p"/>`, ""), "p=1; t:; u: warns rates and weights are not applied"},
	{project(projectNodes, "", `<algebra name="both"/>`), "p=1; t: warns compose or unfold"},
}

var projectRefusals = [][2]string{
	{"<project><modelVersion/></project>", "no <gspn>"},
	{project(projectNodes, "", `<gspn name="M"/>`), `pick one of "N", "M"`},
	{project(projectNodes, "") + "<more/>", "malformed XML"},
	{project(projectNodes+`<transition name="u" type="IMM"/>`, ""), "line 2: priorities are not supported: transitions \"t\" and \"u\" are one immediate"},
	{project(`<transition name="t" type="IMM" priority="2"/><transition name="u" type="IMM"/>`, ""), "different priority levels"},
	{project(`<transition name="t" type="GEN" delay="I[1.0]"/>`, ""), "neither exponential nor immediate"},
	{project(`<transition name="t" type="EXP" guard="#p == 1"/>`, ""), "guards on transitions"},
	{project(`<place name="p" domain="C"/>`, ""), "coloured nets are not supported"},
	{project(`<place name="p" type="CONTINUOUS"/>`, ""), "fluid places"},
	{project(`<place name="p" capacity="2"/>`, ""), `capacity="2" in <place>`},
	{project(`<place name="p"><tokens>2</tokens></place>`, ""), "<tokens> is not known"},
	{project(`<subnet/>`, ""), "<subnet> is not known"},
	{project(projectNodes+`<place name="t"/>`, ""), "declared twice"},
	{project(projectNodes, `<arc tail="p" head="t" kind="INPUT" mult="#p"/>`), "line 3: values that depend on the marking"},
	{project(projectNodes, `<arc tail="p" head="t" kind="OUTPUT"/>`), "must lead from a transition to a place"},
	{project(projectNodes, `<arc tail="p" head="t" kind="RESET"/>`), "arcs of an unknown type"},
	{project(projectNodes, `<arc head="t" kind="INPUT_OR_OUTPUT"/>`), "loose end"},
	{withMarking("N", constants), `the parameter "N" has no value`},
	{withMarking("M", constants), `no constant or template "M"`},
	{withMarking("r", constants), "not declared as a whole number"},
	{withMarking("loop", constants), "defined by itself"},
	{withMarking("1-K", constants), "negative"},
	{withMarking("1/0", ""), "cannot be divided"},
	{withMarking("1.5", ""), "only whole numbers"},
	{withMarking("4 // 2", ""), "only whole numbers"},
	{withMarking("Pow[2, 3]", ""), "only whole numbers"},
	{withMarking("4294967296*4294967296", ""), "size limit"},
	{withMarking(strings.Repeat("(", 5000), ""), "size limit"},
}

func TestGreatSPN(t *testing.T) {
	wantNets(t, projectNets)
	wantRefusals(t, projectRefusals)
	path := save(t, t.TempDir(), "two.PNPRO", project(projectNodes, "", `<gspn name="M"><nodes><place name="m" marking="2"/></nodes></gspn>`))
	m := must(engine.Load(t.Context(), path, engine.LoadOptions{Net: "M"}))
	if got := describe(m.Nodes()); got != "m=2" || m.Name() != "two" || m.Format() != "pnpro" {
		t.Errorf("got %s as %s in %s", got, m.Name(), m.Format())
	}
}
