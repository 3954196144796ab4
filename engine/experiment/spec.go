package experiment

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"enpac/engine"
	"enpac/engine/experiment/internal/plan"
	"enpac/engine/experiment/internal/slurm"
	"enpac/internal/contest"
)

// Net is a net that is in memory. The experiment uses it as it is, whatever has become of its file.
type Net struct {
	// Name, if set, stands in the records for the model's own name.
	Name  string
	Model *engine.Model
	// Formulas are those that formulas=all means for this net.
	Formulas []engine.Property
	// Fairness is assumed on this net alone, and is written as in engine.Options. The spec's own comes on top of it.
	Fairness string
}

// Spec says what to run. Make one with NewSpec, and give it options with Set.
type Spec struct {
	// Dir is the base of relative paths. It is the working folder if empty.
	Dir string
	// Expand, if set, is applied by Set to each path, and to each item of nets= and formulas=.
	Expand func(string) (string, error)
	// Current is the net to use when nets= is not set, and Loaded holds those that nets= may name.
	Current *Net
	Loaded  []Net
	// Named holds further formulas that formulas= may name, for any net that has their nodes.
	Named map[string]*engine.Formula

	options engine.Options
	// settings are applied after each preset, so that an explicit switch overrides the preset.
	settings []engine.Setting

	nets, formulas, presets, expect []string
	repeat, jobs, year              int
	journal, on, partition, account string
	sbatch                          []string
}

// NewSpec returns the spec that compares ori, dyn, drw and hba on all formulas of the current net,
// once and one run at a time. Each preset sets all the switches; the rest comes from options.
func NewSpec(options engine.Options) Spec {
	options.Progress = nil
	return Spec{options: options, presets: []string{"ori", "dyn", "drw", "hba"}, repeat: 1, jobs: 1, year: 2020, on: "local"}
}

type key struct {
	engine.Setting
	set func(s *Spec, value string) error
}

func keys() []key {
	k := func(name, value, help string, set func(*Spec, string) error, choices ...string) key {
		return key{engine.Setting{Key: name, Value: value, Help: help, Choices: choices}, set}
	}
	return []key{
		k("nets", "", "sources, folders, patterns and set files, with commas between them",
			func(s *Spec, v string) error { return s.setList(&s.nets, v) }),
		k("formulas", plan.All, "all, examinations, names, files or typed formulas, with commas between them",
			func(s *Spec, v string) error { return s.setList(&s.formulas, v) }, append([]string{plan.All}, contest.WithFormulas()...)...),
		k("presets", "ori,dyn,drw,hba", "the presets to compare", (*Spec).setPresets, "ori,dyn,drw,hba", "ori,enpac", "enpac,best"),
		k("fair", "", "fairness to assume on every net, on top of its own, as in 'weak all'; may be repeated", (*Spec).addFairness, "weak all", "strong all", "off"),
		k("repeat", "1", "how often to make each run; figures take the median",
			func(s *Spec, v string) error { return setNumber(&s.repeat, v, 1, 1000) }, "1", "3", "5"),
		k("jobs", "1", "runs at a time on this machine; more than one disturbs their times",
			func(s *Spec, v string) error { return setNumber(&s.jobs, v, 1, 1024) }, "1", "2", "4"),
		k("journal", "", "a file that keeps each finished run, so that running again does only what is missing", (*Spec).setJournal),
		k("expect", "", "files of known verdicts: contest oracle files or tables",
			(*Spec).setExpect),
		k("year", "2020", "the contest whose instances a set file names",
			func(s *Spec, v string) error { return setNumber(&s.year, v, 2011, 2100) }, "2020", "2021", "2022", "2023"),
		k("on", "local", "where to run", (*Spec).setOn, "local", "slurm"),
		k("partition", "", "the Slurm partition", func(s *Spec, v string) error { s.partition = v; return nil }),
		k("account", "", "the Slurm account", func(s *Spec, v string) error { s.account = v; return nil }),
		k("sbatch", "", "further options for sbatch, with spaces between them", (*Spec).addSbatch),
	}
}

// Keys lists the options of an experiment with their defaults. Set also takes each setting of the engine.
func Keys() []engine.Setting {
	var list []engine.Setting
	for _, k := range keys() {
		list = append(list, k.Setting)
	}
	return list
}

// Set changes the option or engine setting named key, ignoring letter case. On an error nothing changes.
func (s *Spec) Set(key, value string) error {
	key = strings.ToLower(key)
	if key == "preset" {
		key = "presets"
	}
	var names []string
	for _, k := range keys() {
		names = append(names, k.Key)
		if k.Key == key {
			if err := k.set(s, strings.TrimSpace(value)); err != nil {
				return fmt.Errorf("%s cannot be %q: %w", key, value, err)
			}
			return nil
		}
	}
	for _, setting := range s.options.Settings() {
		names = append(names, setting.Key)
		if setting.Key == key {
			if err := s.options.Set(key, value); err != nil {
				return err
			}
			s.settings = append(slices.Clip(s.settings), engine.Setting{Key: key, Value: value})
			return nil
		}
	}
	return fmt.Errorf("unknown option %q: the options are %s", key, strings.Join(names, ", "))
}

func (s *Spec) expand(text string) (string, error) {
	if s.Expand == nil {
		return text, nil
	}
	return s.Expand(text)
}

func (s *Spec) setList(list *[]string, value string) error {
	var items []string
	for _, item := range splitList(value) {
		expanded, err := s.expand(item)
		if err != nil {
			return err
		}
		items = append(items, expanded)
	}
	if len(items) == 0 {
		return errors.New("name at least one")
	}
	*list = items
	return nil
}

// splitList splits at the commas outside brackets and double quotes, and unquotes each quoted item.
func splitList(text string) []string {
	var items []string
	start, depth, quoted := 0, 0, false
	for i, r := range text + "," {
		switch {
		case i == len(text) || r == ',' && depth == 0 && !quoted:
			item := strings.TrimSpace(text[start:i])
			if strings.Count(item, `"`) == 2 && item[0] == '"' && item[len(item)-1] == '"' {
				item = item[1 : len(item)-1]
			}
			start = i + 1
			if item != "" {
				items = append(items, item)
			}
		case r == '"':
			quoted = !quoted
		case !quoted && strings.ContainsRune("([{", r):
			depth++
		case !quoted && strings.ContainsRune(")]}", r):
			depth = max(0, depth-1)
		}
	}
	return items
}

func (s *Spec) setPresets(value string) error {
	var presets []string
	for _, preset := range splitList(strings.ToLower(value)) {
		if err := new(engine.Options).Set("preset", preset); err != nil {
			return err
		}
		if !slices.Contains(presets, preset) {
			presets = append(presets, preset)
		}
	}
	if len(presets) == 0 {
		return errors.New("name at least one, as in ori,dyn+drw")
	}
	s.presets = presets
	return nil
}

func setNumber(field *int, value string, least, most int) error {
	number, err := strconv.Atoi(value)
	if err != nil || number < least || number > most {
		return fmt.Errorf("write a whole number from %d to %d", least, most)
	}
	*field = number
	return nil
}

// addFairness keeps the text for planning, since it means something only on a net.
func (s *Spec) addFairness(value string) error {
	s.options.Fairness += ";" + value
	return nil
}

// setExpect accepts an empty value, so that a notebook can pass a parameter that is not set.
func (s *Spec) setExpect(value string) error {
	if expanded, err := s.expand(value); err == nil && expanded == "" {
		s.expect = nil
		return nil
	}
	return s.setList(&s.expect, value)
}

func (s *Spec) setJournal(value string) error {
	path, err := s.expand(value)
	if err == nil {
		s.journal = path
	}
	return err
}

func (s *Spec) setOn(value string) error {
	if value = strings.ToLower(value); value != "local" && value != "slurm" {
		return errors.New("write local or slurm")
	}
	s.on = value
	return nil
}

func (s *Spec) addSbatch(value string) error {
	words, err := slurm.ParseOptions(value)
	s.sbatch = append(slices.Clip(s.sbatch), words...)
	return err
}
