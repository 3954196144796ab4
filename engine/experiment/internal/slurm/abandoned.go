// Tasks go on after their experiment is interrupted, and may finish after the user has changed the net,
// a formula or a setting and run it again. Their results would then be the newest, and would replace the
// wanted ones. So each experiment lists the submitted runs that it contradicts, and these are not collected.

package slurm

import (
	"encoding/json"
	"errors"
	"io/fs"

	"enpac/engine/experiment/internal/plan"
	"enpac/engine/experiment/internal/record"
)

// AbandonOthers marks the submitted runs that have the names of runs in problems but another setup, and
// unmarks the runs in problems. Its caller must hold the lock of the journal.
func AbandonOthers(journal string, problems []plan.Problem) error {
	f, err := folderOf(journal)
	if err != nil {
		return err
	}
	submitted, err := f.submittedRuns()
	if err != nil || len(submitted) == 0 {
		return err
	}
	earlier, err := f.abandoned()
	if err != nil {
		return err
	}
	var wanted record.Setups
	for _, r := range plan.NewRecords(problems) {
		wanted.MakeCurrent(&r)
		delete(earlier, r.Key())
	}
	var abandoned []record.Record
	for _, r := range submitted {
		if earlier[r.Key()] || wanted.Outdated(&r) {
			abandoned = append(abandoned, r)
		}
	}
	text, err := json.Marshal(abandoned)
	if err != nil {
		return err
	}
	return writeWhole(f.abandonedList(), 0o666, writing(append(text, '\n')))
}

// abandoned returns the runs whose results are not to be collected.
func (f folder) abandoned() (map[record.Key]bool, error) {
	records, _, err := readResults(f.abandonedList(), 0)
	keys := make(map[record.Key]bool, len(records))
	for i := range records {
		keys[records[i].Key()] = true
	}
	return keys, err
}

// submittedRuns returns a record without a result for each run of each array.
func (f folder) submittedRuns() ([]record.Record, error) {
	arrays, err := f.arrays()
	var runs []record.Record
	for _, array := range arrays {
		lines, err := f.taskLines(array)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
		for index := range lines {
			// A task that is missing or damaged cannot run, so it has no results.
			problems, _ := f.decodeTask(taskID{array, index}, lines)
			runs = append(runs, plan.NewRecords(problems)...)
		}
	}
	return runs, err
}
