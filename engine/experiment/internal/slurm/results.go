package slurm

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"enpac/engine/experiment/internal/record"
)

// readResults returns the records that a task has written after offset, and the offset of their end.
// A line holds all runs of a problem, so a task that dies leaves all of them or none.
func readResults(path string, offset int64) ([]record.Record, int64, error) {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, offset, nil
	}
	if err != nil {
		return nil, offset, err
	}
	defer file.Close()
	if _, err := file.Seek(offset, io.SeekStart); err != nil {
		return nil, offset, err
	}
	text, err := io.ReadAll(file)
	text = text[:bytes.LastIndexByte(text, '\n')+1]
	var records []record.Record
	for line := range bytes.Lines(text) {
		// The runs of a damaged line count as not made.
		var runs []record.Record
		if json.Unmarshal(line, &runs) == nil {
			records = append(records, runs...)
		}
	}
	return records, offset + int64(len(text)), err
}

// Collect returns the runs that tasks have left beside a journal, but for abandoned ones.
// Some may be in the journal already.
func Collect(journal string) ([]record.Record, error) {
	f, err := folderOf(journal)
	if err != nil {
		return nil, err
	}
	return f.collect()
}

// collect reads the arrays side by side, since a shared file system is slow to open each file.
func (f folder) collect() ([]record.Record, error) {
	arrays, err := f.arrays()
	if err != nil {
		return nil, err
	}
	records, errs := make([][]record.Record, len(arrays)), make([]error, len(arrays))
	const mostReaders = 8
	reading := make(chan struct{}, mostReaders)
	var readers sync.WaitGroup
	for i, array := range arrays {
		reading <- struct{}{}
		readers.Go(func() {
			records[i], errs[i] = f.collectArray(array)
			<-reading
		})
	}
	readers.Wait()
	abandoned, err := f.abandoned()
	wanted := slices.DeleteFunc(slices.Concat(records...), func(r record.Record) bool { return abandoned[r.Key()] })
	return wanted, errors.Join(append(errs, err)...)
}

func (f folder) collectArray(array string) ([]record.Record, error) {
	entries, err := os.ReadDir(f.path(array))
	if errors.Is(err, fs.ErrNotExist) {
		// The experiment has just finished, in another process.
		return nil, nil
	}
	var all []record.Record
	for _, entry := range entries {
		if name := entry.Name(); err == nil && name != tasksFile && filepath.Ext(name) == ".jsonl" {
			var records []record.Record
			records, _, err = readResults(f.path(array, name), 0)
			all = append(all, records...)
		}
	}
	return all, err
}
