package csvtable

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"enpac/engine"
	"enpac/engine/experiment/internal/record"
)

// Read returns the runs in the text of a CSV file, and warnings. If they name no preset, they take the file's name.
func Read(name, text string, order DateOrder) ([]record.Record, []string, error) {
	all := columns()
	namesOf := func(heading string) []string {
		return all[slices.IndexFunc(all, func(c column) bool { return c.names[0] == heading })].names
	}
	table, err := ReadTable(name, text, namesOf("net"), append(namesOf("formula"), "index"), namesOf("verdict"), namesOf("seconds"))
	if errors.Is(err, ErrNoHeading) {
		table, err = readScores(name, text)
	}
	if errors.Is(err, ErrNoHeading) {
		return nil, nil, fmt.Errorf("%s: this is neither a journal nor a table of runs, whose heading names at least "+
			"the columns net, formula (or examination and index), verdict and seconds", name)
	}
	if err != nil {
		return nil, nil, err
	}
	reader := rowReader{
		table: table, exam: table.Column("examination", "exam"), index: table.Column("index"),
		seconds: table.Column(namesOf("seconds")...),
	}
	if table.Column(namesOf("preset")...) < 0 {
		reader.preset = strings.TrimSuffix(filepath.Base(name), filepath.Ext(name))
	}
	for _, c := range all {
		at := table.Column(c.names...)
		if at < 0 {
			continue
		}
		if slices.Contains(table.heading[at+1:], table.heading[at]) {
			return nil, nil, fmt.Errorf("%s: two columns are called %s", name, table.heading[at])
		}
		if c.set != nil {
			reader.columns = append(reader.columns, placedColumn{c, at})
		}
	}
	reader.style = reader.decimalMark()
	records := make([]record.Record, len(table.Rows))
	for i, row := range table.Rows {
		if err := reader.read(row, &records[i]); err != nil {
			return nil, nil, table.Errorf(row, "%w", err)
		}
	}
	numberRepeats(records)
	return records, readDates(table, order, records), nil
}

// readDates fills in when the runs finished. No figure needs that, so a date that cannot be read is only a warning.
func readDates(table *Table, order DateOrder, records []record.Record) (warnings []string) {
	at, cells := table.Column("finished"), make([]string, len(table.Rows))
	for i, row := range table.Rows {
		cells[i] = row.Cell(at)
	}
	order = cmp.Or(order, dateOrderOf(cells))
	var first error
	unread := 0
	for i, row := range table.Rows {
		var err error
		if records[i].Finished, err = order.parse(cells[i]); err != nil {
			unread++
			first = cmp.Or(first, table.Errorf(row, "finished cannot be %q: %w", cells[i], err))
		}
	}
	if unread == 0 {
		return nil
	}
	return []string{fmt.Sprintf("%v; runs that are kept without their date: %d", first, unread)}
}

// readScores reads contest results without a heading: instance, examination, index, verdict, a remark and seconds.
func readScores(name, text string) (*Table, error) {
	table := &Table{name: name, separator: '\t', heading: []string{"instance", "examination", "index", "verdict", "remark", "seconds"}}
	first, _ := newReader(text, table.separator).Read()
	if len(first) < len(table.heading) || !IsExamination(strings.TrimSpace(first[1])) {
		return nil, ErrNoHeading
	}
	return table, table.readRows(text, 0)
}

type placedColumn struct {
	column
	at int
}

type rowReader struct {
	table                *Table
	columns              []placedColumn
	exam, index, seconds int
	preset               string
	style                numberStyle
}

func (rr *rowReader) decimalMark() numberStyle {
	for _, row := range rr.table.Rows {
		for _, c := range rr.columns {
			if style := styleOf(row.Cell(c.at)); c.fractional && style != 0 {
				return style
			}
		}
	}
	// If commas separate the cells, the decimal mark is a point, unless a quoted time such as "1,234" has a comma.
	quotedComma := slices.ContainsFunc(rr.table.Rows, func(row Row) bool { return strings.Contains(row.Cell(rr.seconds), ",") })
	if rr.table.separator == ',' && !quotedComma {
		return '.'
	}
	return 0
}

func (rr *rowReader) read(row Row, r *record.Record) error {
	for _, c := range rr.columns {
		if err := c.set(r, row.Cell(c.at), rr.style); err != nil {
			return fmt.Errorf("%s cannot be %q: %w", rr.table.heading[c.at], row.Cell(c.at), err)
		}
	}
	if rr.exam >= 0 && rr.index >= 0 {
		var err error
		if r.Formula, err = ContestFormula(row.Cell(rr.exam), row.Cell(rr.index)); err != nil {
			return err
		}
	}
	verdict, value, outcome, err := parseAnswer(r.Formula, string(r.Verdict), r.Value)
	if err != nil {
		return err
	}
	if outcome == record.Unanswered && r.TimeoutSeconds > 0 && r.Seconds >= r.TimeoutSeconds {
		outcome = record.Timeout
	}
	r.Verdict, r.Value = verdict, value
	r.Outcome = cmp.Or(record.Outcome(strings.ToLower(string(r.Outcome))), outcome)
	r.Preset = strings.ToLower(cmp.Or(r.Preset, rr.preset))
	r.Encoding = engine.Encoding(strings.ToLower(string(r.Encoding)))
	if err := r.Validate(); err != nil {
		return err
	}
	if r.Solved() && blank(row.Cell(rr.seconds)) {
		return errors.New("a run with a verdict needs its seconds")
	}
	return nil
}

// numberRepeats gives rows that name the same run successive repeat numbers.
func numberRepeats(records []record.Record) {
	next := make(map[record.Key]int, len(records))
	for i := range records {
		r := &records[i]
		asWritten := r.Key()
		r.Repeat += next[asWritten]
		next[asWritten]++
	}
}
