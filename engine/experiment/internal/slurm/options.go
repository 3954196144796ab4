package slurm

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// ParseOptions splits further options for sbatch into words. Quotes keep spaces in a word, and
// nothing else is special: the words become arguments of sbatch, and no shell ever sees them.
func ParseOptions(text string) ([]string, error) {
	var quote rune
	var words []string
	inWord := false
	for _, r := range text {
		if quote == 0 && unicode.IsSpace(r) {
			inWord = false
			continue
		}
		if !inWord {
			words, inWord = append(words, ""), true
		}
		switch {
		case r == quote:
			quote = 0
		case quote == 0 && (r == '"' || r == '\''):
			quote = r
		default:
			words[len(words)-1] += string(r)
		}
	}
	if quote != 0 {
		return nil, errors.New("a quote is not closed")
	}
	for i, word := range words {
		takesValue := i > 0 && strings.HasPrefix(words[i-1], "-") && !strings.Contains(words[i-1], "=")
		switch {
		case word == "--" || !strings.HasPrefix(word, "-") && !takesValue:
			return nil, fmt.Errorf("%q is not an option: write options as in --qos=long", word)
		case reserved(word):
			return nil, fmt.Errorf("%s cannot be given: enpac needs it to follow its jobs", word)
		}
	}
	return words, nil
}

// reserved reports whether an option would stop enpac from tracking its jobs. sbatch
// accepts abbreviated long options, so each prefix of such an option is refused too.
func reserved(word string) bool {
	name, _, _ := strings.Cut(word, "=")
	if long, isLong := strings.CutPrefix(name, "--"); isLong {
		return slices.ContainsFunc([]string{"array", "chdir", "clusters", "help", "job-name", "requeue", "test-only", "usage", "version", "wait", "wrap"},
			func(option string) bool { return strings.HasPrefix(option, long) })
	}
	return len(name) > 1 && name[0] == '-' && strings.ContainsAny(name[1:2], "aDJMWhV")
}
