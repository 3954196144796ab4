package journal

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"time"

	"enpac/engine/experiment/internal/record"
)

// ErrInUse is returned by Open for a journal that another experiment is writing.
var ErrInUse = errors.New("another experiment is writing this journal: wait for it, stop it, or name another file")

// syncEvery limits how often the file is synced, which would dominate an experiment of very short runs.
// A write survives the death of the process at once; only a power cut needs the sync.
const syncEvery = time.Second

// Journal is a journal open for appending, and locked against other writers.
type Journal struct {
	file   *os.File
	out    io.WriterAt
	size   int64
	synced time.Time
}

// Open opens or creates a journal, and returns what it holds. It cuts off a torn last line,
// and changes nothing in a file that is not a journal.
func Open(path string) (*Journal, Contents, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, Contents{}, fmt.Errorf("%s: a journal must be a plain file", path)
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return nil, Contents{}, err
	}
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, Contents{}, err
	}
	if !lock(file) {
		file.Close()
		return nil, Contents{}, fmt.Errorf("%s: %w", path, ErrInUse)
	}
	j := &Journal{file: file, out: file}
	contents, err := Read(path, file)
	if err == nil {
		j.size = contents.whole
		err = file.Truncate(j.size)
	}
	if err == nil && contents.unended {
		err = j.write([]byte("\n"))
	}
	if err != nil {
		return nil, Contents{}, errors.Join(err, j.Close())
	}
	return j, contents, nil
}

// Append stores records, or on an error none of them.
func (j *Journal) Append(records []record.Record) error {
	var lines bytes.Buffer
	if err := Write(&lines, records); err != nil {
		return err
	}
	return j.write(lines.Bytes())
}

func (j *Journal) write(lines []byte) error {
	_, err := j.out.WriteAt(lines, j.size)
	if err == nil && time.Since(j.synced) > syncEvery {
		err = j.file.Sync()
		j.synced = time.Now()
	}
	if err != nil {
		// If this fails too, the next Open cuts the torn line off.
		_ = j.file.Truncate(j.size)
		return err
	}
	j.size += int64(len(lines))
	return nil
}

// Close flushes the journal to the disk and frees it for other writers.
func (j *Journal) Close() error {
	err := j.file.Sync()
	unlock(j.file)
	return errors.Join(err, j.file.Close())
}
