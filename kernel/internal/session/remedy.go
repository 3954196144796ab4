package session

// This file looks at a command that has failed for a habit from a shell or from Python, and says
// what to write instead. It sees only failures, so it cannot change what a working notebook means.

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"enpac/kernel/internal/render"
	"enpac/kernel/internal/script"
)

// habit is a form of a command's arguments, and why it fails.
type habit struct {
	// of is the verb that the habit goes with, or else anyCommand, formulaCommands or wordCommands.
	of      string
	pattern *regexp.Regexp
	// rewrite, unless it is empty, gives the right arguments.
	why, rewrite string
}

const anyCommand, formulaCommands, wordCommands = "", "<formula>", "<words>"

func (h habit) goesWith(c *command) bool {
	return h.of == anyCommand || h.of == c.verb() || h.of == formulaCommands && c.takesFormula() || h.of == wordCommands && !c.takesFormula()
}

const presetName = `(?:ori|enpac|best|dyn|drw|hba)`

// habits are tried in order.
var habits = []habit{
	{anyCommand, regexp.MustCompile(`^([^;]*?) *;$`), "a command needs no ; at its end", "$1"},
	{anyCommand, regexp.MustCompile(`; *[a-z]+\b`), "each command takes a line of its own, without a ;", ""},
	{anyCommand, regexp.MustCompile(`^([^"#]*?) +(?://|#([^t]|$)) ?(.*)$`), "a comment begins with # and a space", "$1 # $2$3"},
	{anyCommand, regexp.MustCompile(`^([^"]*?)(?:,| with| using) +([a-z]+[= ][\w.+-]+(?: +\w+=\S+)*)$`), "a key follows after a space", "$1 $2"},
	{anyCommand, regexp.MustCompile(`(^| )--json\b`), "--json is for the shell. In a cell, save FILE writes the last run, table or experiment", ""},
	{anyCommand, regexp.MustCompile(`(^| )(--out\b|-o |out=|output=|file=|save=)`), "to write the result to a file, put save FILE on the next line", ""},

	{formulaCommands, regexp.MustCompile(`^(?:--?formula[ =]|formula=|-f ) *(?:'(.*)'|"(.*)"|(.*))(.*)$`), "a formula stands right after the command", "$1$2$3$4"},
	{formulaCommands, regexp.MustCompile(`^--exam[ =](\w+) +--index[ =](\d+)(.*)$`), "an examination stands right after the command", "$1[$2]$3"},
	{formulaCommands, regexp.MustCompile(`^--exam[ =](.*)$`), "an examination stands right after the command", "$1"},
	{formulaCommands, regexp.MustCompile(`^(--formulas\b|formulas=)`), "a file of formulas is read by formulas FILE, and then check all checks them", ""},
	{formulaCommands, regexp.MustCompile(`^\(?(?:'([^']*[ !(][^']*)'|"([GFX!(\[<A][ GF!(\]>][^"]*)"|“(.*)”|` + "`(.*)`" + `)\)?((?: +\w+=\S+)*)$`),
		"a formula needs no quotes", "$1$2$3$4$5"},
	{formulaCommands, regexp.MustCompile(`(?i)^(deadlock[-_ ]?free\w*|no[-_ ]deadlocks?|(for )?deadlocks)$`), "a property is written as a formula", "G !deadlock"},
	{formulaCommands, regexp.MustCompile(`(?i)^(is[_ ])?(live|safe|safety|bounded|sound|fair|reachable|reachability|termination)(ness)?\b`),
		"a property is written as a formula: help patterns shows the usual ones, and states counts the markings and bounds the tokens", ""},
	{formulaCommands, regexp.MustCompile(`^\w+(, *\w+)+$`), "write one formula to a line, or check all", ""},
	{formulaCommands, regexp.MustCompile(`^(.*[\w)]) (?:with |using |--)?(` + presetName + `)$`), "a preset is given as a key", "$1 preset=$2"},

	{wordCommands, regexp.MustCompile(`^\((.*)\)$`), "a command takes no brackets", "$1"},
	{"let", regexp.MustCompile(`^(\w+) *:=? *(.*)$`), "a name is followed by =", "$1 = $2"},
	{"load", regexp.MustCompile(`^examples?[: ] *([a-z]+) *[\[ ](\d+)\]?$`), "an example's size stands in round brackets", "example:$1($2)"},
	{"load", regexp.MustCompile(`^(?:examples:|examples? +|example: +)(.*)$`), "an example's name follows a colon", "example:$1"},
	{"load", regexp.MustCompile(`^https?://`), "load reads files: download the net to the notebook's folder first", ""},
	{"set", regexp.MustCompile(`^(\w+) to (.*)$`), "a value follows its key", "$1 $2"},
	{"set", regexp.MustCompile(`^(ori|enpac|best)$`), "this is a preset", "preset $1"},
	{"save", regexp.MustCompile(`^(\w+ )?(?:as|to) (.*)$`), "the file follows at once", "$1$2"},
	{"compare", regexp.MustCompile(`^(?:presets=)?(` + presetName + `)(?:, *| +| +(?:vs\.?|and|with|against) +)(` + presetName + `)( +\w+=.*)?$`),
		"presets are a key, with commas between them", "presets=$1,$2$3"},
	{"fire", regexp.MustCompile(`^([^" ]+), +([^"=,]*)$`), "transitions are set apart by spaces", "$1 $2"},
}

// quotation finds users' own text, in which no habit is looked for.
var quotation = regexp.MustCompile(`"[^"]*"|'[^']*'`)

func withoutQuotations(text string) string {
	return quotation.ReplaceAllStringFunc(text, func(quoted string) string { return strings.Repeat("_", len(quoted)) })
}

var shellFlag = regexp.MustCompile(`(?:^| )--([a-z]+)`)

// withRemedy returns an error that says what to write, if the failed line shows a known habit, and otherwise err.
func (c *call) withRemedy(line string, err error) error {
	// An error without a place comes from the work, and not from how the line is written.
	placed, isPlaced := errors.AsType[*script.Error](err)
	_, isVerdict := errors.AsType[*assertionError](err)
	if !isPlaced || isVerdict || c.command == nil || c.ctx.Err() != nil || placed.Start >= c.head.Start+len(line) {
		return err
	}
	args := strings.TrimSpace(line[min(c.head.End-c.head.Start, len(line)):])
	whole := c.head.To(script.Span{End: c.head.Start + len(line)})
	if remedy := c.remedyForSource(); remedy != "" {
		return whole.Errorf("%s", remedy)
	}
	for _, h := range habits {
		if !h.goesWith(c.command) {
			continue
		}
		if h.rewrite == "" && h.pattern.MatchString(withoutQuotations(args)) {
			return whole.Errorf("%s", h.why)
		}
		if right := h.pattern.ReplaceAllString(args, h.rewrite); h.rewrite != "" && right != args {
			return whole.Errorf("%s: write %s %s", h.why, c.command.name, render.Clip(right, longestAdvice))
		}
	}
	return c.blameFlag(err)
}

// remedyForSource covers a net that is named where a shell takes one, as in states net.pnml.
func (c *call) remedyForSource() string {
	fields := c.cell.Fields(c.args)
	if len(fields) == 0 || !c.command.takesSettings && c.command.verb() != "show" {
		return ""
	}
	source := c.cell.Raw(fields[0])
	switch {
	case !c.isSource(source) && (c.findNet(source) == nil || c.mayBeName(source)):
		return ""
	case c.command.name == "compare":
		return "compare takes its nets as a key, with commas between them: write compare nets=" + source
	case c.findNet(source) != nil:
		return fmt.Sprintf("%s works on the current net: leave the name out, and put use %s on the line above", c.command.name, source)
	case c.command.takesFormula() && formulaFileName.MatchString(source):
		return fmt.Sprintf("write formulas %s to read the file, and then check all", source)
	}
	return fmt.Sprintf("%s works on the current net: leave the source out, and put load %s on the line above", c.command.name, source)
}

var formulaFileName = regexp.MustCompile(`(?i)\.(ltl|txt|formula|task)"?$|LTL\w+\.xml"?$`)

// blameFlag returns the error of a flag that is none of the command's keys, if there is one, and otherwise err.
func (c *call) blameFlag(err error) error {
	found := shellFlag.FindStringSubmatchIndex(withoutQuotations(c.cell.Raw(c.args)))
	if found == nil {
		return err
	}
	flag := script.Span{Start: c.args.Start + found[2] - len("--"), End: c.args.Start + found[3]}
	name := script.Word{Span: flag, Value: c.cell.Raw(flag)[len("--"):]}
	keys := c.keysOf(c.command)
	if _, known := findKey(keys, name.Value); known {
		return flag.Errorf("write %s=VALUE, at the end of the line", name.Value)
	}
	if len(keys) == 0 {
		return flag.Errorf("%s takes no flags: write %s", c.command.name, c.command.usage())
	}
	return unknownKey(name, "key of "+c.command.name, keys)
}
