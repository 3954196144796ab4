package csvtable

import (
	"cmp"
	"fmt"
	"strings"

	"enpac/engine"
	"enpac/engine/experiment/internal/record"
	"enpac/internal/contest"
)

// ParseVerdict reads a verdict, or a word for why there is none. Spreadsheets take TRUE and FALSE
// for Boolean values and save them in their own language, or as 1 and 0.
func ParseVerdict(cell string) (engine.Verdict, record.Outcome, error) {
	switch strings.ToUpper(cell) {
	case "TRUE", "T", "YES", "1", "WAHR", "VRAI", "VERDADERO", "VERO", "VERDADEIRO", "WAAR",
		"SANT", "SAND", "SANN", "TOSI", "PRAWDA", "PRAVDA", "IGAZ", "DOĞRU", "ИСТИНА":
		return engine.True, record.Solved, nil
	case "FALSE", "F", "NO", "0", "FALSCH", "FAUX", "FALSO", "ONWAAR",
		"FALSKT", "FALSK", "USANN", "EPÄTOSI", "FAŁSZ", "NEPRAVDA", "HAMIS", "YANLIŞ", "ЛОЖЬ":
		return engine.False, record.Solved, nil
	case "TIMEOUT", "TO":
		return engine.Unknown, record.Timeout, nil
	case "MEMORY", "MEMOUT", "OOM", "MO":
		return engine.Unknown, record.OutOfMemory, nil
	case "CRASH":
		return engine.Unknown, record.Crashed, nil
	case "ERROR":
		return engine.Unknown, record.Failed, nil
	case "UNKNOWN", "CANNOT_COMPUTE", "DO_NOT_COMPETE":
	default:
		if !blank(cell) {
			return "", "", fmt.Errorf("the verdict cannot be %q: write TRUE, FALSE, UNKNOWN or TIMEOUT", cell)
		}
	}
	return engine.Unknown, record.Unanswered, nil
}

// IsExamination reports whether a word names an examination whose formulas an experiment can run.
func IsExamination(word string) bool {
	return contest.Find(word).HasFormulas() || strings.HasPrefix(strings.ToUpper(word), "LTL")
}

// ContestFormula returns the name of the formula that a row gives by examination and index.
func ContestFormula(exam, index string) (string, error) {
	number, err := numberStyle(0).whole(index)
	if err != nil || blank(index) || exam == "" {
		return "", fmt.Errorf("%q and %q are not an examination and an index, such as LTLCardinality and 0", exam, index)
	}
	return record.ContestName(cmp.Or(contest.Find(exam).Name, exam), int(number)), nil
}
