package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"enpac/engine"
	"enpac/internal/lazy"
)

// advisedKey finds a word of the form key=value. It also finds quotations, so that users' text in them is passed over.
var advisedKey = lazy.Regexp(`"(?:[^"\\]|\\.)*"|(?:^| )[a-z]+=[^\s"]*`)

// inFlags rewrites advice for a shell. The engine names an option as a cell does, such as net=ID,
// and here that becomes the command's flag, --net ID. Lines after the first quote the input, and stay.
func inFlags(cmd *cobra.Command, message string) string {
	if cmd.Flags().Lookup("set") == nil {
		return message // the command takes no options of the engine, and enpac run speaks of cells
	}
	first, _, _ := strings.Cut(message, "\n")
	return advisedKey().ReplaceAllStringFunc(first, func(found string) string {
		word := strings.TrimPrefix(found, " ")
		return strings.TrimSuffix(found, word) + asFlag(cmd, word)
	}) + message[len(first):]
}

// asFlag returns how to give key=value to the command. Any other word stays as it is.
func asFlag(cmd *cobra.Command, word string) string {
	key, value, _ := strings.Cut(word, "=")
	isKey := func(s engine.Setting) bool { return s.Key == key }
	switch {
	case word[0] == '"', strings.ContainsAny(strings.TrimSuffix(value, "."), `./\`):
		return word // a quotation, or a part of a path
	case cmd.Flags().Lookup(key) != nil && strings.Trim(value, ",;:.") == "":
		return "--" + key + value
	case cmd.Flags().Lookup(key) != nil:
		return "--" + key + " " + value
	case slices.ContainsFunc(engine.DefaultOptions().Settings(), isKey):
		return "--set " + word
	case key == "net":
		return "a notebook's load FILE " + word + ", and save it to a file of its own: " + cmd.Name() + " has no --net"
	}
	return word
}
