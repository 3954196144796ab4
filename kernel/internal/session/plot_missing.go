package session

// This file tells the user which compare makes the runs that a figure or a table lacks.

import (
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"enpac/engine"
	"enpac/kernel/internal/script"
	"enpac/plots"
)

// withCompare adds the command to an error about missing runs. It keeps what it can of the last experiment.
func (c *call) withCompare(err error) error {
	missing, ok := errors.AsType[*plots.MissingRunsError](err)
	if !ok {
		return err
	}
	var last namedRuns
	if len(c.experiments) > 0 {
		last = c.experiments[len(c.experiments)-1]
	}
	var nets, presets []string
	for _, r := range last.records {
		if !slices.Contains(nets, r.Net) {
			nets = append(nets, r.Net)
		}
		if !slices.Contains(presets, r.Preset) {
			presets = append(presets, r.Preset)
		}
	}
	// Another tool's runs cannot be made again, and a misspelt preset has none to make.
	presets = slices.DeleteFunc(presets, func(name string) bool { return !isPreset(name) })
	for _, name := range missing.Presets {
		if name = strings.ToLower(name); isPreset(name) && !slices.Contains(presets, name) {
			presets = append(presets, name)
		} else if !isPreset(name) && !missing.Family {
			return err
		}
	}
	words := []string{"compare", c.netsToCompare(last, nets, missing.Family), "presets=" + strings.Join(presets, ",")}
	for _, option := range last.options {
		if !strings.EqualFold(option.key, "nets") && !strings.EqualFold(option.key, "presets") {
			words = append(words, option.text)
		}
	}
	command := strings.Join(slices.DeleteFunc(words, func(word string) bool { return word == "" }), " ")
	if len(c.experiments) == 0 {
		return c.head.Errorf("%v. Read some with results FILE, or make them with: %s", err, command)
	}
	return c.head.Errorf("%v. To make the runs, write: %s", err, command)
}

// typedOption is a key=value as it can be typed in a cell.
type typedOption struct{ key, text string }

func typedOptions(options []script.Option) []typedOption {
	typed := make([]typedOption, len(options))
	for i, o := range options {
		typed[i] = typedOption{o.Key.Value, o.Key.Value + "=" + script.Quote(o.Value.Value)}
	}
	return typed
}

func isPreset(name string) bool {
	options := engine.DefaultOptions()
	return options.Set("preset", name) == nil
}

// netsToCompare returns nets=..., or nothing if the current net will do. The names are those of the last experiment's nets.
func (c *call) netsToCompare(last namedRuns, names []string, family bool) string {
	const mostNamed = 6
	if n := c.current(); n != nil && len(names) == 0 {
		names = []string{n.name}
	}
	typed := slices.IndexFunc(last.options, func(o typedOption) bool { return strings.EqualFold(o.key, "nets") })
	switch {
	case family:
		return "nets=" + script.Quote(sizesOf(names))
	case typed >= 0:
		return last.options[typed].text
	case len(names) == 0:
		return "nets=example:philosophers(8)"
	case len(names) == 1 && c.current() != nil && c.current().name == names[0]:
		return ""
	case len(names) > mostNamed:
		return "nets=NETS"
	}
	return "nets=" + strings.Join(namesOf(names, func(name string) string {
		if slices.Contains(c.netNames(), name) {
			return script.Quote(name)
		}
		return script.Quote(likelySource(name))
	}), ",")
}

func contestFamily(net string) string {
	return regexp.MustCompile(`^.+-(PT|COL)-`).FindString(net)
}

func exampleNamed(net string) (engine.Example, bool) {
	examples := engine.Examples()
	i := slices.IndexFunc(examples, func(e engine.Example) bool { return strings.HasPrefix(net, e.Name+"(") })
	if i < 0 {
		return engine.Example{}, false
	}
	return examples[i], true
}

// likelySource guesses where a net came from, since a run records only its name.
func likelySource(net string) string {
	if _, isExample := exampleNamed(net); isExample {
		return "example:" + net
	}
	if contestFamily(net) != "" {
		return "mcc:2020/" + net
	}
	return net
}

// sizesOf returns sources for several sizes of the first net that has a size, or else of an example.
func sizesOf(nets []string) string {
	const count = 3
	for _, net := range nets {
		if family := contestFamily(net); family != "" {
			return likelySource(family) + "*"
		}
		parts := regexp.MustCompile(`^(.+\((?:\w+=)?)(\d{1,9})(.*\))$`).FindStringSubmatch(net)
		if parts == nil {
			continue
		}
		size, _ := strconv.Atoi(parts[2])
		// Smaller sizes are sure to be no slower. A net that is no example may make no sense below 2.
		least := min(size, 2)
		if example, isExample := exampleNamed(net); isExample {
			least = example.Min
		}
		sources := make([]string, count)
		for i := range sources {
			sources[i] = likelySource(parts[1] + strconv.Itoa(max(least, size-count+1)+i) + parts[3])
		}
		return strings.Join(sources, ",")
	}
	return sizesOf([]string{"philosophers(6)"})
}
