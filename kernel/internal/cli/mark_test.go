package cli

import "testing"

func TestMarkFlag(t *testing.T) {
	expect(t, 0, lines("exclusion FALSE"), "", "check", "example:mutex(3)", "--index", "0", "--mark", "free=2, idle0=0")
	expect(t, 0, lines("exclusion TRUE"), "", "check", "example:mutex(3)", "--index", "0", "--mark", "free=2", "--mark", "idle0=0, idle1=0")
	expect(t, 1, "", "--mark: the net has no place", "states", "example:mutex", "--mark", "fre=2")
}
