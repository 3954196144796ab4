package recheck

// A result that says that it may vary promises only its answer. So does all that later cells make of it.

import (
	"regexp"
	"slices"
	"strings"
	"sync"
)

// product is what one cell leaves for later ones: a run, or the records of an experiment.
type product struct {
	// made matches the output of a cell that makes one, and used the source of a cell that works on it.
	made, used *regexp.Regexp
}

type varyingRules struct {
	// remark matches an output that may vary, and the groups of answer are what still counts of a line there.
	remark, answer *regexp.Regexp
	products       []product
}

var varying = sync.OnceValue(func() varyingRules {
	command := func(names string) *regexp.Regexp { return regexp.MustCompile(`(?im)^\s*(` + names + `)\b`) }
	return varyingRules{
		remark: regexp.MustCompile(`(?m)^\s*May vary: `),
		answer: regexp.MustCompile(`^((?:.*? )??(?:TRUE|FALSE|UNKNOWN|ERROR))\b|^((?:\S+ )??(?:-?\d+|inf)) .*\bbound\(|` +
			`^([a-z_]+ (?:yes|no|unknown))\b|^((?:markings|edges|dead markings|most tokens in a \w+) [\d,]+)$`),
		products: []product{
			{regexp.MustCompile(`(?m)^(Counterexample|Witness)\b|For the first (counterexample|witness)`),
				command(`why|next|goto|fire|back|show\s+(trace|marking|graph)`)},
			{regexp.MustCompile(`(?m)^[\d,]+ runs?\b`), command(`table|plot`)},
		},
	}
})

// Notebook compares the cells of one notebook, in their order. Its zero value is ready.
type Notebook struct {
	// varies has the products whose last one may vary.
	varies map[product]bool
}

// Differences returns the lines in which the next cell's outputs differ, or nothing if it gives all that it promised.
func (n *Notebook) Differences(source string, stored, now []string) []string {
	r := varying()
	// The outputs before exact count in full.
	exact := max(len(stored), len(now))
	for _, outputs := range [][]string{stored, now} {
		if i := slices.IndexFunc(outputs, r.remark.MatchString); i >= 0 {
			exact = min(exact, i)
		}
	}
	if n.varies == nil {
		n.varies = map[product]bool{}
	}
	for _, p := range r.products {
		if n.varies[p] && p.used.MatchString(source) {
			exact = 0
		}
	}
	for _, p := range r.products {
		for i, output := range now {
			if p.made.MatchString(output) {
				n.varies[p] = i >= exact
			}
		}
	}
	return differences(promised(stored, exact), promised(now, exact))
}

// promised returns the lines of the first so many outputs, and the answers in the others.
func promised(outputs []string, exact int) []line {
	exact = min(exact, len(outputs))
	lines := resultLines(outputs[:exact])
	for _, l := range resultLines(outputs[exact:]) {
		if parts := varying().answer.FindStringSubmatch(l.result); parts != nil {
			lines = append(lines, line{l.text, strings.Join(parts[1:], "")})
		}
	}
	return lines
}
