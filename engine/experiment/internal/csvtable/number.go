package csvtable

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"enpac/internal/lazy"
)

// numberStyle is a file's decimal mark: a point, a comma, or zero if none of its numbers shows which.
type numberStyle byte

// otherGroupMarks can only ever stand between groups of digits.
const otherGroupMarks = " '\u00a0\u2009\u202f\u2019"

// styleOf returns the decimal mark of a number, or zero if it has none or, like 1,234, could be read either way.
func styleOf(cell string) numberStyle {
	last := strings.LastIndexAny(cell, ".,")
	if last < 0 || strings.Count(cell, cell[last:last+1]) > 1 || grouped(cell, cell[last:last+1]) {
		return 0
	}
	return numberStyle(cell[last])
}

// grouped reports whether text is digits in groups of three, with any of marks between them.
func grouped(text, marks string) bool {
	for _, mark := range marks {
		text = strings.ReplaceAll(text, string(mark), "_")
	}
	groups := strings.Split(text, "_")
	first := groups[0]
	return len(groups) > 1 && allDigits(first) && len(first) <= 3 && first[0] != '0' &&
		!slices.ContainsFunc(groups[1:], func(group string) bool { return len(group) != 3 || !allDigits(group) })
}

func allDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

var notDigit = lazy.Regexp(`\D`)

// blank reports whether a cell says that there is no value.
func blank(cell string) bool {
	return slices.Contains([]string{"", "-", "?", "na", "n/a", "#n/a", "nan", "null", "none"}, strings.ToLower(cell))
}

var errNotNumber = errors.New("write a plain number that is not negative, such as 1234.5")

func (style numberStyle) fraction(cell string) (float64, error) {
	if blank(cell) {
		return 0, nil
	}
	if style == 0 && (strings.Count(cell, ".") == 1 || strings.Count(cell, ",") == 1) {
		return 0, errors.New("its mark may be decimal or stand between thousands, and no other time in the file tells: " +
			"give one of them more or fewer than three decimals")
	}
	integer, decimals, hasMark := strings.Cut(cell, string(rune(style)))
	if grouped(integer, otherGroupMarks+".,") {
		integer = notDigit().ReplaceAllString(integer, "")
	}
	plain := integer
	if hasMark {
		plain += "." + decimals
	}
	value, err := strconv.ParseFloat(plain, 64)
	if err != nil || value < 0 || strings.Contains(integer, ".") || strings.Trim(plain, "0123456789.eE+-") != "" {
		if other := styleOf(cell); other != 0 && other != style {
			return 0, errors.New("other numbers in the file have " + strconv.QuoteRune(rune(style)) + " as their decimal mark")
		}
		return 0, errNotNumber
	}
	return value, nil
}

func (style numberStyle) whole(cell string) (int64, error) {
	if value, err := strconv.ParseInt(cell, 10, 64); err == nil && value >= 0 {
		return value, nil
	}
	// In a count, a mark before three digits stands between thousands unless it is known to be decimal.
	if grouped(cell, otherGroupMarks+".,") && (style == 0 || !strings.Contains(cell, string(rune(style)))) {
		cell = notDigit().ReplaceAllString(cell, "")
	}
	if style == 0 {
		style = styleOf(cell)
	}
	value, err := style.fraction(cell)
	if err == nil && (value != math.Trunc(value) || value >= math.MaxInt64) {
		return 0, errors.New("write a whole number")
	}
	return int64(value), err
}
