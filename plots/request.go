package plots

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"enpac/engine/experiment"
	"enpac/plots/internal/runs"
)

// MissingRunsError says that a figure or a table needs runs that the records lack.
type MissingRunsError struct {
	// Presets are those to compare, and Family asks for several sizes of one net.
	Presets []string
	Family  bool

	cause string
}

func (e *MissingRunsError) Error() string { return e.cause }

// request is the options of a figure or a table, and the runs that they select.
type request struct {
	Options
	set *runs.Set
	// needs are the presets that it takes to make the figure or table.
	needs []string
	// remarks are for the author, and no part of the figure.
	remarks []string
}

// newRequest takes the presets that suit the figure if the options name none: the baseline, if it has one, and the others.
func newRequest(records []experiment.Record, o Options, baseline string, others ...string) (*request, error) {
	r := &request{Options: o, needs: others}
	if len(o.x) > 0 {
		r.needs = o.x
	}
	if baseline != "" {
		r.y = cmp.Or(o.y, baseline)
		r.needs = append([]string{r.y}, r.needs...)
	}
	if len(records) == 0 {
		return nil, r.missing("there are no runs yet")
	}
	if err := o.checkLabels(records); err != nil {
		return nil, err
	}
	records, err := runs.OnNets(records, o.nets)
	if err != nil {
		return nil, err
	}
	if records, err = runs.OfFormulas(records, o.formulas); err != nil {
		return nil, err
	}
	if records, err = runs.Under(records, o.fair); err != nil {
		return nil, err
	}
	r.set = runs.New(records)
	return r, nil
}

func (r *request) missing(format string, args ...any) *MissingRunsError {
	return &MissingRunsError{Presets: r.needs, cause: fmt.Sprintf(format, args...)}
}

// baseline returns the preset that y= names.
func (r *request) baseline() (string, error) {
	base, err := r.set.Find(r.y)
	if err != nil {
		return "", r.missing("%v: name the baseline with y=", err)
	}
	return base, nil
}

// presets returns those that x= names, or else all.
func (r *request) presets() ([]string, error) {
	presets, err := r.set.Select(r.x)
	if err != nil {
		return nil, r.missing("%v", err)
	}
	return presets, nil
}

// presetsWith returns the presets to draw that have figures for m.
func (r *request) presetsWith(m runs.Measure) ([]string, error) {
	presets, err := r.presets()
	if err != nil {
		return nil, err
	}
	return r.measured(presets, m)
}

// measured leaves out another tool that has no figures for m. It fails if x= names that tool, or none is left.
func (r *request) measured(presets []string, m runs.Measure) ([]string, error) {
	var kept []string
	var lack error
	for _, preset := range presets {
		if r.set.Lacks(preset, m) {
			lack = fmt.Errorf("the runs of %q have no figures for %s", preset, m)
		} else {
			kept = append(kept, preset)
		}
	}
	if lack != nil && (len(r.x) > 0 || len(kept) == 0) {
		return nil, lack
	}
	return kept, nil
}

func parseMeasure(chart, measure string) (runs.Measure, error) {
	m := runs.Measure(strings.ToLower(measure))
	if m.WithUnit() == "" {
		return "", fmt.Errorf("%s shows time, memory or states, not %q", chart, measure)
	}
	return m, nil
}

// label returns what labels= calls a name, or else its usual label.
func (o *Options) label(name, usual string) string {
	for _, l := range o.labels {
		if strings.EqualFold(l.name, name) || strings.EqualFold(l.name, usual) {
			return l.text
		}
	}
	return usual
}

func (o *Options) presetLabel(preset string) string { return o.label(preset, runs.PresetLabel(preset)) }

// checkLabels refuses a label for a name that no figure of the records could have, which is likely misspelt.
func (o *Options) checkLabels(records []experiment.Record) error {
	if len(o.labels) == 0 {
		return nil
	}
	names := map[string]bool{}
	add := func(list ...string) {
		for _, name := range list {
			names[strings.ToLower(name)] = true
		}
	}
	add(verdictLooks()...)
	for _, encoding := range runs.Encodings() {
		add(encoding, runs.EncodingLabel(encoding))
	}
	var presets []string
	for i := range records {
		if r := &records[i]; !names[strings.ToLower(r.Net)] {
			add(r.Net, runs.InstanceOf(r.Net).Family)
		}
		if !slices.Contains(presets, records[i].Preset) {
			presets = append(presets, records[i].Preset)
		}
	}
	add(presets...)
	for _, l := range o.labels {
		if !names[strings.ToLower(l.name)] {
			slices.Sort(presets)
			return fmt.Errorf("labels= names %q, which is no preset, net, family, encoding or verdict of these runs: the presets are %s", l.name, runs.Some(presets))
		}
	}
	return nil
}
