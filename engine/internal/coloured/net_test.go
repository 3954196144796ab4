package coloured_test

import (
	"bytes"
	"encoding/gob"
	"errors"
	"strings"
	"testing"

	"enpac/engine/internal/coloured"
	"enpac/engine/internal/coloured/colouredtest"
)

// Journals are keyed on the digest, so it must stay as the first release wrote it.
func TestDigestIsThatOfTheFirstRelease(t *testing.T) {
	var digest strings.Builder
	colouredtest.MustRead(t, "place p H (all H); transition t (lessthan x y); in p (subtract Low (partitionelementof x))").WriteDigest(&digest)
	const want = `sort 3 0 ["a" "b" "c"]
sort 2 0 ["low" "high"]
place "p" "" {[1] {[{1 [{1 -2 2 0 [] 0}]}] []}}
transition "t" "" {[{x 0} {y 0}] {4 [] {0 0 3 0 [] 0} {0 1 3 0 [] 0}} [{0 {[] [{{[{1 [{1 -1 0 0 [] 0}]}] []} {[{1 [{1 0 3 0 [0 0 1] 0}]}] []}}]}}] []}
`
	if digest.String() != want {
		t.Errorf("got %s", &digest)
	}
}

func TestDigestFollowsTheContent(t *testing.T) {
	digest := func(n *coloured.Net) string {
		var b strings.Builder
		n.WriteDigest(&b)
		return b.String()
	}
	const text = "place p H (all H); transition t (lessthan x y); out p (partitionelementof x); in p (subtract (all H) Low)"
	n := colouredtest.MustRead(t, text)
	var wire bytes.Buffer
	var copied coloured.Net
	if err := errors.Join(gob.NewEncoder(&wire).Encode(n), gob.NewDecoder(&wire).Decode(&copied)); err != nil {
		t.Fatal(err)
	}
	if digest(&copied) != digest(n) || colouredtest.Describe(colouredtest.MustUnfold(&copied)) != colouredtest.Describe(colouredtest.MustUnfold(n)) {
		t.Error("a copy differs")
	}
	for _, change := range [][2]string{{"x y", "y x"}, {"Low", "High"}, {"H (all H)", "H Low"}, {"of x", "of y"}} {
		if digest(colouredtest.MustRead(t, strings.Replace(text, change[0], change[1], 1))) == digest(n) {
			t.Errorf("%s in place of %s has the same digest", change[1], change[0])
		}
	}
}
