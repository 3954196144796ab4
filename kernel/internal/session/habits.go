package session

import (
	"regexp"
	"sync"

	"enpac/internal/lazy"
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

var unquotedFairness = lazy.Regexp(`^(.*?)(?:--)?\bfair[= ]((?:weak|strong) [^"=]*?)((?: +\w+=\S+)*)$`)

// habits are tried in order. Only an error needs them, so their patterns are not compiled at start-up.
var habits = sync.OnceValue(func() []habit {
	return []habit{
		{"find", regexp.MustCompile(`(?i)^(?:a )?deadlocks?$`), "a dead marking is called deadlock", "deadlock"},
		{"find", regexp.MustCompile(`(?i)^dead[ _-]trans`), "analyse quasi_live names the transitions that can never fire", ""},
		{"find", regexp.MustCompile(`^[(\[][\d, ]+[)\]]$|^\w+ *= *\d+(, *\w+ *= *\d+)+$|^(marking|path|run|shortest|all) `),
			"find takes a condition on a marking and nothing else, as in find p = 1 & q = 0", ""},
		{anyCommand, unquotedFairness(), "assumptions stand in quotes", `${1}fair="$2"$3`},
		{"set", regexp.MustCompile(`^fair(ness)?\b`), "assumptions belong to a net: write fair weak WHAT or fair strong WHAT", ""},
		{anyCommand, regexp.MustCompile(`^([^;]*?) *;$`), "a command needs no ; at its end", "$1"},
		{anyCommand, regexp.MustCompile(` \\(\r?\n|$)`), "a line that is indented continues the one above: leave the \\ out", ""},
		{anyCommand, regexp.MustCompile(`; *[a-z]+( |$)`), "each command takes a line of its own, without a ;", ""},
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
		{formulaCommands, regexp.MustCompile(`(?i)^(is[_ ])?(?:un|not )?(live|safe|safety|bounded|sound|reachable|reachability|termination)(ness)?\b`),
			"analyse says whether the net is bounded, safe, live or sound. Other properties are written as formulas: help patterns shows the usual ones", ""},
		{anyCommand, regexp.MustCompile(`(?i)^(class|conservative|consistent|free[ _-]choice|marked[ _-]graph|state[ _-]machine)$`),
			"analyse gives the net's class, above its table", ""},
		{formulaCommands, regexp.MustCompile(`(?i)^StateSpace$`), "that examination is a command of its own: write states", ""},
		{formulaCommands, regexp.MustCompile(`(?i)^CTL(Fireability|Cardinality)\b`), "of CTL, only EF p and AG EF p are checked: help check lists the examinations", ""},
		{formulaCommands, regexp.MustCompile(`^bound\(([^()]*)\) *(<=?) *(\d+)$`), "a limit on a sum is a formula", "G ($1 $2 $3)"},
		{formulaCommands, regexp.MustCompile(`^bound\(.*\) *[,<>=&|]`), "a bound is asked by itself: write max SUM, one to a line", ""},
		{formulaCommands, regexp.MustCompile(`\b(forall|exists) +(\w+) *:`), "a quantifier needs a range", "$1 $2 in 0..N-1:"},
		{formulaCommands, regexp.MustCompile(`\b(\w+)(?:\[\*\]|\*$)`), "the name of a family stands for the sum of its places", "$1"},
		{"max", regexp.MustCompile(`^[^<>=&|]*([<>&|]|[ \d]=)`), "max takes a sum of places: to ask whether a condition can hold, write find CONDITION", ""},
		{formulaCommands, regexp.MustCompile(`(?i)^fair(ness)?( |$)`), "fairness is assumed, and not checked: help fair says how", ""},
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
		{"compare", regexp.MustCompile(`^(.*\b(?:nets|presets)=\S+?)(?:; *| +)((?:example:|mcc:|\S+\.(?:pnml|net|tgz)\b|` + presetName + `(?: |$)).*)$`),
			"a list has commas between its items", "$1,$2"},
		{"compare", regexp.MustCompile(`\b(nets|presets)=[\[({]`), "a list has commas between its items and no brackets, as in presets=ori,enpac", ""},
		{"analyse", regexp.MustCompile(`(?i)^-*(all|net)$`), "every row is given unless some are named: write analyse alone", ""},
		{"analyse", regexp.MustCompile(`[*/]|\.\w+$`), "analyse works on the current net: put load FILE above it, for one net after the other", ""},
		{"plot", regexp.MustCompile(`^(.*\bsize=[\d.]+) ?[a-z]* x ([\d.]+) ?(cm|mm|in|pt)\b(.*)$`), "a size is one word", "${1}x$2$3$4"},
		{"plot", regexp.MustCompile(`^(|\w+ )(` + presetName + `) +(?:(?:vs\.?|against) +)?(` + presetName + `)( .*|)$`),
			"the baseline is y=, and the presets against it are x=", "${1}y=$2 x=$3$4"},
		{"plot", regexp.MustCompile(`(^|[ >])[\w./-]+\.(pdf|svg|png|eps|tex|tikz)$`), "to write the figure to a file, put save FILE on the next line", ""},
		{"table", regexp.MustCompile(`(^|[ =-])(latex|tex|csv|markdown|md|html)$|(^|[ >])[\w./-]+\.(tex|csv|md|html)$`),
			"to write the table to a file, put save FILE.tex or save FILE.csv on the next line", ""},
		{wordCommands, regexp.MustCompile(`^((?:.* )?(?:formulas|title|[xy]label)=)([^\s"',]+(?: +[^\s"=,]+)+)((?: +\w+=.*)?)$`),
			"a value with spaces stands in quotes", `$1"$2"$3`},
		{"save", regexp.MustCompile(`^\.?(pdf|svg|png|eps|tex|csv|html|pnml)$`), "the file needs a name", "result.$1"},
		{"fire", regexp.MustCompile(`^([^" ]+), +([^"=,]*)$`), "transitions are set apart by spaces", "$1 $2"},
	}
})
