// Spreadsheets and scripts respell the column of finishing times. Each spelling with one meaning is read.
// Whether 03/04/2026 has its day or its month first is taken from the user, or else from the file's other dates.

package csvtable

import (
	"errors"
	"strconv"
	"strings"
	"time"

	"enpac/internal/lazy"
)

// DateOrder says which of day and month comes first in a date such as 03/04/2026. It is empty if unknown.
type DateOrder string

// The orders.
const (
	DayFirst   DateOrder = "dmy"
	MonthFirst DateOrder = "mdy"
)

var (
	// These match a date of three numbers, and what follows it.
	yearFirstDate = lazy.Regexp(`^(\d{4}) ?[-/.年년] ?(\d\d?) ?[-/.月월] ?(\d\d?)[.日일]?($|[T ,].*)`)
	yearLastDate  = lazy.Regexp(`^(\d\d?)([-/.]) ?(\d\d?)[-/.] ?(\d{4}|\d\d)($|[T ,].*)`)

	errDateOrder = errors.New("its day may come first or second: give dates=dmy or dates=mdy")
	errNotDate   = errors.New("write it as in 2026-12-31 23:59:00")
)

// dateOrderOf returns the order that the cells show, or none if they show neither or both.
func dateOrderOf(cells []string) DateOrder {
	var dayFirst, monthFirst bool
	for _, cell := range cells {
		if parts := yearLastDate().FindStringSubmatch(cell); parts != nil {
			first, _ := strconv.Atoi(parts[1])
			second, _ := strconv.Atoi(parts[3])
			// No convention has the month first with points between the numbers.
			dayFirst = dayFirst || first > 12 || parts[2] == "."
			monthFirst = monthFirst || second > 12
		}
	}
	switch {
	case dayFirst == monthFirst:
		return ""
	case dayFirst:
		return DayFirst
	}
	return MonthFirst
}

// parse reads a date with or without a time of day. Without a zone it is in UTC, as we write it.
func (order DateOrder) parse(cell string) (time.Time, error) {
	if blank(cell) {
		return time.Time{}, nil
	}
	if parsed, err := time.Parse(time.RFC3339Nano, cell); err == nil {
		return parsed.UTC(), nil
	}
	cell = strings.ToUpper(strings.Join(strings.Fields(cell), " "))
	dateLayouts := []string{"2 Jan 2006", "2 January 2006", "Jan 2 2006", "January 2 2006", "2-Jan-2006", "Mon 2 Jan 2006", "Monday January 2 2006"}
	if parts := yearFirstDate().FindStringSubmatch(cell); parts != nil {
		cell, dateLayouts = strings.Join(parts[1:4], "-")+" "+strings.TrimPrefix(parts[4], "T"), []string{"2006-1-2"}
	} else if parts := yearLastDate().FindStringSubmatch(cell); parts != nil {
		if order == "" && strings.TrimLeft(parts[1], "0") != strings.TrimLeft(parts[3], "0") {
			return time.Time{}, errDateOrder
		}
		day, month := parts[1], parts[3]
		if order == MonthFirst {
			day, month = month, day
		}
		cell, dateLayouts = day+"-"+month+"-"+parts[4]+" "+strings.TrimPrefix(parts[5], "T"), []string{"2-1-2006", "2-1-06"}
	}
	return parseLayouts(cell, dateLayouts)
}

// decimalComma matches a comma before the fraction of a second. Any other comma is punctuation.
var decimalComma = lazy.Regexp(`(:\d\d:\d\d),(\d)`)

func parseLayouts(cell string, dateLayouts []string) (time.Time, error) {
	cell = strings.ReplaceAll(decimalComma().ReplaceAllString(cell, "$1.$2"), ",", " ")
	cell = strings.Join(strings.Fields(cell), " ")
	for _, date := range dateLayouts {
		for _, clock := range []string{" 15:04:05", " 15:04", " 3:04:05 PM", " 3:04 PM", ""} {
			// Other names of zones are left out, because several zones share each.
			for _, zone := range []string{"", "Z07:00", "Z0700", "Z07", " Z07:00", " Z0700", " UTC", " GMT", " Z0700 UTC"} {
				if parsed, err := time.Parse(date+clock+zone, cell); err == nil {
					return parsed.UTC(), nil
				}
			}
		}
	}
	return time.Time{}, errNotDate
}
