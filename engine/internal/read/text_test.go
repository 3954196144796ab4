package read_test

import (
	"errors"
	"testing"

	"enpac/engine"
)

var textNets = [][2]string{
	{"net n\ntr t p*2 q?3 r?-4K -> p s*1M\npl p (2)", "p=2 q=0 r=0 s=0; t: p>2 p<1 s<1000000 q?3 r!4000"},
	{"# note\ntr t : {a b} [0, w[ p->q # why\n\n  pl p : label (1)\nnt n 1 {text}\nlb t other", "p=1 q=0; t: p>1 q<1"},
	{"pl p (1) t -> u*2 v?1 w?-1", "p=1; t: p<1; u: p>2; v: p?1; w: p!1"},
	{`pl {a \{b\} \\ #} (1)` + "\ntr {tr} {net} -> é'", `a {b} \ #=1 net=0 é'=0; tr: net>1 é'<1`},
	{"pl p (1) tr t p p\n-> q\n  r\ntr t p ->", "p=1 q=0 r=0; t: p>3 q<1 r<1"},
	{"tr t ->", "; t:"},
	{"pl q (1)\npl p: 1", `q=1 p=0 warns line 2: "1" after a colon is a label`},
	{"tr t: p -> q\npl p (1)", `q=0 p=1; t: q<1 warns line 1: "p" after a colon is a label`},
	{"pl p (1)\ntr p -> q", `p=1 q=0; p: q<1 warns line 2: "p" is read as the name of a transition`},
	{"pl \u00e9 (1)\ntr t e\u0301 ->", "\u00e9=1 e\u0301=0; t: e\u0301>1 warns accents are encoded in two ways"},
	{"pl p (1)\ntr p p ->", "p=1; p: p>1"},

	{"{ a {nested} note }\nPLACE p, 2; /* more\n*/ SAFE: q; SAFE 3: r;\nMARKING p: 2, p, 2;\n" +
		"TRANSITION p CONSUME p, p: 2; PRODUCE q:4;\nTRANSITION */* CONSUME; PRODUCE;", "p=3 2=1 q=0 r=0; p: p>3 q<4; */*:"},
	{"PLACE p, q; MARKING p;\nTRANSITION t\nCONSUME p {first}, q {second};\nPRODUCE;", "p=1 q=0; t: p>1 warns line 3: the text between two comments"},
	{"{ one } { two }\n{ an open { brace }\nPLACE p; MARKING p; {x}\nTRANSITION t CONSUME p; PRODUCE;", "p=1; t: p>1"},
	{"{ on {two}\nlines } PLACE p; {a} MARKING p; {b} TRANSITION t CONSUME p; PRODUCE;", "p=1; t: p>1"},
	{"PLACE p; MARKING p;\nTRANSITION t WEAK FAIR CONSUME p; PRODUCE;", "p=1; t: p>1"},
}

func TestTinaAndLoLASpellings(t *testing.T) { wantNets(t, textNets) }

var textRefusals = [][2]string{
	{"", "the file is empty"},
	{"hello world", "this is not PNML, a Tina .net file, a LoLA file, a GreatSPN project or an APT file"},
	{"|0|\n|\nf 0 2 0 1 0 0 0\n", "GreatSPN's older .net/.def format, which is not read: import it"},
	{"p 40.0 50.0 p0 1 n\nt 90.0 50.0 t0 0 w n\ne p0 t0 1 n\nh mine", "Tina's .ndr format, which is not read: convert it with Tina's ndrio"},
	{"<?xml version=\"1.0\"?>\n<?xml-stylesheet href=\"a\"?>\n<Snoopy version=\"2\"/>", "a Snoopy file, which is not read: open it in Snoopy"},
	{"/* mine */\nspn [mine]\n{", "ANDL"},
	{"pl a 1\npl b", "line 1: the tokens of a place go in round brackets: write pl a (1)"},
	{"pl a 1", "write pl a (1)"},
	{"pl a = 1", "as in pl p (1)"},
	{"pl a [1]", "as in pl p (1)"},
	{"pl a b c", "give each its own pl"},
	{"tr t a, b -> c", "by spaces"},
	{"tr t a -> b + c", "by spaces"},
	{"tr t a => b", "the arrow as ->"},
	{"tr t a --> b", "the arrow as ->"},
	{"tr t 2*a -> b", "write a*2"},
	{"pl a (1); tr t a ->", "line break"},
	{"pl a (1) // one", "start a comment with #"},
	{"PK\x03\x04....", "zip files are not read"},
	{"Property x\nis: G p\nend.", "holds formulas"},
	{"# nothing\nnet n", "no places and no transitions"},
	{"pl p\ntr t [1,2] p ->", `line 2: time intervals on transitions are not supported: "t" has "[1,2]"`},
	{"tr t ]0,w[ p ->", "time intervals"},
	{"tr t ->\npr t > u", "line 2: priorities"},
	{"tr t p!1 ->", "stopwatch arcs"},
	{"tr t p -> q?1", "must lead from a place"},
	{"tr t p? ->", "expected the weight"},
	{"tr t p?-0 ->", "weight 0"},
	{"tr t p q\ntr u ->", "line 1: expected ->"},
	{"tr t p -> q\nplace r", `line 2: expected a declaration that starts with tr, pl or net, and found "place"`},
	{"pl p (1)\ntransition t p -> q", `line 2: expected a declaration`},
	{"  pl p (1)\n  t p -> q", `line 2: expected a declaration`},
	{"pl p :\ntr t p -> q", `expected a label`},
	{"tr t p -> net q", "write {net}"},
	{"tr t p -> q -> r", `found "->"`},
	{"pl p (1)\npl p (2)", "line 2: place \"p\" is given a marking twice"},
	{"pl p (1.5)", "not a whole number"},
	{"pl p (10E)", "size limit"},
	{"pl p\npl {q", "line 2: a name in braces is not closed"},
	{"pl {}", "empty name"},
	{"net a\npl p\nnet b", "a second net"},

	{"SORT s = [1,2];", "line 1: LoLA's high-level nets"},
	{"PLACE p, p;", "declared twice"},
	{"PLACE p;\nMARKING q;", `line 2: place "q" is not declared`},
	{"PLACE p q;", "expected , or ;"},
	{"PLACE p; MARKING p;", "expected TRANSITION, and the file ends"},
	{"PLACE p; MARKING p; TRANSITION t CONSUME p;", "expected PRODUCE"},
	{"PLACE p; MARKING p; TRANSITION t CONSUME; PRODUCE; TRANSITION t", "declared twice"},
	{"PLACE p; MARKING p; TRANSITION t CONSUME; PRODUCE;\n/* TRANSITION u", "line 2: a comment is not closed"},
	{"PLACE p; MARKING p: 9223372036854775807, p;", "size limit"},
}

func TestTinaAndLoLARefusals(t *testing.T) { wantRefusals(t, textRefusals) }

func TestInlineText(t *testing.T) {
	m := must(engine.LoadText(t.Context(), "mine", "pl p : shown (1)\r\n"))
	if m.Name() != "mine" || m.Format() != "net" || m.Nodes().Places[0].Name != "shown" {
		t.Errorf("got %s in %s with %+v", m.Name(), m.Format(), m.Nodes())
	}
	_, err := engine.LoadText(t.Context(), "mine", "\nplace p")
	if fault, ok := errors.AsType[*engine.LoadError](err); !ok || fault.File != "mine" || fault.Line != 2 || fault.Limit != "" {
		t.Errorf("got %#v", err)
	}
}
