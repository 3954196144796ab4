package session

import (
	"maps"
	"runtime"
	"slices"
	"strings"
	"time"

	"enpac/engine"
	"enpac/engine/experiment"
	"enpac/internal/prose"
	"enpac/kernel/internal/render"
	"enpac/kernel/internal/script"
)

func runSet(c *call) error {
	// The call has already made an option of most KEY VALUE. A word that is left alone asks for a listing.
	words, _, err := c.cell.Arguments(c.args)
	if err != nil {
		return err
	}
	settings, mostWords := c.options.Settings(), 2
	if len(c.loose) > 0 {
		mostWords = 0
	} else if len(words) > 0 && !words[0].Is("all") && !slices.ContainsFunc(keyNames(settings), words[0].Is) {
		return unknownKey(words[0], "setting", settings)
	}
	args, err := c.arguments(mostWords)
	switch {
	case err != nil:
		return err
	case len(args.words) == 2:
		args.options = append(args.options, script.Option{Key: args.words[0], Value: args.words[1]})
	case len(args.options) == 0:
		c.show(listSettings(settings, args.words))
		return nil
	case len(args.words) > 0:
		return args.words[0].Errorf("%s needs a value: write set %[1]s=VALUE", args.words[0].Value)
	}
	if err := apply(args.options, c.options.Set); err != nil {
		return err
	}
	var changed []engine.Setting
	for _, option := range args.options {
		setting, _ := findKey(c.options.Settings(), option.Key.Value)
		changed = append(changed, setting)
	}
	c.show(render.Line(render.Code(assignments(changed))))
	return nil
}

// The titles under which set lists the settings.
const (
	limitSettings  = "Limits"
	methodSettings = "How to search"
	expertSettings = "Single techniques"
)

// groupOf tells the expert switches from the settings that most users change.
func groupOf(s engine.Setting) string {
	switch {
	case slices.Contains([]string{"timeout", "memory", "threads"}, s.Key):
		return limitSettings
	case slices.Equal(s.Choices, []string{"on", "off"}) && !slices.Contains([]string{"dyn", "drw", "hba"}, s.Key):
		return expertSettings
	}
	return methodSettings
}

// listSettings lists the setting that a word names, all of them, or with no word all but the expert switches.
func listSettings(settings []engine.Setting, words []script.Word) render.Block {
	rows := map[string][][]render.Inline{}
	for _, s := range settings {
		row := []render.Inline{render.Code(s.Key), render.Strong(s.Value), render.Faint(s.Help)}
		if len(words) > 0 && words[0].Is(s.Key) {
			return render.Table(make([]render.Column, len(row)), [][]render.Inline{row})
		}
		rows[groupOf(s)] = append(rows[groupOf(s)], row)
	}
	section := func(title string) render.Section { return render.Section{Title: title, Rows: rows[title]} }
	if len(words) > 0 {
		return render.Sections(section(limitSettings), section(methodSettings), section(expertSettings))
	}
	return render.Stack(render.Sections(section(limitSettings), section(methodSettings)), render.Line(render.Prose(
		"`set KEY VALUE` changes one. `set all` also lists the switches of "+render.Count(len(rows[expertSettings]), "single technique")+".")))
}

// unknownKey is the error for a word that is none of the keys. It offers an expert switch only if that is near.
func unknownKey(word script.Word, what string, keys []engine.Setting) error {
	if nearest(word.Value, keyNames(keys)) == "" {
		switches := slices.DeleteFunc(engine.DefaultOptions().Settings(), func(s engine.Setting) bool { return groupOf(s) != expertSettings })
		keys = slices.DeleteFunc(slices.Clone(keys), func(k engine.Setting) bool { return slices.Contains(keyNames(switches), k.Key) })
	}
	return unknown(word, what, keyNames(keys))
}

func assignments(settings []engine.Setting) string {
	return strings.Join(namesOf(settings, func(s engine.Setting) string { return s.Key + "=" + script.Quote(s.Value) }), " ")
}

func runShowEnvironment(c *call) error {
	if _, err := c.arguments(0); err != nil {
		return err
	}
	var params []engine.Setting
	for _, name := range slices.Sorted(maps.Keys(c.config.Params)) {
		params = append(params, engine.Setting{Key: name, Value: c.config.Params[name]})
	}
	facts := []render.Fact{
		{Label: "enpac", Value: render.Plain(engine.Version() + ", built with " + runtime.Version())},
		{Label: "machine", Value: render.Plain(experiment.Machine() + ", " + render.Count(runtime.NumCPU(), "core"))},
		{Label: "date", Value: render.Plain(time.Now().UTC().Format("2006-01-02 15:04 UTC"))},
		{Label: "settings", Value: render.Code(assignments(c.options.Settings()))},
		{Label: "parameters", Value: render.Code(assignments(params))},
	}
	for _, n := range c.nets {
		facts = append(facts, render.Fact{Label: "net", Value: render.Join(" ",
			render.Strong(n.name), render.Faint("with hash"), render.Code(n.model.Hash()))},
			render.Fact{Label: "fairness", Value: render.Code(prose.Fairness(c.clausesOf(n)))})
	}
	c.show(render.Facts(facts...))
	return nil
}
