package symmetric_test

import (
	"errors"
	"strings"
	"testing"

	"enpac/engine/internal/coloured/colouredtest"
	"enpac/engine/internal/read/pnml/symmetric"
)

var unfoldings = [][2]string{
	{"place p D (numberof 3 dot)", "p*3"},
	{"place p D; transition t; in p; out p *2", "t p -> p*2"},
	{"place p D dot; transition t; inhibit p *3; inhibit p *2", "p t unless p*2"},
	{"place p D; transition t; inhibit p (numberof 2 dot)", "t unless p*2"},
	{"place p E (all E); transition t; inhibit p (all E)", "p[*]*2 p[off] p[on] t unless p[*]"},
	{"place p E; transition t; inhibit p *2 (numberof 2 (all E))", "t unless p[*]*2"},
	{"place p E; place q D; transition t; out p (add e On); out q; inhibit p *3; inhibit q", "t[e=off] -> p[*]*2 p[off] p[on] q unless p[*]*3 q; t[e=on] -> p[*]*2 p[on]*2 q unless p[*]*3 q"},
	{"place p Stars (all Stars); transition t; inhibit p", "p[**]*2 p[*] p[o] t unless p[**]"},
	{"place p C (all C)", "p[a] p[b] p[c]"},
	{"place p N (add #-1 (numberof 2 #1) 1)", "p[-1] p[1]*3"},
	{"place p Bool (add true (all Bool))", "p[false] p[true]*2"},
	{"place p CE (tuple (all C) On)", "p[a,on] p[b,on] p[c,on]"},
	{"place p CE (tuple (add A (numberof 2 B)) (subtract (all E) On))", "p[a,off] p[b,off]*2"},
	{"place p CEN (tuple (tuple K Off) dot #0)", "p[c,off,0]"},
	{"place p C (subtract (numberof 2 (all C)) A (numberof 5 B))", "p[a] p[c]*2"},
	{"place p C (scalarproduct 2 (subtract (all C) (subtract (all C) A)))", "p[a]*2"},
	{"place p C (add (subtract A B) B (empty C) (numberof 0 K) (numberof A))", "p[a]*2 p[b]"},
	{"place p C (add (successor K) (predecessor (predecessor A)))", "p[a] p[b]"},
	{"place p CE (tuple Low Off)", "p[a,off] p[b,off]"},
	{"place p H (add Low (partitionelementof K))", "p[high] p[low]"},
	{"place p C (Twice (successor A))", "p[b]*2"},
	{"place p Odd2 (all Odd2); place q Twins (all Twins)", `p[a,a\,a] p[a,a] p[a\,a,a\,a] p[a\,a,a] q[t1] q[t2]`},
	{"place p C A; place p[a] D dot", `p[a] p\[a\]`},
	{"place p C; transition t; in p x; out p (successor x)", "t[x=a] p[a] -> p[b]; t[x=b] p[b] -> p[c]; t[x=c] p[c] -> p[a]"},
	{"place p C; transition t (equality y A); out p y; out p (Twice y); out p (predecessor y)", "t[y=a] -> p[a]*3 p[c]"},
	{"place p CE; transition t (equality v (tuple B e)); out p v", "t[e=off,v.1=b,v.2=off] -> p[b,off]; t[e=on,v.1=b,v.2=on] -> p[b,on]"},
	{"place p N; transition t; out p j", "t[j=0] -> p[0]; t[j=1] -> p[1]"},
	{"place p N; transition t (lessthan i #1); out p (successor i)", "t[i=-1] -> p[0]; t[i=0] -> p[1]"},
	{"place p H; transition t; out p (partitionelementof (successor x))", "t[x=a] -> p[low]; t[x=b] -> p[high]; t[x=c] -> p[low]"},
	{"place p C (add A K); transition t; in p x; out p x", "p[a] p[c] t[x=a] p[a] -> p[a]; t[x=c] p[c] -> p[c]"},
	{"transition t (inequality x B)", "t[x=a]; t[x=c]"},
	{"transition t (lessthan x B)", "t[x=a]"},
	{"transition t (lessthanorequal x B)", "t[x=a]; t[x=b]"},
	{"transition t (greaterthan x B)", "t[x=c]"},
	{"transition t (greaterthanorequal x B)", "t[x=b]; t[x=c]"},
	{"transition t (greaterthan i j)", "t[i=1,j=0]"},
	{"transition t (not (or (lessthan i 0) (greaterthanorequal i 1)))", "t[i=0]"},
	{"transition t (and (equality (successor x) y) (greaterthan x y))", "t[x=c,y=a]"},
	{"transition t (imply (equality e On) f)", "t[e=off,f=false]; t[e=off,f=true]; t[e=on,f=true]"},
	{"transition t (and (inequality v (tuple A On)) (not (inequality (tuple A e) v)))", "t[e=off,v.1=a,v.2=off]"},
	{"transition t (equality x Low)", "t[x=a]; t[x=b]"},
	{"transition t (gtp (partitionelementof x) h)", "t[h=low,x=c]"},
	{"transition t true; transition u false; transition w <condition><text>true</text></condition>", "t; w"},
	{"transition t (and (equality m n) (greaterthan n 99999))", "t[m=100000,n=100000]"},
}

func TestTermsUnfold(t *testing.T) {
	for _, c := range unfoldings {
		if got := colouredtest.Describe(colouredtest.MustUnfold(colouredtest.MustRead(t, c[0]))); got != c[1] {
			t.Errorf("%s\n got %s\nwant %s", c[0], got, c[1])
		}
	}
}

func TestRefusalsNameCauseAndLine(t *testing.T) {
	for _, c := range []struct {
		text string
		line int
		says string
	}{
		{"place p Int", 1, "<integer> is not supported"},
		{"place p Loop", 1, "defined by itself"},
		{"place p C Again", 1, "defined by itself"},
		{"place p D; place q Missing", 3, `"Missing", which is not declared`},
		{"place p C Nothing", 2, `"Nothing", which is not declared`},
		{"place p C x", 2, `"x" has no value`},
		{"place p C On", 2, `sort "E" stands where one of sort "C"`},
		{"place p N #2", 2, "may lie outside -1..1"},
		{"place p N #3", 2, "not in the range"},
		{"place p CE A", 2, "1 component(s)"},
		{"place p C (numberof -1 A)", 2, "needs a number"},
		{"place p C (numberof i A)", 2, "must be a <numberconstant>"},
		{"place p C (subtract A)", 2, "needs 2 operand(s)"},
		{"place p C (numberof 9223372036854775807 (all C))", 2, "size limit"},
		{"place p C (numberof 4294967296 (numberof 4294967296 A))", 2, "size limit"},
		{"place p Big2 (all Big2)", 2, "size limit"},
		{"place p E (successor On)", 2, "not cyclic"},
		{"place p C <hlinitialMarking><text>1'a</text></hlinitialMarking>", 2, "needs its <structure>"},
		{"place p C; transition t; in p x; inhibit p x", 5, "cannot test for some of them"},
		{"place p C; transition t; inhibit p (add A B)", 4, "cannot test for some of them"},
		{"place p C; transition t; inhibit p (add A (all C))", 4, "cannot test for some of them"},
		{"place p C; transition t; inhibit p (numberof 2 (all C))", 4, "tools differ"},
		{"place p C; transition t; inhibit p *3 (all C)", 4, "tools differ"},
		{"place p D; transition t; inhibit p *3 (numberof 2 dot)", 4, "tools differ"},
		{"place p C; transition t; inhibit p (all E)", 4, `sort "E" stands`},
		{"place p C; transition t; inhibit p *0", 4, "weight 0"},
		{"place p C; transition t; in p", 4, "needs <hlinscription>"},
		{"place p C; transition t; in p z", 4, `"z", which is not declared`},
		{"place p C; transition t; in p (stringconcatenation x x)", 4, "<stringconcatenation> is not supported"},
		{"place p C; transition t; in p h", 4, `sort "H" stands`},
		{"place p E; transition t; out p (predecessor e)", 4, "not cyclic"},
		{"transition t (contains (all C) x)", 2, "<contains> is not supported"},
		{"transition t (equality x e)", 2, `compares the sorts "C" and "E"`},
		{"transition t (equality x (all C))", 2, "one colour is needed"},
		{"transition t (lessthan v v)", 2, "must be a colour of an enumeration"},
		{"transition t x", 2, "a condition is needed"},
		{"transition t <condition><text>x = y</text></condition>", 2, "needs its <structure>"},
	} {
		_, err := colouredtest.Read(t, c.text)
		if e, ok := errors.AsType[*symmetric.Error](err); !ok || e.Line != c.line || !strings.Contains(e.Cause, c.says) {
			t.Errorf("%s: got %v, want %q on line %d", c.text, err, c.says, c.line)
		}
	}
}
