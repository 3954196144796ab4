package experiment

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"enpac/engine"
	"enpac/engine/experiment/internal/csvtable"
	"enpac/engine/experiment/internal/journal"
	"enpac/engine/experiment/internal/plan"
	"enpac/engine/experiment/internal/record"
	"enpac/engine/experiment/internal/slurm"
	"enpac/engine/internal/budget"
	"enpac/engine/internal/read"
)

// ReadOptions says what a file cannot say of itself. The zero value suits the files that enpac writes.
type ReadOptions struct {
	// Charset names the code page of a file that is not in Unicode, such as windows-1251, gbk or shift_jis.
	Charset string
	// Dates is dmy or mdy, for dates such as 03/04/2026.
	Dates string
}

// Read reads a journal, which may be gzipped, or a CSV file, which it tells apart by content, and changes neither.
// A journal comes with the runs that its cluster jobs have finished since it was last written.
// Where it holds a run under several nets, formulas, settings or versions, the one last used is returned.
func Read(path string) (*Report, error) { return ReadWith(path, ReadOptions{}) }

// ReadWith is Read with options.
func ReadWith(path string, options ReadOptions) (*Report, error) {
	order := csvtable.DateOrder(strings.ToLower(options.Dates))
	if order != "" && order != csvtable.DayFirst && order != csvtable.MonthFirst {
		return nil, fmt.Errorf("dates cannot be %q: write dmy or mdy", options.Dates)
	}
	report := &Report{}
	err := report.read(path, options.Charset, order)
	if errors.Is(err, plan.ErrCharset) {
		err = fmt.Errorf("%w, or name its code page, as in charset=windows-1251, gbk, big5, shift_jis or euc-kr", err)
	}
	if err != nil {
		return nil, err
	}
	if len(report.Records) == 0 {
		return nil, errors.New(strings.Join(append([]string{path + ": it holds no finished run"}, report.Warnings...), "\n"))
	}
	report.Conflicts = Conflicts(report.Records)
	report.Warnings = append(report.Warnings, warningsOn(report.Records)...)
	report.Planned, report.Reused = len(report.Records), len(report.Records)
	return report, nil
}

func (r *Report) read(path, charset string, order csvtable.DateOrder) error {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && charset == "" {
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		defer file.Close()
		// A journal as we write it is not decoded, since its last line may be torn inside a character.
		raw := bufio.NewReader(file)
		switch start, _ := raw.Peek(2); string(start) {
		case `{"`:
			if err := r.readJournal(path, raw); !errors.Is(err, journal.ErrNotUTF8) {
				return err
			}
		case "\x1f\x8b":
			return r.readGzippedJournal(path)
		}
	}
	text, err := plan.ReadText(path, charset)
	if err != nil {
		return err
	}
	if start := strings.TrimSpace(text.Content); start == "" || start[0] == '{' {
		err = r.readJournal(path, strings.NewReader(text.Content))
	} else {
		r.Records, r.Warnings, err = csvtable.Read(path, text.Content, order)
	}
	warnings, err := text.Check(freeText(r.Records), err)
	r.Warnings = append(r.Warnings, warnings...)
	return err
}

// freeText returns the values of the fields that may hold any character.
func freeText(records []Record) []string {
	var values []string
	for _, r := range records {
		values = append(values, r.Net, r.Formula, r.Fairness, r.Preset, r.Reason, r.Techniques, r.Version, r.Node, r.Machine)
	}
	return values
}

func (r *Report) readGzippedJournal(path string) error {
	unpacked, err := read.File(budget.New(context.Background(), engine.DefaultOptions().Memory), path)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return r.readJournal(path, bytes.NewReader(unpacked))
}

func (r *Report) readJournal(path string, text io.Reader) error {
	finished, err := slurm.Collect(path)
	if err != nil {
		return err
	}
	contents, err := journal.Read(path, text)
	if err != nil {
		return err
	}
	var outdated int
	r.Records, outdated = record.Latest(append(contents.Records, finished...))
	r.Warnings = contents.Warnings
	// enpac never measures a time of zero.
	if at := slices.IndexFunc(r.Records, func(run Record) bool { return run.Solved() && run.Timings > 0 && run.Seconds == 0 }); at >= 0 {
		r.Warnings = append(r.Warnings, fmt.Sprintf("%s: a run has lost its seconds, which count as 0; the first is %s, %s, %s",
			path, r.Records[at].Net, r.Records[at].Formula, r.Records[at].Preset))
	}
	if outdated > 0 {
		r.Warnings = append(r.Warnings, fmt.Sprintf(
			"%s: runs left out because later ones have another net, formula, setting or version: %d", path, outdated))
	}
	return nil
}

// WriteJournal writes records as a journal.
func WriteJournal(w io.Writer, records []Record) error { return journal.Write(w, records) }

// WriteCSV writes records as a table with one run to a row, which Read takes back.
// Text that a spreadsheet would take for a formula gets an apostrophe before it.
func WriteCSV(w io.Writer, records []Record) error { return csvtable.Write(w, records) }
