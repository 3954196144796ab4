package session

// This file looks at a command that has failed for a habit from a shell or from Python, and says
// what to write instead. It sees only failures, so it cannot change what a working notebook means.

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"enpac/internal/lazy"
	"enpac/kernel/internal/render"
	"enpac/kernel/internal/script"
)

// quotation finds users' own text, in which no habit is looked for.
var quotation = lazy.Regexp(`"[^"]*"|'[^']*'`)

func withoutQuotations(text string) string {
	return quotation().ReplaceAllStringFunc(text, func(quoted string) string { return strings.Repeat("_", len(quoted)) })
}

var shellFlag = lazy.Regexp(`(?:^| )--([a-z]+)`)

// withRemedy returns an error that says what to write, if the failed line shows a known habit, and otherwise err.
func (c *call) withRemedy(line string, err error) error {
	// An error without a place comes from the work, and not from how the line is written.
	placed, isPlaced := errors.AsType[*script.Error](err)
	_, isVerdict := errors.AsType[*assertionError](err)
	if !isPlaced || isVerdict || c.ctx.Err() != nil || placed.Start >= c.head.Start+len(line) {
		return err
	}
	whole := c.head.To(script.Span{End: c.head.Start + len(line)})
	if remedy := c.remedyForParameter(line, placed.Start-c.head.Start); remedy != "" {
		return whole.Errorf("%s", remedy)
	}
	// The list of mark looks like keys with commas between them, and its errors say what to write.
	if c.command == nil || c.command.name == "mark" {
		return err
	}
	args := strings.TrimSpace(line[min(c.head.End-c.head.Start, len(line)):])
	if _, inFairness := errors.AsType[*fairnessError](err); inFairness && !unquotedFairness().MatchString(args) {
		return err
	}
	if remedy := c.remedyForSource(); remedy != "" {
		return whole.Errorf("%s", remedy)
	}
	if right := c.withQuotes(args); right != args {
		return whole.Errorf("a name with spaces stands in quotes: write %s %s", c.command.name, render.Clip(right, longestAdvice))
	}
	for _, h := range habits() {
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

// withQuotes returns the arguments with quotes around the names of nodes and files that have spaces and lack them.
func (c *call) withQuotes(args string) string {
	var names []string
	if n := c.current(); n != nil {
		net := n.model.Nodes()
		for i := range net.Places {
			names = append(names, net.Places[i].Name, net.Places[i].ID)
		}
		for i := range net.Transitions {
			names = append(names, net.Transitions[i].Name, net.Transitions[i].ID)
		}
	}
	if file, _, _ := strings.Cut(args, " as "); c.isSource(file) && !strings.Contains(file, ":") {
		names = append(names, file)
	}
	names = slices.DeleteFunc(names, func(name string) bool {
		return !strings.Contains(strings.TrimSpace(name), " ") || !strings.Contains(args, name) || strings.ContainsAny(name, `"\$`)
	})
	// The longest goes first, since another may be a part of it.
	slices.SortStableFunc(names, func(a, b string) int { return len(b) - len(a) })
	for _, name := range names {
		bare := regexp.MustCompile(`(^|[^\w.])(` + regexp.QuoteMeta(strings.ToValidUTF8(name, "")) + `)\b`)
		for _, found := range slices.Backward(bare.FindAllStringSubmatchIndex(withoutQuotations(args), -1)) {
			args = args[:found[4]] + `"` + name + `"` + args[found[5]:]
		}
	}
	return args
}

// remedyForSource covers a net that is named where a shell takes one, as in states net.pnml.
func (c *call) remedyForSource() string {
	fields := c.cell.Fields(c.args)
	if len(fields) == 0 || !c.command.takesSettings && c.command.verb() != "show" {
		return ""
	}
	source := c.cell.Raw(fields[0])
	switch {
	case !c.isInstance(source) && !c.isSource(source) && (c.findNet(source) == nil || c.mayBeName(source)):
		return ""
	case c.command.name == "compare":
		return "compare takes its nets as a key, with commas between them: write compare nets=" + source
	case c.findNet(source) != nil:
		return fmt.Sprintf("%s works on the current net: leave the name out, and put use %s on the line above", c.command.name, source)
	case c.command.takesFormula() && formulaFileName().MatchString(source):
		return fmt.Sprintf("write formulas %s to read the file, and then check all", source)
	}
	return fmt.Sprintf("%s works on the current net: leave the source out, and put load %s on the line above", c.command.name, source)
}

var formulaFileName = lazy.Regexp(`(?i)\.(ltl|txt|formula|task)"?$|LTL\w+\.xml"?$`)

// blameFlag returns the error of a flag that is none of the command's keys, if there is one, and otherwise err.
func (c *call) blameFlag(err error) error {
	found := shellFlag().FindStringSubmatchIndex(withoutQuotations(c.cell.Raw(c.args)))
	if found == nil {
		return err
	}
	flag := script.Span{Start: c.args.Start + found[2] - len("--"), End: c.args.Start + found[3]}
	name := script.Word{Span: flag, Value: c.cell.Raw(flag)[len("--"):]}
	keys := c.keysOf(c.command)
	if key, known := findKey(keys, name.Value); known {
		return flag.Errorf("%s needs a value: write %[1]s=%s", key.Key, append(slices.Clip(key.Choices), "VALUE")[0])
	}
	if len(keys) == 0 {
		return flag.Errorf("%s takes no flags: write %s", c.command.name, c.command.usage())
	}
	return unknownKey(name, "key of "+c.command.name, keys)
}
