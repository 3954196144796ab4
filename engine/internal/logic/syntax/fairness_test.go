package syntax

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"enpac/engine/petri"
)

// transitionNet has the places p and q, and transitions written as id/name.
func transitionNet(labels ...string) *petri.Net {
	net := &petri.Net{Places: []petri.Place{{ID: "p"}, {ID: "q"}}}
	for _, label := range labels {
		id, name, _ := strings.Cut(label, "/")
		net.Transitions = append(net.Transitions, petri.Transition{ID: id, Name: name})
	}
	return net
}

func fairNets() map[string]*petri.Net {
	nets := map[string]*petri.Net{
		"plain":    transitionNet("take0", "take1", "put", "n3/Scan it", "n4/Scan it", "n5/n6", "n6", "a,b;c", "x*"),
		"keywords": transitionNet("all", "units", "strong", "off"),
		"coloured": transitionNet("sit[g=1,s=1]", "sit[g=1,s=2]", "rise[g=1]"),
		"units":    transitionNet("t", "u", "both", "source"),
		"marked":   transitionNet("t", "u", "a b"),
	}
	nets["coloured"].TransitionGroups = []petri.Group{{ID: "t1", Name: "sit", Members: []int{0, 1}}, {ID: "rise", Members: []int{2}}}
	units := nets["units"]
	units.Units = []petri.Unit{{ID: "root"}, {ID: "left", Places: []int{0}}, {ID: "right one", Places: []int{1}}}
	for t, in := range [][]petri.Arc{{{Place: 0}}, {{Place: 1}}, {{Place: 0}, {Place: 1}}} {
		units.Transitions[t].In = in
	}
	for t, mark := range []petri.Fairness{petri.StronglyFair, petri.WeaklyFair, petri.WeaklyFair} {
		nets["marked"].Transitions[t].Fairness = mark
	}
	return nets
}

// fairTexts are a net, a text, and its clauses with their groups.
var fairTexts = [][3]string{
	{"plain", " ; ", ""},
	{"plain", "weak put", "weak put = put[2]"},
	{"plain", "STRONG take0 take1,,put", "strong take0, take1, put = take0[0]! take1[1]! put[2]!"},
	{"plain", "weak take*", "weak take* = take0[0] take1[1]"},
	{"plain", "weak ?ut, Scan*", `weak ?ut, Scan* = put[2] "Scan it (n3)"[3] "Scan it (n4)"[4]`},
	{"plain", "weak x*", `weak x* = "x*"[8]`},
	{"plain", "strong{put take*,put}{take0}", "strong {put, take*, put}, {take0} = {put, take*, put}[0 1 2]! {take0}[0]!"},
	{"plain", `weak "Scan it" {"Scan it"}`, `weak "Scan it", {"Scan it"} = "Scan it (n3)"[3] "Scan it (n4)"[4] {"Scan it"}[3 4]`},
	{"plain", `weak "a,b;c";`, `weak "a,b;c" = "a,b;c"[7]`},
	{"plain", "weak id:n6, name:n6", "weak id:n6, name:n6 = id:n6[6] name:n6[5]"},
	{"plain", "weak put, strong take0", "weak put = put[2]; strong take0 = take0[0]!"},
	{"plain", "weak put; Weak  put", "weak put = put[2]"},
	{"plain", "weak put; OFF; strong put", "strong put = put[2]!"},
	{"keywords", "weak all units strong off", "weak all, units, strong, off = all[0] units[1] strong[2] off[3]"},
	{"keywords", "weak {*}; strong {ALL}", "weak {*} = {*}[0 1 2 3]; strong {ALL} = {ALL}[0 1 2 3]!"},
	{"coloured", "weak sit", "weak sit = sit[g=1,s=1][0] sit[g=1,s=2][1]"},
	{"coloured", "weak {t1}, sit[g=1,s=2],rise", "weak {t1}, sit[g=1,s=2], rise = {t1}[0 1] sit[g=1,s=2][1] rise[g=1][2]"},
	{"coloured", "weak {*[g=1*}, {t?}, *s=2]", "weak {*[g=1*}, {t?}, *s=2] = {*[g=1*}[0 1 2] {t?}[0 1] sit[g=1,s=2][1]"},
	{"units", "weak all", "weak all = t[0] u[1] both[2] source[3]"},
	{"units", "strong units", `strong units = unit left[0 2]! unit "right one"[1 2]!`},
	{"marked", "", `weak u, "a b" = u[1] "a b"[2]; strong t = t[0]!`},
	{"marked", "strong t; strong u", `weak u, "a b" = u[1] "a b"[2]; strong t = t[0]!; strong u = u[1]!`},
	{"marked", "off", ""},
}

func TestFairnessClauses(t *testing.T) {
	nets := fairNets()
	for _, c := range fairTexts {
		clauses, err := NewNames(nets[c[0]]).ParseFairness(nets[c[0]], c[1])
		var got []string
		for _, clause := range clauses {
			text := clause.Text + " ="
			for _, g := range clause.Groups {
				text += fmt.Sprint(" ", g.Name, g.Transitions, map[bool]string{true: "!"}[g.Strong])
			}
			got = append(got, text)
		}
		if err != nil || strings.Join(got, "; ") != c[2] {
			t.Errorf("%s: got %s (%v), want %s", c[1], strings.Join(got, "; "), err, c[2])
		}
	}
}

// fairFaults are a net, a text, the part of it that is at fault, and a part of the message.
var fairFaults = [][4]string{
	{"plain", "all; weak put", "all", "write weak all or strong all"},
	{"plain", "put", "put", "write weak put or strong put"},
	{"plain", `"weak" put`, `"weak"`, "did you mean weak?"},
	{"plain", "strongly put", "strongly", "did you mean strong?"},
	{"plain", "waek put", "waek", "did you mean weak?"},
	{"plain", "off put", "put", `nothing can follow "off"`},
	{"plain", "weak ,; strong put", "weak", "weak fairness of what?"},
	{"plain", "weak strong put", "weak", "weak fairness of what?"},
	{"plain", "weak put, tak0", "tak0", `no transition "tak0"; did you mean take0`},
	{"plain", "weak al", "al", "did you mean all"},
	{"plain", `weak "all"`, `"all"`, `no transition "all"`},
	{"plain", `weak "take*"`, `"take*"`, `no transition "take*"`},
	{"plain", "weak tke*", "tke*", "no transition matches tke*; did you mean"},
	{"plain", "weak p", "p", "p is a place"},
	{"plain", "weak n6", "n6", "write name:n6 (whose id is n5) or id:n6"},
	{"plain", "weak id:;", "id:", `no transition ""`},
	{"plain", "weak units", "units", "the net has no units"},
	{"units", "weak {units}", "units", "cannot stand in braces"},
	{"plain", "weak {put; off", "{", "never closed"},
	{"plain", "weak { }", "}", "at least one transition"},
	{"plain", "weak {{put}}", "{", `expected a transition, not "{"`},
	{"plain", "weak put}", "}", `expected a transition, not "}"`},
	{"plain", `weak "put; off`, `"put; off`, "quote is never closed"},
	{"coloured", "weak sit[g=1,s=3]", "sit[g=1,s=3]", "did you mean sit[g=1,s=1]"},
	{"coloured", "weak sit[g=1;off", "sit[g=1", "no transition"},
}

func TestFairnessFaults(t *testing.T) {
	nets := fairNets()
	for _, c := range fairFaults {
		_, err := NewNames(nets[c[0]]).ParseFairness(nets[c[0]], c[1])
		fault, ok := errors.AsType[*Error](err)
		if !ok || c[1][fault.Start:fault.End] != c[2] || !strings.Contains(err.Error(), c[3]) {
			t.Errorf("%s: got %v in %+v, want %s at %s", c[1], err, fault, c[3], c[2])
		}
	}
}

func TestTooManyMembersAreRefused(t *testing.T) {
	net := fairNets()["plain"]
	names := NewNames(net)
	p := &fairnessParser{nodes: &names.transitions, names: names, net: net, text: "all", members: maxMembers - 1}
	p.advance()
	p.transitions()
	if p.err == nil || !strings.Contains(p.err.Error(), "more than") {
		t.Errorf("got %v", p.err)
	}
}

// FuzzFairness checks that a fault lies in the text, and that the normal spelling reads back as the same clauses.
func FuzzFairness(f *testing.F) {
	for _, c := range fairTexts {
		f.Add(c[1])
	}
	for _, c := range fairFaults {
		f.Add(c[1])
	}
	nets := fairNets()
	f.Fuzz(func(t *testing.T, text string) {
		for _, net := range nets {
			names := NewNames(net)
			clauses, err := names.ParseFairness(net, text)
			if err != nil {
				if fault, ok := errors.AsType[*Error](err); !ok || fault.Start > fault.End || fault.End > len(text) {
					t.Fatalf("%q: %#v", text, err)
				}
				continue
			}
			normal := "off"
			for _, clause := range clauses {
				normal += "; " + clause.Text
				for _, g := range clause.Groups {
					if len(g.Transitions) == 0 || !slices.IsSorted(g.Transitions) {
						t.Fatalf("%q has the group %v", text, g)
					}
				}
			}
			if again, err := names.ParseFairness(net, normal); err != nil || !reflect.DeepEqual(again, clauses) {
				t.Fatalf("%q is spelled %q, which reads as %v (%v)", text, normal, again, err)
			}
		}
	})
}
