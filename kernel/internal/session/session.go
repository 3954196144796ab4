// Package session runs the command language of a notebook. One table of commands, in table.go,
// drives execution, help, completion and docs/commands.md.
package session

import (
	"context"
	"encoding/json"
	"os"
	"strings"
	"time"

	"enpac/engine"
	"enpac/kernel/internal/jupyter"
	"enpac/kernel/internal/script"
)

// Config is what a session knows of its notebook.
type Config struct {
	// Dir is the base of relative paths. If it is empty, that is the working folder.
	Dir string
	// Params expand as $NAME, in preference to the environment.
	Params map[string]string
}

// Session holds the nets, formulas, settings and results of one notebook.
type Session struct {
	config   Config
	commands []command
	// refresh is the time between two updates of a progress display.
	refresh time.Duration
	// checked is for why. It is no part of the state, so that it outlasts an assert that fails.
	checked checked
	state
}

// New returns a session with no net and the default settings.
func New(config Config) *Session {
	return &Session{
		config: config, commands: commandTable(), refresh: 250 * time.Millisecond,
		state: state{options: engine.DefaultOptions()},
	}
}

// Language borrows a shell's colouring, which every front end has. Its comments, quotes, $variables
// and key=value are the same, and it marks no sign of a formula as an error.
func (s *Session) Language() jupyter.Language {
	return jupyter.Language{
		Name: "enpac", Version: engine.Version(), MIMEType: "text/x-enpac", FileExtension: ".enpac",
		CodeMirrorMode: json.RawMessage(`"shell"`), PygmentsLexer: "bash",
		Banner: "enpac checks LTL formulas on Petri nets. Type help for the commands.",
	}
}

// Execute runs the commands of a cell in order, up to the first that fails.
func (s *Session) Execute(ctx context.Context, code string, out jupyter.Output) error {
	cell := script.NewCell(code, s.variable)
	for _, statement := range cell.Statements(s.takesBody) {
		c := &call{Session: s, ctx: ctx, out: out, cell: cell, head: statement.Name.Span, args: statement.Args, body: statement.Body}
		if err := c.run(statement.Name); err != nil {
			return failure(ctx, code, statement.Span(), c.withRemedy(cell.Raw(statement.Span()), err))
		}
	}
	return nil
}

// IsComplete asks for another line inside a net, a bracket or a list, and after a continuation
// line. An empty line ends any of them.
func (s *Session) IsComplete(code string) jupyter.Readiness {
	cell := script.NewCell(code, s.variable)
	statements := cell.Statements(s.takesBody)
	for _, statement := range statements {
		if len(s.commandsOf(statement.Name.Value)) == 0 {
			return jupyter.Invalid
		}
	}
	if len(statements) == 0 || strings.HasSuffix(strings.TrimRight(code, " \t"), "\n") {
		return jupyter.Complete
	}
	last := statements[len(statements)-1]
	if s.takesBody(last.Name.Value) || strings.Contains(cell.Raw(last.Span()), "\n") || breaksOff(cell.Raw(last.Args)) {
		return jupyter.Incomplete
	}
	return jupyter.Complete
}

func breaksOff(args string) bool {
	open := strings.Count(args, "(") > strings.Count(args, ")")
	return open || args != "" && strings.ContainsAny(args[len(args)-1:], ",&|=<>+!")
}

func (s *Session) variable(name string) (string, bool) {
	if value, set := s.config.Params[name]; set {
		return value, true
	}
	return os.LookupEnv(name)
}
