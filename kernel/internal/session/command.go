package session

import (
	"slices"
	"strings"

	"enpac/engine"
)

// command is a row of the table. In its texts, `backquotes` mark code.
type command struct {
	// name is a verb, or a verb and its subject, as in "show formulas".
	name string
	// alias is another spelling of the verb, if it has one.
	alias     string
	arguments string
	// summary follows the name to make a sentence; details are paragraphs.
	summary string
	details []string
	// example is a cell that runs in a new session. A test runs it.
	example string

	// keys are the command's own key=value options. With takesSettings, any setting is one too.
	keys          []engine.Setting
	takesSettings bool
	// takesBody gives the command the rest of the cell.
	takesBody bool

	// complete offers what may stand at the cursor, apart from keys. It may be nil.
	complete func(*completer)
	run      func(*call) error
}

func (c *command) verb() string {
	verb, _, _ := strings.Cut(c.name, " ")
	return verb
}

func (c *command) subject() string {
	_, subject, _ := strings.Cut(c.name, " ")
	return subject
}

func (c *command) usage() string { return strings.TrimSpace(c.name + " " + c.arguments) }

func (c *command) takesFormula() bool {
	first, _, _ := strings.Cut(c.arguments, " ")
	return slices.Contains([]string{"WHAT", "CONDITION", "SUM"}, first)
}

func (s *Session) verbs() []string {
	var verbs []string
	for i := range s.commands {
		if verb := s.commands[i].verb(); !slices.Contains(verbs, verb) {
			verbs = append(verbs, verb)
		}
	}
	return verbs
}

// commandsOf returns the command of that name, or one for each subject that the verb takes.
func (s *Session) commandsOf(verb string) []*command {
	var found []*command
	for i := range s.commands {
		if strings.EqualFold(s.commands[i].verb(), verb) || verb != "" && strings.EqualFold(s.commands[i].alias, verb) {
			found = append(found, &s.commands[i])
		}
	}
	return found
}

func withSubject(commands []*command, subject string) *command {
	for _, c := range commands {
		if strings.EqualFold(c.subject(), subject) {
			return c
		}
	}
	return nil
}

func (s *Session) takesBody(verb string) bool {
	found := s.commandsOf(verb)
	return len(found) == 1 && found[0].takesBody
}

// keysOf returns every key that the command takes, the settings with their present values.
func (s *Session) keysOf(c *command) []engine.Setting {
	if c.takesSettings {
		return slices.Concat(c.keys, s.options.Settings())
	}
	return c.keys
}

func keyNames(keys []engine.Setting) []string {
	return namesOf(keys, func(k engine.Setting) string { return k.Key })
}

func findKey(keys []engine.Setting, name string) (engine.Setting, bool) {
	i := slices.IndexFunc(keys, func(k engine.Setting) bool { return strings.EqualFold(k.Key, name) })
	if i < 0 {
		return engine.Setting{}, false
	}
	return keys[i], true
}
