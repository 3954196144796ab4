package session

import (
	"math/rand/v2"
	"strings"
	"testing"

	"enpac/kernel/internal/jupyter"
)

// Cells of random scraps may fail, but none may panic, whether it is run or completed.
func TestScrapsNeverPanic(t *testing.T) {
	n := newNotebook(t, lamp, "set preset=enpac timeout=1")
	starts := []string{"", "%", "check ", "let ", "set ", "use ", "help ", "show ", "plot ", "states ", "net ", "next ", "?", "fire ", "show net "}
	scraps := strings.Split("on|G|x|as|all|timeout|dyn|fireable(|pl|scatter| | | |\n|\n |\r|\t|=|,|(|)|[|]|\"|'|“|”|\\|#|$|N|${|:-|{|}|é|\xff|\uFEFF|1|--|-|—|?|:|;|s|--set|--help|timeout |10 |around|!", "|")
	random := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		code := starts[random.IntN(len(starts))]
		for range random.IntN(8) {
			code += scraps[random.IntN(len(scraps))]
		}
		before := n.state
		if failure := jupyter.Execute(t.Context(), n, code, &screen{}); failure != nil && failure.Name == "InternalError" {
			t.Fatalf("%q: %s", code, strings.Join(failure.Traceback, "\n"))
		}
		n.state = before
		cursor := len(code) - random.IntN(2)*random.IntN(len(code)+1)
		if c := n.Complete(code, cursor); c.Start < 0 || c.Start > c.End || c.End != cursor {
			t.Fatalf("%q at %d replaces %d to %d", code, cursor, c.Start, c.End)
		}
		n.Inspect(code, cursor)
		n.IsComplete(code)
	}
}
