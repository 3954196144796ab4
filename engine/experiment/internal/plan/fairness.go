package plan

import (
	"context"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"

	"enpac/engine"
)

// assume reads the assumptions on a net, so that a fault in them shows before any run.
func (r *Request) assume(ctx context.Context, net *Net, loaded *Loaded) error {
	options := engine.Options{Memory: LoadOptions(r.Dir, r.Options).Memory, Fairness: loaded.Fairness + ";" + r.Options.Fairness}
	clauses, err := engine.Inspect(loaded.Model, nil, options).Clauses(ctx)
	if err != nil {
		return fmt.Errorf("%s: fair: %w", net.Name, err)
	}
	if strings.Trim(options.Fairness, "; ") != "" {
		net.Fairness = options.Fairness
	}
	net.Assumed = spellFairness(clauses)
	return nil
}

// spellFairness returns a text that is the same for the same clauses in any order, and is short enough for every record.
// Journals store it as part of a run's key: a change here makes them run again.
func spellFairness(clauses []string) string {
	const longest, kept = 200, 80
	text := strings.Join(slices.Sorted(slices.Values(clauses)), "; ")
	if len(text) <= longest {
		return validName(text)
	}
	digest := sha256.Sum256([]byte(text))
	return fmt.Sprintf("%.*s… #%x", kept, validName(text), digest[:8])
}

// ownFairnessWarning tells a user who may expect the current net's assumptions to hold for the whole experiment.
func (r *Request) ownFairnessWarning(entries []*entry) []string {
	if r.Current == nil || r.Options.Fairness != "" || strings.Trim(strings.TrimPrefix(r.Current.Fairness, "off"), "; ") == "" {
		return nil
	}
	if !slices.ContainsFunc(entries, func(e *entry) bool { return e.loaded == nil }) {
		return nil
	}
	return []string{fmt.Sprintf("the fairness assumptions of %s are not applied to the other nets: fair= gives some to every net", r.Current.Name)}
}
