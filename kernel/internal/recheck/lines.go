package recheck

// This file knows where outputs have times, memory and facts about the machine.
// An output that gains one more needs a rule here.

import (
	"regexp"
	"slices"
	"strings"
	"sync"
)

// line is a line of output with single spaces, and the same without what may vary.
type line struct{ text, result string }

type lineRules struct {
	// dropped matches a line that comes and goes, and varying a part of a line that does not count.
	dropped, varying *regexp.Regexp
	// stopped matches a line of a check that a limit stopped, in which count matches how far it had come.
	stopped, count *regexp.Regexp
	// implied matches the settings that follow from the preset or a default, of which a later version may list more.
	implied *regexp.Regexp
}

var rules = sync.OnceValue(func() lineRules {
	anyOf := func(patterns ...string) *regexp.Regexp { return regexp.MustCompile(strings.Join(patterns, "|")) }
	return lineRules{
		dropped: anyOf(
			`^-+$`,
			`^(machine .* cores?|date \d.* UTC|enpac .*, built with .*)$`,
			`^(The two times are within noise|The difference is not significant|The limits of the axes hide)`,
			`^Warning: .*\bjournal\b`,
			// How far each technique came is told by why, after an UNKNOWN.
			`^What was tried: `, `^- (The complete search|The unfolding|.\w+. \(.*\)) (came|found|proved|simplified|did|was) `),
		varying: anyOf(
			`\b\d+ (min \d+ s|h \d+ min)\b`,
			`\b\d[\d.e+-]* (µs|ms|s|[KMGTPE]?B)\b`,
			`\bthreads[= ]\d+`,
			`, [\d,]+ of them from the journal`),
		stopped: anyOf(`\bUNKNOWN (time|memory)`, `\bat least [\d,]+$`),
		count:   anyOf(`( [\d,]+)+( |$)`),
		implied: anyOf(`\b[a-z]+=(on|off)\b`, `\bseed=0\b`),
	}
})

func resultLines(outputs []string) []line {
	r := rules()
	var lines []line
	for _, output := range outputs {
		var table measuredTable
		wasStopped := false
		for text := range strings.Lines(output) {
			text = strings.Join(strings.Fields(text), " ")
			result := table.withoutMeasures(text, output)
			if r.dropped.MatchString(result) {
				continue
			}
			result = r.varying.ReplaceAllString(result, "")
			switch {
			case wasStopped:
				// The line after the reason has the counts that were reached.
				result, wasStopped = "", false
			case strings.HasPrefix(result, "Stopped: "):
				result, wasStopped = "Stopped", true
			case strings.HasPrefix(result, "settings preset="):
				result = r.implied.ReplaceAllString(result, "")
			case r.stopped.MatchString(result):
				result = r.count.ReplaceAllString(result, " ")
			}
			if result = strings.Join(strings.Fields(result), " "); result != "" {
				lines = append(lines, line{text, result})
			}
		}
	}
	return lines
}

// measuredTable follows a table of an experiment, whose times and sizes have their units in its heading.
// Only the names at the start of a row can have spaces, so its columns are counted from the end.
type measuredTable struct {
	// kept says which of the last columns count. It is empty outside such a table.
	kept []bool
	// inBody is set from the rule under the heading on.
	inBody bool
	// chosenByTime is set up to the means of all rows, in a table that has only the slowest.
	chosenByTime bool
}

// withoutMeasures takes the lines of an output in their order.
func (t *measuredTable) withoutMeasures(text, output string) string {
	switch {
	case text == "":
		*t = measuredTable{}
	case strings.HasSuffix(text, "Time ratio Memory ratio States ratio"):
		t.kept = []bool{false, false, false, false, true, true}
	case strings.Contains(text, "Time (s)") && strings.HasSuffix(text, "Ratio"):
		t.kept, t.chosenByTime = ratioColumns(text), strings.Contains(output, "\nArithmetic mean of all ")
	case t.kept != nil && strings.Trim(text, "-") == "":
		t.inBody = true
	case t.inBody:
		return t.row(text, strings.Contains(output, "without a verdict"))
	}
	return text
}

// ratioColumns reads the heading of a table that has two columns for each quantity, and then a ratio for each.
func ratioColumns(heading string) []bool {
	var values, ratios []bool
	for _, quantity := range []string{"Product states", "Time (s)", "Memory (MB)"} {
		if counts := quantity == "Product states"; strings.Contains(heading, quantity) {
			values, ratios = append(values, counts, counts), append(ratios, counts)
		}
	}
	return append(values, ratios...)
}

// row is told whether a limit stopped any run of the table. Such a run's states vary, and so do the means.
func (t *measuredTable) row(text string, anyStopped bool) string {
	t.chosenByTime = t.chosenByTime && !strings.HasPrefix(text, "Arithmetic mean of all ")
	isMean := strings.HasPrefix(text, "Arithmetic mean") || strings.HasPrefix(text, "Geometric mean")
	fields := strings.Fields(text)
	names := len(fields) - len(t.kept)
	// An interval follows from the rows, and its line is missing where times are.
	if t.chosenByTime || strings.HasPrefix(text, "95% interval") || isMean && anyStopped {
		return ""
	}
	if names < 0 {
		return text
	}
	result, figures := fields[:names:names], fields[names:]
	if slices.ContainsFunc(figures, func(cell string) bool { return cell[0] == '>' || 'a' <= cell[0] && cell[0] <= 'z' }) {
		return strings.Join(result, " ") + " stopped"
	}
	for i, cell := range figures {
		if t.kept[i] {
			result = append(result, strings.TrimPrefix(cell, "≈"))
		}
	}
	return strings.Join(result, " ")
}
