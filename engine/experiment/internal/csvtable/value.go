package csvtable

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"enpac/engine"
	"enpac/engine/experiment/internal/record"
	"enpac/internal/contest"
	"enpac/internal/lazy"
)

// valueMark is the verdict cell of a row that has a value. A reader that knows of no values refuses it, and would believe a TRUE.
const valueMark = "VALUE"

// ErrRounded is returned for a value such as 1.0000E+0009, which may have lost digits.
var ErrRounded = errors.New("it may be rounded, so write all its digits")

var scientific = lazy.Regexp(`^\d+([.,]\d+)?[eE]\+?\d+$`)

// ParseValue reads the greatest value of a sum, and spells it as a record does. It returns "" for any other text.
func ParseValue(cell string) (string, error) {
	digits, negative := strings.CutPrefix(strings.TrimPrefix(cell, "+"), "-")
	// Data frames write 5.0, and spreadsheets 1,234,567. But 1.000 could be one or a thousand.
	digits = strings.TrimSuffix(digits, ".0")
	if grouped(digits, otherGroupMarks+".,") && len(digits) > len("999,999") {
		digits = notDigit().ReplaceAllString(digits, "")
	}
	switch {
	case !negative && slices.Contains([]string{"inf", "infinity", "∞"}, strings.ToLower(digits)):
		return engine.Infinite, nil
	case scientific().MatchString(digits):
		return "", fmt.Errorf("the value cannot be %q: %w", cell, ErrRounded)
	case !allDigits(digits):
		return "", nil
	}
	digits = strings.TrimLeft(digits, "0")
	if negative && digits != "" {
		return "-" + digits, nil
	}
	return cmp.Or(digits, "0"), nil
}

// asksForValue reports whether a formula's name shows that its answer is a number.
func asksForValue(formula string) bool {
	exam, _, _ := strings.Cut(formula, "[")
	return contest.Find(exam).Kind == contest.Bounds || strings.HasPrefix(formula, "bound(")
}

// AnswerCell returns the one of a row's two cells that has its answer. Other tools write a value where the verdict stands,
// and may have a column called value for something else.
func AnswerCell(formula, verdictCell, valueCell string) string {
	if strings.EqualFold(verdictCell, valueMark) || asksForValue(formula) && !blank(valueCell) {
		return valueCell
	}
	return verdictCell
}

// parseAnswer reads the answer of a run. Since 1 and 0 also stand for TRUE and FALSE, the formula's name decides what they are.
func parseAnswer(formula, verdictCell, valueCell string) (verdict engine.Verdict, value string, outcome record.Outcome, err error) {
	marked := strings.EqualFold(verdictCell, valueMark)
	if !marked && !asksForValue(formula) {
		verdict, outcome, err = ParseVerdict(verdictCell)
		return verdict, "", outcome, err
	}
	valueCell = AnswerCell(formula, verdictCell, valueCell)
	if value, err = ParseValue(valueCell); value != "" || err != nil {
		return engine.True, value, record.Solved, err
	}
	verdict, outcome, err = ParseVerdict(valueCell)
	if marked || err != nil || verdict != engine.Unknown {
		err = fmt.Errorf("the value of %s cannot be %q: write a whole number, inf, UNKNOWN or TIMEOUT", formula, valueCell)
	}
	return verdict, "", outcome, err
}

// verdictColumn has valueMark in place of the TRUE of a run that found a value.
func verdictColumn() column {
	c := text(func(r *record.Record) *engine.Verdict { return &r.Verdict }, "verdict", "result", "answer")
	c.get = func(r *record.Record) string {
		if r.Value != "" {
			return valueMark
		}
		return string(r.Verdict)
	}
	return c
}

// valueColumn is written without the guard against formulas, so that a negative value stays a number.
func valueColumn() column {
	c := text(func(r *record.Record) *string { return &r.Value }, "value")
	c.get = func(r *record.Record) string { return r.Value }
	return c
}
