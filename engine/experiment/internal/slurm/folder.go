package slurm

import (
	"bytes"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"enpac/engine/experiment/internal/plan"
	"enpac/engine/experiment/internal/worker"
	"enpac/internal/lazy"
)

// folder is the path of the folder beside a journal. It holds
//
//	program-BUILD       a copy of the program, which the nodes can reach and no update changes
//	net-HASH            each net that has no file
//	cancelled           if Cancel was called
//	abandoned.json      the submitted runs that a later experiment has replaced
//	enpac-NAME/         one job array: job.sh, and tasks.jsonl with one task to a line
//	enpac-NAME/N.jsonl  the results of task N, which it alone writes, and N.log its output
type folder string

const (
	arrayPrefix = "enpac-"
	tasksFile   = "tasks.jsonl"
	scriptFile  = "job.sh"
)

func folderOf(journal string) (folder, error) {
	path, err := filepath.Abs(journal + ".slurm")
	return folder(path), err
}

func (f folder) path(elem ...string) string { return filepath.Join(string(f), filepath.Join(elem...)) }

func (f folder) results(id taskID) string { return f.path(id.array, strconv.Itoa(id.index)+".jsonl") }

func (f folder) log(id taskID) string { return f.path(id.array, strconv.Itoa(id.index)+".log") }

func (f folder) snapshot(net *plan.Net) string { return f.path("net-" + fileSafe(net.Hash)) }

func (f folder) cancelMark() string { return f.path("cancelled") }

func (f folder) abandonedList() string { return f.path("abandoned.json") }

var unsafeInName = lazy.Regexp(`[^a-z0-9.]`)

func fileSafe(name string) string { return unsafeInName().ReplaceAllString(strings.ToLower(name), "-") }

// arrays returns the names of the arrays that were written and not yet cleared away.
func (f folder) arrays() ([]string, error) {
	entries, err := os.ReadDir(string(f))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	var names []string
	for _, entry := range entries {
		if entry.IsDir() && strings.HasPrefix(entry.Name(), arrayPrefix) {
			names = append(names, entry.Name())
		}
	}
	return names, err
}

// script holds no text of the user's. It opens the log itself, because
// sbatch would read each % in the path of the folder as a pattern.
const script = `#!/bin/sh
task=${SLURM_ARRAY_TASK_ID:-0}
exec >>"$task.log" 2>&1
%s=%s exec ../%s "$task"
`

// writeArray writes all that the tasks need, and returns the name of their array.
func (f folder) writeArray(program plan.Program, tasks []task) (string, error) {
	name, programName := arrayPrefix+strings.ToLower(rand.Text()[:12]), "program-"+fileSafe(program.Version)
	if err := os.MkdirAll(f.path(name), 0o777); err != nil {
		return "", err
	}
	errs := []error{
		writeOnce(f.path(programName), 0o777, func(w io.Writer) error { return plan.CopyFile(w, program.Path) }),
		os.WriteFile(f.path(name, scriptFile), fmt.Appendf(nil, script, worker.RoleVariable, Role, programName), 0o666),
	}
	var lines bytes.Buffer
	encoder := json.NewEncoder(&lines)
	for _, t := range tasks {
		errs = append(errs, encoder.Encode(t))
		for _, p := range t {
			if p.Net.Source == "" {
				errs = append(errs, writeOnce(f.snapshot(p.Net), 0o666, writing(p.Net.Snapshot)))
			}
		}
	}
	return name, errors.Join(append(errs, writeOnce(f.path(name, tasksFile), 0o666, writing(lines.Bytes())))...)
}

func writing(data []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	}
}

// writeOnce is writeWhole for a file that does not exist yet.
func writeOnce(path string, mode fs.FileMode, write func(io.Writer) error) error {
	if _, err := os.Stat(path); err == nil {
		return nil
	}
	return writeWhole(path, mode, write)
}

// writeWhole writes a file whole or not at all.
func writeWhole(path string, mode fs.FileMode, write func(io.Writer) error) error {
	file, err := os.OpenFile(path+".part", os.O_WRONLY|os.O_CREATE|os.O_TRUNC, mode)
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	if err := errors.Join(write(file), file.Close()); err != nil {
		return err
	}
	return os.Rename(file.Name(), path)
}

// taskLines returns the tasks of an array, still encoded.
func (f folder) taskLines(array string) ([][]byte, error) {
	text, err := os.ReadFile(f.path(array, tasksFile))
	return bytes.Split(bytes.TrimSpace(text), []byte("\n")), err
}

func (f folder) decodeTask(id taskID, lines [][]byte) (task, error) {
	var t task
	if id.index < 0 || id.index >= len(lines) || json.Unmarshal(lines[id.index], &t) != nil {
		return nil, fmt.Errorf("%s:%d: the task is missing or damaged", f.path(id.array, tasksFile), id.index+1)
	}
	return t, nil
}
