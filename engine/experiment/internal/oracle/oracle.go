// Package oracle reads the known verdicts that an experiment is checked against. They come from the
// oracle files of the Model Checking Contest, or from a table with a net, a formula and a verdict in each row.
package oracle

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"enpac/engine"
	"enpac/engine/experiment/internal/csvtable"
	"enpac/engine/experiment/internal/record"
	"enpac/internal/contest"
)

// Known is the answer that a file gives for a problem.
type Known struct {
	Net, Formula string
	// A cell such as 1 is both a verdict and a value, until the formula is known.
	Verdict engine.Verdict
	Value   string
	// NotFirm marks a verdict that its file calls not firm.
	NotFirm bool
}

// Answer returns the value for a formula that asks for one, and otherwise the verdict.
// An answer of the wrong kind is returned too, so that it shows as a disagreement.
func (k Known) Answer(numeric bool) string {
	if numeric {
		return cmp.Or(k.Value, string(k.Verdict))
	}
	return cmp.Or(string(k.Verdict), k.Value)
}

// read takes the answer from a cell. A rounded value, as the contest has for the largest ones, is no answer.
func (k *Known) read(cell string) (err error) {
	if exam, _, _ := strings.Cut(k.Formula, "["); contest.Find(exam).HasVerdicts() {
		k.Verdict, _, err = csvtable.ParseVerdict(cell)
		return err
	}
	if k.Value, err = csvtable.ParseValue(cell); errors.Is(err, csvtable.ErrRounded) {
		return nil
	}
	if k.Verdict, _, err = csvtable.ParseVerdict(cell); k.Value != "" {
		return nil
	}
	return err
}

// IsContestFile reports whether a file in a folder of the contest's oracle has verdicts on formulas that enpac checks.
func IsContestFile(name string) bool {
	stem, isOracle := strings.CutSuffix(name, ".out")
	return isOracle && (strings.Contains(stem, "LTL") || slices.ContainsFunc(contest.WithFormulas(), func(exam string) bool {
		return strings.HasSuffix(stem, "-"+contest.Find(exam).Code)
	}))
}

// Read returns the verdicts in the text of the file called name.
func Read(name, text string) ([]Known, error) {
	nets, verdicts := []string{"net", "instance", "model"}, []string{"verdict", "result", "answer", "value"}
	table, err := csvtable.ReadTable(name, text, nets, []string{"formula", "index"}, verdicts)
	if errors.Is(err, csvtable.ErrNoHeading) {
		return readContest(name, text)
	}
	if err != nil {
		return nil, err
	}
	net, formula, verdict := table.Column(nets...), table.Column("formula"), table.Column(verdicts...)
	exam, index, firm := table.Column("examination", "exam"), table.Column("index"), table.Column("firm")
	fairness, value := table.Column("fairness"), table.Column("value")
	var list []Known
	for _, row := range table.Rows {
		// Under fairness a formula may have another verdict.
		if row.Cell(fairness) != "" {
			continue
		}
		known := Known{Net: row.Cell(net), Formula: row.Cell(formula)}
		if formula < 0 {
			if known.Formula, err = csvtable.ContestFormula(row.Cell(exam), row.Cell(index)); err != nil {
				return nil, table.Errorf(row, "%w", err)
			}
		}
		if err := known.read(csvtable.AnswerCell(known.Formula, row.Cell(verdict), row.Cell(value))); err != nil {
			return nil, table.Errorf(row, "%w", err)
		}
		if known.Net == "" || known.Formula == "" {
			return nil, table.Errorf(row, "a verdict needs a net and a formula")
		}
		// A spreadsheet respells yes and no as it does verdicts.
		firmness, _, _ := csvtable.ParseVerdict(row.Cell(firm))
		known.NotFirm = firmness == engine.False
		list = append(list, known)
	}
	return list, nil
}

// readContest reads one oracle file, or several joined. Each has a line that ends in the instance
// and the examination, and then lines such as FORMULA Kanban-PT-00005-03 TRUE TECHNIQUES ORACLE2020.
func readContest(name, text string) ([]Known, error) {
	var list []Known
	var net, exam string
	for i, line := range strings.Split(text, "\n") {
		words := strings.Fields(line)
		switch {
		case len(words) == 0 || words[0][0] == '#' || words[0] == "STATE_SPACE":
		case words[0] != "FORMULA" && slices.Contains([]int{2, 3}, len(words)):
			net, exam = words[len(words)-2], words[len(words)-1]
		case words[0] != "FORMULA" || len(words) < 3 || net == "":
			return nil, fmt.Errorf("%s:%d: this is neither an oracle file (INSTANCE EXAMINATION, then lines of FORMULA ID VERDICT) "+
				"nor a table with the columns instance, examination, index and verdict", name, i+1)
		case csvtable.IsExamination(exam):
			index, err := strconv.Atoi(words[1][strings.LastIndex(words[1], "-")+1:])
			// An examination with one formula has its own name as the id.
			if words[1] == exam || contest.Find(exam).Single() {
				index, err = 0, nil
			}
			if err != nil {
				return nil, fmt.Errorf("%s:%d: the id %s does not end in the formula's index", name, i+1, words[1])
			}
			known := Known{Net: net, Formula: record.ContestName(exam, index)}
			if err := known.read(words[2]); err != nil {
				return nil, fmt.Errorf("%s:%d: %w", name, i+1, err)
			}
			list = append(list, known)
		}
	}
	if len(list) == 0 {
		return nil, fmt.Errorf("%s: it holds no verdict of an examination that enpac checks", name)
	}
	return list, nil
}
