package plan

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// assemble returns the problems of entries that have been inspected.
func (r *Request) assemble(entries []*entry) (problems []Problem, warnings []string, err error) {
	var usable []*entry
	for _, e := range entries {
		warnings = append(warnings, e.setWarnings...)
		switch {
		case e.err == nil:
			usable = append(usable, e)
		case !e.optional:
			return nil, nil, e.err
		default:
			warnings = append(warnings, fmt.Sprint("a net is left out: ", e.err))
		}
	}
	if len(usable) == 0 {
		return nil, nil, fmt.Errorf("none of the %d nets can be read; the first: %w", len(entries), entries[0].err)
	}
	for _, item := range r.Formulas {
		lacking := slices.DeleteFunc(slices.Clone(usable), func(e *entry) bool { return e.unmatched[item] == nil })
		if len(lacking) == len(usable) {
			return nil, nil, fmt.Errorf("%s: %w", usable[0].net.Name, usable[0].unmatched[item])
		}
		// If the item names a formula that comes with some net, its absence from the others is no surprise.
		if len(lacking) > 0 && !slices.ContainsFunc(usable, func(e *entry) bool { return slices.Contains(e.owned, item) }) {
			warnings = append(warnings, fmt.Sprintf("%s is left out on the nets that it does not fit; the first is %s: %v",
				item, lacking[0].net.Name, lacking[0].unmatched[item]))
		}
	}
	r.separateNames(usable)
	warnings = append(warnings, r.ownFairnessWarning(usable)...)
	seen := map[[2]string]bool{}
	for _, e := range usable {
		warnings = append(warnings, e.warnings...)
		for _, f := range e.formulas {
			// Patterns may overlap.
			if name := [2]string{e.net.Name, f.Name}; !seen[name] {
				seen[name] = true
				problems = append(problems, Problem{Net: e.net, Formula: f})
			}
		}
	}
	if len(problems) == 0 {
		return nil, nil, errors.New(strings.Join(append([]string{"there is no formula to check: name some with formulas="},
			warnings[:min(len(warnings), 3)]...), "\n"))
	}
	return problems, warnings, nil
}

// separateNames renames nets after their files where different nets or formulas would share a name.
func (r *Request) separateNames(entries []*entry) {
	hashes, shared := map[[2]string]string{}, map[string]bool{}
	for _, e := range entries {
		for _, part := range append([]Formula{{Hash: e.net.Hash}}, e.formulas...) {
			name := [2]string{e.net.Name, part.Name}
			if earlier, seen := hashes[name]; seen && earlier != part.Hash {
				shared[e.net.Name] = true
			}
			hashes[name] = part.Hash
		}
	}
	for _, e := range entries {
		if shared[e.net.Name] && e.loaded == nil {
			name := e.source
			if relative, err := filepath.Rel(r.Dir, name); err == nil {
				name = relative
			}
			e.net.Name = validName(filepath.ToSlash(name))
		}
	}
}
