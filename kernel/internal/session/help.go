package session

import (
	"slices"
	"strings"

	"enpac/engine"
	"enpac/internal/lazy"
	"enpac/kernel/internal/render"
	"enpac/kernel/internal/script"
)

func runHelp(c *call) error {
	args, err := c.arguments(2)
	if err != nil {
		return err
	}
	return c.help(args.words)
}

// help explains what one or two words name, or with none gives the overview.
func (c *call) help(words []script.Word) error {
	if len(words) == 0 {
		c.show(overview())
		return nil
	}
	name := words[0]
	name.Value = strings.Trim(name.Value, "%-=")
	found := c.commandsOf(name.Value)
	switch {
	case len(found) > 1 && len(words) > 1:
		chosen := withSubject(found, words[1].Value)
		if chosen == nil {
			return c.unknownSubject(found, words[1])
		}
		c.show(helpOn(chosen))
	case len(words) > 1 && len(found) == 1 && withSubject(found, words[1].Value) == nil:
		return words[1].Errorf("this is not expected here: write help %s", found[0].name)
	case len(found) > 0:
		c.show(helpOn(found...))
	default:
		return c.helpOnWord(name)
	}
	return nil
}

// helpOnWord explains a word that is no command's name.
func (c *call) helpOnWord(name script.Word) error {
	setting, isSetting := findKey(c.options.Settings(), name.Value)
	topic := findTopic(name)
	operator := slices.IndexFunc(formulaWords, func(w formulaWord) bool { return name.Is(strings.TrimSuffix(w.text, "(")) })
	related := append(c.meantBy(name.Value), c.commandsWithKey(name.Value)...)
	switch {
	case name.Is("preset"):
		c.show(keyHelp(setting), presetsHelp())
	case isSetting:
		c.show(keyHelp(setting))
	case topic != nil:
		c.show(topic.text())
	case operator >= 0:
		c.show(wordTable(formulaWords[operator]), render.Line(render.Prose("`help syntax` lists all the operators.")))
	case len(related) > 0:
		c.show(helpOn(related...))
	case c.nodeHelp(name).Text != "":
		c.show(c.nodeHelp(name))
	default:
		return unknown(name, "command or topic", append(c.verbs(), topicNames()...))
	}
	return nil
}

// nodeHelp describes the place or transition of the current net that has the name, if there is one.
func (s *Session) nodeHelp(name script.Word) render.Block {
	if s.current() == nil {
		return render.Block{}
	}
	net := s.current().model.Nodes()
	switch nodes, err := findNodes(net, name); {
	case err != nil:
		return render.Block{}
	case nodes[0] < len(net.Places):
		return render.Place(net, nodes[0])
	default:
		return render.Transition(net, nodes[0]-len(net.Places))
	}
}

func (s *Session) commandsWithKey(key string) []*command {
	return slices.DeleteFunc(s.allCommands(), func(c *command) bool {
		_, has := findKey(c.keys, key)
		return !has
	})
}

func (s *Session) allCommands() []*command {
	all := make([]*command, len(s.commands))
	for i := range all {
		all[i] = &s.commands[i]
	}
	return all
}

const firstCell = "load example:mutex\nshow net\ncheck G !(crit0 & crit1)"

// overview shows how to begin, and the commands by what they are for.
func overview() render.Block {
	var sections []render.Section
	var folds []render.Block
	for _, g := range commandGroups() {
		var rows [][]render.Inline
		for i := range g.commands {
			rows = append(rows, g.commands[i].row())
		}
		if g.folded {
			folds = append(folds, render.Fold(render.Strong(g.aim), false, render.Table(make([]render.Column, 2), rows)))
		} else {
			sections = append(sections, render.Section{Title: g.aim, Rows: rows})
		}
	}
	var topics [][]render.Inline
	for _, t := range helpTopics {
		topics = append(topics, []render.Inline{render.Code("help " + t.names[0]), render.Prose(t.summary)})
	}
	return render.Stack(
		render.Line(render.Plain("A cell holds commands, one to a line. To begin, try:")),
		render.Pre(firstCell),
		render.Sections(append(sections, render.Section{Title: "Read more", Rows: topics})...), render.Stack(folds...),
		render.Line(render.Prose("`help COMMAND` gives an example. Tab completes, and Shift-Tab explains.")))
}

func (c *command) row() []render.Inline {
	return []render.Inline{render.Code(c.usage()), render.Prose(c.summary)}
}

// helpOn explains one command in full, or lists several.
func helpOn(commands ...*command) render.Block {
	c := commands[0]
	if len(commands) > 1 {
		var rows [][]render.Inline
		for _, c := range commands {
			rows = append(rows, c.row())
		}
		return render.Stack(render.Table(make([]render.Column, 2), rows),
			render.Line(render.Plain("For keys and an example, name one in full:"), render.Code("help "+c.name)))
	}
	blocks := []render.Block{render.Line(render.Strong(c.usage())), render.Line(render.Prose(c.sentence()))}
	for _, paragraph := range c.details {
		blocks = append(blocks, render.Line(render.Prose(paragraph)))
	}
	var rows [][]render.Inline
	for _, key := range c.keys {
		rows = append(rows, []render.Inline{render.Code(key.Key + "="), render.Prose(describeKey(key))})
	}
	return render.Stack(render.Stack(blocks...), render.Table(make([]render.Column, 2), rows),
		render.Line(render.Faint("Example:")), render.Pre(c.example))
}

func (c *command) sentence() string { return strings.ToUpper(c.summary[:1]) + c.summary[1:] + "." }

func describeKey(key engine.Setting) string {
	if key.Value == "" {
		return key.Help
	}
	return key.Help + " (default `" + key.Value + "`)"
}

func keyHelp(key engine.Setting) render.Block {
	return render.Stack(render.Line(render.Strong(key.Key+":"), render.Prose(key.Help)), render.Facts(
		render.Fact{Label: "value", Value: render.Code(key.Value)},
		render.Fact{Label: "such as", Value: render.Code(strings.Join(key.Choices, ", "))}))
}

// helpRequest returns the topic of a line such as ?check, show net? or check --help.
func (c *call) helpRequest(verb script.Word) (topic []script.Word, asked bool) {
	line := c.cell.Raw(verb.To(c.args))
	parts := helpLine().FindStringSubmatchIndex(line)
	if parts == nil {
		return nil, false
	}
	start := slices.IndexFunc(parts[2:], func(offset int) bool { return offset >= 0 }) + 2
	topic, _, err := c.cell.Arguments(script.Span{Start: verb.Start + parts[start], End: verb.Start + parts[start+1]})
	// The contest writes fireable(t) as "t"?, so a second word must be a subject.
	found := c.commandsOf(verb.Value)
	return topic, err == nil && (len(topic) < 2 || len(found) == 0 || found[0].subject() != "")
}

var helpLine = lazy.Regexp(`(?i)^(?:\?+ *(\w*(?: +\w+)?)|(\w+(?: +\w+)?) *\?+|(\w+(?: +\w+)?|) *(?:--help| -h)|help *\(["']?(\w*(?: +\w+)?)["']?\)|man +(\w+))$`)
