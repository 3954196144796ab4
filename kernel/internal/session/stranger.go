package session

// This file says what to write instead of a line that begins with no command: a formula by itself,
// a line of a net, another tool's word, a line of Python or of a shell.

import (
	"errors"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync"

	"enpac/internal/lazy"
	"enpac/kernel/internal/render"
	"enpac/kernel/internal/script"
)

// otherWords are those that people try for a command.
var otherWords = map[string]string{
	"load":          "open read include source model",
	"check":         "verify prove test ltl ltlspec query modelcheck",
	"show net":      "draw display view print visualize visualise picture info summary places transitions",
	"fair":          "fairness assume weak strong justice compassion",
	"analyse":       "analysis classify bounded boundedness unbounded coverability live safe reversible sound soundness workflow",
	"find":          "ef reach reachable search",
	"max":           "maximum bounds capacity",
	"states":        "count statespace explore stats",
	"show graph":    "reachability-graph statespace",
	"show trace":    "counterexample witness run",
	"show marking":  "tokens enabled",
	"show buchi":    "automaton büchi",
	"fire":          "simulate play step",
	"next":          "step continue",
	"back":          "undo previous prev",
	"reset":         "restart clear",
	"compare":       "benchmark bench experiment run",
	"table summary": "results",
	"plot scatter":  "chart figure",
	"save":          "export write savefig download",
	"let":           "define def",
	"set":           "settings options config",
	"help":          "commands man docs",
}

// meantBy returns the commands that a word is the subject of, or another word for.
func (s *Session) meantBy(word string) []*command {
	return slices.DeleteFunc(s.allCommands(), func(c *command) bool {
		words := strings.Fields(c.subject() + " " + otherWords[c.name])
		return !slices.Contains(words, strings.ToLower(word))
	})
}

func offerCommands(commands []*command) string {
	return strings.Join(namesOf(commands, func(c *command) string { return c.name }), " or ")
}

type foreignLine struct {
	pattern *regexp.Regexp
	advice  string
}

// foreignLines are lines of other languages, each with what to do about it. The first that matches counts.
// Only an error needs them, so their patterns are not compiled at start-up.
var foreignLines = sync.OnceValue(func() []foreignLine {
	return []foreignLine{
		{regexp.MustCompile(`^(pl|tr|final|silent|param) `), "this is a line of a net: put net NAME above it, as the first line of its cell"},
		{regexp.MustCompile(`(?i)^(is|are|can|does) .* .`), "analyse says whether the net is bounded, live or sound, and find whether it can reach a marking. help patterns has other questions"},
		{regexp.MustCompile(`^min(imum)?\b`), "the least value of p is the greatest of -p, with the other sign: write max -p"},
		{regexp.MustCompile(`^report\b`), "the notebook is the report: in a terminal, enpac run NOTEBOOK --out report.html writes it as one page"},
		{regexp.MustCompile(`(?i)^(place|transition|arc)s? .|^\S+ *-+> *\S+ *-+> *\S+$`),
			"a net is typed as net NAME, with lines such as pl p (1) and tr t p -> q below it: see help nets. A net in another syntax goes in a file, for load FILE"},
		{regexp.MustCompile(`^<[?A-Za-z]`), "PNML is read from a file: save it as FILE.pnml beside the notebook, and write load FILE.pnml"},
		{regexp.MustCompile(`^[!$>]? *(\./)?enpac\b`),
			"this is a call for a shell. In a cell, write load SOURCE, and below it the command, such as check FORMULA or states"},
		{regexp.MustCompile(`^!? *(ls|dir|cd|pwd)\b`),
			"a cell is not a shell: paths are relative to the notebook, and Tab after load lists the files there"},
		{regexp.MustCompile(`^(!\w|\$ |(pip3?|conda|sudo|apt|git|cat|echo|wget|curl|mkdir|rm|cp|mv|python3?|bash|sh)\b)`),
			"a cell is not a shell: run this in a terminal. A formula needs check before it, and help lists the commands"},
		{regexp.MustCompile(`^(time|timeit)\b`), "every check shows its time, and compare repeat=5 measures it several times: leave this out"},
		{regexp.MustCompile(`^(matplotlib|load_ext|config)\b`), "this kernel needs no magics, and plot shows its figures in the notebook: leave this out"},
		{regexp.MustCompile(`^(import \w+( as \w+|,.*|\.\w+ as \w+)?$|from \S+ import |>>> |(def|for|if|while|class|with) .*:(\n|$)|print\(|\w+ *= *\w+\.\w+\(|\w+(\.\w+)+\()`),
			"this kernel does not run Python: help lists its commands. To use results in Python, write save FILE.csv here, and read that in a Python notebook"},
		{regexp.MustCompile(`^(exit|quit)\b`), "a notebook ends from Jupyter's File menu, and a console with Ctrl-D"},
		{regexp.MustCompile("^(//|/\\*|--|;|```)"), "a comment begins with #, and longer text goes in a Markdown cell"},
	}
})

var (
	assignment    = lazy.Regexp(`(?s)^(\w+) *:?= *[^=]`)
	startsFormula = lazy.Regexp(`^([AE]?[GFX]+[ (!]|\[\]|<>|[□◇○¬]|!\()`)
)

// unknownCommand says what to write instead of the call's line.
func (c *call) unknownCommand(verb script.Word) error {
	span := verb.To(c.args)
	if verb.Value == "" && c.args.Start == c.args.End {
		return verb.Errorf("a command must follow: help lists them")
	}
	line, rest := c.cell.Raw(span), render.Clip(c.cell.Raw(c.args), longestAdvice)
	quoted, assigned := render.Clip(line, longestAdvice), assignment().FindStringSubmatch(line)
	if verb.Value == "" {
		verb.Span = span
	}
	key, _, _ := strings.Cut(verb.Value, "=")
	_, isSetting := findKey(c.options.Settings(), strings.TrimLeft(key, "-"))
	switch {
	case (startsFormula().MatchString(line) || c.isFormula(span)) && (assigned == nil || !isSetting):
		return verb.Errorf("a formula needs check before it: write check %s", quoted)
	case verb.Is("bound") && c.current() != nil && c.current().hasPlace(rest):
		return verb.Errorf("for the bound of a place, write max %s", rest)
	case isSetting:
		return verb.Errorf("%s is a setting, not a command: write set %s", key, quoted)
	case c.isSource(line) || c.isInstance(line):
		return verb.Errorf("to read a net, write load %s", script.Quote(quoted))
	case verb.Is("import") && c.isSource(rest):
		return verb.Errorf("to read a net, write load %s", rest)
	}
	for _, foreign := range foreignLines() {
		if foreign.pattern.MatchString(line) {
			return at(verb.Span, errors.New(foreign.advice))
		}
	}
	switch meant, near := c.meantBy(verb.Value), nearest(verb.Value, c.verbs()); {
	case key != verb.Value && len(c.commandsWithKey(key)) > 0:
		return verb.Errorf("%s= is a key of %s: put it on that command's line, or indent this line", key, c.commandsWithKey(key)[0].verb())
	case assigned != nil:
		return verb.Errorf("to name a formula, write let %s = FORMULA; to name a net, load SOURCE as %[1]s", assigned[1])
	case len(meant) > 0:
		return verb.Errorf("there is no command %q; did you mean %s?", verb.Value, offerCommands(meant))
	case near != "":
		return verb.Errorf("there is no command %q; did you mean %s?", verb.Value, near)
	case findTopic(verb) != nil:
		return verb.Errorf("there is no command %q: see help %s", verb.Value, findTopic(verb).names[0])
	}
	return verb.Errorf("there is no command %q: help lists them. A formula needs check before it, "+
		"and a line that continues the one above is indented", render.Clip(c.cell.Raw(verb.Span), 40))
}

// longestAdvice is where a line is cut that an error tells the user to write.
const longestAdvice = 200

func (c *call) isFormula(span script.Span) bool {
	n := c.current()
	if n == nil {
		return false
	}
	_, err := c.parse(n, span)
	return err == nil
}

// isSource reports whether load could take the text.
func (s *Session) isSource(text string) bool {
	text = strings.Trim(text, `"'`)
	path, err := s.path(text)
	if err == nil && strings.Contains(text, ".") {
		_, err = os.Stat(path)
		return err == nil
	}
	return strings.HasPrefix(text, "example:") || strings.HasPrefix(text, "mcc:")
}

// unknownSubject is the error for a word after a verb, such as show, that is none of the verb's subjects.
func (c *call) unknownSubject(found []*command, subject script.Word) error {
	verb := found[0].verb()
	meant := c.meantBy(subject.Value)
	if len(meant) == 0 {
		meant = c.commandsOf(subject.Value)
	}
	switch {
	case verb == "plot" && slices.ContainsFunc(measures, subject.Is):
		return subject.Errorf("plot needs the kind of chart first: write plot scatter %s", subject.Value)
	case len(meant) > 0:
		return subject.Errorf("there is no %s %s; did you mean %s?", verb, subject.Value, offerCommands(meant))
	case c.findNet(subject.Value) != nil:
		return subject.Errorf("to draw that net, write use %s, and below it show net", script.Quote(subject.Value))
	case c.nodeHelp(subject).Text != "":
		return subject.Errorf("to draw that part of the net, write show net around=%s", script.Quote(subject.Value))
	}
	return unknown(subject, "subject of "+verb, namesOf(found, (*command).subject))
}
