package experiment

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"strings"

	"enpac/engine/experiment/internal/csvtable"
	"enpac/engine/experiment/internal/journal"
	"enpac/engine/experiment/internal/plan"
	"enpac/engine/experiment/internal/record"
	"enpac/engine/experiment/internal/slurm"
)

// Read reads a journal or a CSV file, which it tells apart by content, and changes neither.
// A journal comes with the runs that its cluster jobs have finished since it was last written.
// Where it holds a run under several settings or versions, only the last is returned.
func Read(path string) (*Report, error) {
	report := &Report{}
	err := report.read(path)
	if err != nil {
		return nil, err
	}
	if len(report.Records) == 0 {
		return nil, fmt.Errorf("%s: it holds no finished run", path)
	}
	report.Conflicts = Conflicts(report.Records)
	report.Warnings = append(report.Warnings, warningsOn(report.Records)...)
	report.Planned, report.Reused = len(report.Records), len(report.Records)
	return report, nil
}

func (r *Report) read(path string) error {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		defer file.Close()
		// A journal as we write it is not decoded, since its last line may be torn inside a character.
		raw := bufio.NewReader(file)
		if start, _ := raw.Peek(2); string(start) == `{"` {
			return r.readJournal(path, raw)
		}
	}
	text, err := plan.ReadText(path)
	if err != nil {
		return err
	}
	if start := strings.TrimSpace(text); start == "" || start[0] == '{' {
		return r.readJournal(path, strings.NewReader(text))
	}
	r.Records, err = csvtable.Read(path, text)
	return err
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
