package examples_test

import (
	"crypto/sha256"
	"fmt"
	"os"
	"strings"
	"testing"
)

// Each line of released.txt has an instance, the start of its hash, and a digest of what the hash leaves out.
func TestExamplesAreTheReleasedNets(t *testing.T) {
	pins, err := os.ReadFile("testdata/released.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(pins)) {
		instance, _, _ := strings.Cut(line, " ")
		m, formulas := load(t, instance)
		digest, net := sha256.New(), m.Nodes()
		fmt.Fprintln(digest, m.Name(), net.Name, m.Format(), m.Warnings(), net.UnitSafe)
		for _, unit := range net.Units {
			fmt.Fprintln(digest, unit.ID, unit.Places)
		}
		for _, f := range formulas {
			fmt.Fprintln(digest, f.ID, f.Index, f.Formula)
		}
		if got := fmt.Sprintf("%s %s %x", instance, m.Hash()[:16], digest.Sum(nil)[:8]); got != strings.TrimSpace(line) {
			t.Errorf("got %s, want %s", got, line)
		}
	}
}
