package syntax

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"
)

// suggest ends the message about an unknown name with the nearest known ones, and those of extra.
// If none is near, it gives the first few names, to show how they are spelled.
func (n *nodes) suggest(ref string, extra ...string) string {
	near := nearest{target: strings.ToLower(shorten(ref))}
	for _, word := range extra {
		near.consider(word, word)
	}
	for _, t := range [...]*table{&n.coloured, &n.plain} {
		for node := 0; node < t.count && near.work < mostWork; node++ {
			id, name := t.label(node)
			near.consider(id, "")
			near.consider(name, "")
		}
	}
	if len(near.best) == 0 {
		return n.samples()
	}
	var offers []string
	for _, c := range near.best {
		// A name much farther than the best one is noise.
		if c.distance <= near.best[0].distance+1 {
			offers = append(offers, cmp.Or(c.spelling, Quote(c.name)))
		}
	}
	return "; did you mean " + strings.Join(offers, " or ") + "?"
}

func (n *nodes) samples() string {
	var names []string
	for node := range min(n.plain.count, mostSuggestions) {
		id, name := n.plain.label(node)
		names = append(names, shorten(Quote(cmp.Or(name, id))))
	}
	if names == nil {
		return ""
	}
	return "; write one of its " + n.kind + "s, such as " + strings.Join(names, " or ")
}

// LooksLike reports whether one name is likely a misspelling of the other. Names that differ in a number, as p1 and p4 do, are not.
func LooksLike(a, b string) bool {
	const digits = "0123456789"
	if strings.TrimRight(a, digits) == strings.TrimRight(b, digits) {
		return false
	}
	near := nearest{target: strings.ToLower(shorten(a))}
	return near.distance(strings.ToLower(shorten(b))) <= min(max(len(a), len(b))/2, 2)
}

const (
	mostSuggestions = 3
	// mostWork bounds the cells of edit tables for one suggestion, to some tens of milliseconds.
	mostWork = 30_000_000
	// longestName is the most bytes of a name that are shown or compared.
	longestName = 120
)

// nearest keeps the names that are the fewest edits from a target, ignoring case.
type nearest struct {
	target string
	best   []candidate
	row    []int
	work   int
}

type candidate struct {
	name, spelling string
	distance       int
}

func (n *nearest) consider(name, spelling string) {
	n.work++
	if name == "" || len(name) > longestName {
		return
	}
	full := len(n.best) == mostSuggestions
	if full && max(len(name)-len(n.target), len(n.target)-len(name)) >= n.best[mostSuggestions-1].distance {
		return
	}
	if slices.ContainsFunc(n.best, func(c candidate) bool { return c.name == name }) {
		return
	}
	distance := n.distance(strings.ToLower(name))
	// Keywords and formula names are offered only for a likely slip.
	if spelling != "" && distance > len(name)/3 {
		return
	}
	// A name is offered if about half of it is right.
	if distance > (max(len(name), len(n.target))+1)/2 {
		return
	}
	n.best = append(n.best, candidate{name, spelling, distance})
	slices.SortStableFunc(n.best, func(a, b candidate) int { return a.distance - b.distance })
	n.best = n.best[:min(len(n.best), mostSuggestions)]
}

// distance is the Levenshtein distance in bytes.
func (n *nearest) distance(name string) int {
	n.work += len(name) * len(n.target)
	n.row = n.row[:0]
	for j := range len(name) + 1 {
		n.row = append(n.row, j)
	}
	for i := range len(n.target) {
		diagonal := n.row[0]
		n.row[0]++
		for j := range len(name) {
			if n.target[i] != name[j] {
				diagonal++
			}
			diagonal, n.row[j+1] = n.row[j+1], min(diagonal, n.row[j]+1, n.row[j+1]+1)
		}
	}
	return n.row[len(name)]
}

// shorten cuts text that is too long for a message.
func shorten(text string) string {
	if len(text) <= longestName {
		return text
	}
	end := longestName
	for end > 0 && !utf8.RuneStart(text[end]) {
		end--
	}
	return text[:end] + "…"
}
