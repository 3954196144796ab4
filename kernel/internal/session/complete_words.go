package session

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"enpac/engine"
	"enpac/kernel/internal/render"
	"enpac/kernel/internal/script"
)

// completeValue offers values for a key.
func (c *completer) completeValue(key engine.Setting) {
	c.around = keyHelp(key)
	c.after(",")
	switch key.Key {
	case "nets":
		completeNetName(c)
		c.offerSources()
	case "journal", "expect":
		c.offerPaths()
	case "formulas":
		c.offerSelections()
	case "around":
		c.offerAround()
	case "from":
		c.offerWords(c.experimentNames()...)
	case "x", "y":
		for _, e := range c.experiments {
			for i := range e.records {
				c.offerWords(e.records[i].Preset)
			}
		}
	case "preset", "presets":
		c.after("+-")
		preset, _ := findKey(c.options.Settings(), "preset")
		c.offerWords(preset.Choices...)
		for _, setting := range c.options.Settings() {
			if setting.Choices[0] == "on" {
				c.offer(setting.Key, func() render.Block { return keyHelp(setting) })
			}
		}
	default:
		c.offerWords(key.Choices...)
	}
}

func completeSetting(c *completer) {
	if len(c.before) == 0 {
		for _, setting := range c.options.Settings() {
			c.offer(setting.Key, func() render.Block { return keyHelp(setting) })
		}
	} else if setting, known := findKey(c.options.Settings(), c.before[0]); known && len(c.before) == 1 {
		c.completeValue(setting)
	}
}

func completeTopic(c *completer) {
	if len(c.before) == 0 {
		c.offerWords(append(c.verbs(), topicNames()...)...)
	} else if len(c.before) == 1 {
		c.offerSubjects(c.commandsOf(c.before[0]))
	}
}

func completeNetName(c *completer) {
	for _, n := range c.nets {
		c.offer(script.Quote(n.name), func() render.Block { return render.NetHeading(n.name, n.model) })
	}
}

func completeMeasure(c *completer) {
	if len(c.before) == 0 {
		c.offerWords(measures...)
	}
}

func completeFile(c *completer) {
	if len(c.before) == 0 {
		c.offerPaths()
	}
}

func completeSave(c *completer) {
	if len(c.before) == 0 {
		c.offerWords(c.productKinds()...)
	}
	if len(c.before) <= 1 {
		c.offerPaths()
	}
}

func completeSource(c *completer) {
	switch len(c.before) {
	case 0:
		c.offerSources()
	case 1:
		c.offerWords("as")
	}
}

func exampleSource(e engine.Example) string { return fmt.Sprintf("example:%s(%d)", e.Name, e.Default) }

func (c *completer) offerSources() {
	for _, e := range engine.Examples() {
		source := exampleSource(e)
		// Whatever size is typed, Shift-Tab explains the example.
		if name, _, sized := strings.Cut(c.typed, "("); sized && name == "example:"+e.Name {
			c.around = render.Line(render.Strong(name+"(N):"), render.Plain(e.Description))
		}
		c.offer(source, func() render.Block { return render.Line(render.Strong(source+":"), render.Plain(e.Description)) })
	}
	c.offerInstances()
	c.offerPaths()
}

// offerInstances offers the contest's years, and the instances that are at hand.
func (c *completer) offerInstances() {
	contest := func() render.Block {
		return render.Line(render.Prose("`mcc:YEAR/INSTANCE` is an instance of the Model Checking Contest, with its LTL formulas."))
	}
	if !strings.HasPrefix(c.typed, "mcc:") || !strings.Contains(c.typed, "/") {
		for year := 2020; year <= 2023; year++ {
			c.offer(fmt.Sprintf("mcc:%d/", year), contest)
		}
		return
	}
	// A pattern is matched against what is on this machine, and downloads nothing.
	sources, _ := engine.Expand(context.Background(), c.typed+"*", engine.LoadOptions{})
	for _, source := range sources {
		c.offer(source, contest)
	}
}

// offerPaths offers the files in the typed folder, and leaves the folder as it was typed.
func (c *completer) offerPaths() {
	split := strings.LastIndexAny(c.typed, "/"+string(filepath.Separator)) + 1
	typedDir, base := c.typed[:split], strings.ReplaceAll(c.typed[split:], `"`, "")
	closed := typedDir
	if inQuotes(typedDir) {
		closed += `"`
	}
	word, err := script.NewCell(closed, c.variable).Word(script.Span{End: len(closed)})
	if err != nil {
		return
	}
	dir, err := c.path(word.Value)
	if err != nil {
		return
	}
	entries, _ := os.ReadDir(filepath.Clean(dir)) // a folder that cannot be read has nothing to offer
	for _, entry := range entries {
		name := entry.Name()
		if !strings.HasPrefix(strings.ToLower(name), strings.ToLower(base)) || base == "" && strings.HasPrefix(name, ".") {
			continue
		}
		end := ""
		if info, err := os.Stat(filepath.Join(dir, name)); err == nil && info.IsDir() {
			end = "/"
		} else if inQuotes(typedDir) {
			end = `"`
		}
		if inQuotes(typedDir) {
			c.add(typedDir+strings.ReplaceAll(name, "$", "$$")+end, nil)
		} else {
			c.add(typedDir+script.Quote(name)+end, nil)
		}
	}
}
