package session

import (
	"slices"
	"testing"
)

func TestTheFormulasOfOneCommandShare(t *testing.T) {
	n := newNotebook(t, ring, "let first = F G a\nlet second = F G b")
	for command, want := range map[string]bool{"check all": true, "check all share=off": false, "check all preset=enpac": false} {
		n.run(command, "2 FALSE")
		if got := n.checked.checks[1].Techniques; slices.Contains(got, "SHARE") != want {
			t.Errorf("%s: the second formula has the techniques %v", command, got)
		}
		n.run("show trace second", "F G b")
	}
}
