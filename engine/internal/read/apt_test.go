package read_test

import "testing"

const aptNodes = ".type LPN\n.places p q\n.transitions t\n"

var aptNets = [][2]string{
	{"// mine\n.name \"n\" .description \"two\nlines\"\n" + aptNodes + ".flows t: {2*p, p} -> {q}\n.initial_marking {3*p, q, q} .final_markings {q} {}", "p=3 q=2; t: p>3 q<1; final [0 1]; final [0 0]"},
	{"/* any\norder */ .initial_marking {2} .flows t:{2*2}->{} u:{}->{2} .transitions t[label=\"a b\"] u .places 2[xCoord=-1.5, yCoord=2] .type PN", "2=1; t: 2>2; u: 2<1"},
	{aptNodes + ".flows t: {p} -> {} t: {q} -> {} [inhibitor=\"true\"] .initial_marking {p}", "p=1 q=0; t: p>1 q!1"},
	{aptNodes + ".flows p: {t} -> {}\n.initial_marking", "p=0 q=0; t: p<1 warns no tokens"},
	{".type PN .options author=\"me\", draft\n.places p .initial_marking {p}", `p=1 warns line 1: the option "author" of the net`},
}

var aptRefusals = [][2]string{
	{".name \"n\"\n.type LTS\n.states s0[initial]", "line 2: this is a labelled transition system"},
	{".places p", "expected .type LPN or .type PN"},
	{".type XPN", "expected LPN or PN"},
	{aptNodes + ".places t", `line 4: "t" is declared twice`},
	{aptNodes + ".flows t: {r} -> {}", `line 4: the arc from "r" to "t" names "r"`},
	{aptNodes + ".flows q: {p} -> {}", "joins two places"},
	{aptNodes + ".flows t: {p q} -> {}", `expected }, and found "q"`},
	{aptNodes + ".flows t: {p*2} -> {}", `the count before * is "p"`},
	{aptNodes + ".flows t: {1.5*p} -> {}", "expected }"},
	{aptNodes + ".flows t: {p} ->", "expected {, and the file ends"},
	{aptNodes + ".flows t: {p} -> {} [reset]", `not supported: the option "reset" of a flow`},
	{aptNodes + ".flows t: {p} -> {q} [inhibitor=\"true\"]", "neither outputs nor weights"},
	{aptNodes + ".transitions u[priority=2]", "priorities are not supported"},
	{aptNodes + ".initial_marking {t}", `place "t" is not declared`},
	{aptNodes + ".initial_marking {p} .initial_marking {q}", "a second .initial_marking"},
	{aptNodes + ".initial_marking {9223372036854775807*p, p}", "size limit"},
	{aptNodes + ".arcs", `found ".arcs"`},
	{aptNodes + "/* .flows", "line 4: a comment is not closed"},
	{".name \"n", "a text in quotes is not closed"},
}

func TestAPT(t *testing.T) {
	wantNets(t, aptNets)
	wantRefusals(t, aptRefusals)
	if m := must(load(t, aptNets[1][0])); m.Format() != "apt" || m.Nodes().Transitions[0].Name != "a b" {
		t.Errorf("got %+v in %s", m.Nodes(), m.Format())
	}
}
