package session

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"enpac/kernel/internal/jupyter"
	"enpac/kernel/internal/render"
	"enpac/kernel/internal/script"
)

// call is one command as it runs.
type call struct {
	*Session
	ctx  context.Context
	out  jupyter.Output
	cell script.Cell

	command *command
	// head is the command's name in the cell, args what follows it, and body the rest of the cell.
	head, args, body script.Span
	// loose are the options that were not typed as key=value. They are blanked out of the cell.
	loose []script.Option
	// keepState is set by a command whose work is worth keeping although it fails.
	keepState bool
}

func (c *call) run(verb script.Word) error {
	before := c.state
	defer func() {
		if !c.keepState {
			c.state = before
		}
	}()
	if err := c.ctx.Err(); err != nil {
		return err
	}
	if topic, asked := c.helpRequest(verb); asked {
		return c.help(topic)
	}
	if err := c.findCommand(verb); err != nil {
		return err
	}
	if err := c.takeLooseOptions(); err != nil {
		return err
	}
	if err := c.command.run(c); err != nil {
		return err
	}
	c.keepState = true
	return nil
}

// findCommand sets c.command, and moves its subject from the arguments to the head.
func (c *call) findCommand(verb script.Word) error {
	found := c.commandsOf(verb.Value)
	if len(found) == 0 {
		return c.unknownCommand(verb)
	}
	if c.command = found[0]; c.command.subject() == "" {
		return nil
	}
	subjects := namesOf(found, (*command).subject)
	subject, err := c.cell.Word(c.args)
	switch {
	case err != nil:
		return err
	case subject.Value == "":
		return verb.Errorf("%s needs one of these after it: %s", c.command.verb(), strings.Join(subjects, ", "))
	}
	if c.command = withSubject(found, subject.Value); c.command == nil {
		return c.unknownSubject(found, subject)
	}
	c.head = c.head.To(subject.Span)
	c.args = c.cell.Trim(script.Span{Start: subject.End, End: c.args.End})
	return nil
}

func (c *call) show(blocks ...render.Block) { c.out.Display("", render.Stack(blocks...).Bundle()) }

// missing is the error for an argument that is not there.
func (c *call) missing(what string) error {
	return c.head.To(c.args).Errorf("%s is missing: write %s", what, c.command.usage())
}

// arguments are the words and options of a command.
type arguments struct {
	words   []script.Word
	options []script.Option
	// as is the name after the keyword as, or empty.
	as string
}

// option returns the value of a key, which is empty if it was not given.
func (a arguments) option(key string) string {
	word, _ := a.word(key)
	return word.Value
}

// arguments reads the words that required names, then at most optional more, and options with
// the command's keys. It reads "as NAME" if the command's usage has it.
func (c *call) arguments(optional int, required ...string) (arguments, error) {
	words, options, err := c.cell.Arguments(c.args)
	if err != nil {
		return arguments{}, err
	}
	options = append(options, c.loose...)
	args := arguments{words: words, options: options}
	if err := c.checkKeys(options); err != nil {
		return args, err
	}
	i := slices.IndexFunc(words, func(w script.Word) bool { return strings.EqualFold(c.cell.Raw(w.Span), "as") })
	if i >= 0 && strings.Contains(c.command.arguments, "[as NAME]") {
		if i+1 == len(words) || words[i+1].Value == "" {
			return args, words[i].Errorf("a name must follow as")
		}
		args.as = words[i+1].Value
		args.words = slices.Delete(words, i, i+2)
	}
	if most := len(required) + optional; len(args.words) > most {
		extra := args.words[most].To(args.words[len(args.words)-1].Span)
		if most == 0 && len(c.keysOf(c.command)) > 0 {
			return args, extra.Errorf("this is not expected here: write %s. help %s lists the keys, with an example", c.command.usage(), c.command.name)
		}
		if most == 0 {
			return args, extra.Errorf("this is not expected here: write %s", c.command.usage())
		}
		return args, extra.Errorf("this is not expected here: write %s, and quote a name that has spaces", c.command.usage())
	}
	for i, what := range required {
		if i >= len(args.words) || args.words[i].Value == "" {
			return args, c.missing(what)
		}
	}
	return args, nil
}

// checkKeys refuses a key that the command does not take, or that is given twice. Only assumptions add up.
func (c *call) checkKeys(options []script.Option) error {
	keys := c.keysOf(c.command)
	for i, option := range options {
		if len(keys) == 0 {
			return option.Key.To(option.Value.Span).Errorf("%s takes no key=value: quote a name that has = in it", c.command.name)
		}
		if _, known := findKey(keys, option.Key.Value); !known {
			return unknownKey(option.Key, "key of "+c.command.name, keys)
		}
		if !option.Key.Is(fairKey.Key) && slices.ContainsFunc(options[:i], func(o script.Option) bool { return o.Key.Is(option.Key.Value) }) {
			return option.Key.Errorf("%s is given twice", option.Key.Value)
		}
	}
	return nil
}

// apply passes each option to set. A preset goes first, so that a switch beside it is not lost.
func apply(options []script.Option, set func(key, value string) error) error {
	for _, presets := range []bool{true, false} {
		for _, option := range options {
			if option.Key.Is("preset") != presets {
				continue
			}
			if err := set(option.Key.Value, usualSpelling(option)); err != nil {
				return at(option.Value.Span, err)
			}
		}
	}
	return nil
}

// path returns the file that a typed path means.
func (s *Session) path(typed string) (string, error) {
	path, err := script.ExpandHome(typed)
	if err != nil || filepath.IsAbs(path) {
		return path, err
	}
	return filepath.Join(s.config.Dir, path), nil
}

// net returns the current net.
func (c *call) net() (*loadedNet, error) {
	if n := c.current(); n != nil {
		return n, nil
	}
	return nil, at(c.head, errors.New("no net is loaded: begin with load FILE, or with load example:philosophers(5)"))
}

// netAndText reads the line of a command that works on the current net, and whose arguments are one text for the engine to read.
func (c *call) netAndText() (n *loadedNet, text script.Text, err error) {
	if n, err = c.net(); err == nil {
		text, err = c.cell.Text(c.args)
	}
	return n, text, err
}
