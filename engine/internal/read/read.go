// Package read reads a net from a file, a contest folder or an archive, and recognises its format by content.
//
// formats.go has the table of formats. Each format has a package below this one, and they all build their
// nets with package netfile. A reader refuses what it cannot represent, and names the line.
package read

import (
	"bufio"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/read/charset"
	"enpac/engine/internal/read/netfile"
	"enpac/internal/contest"
)

// modelFile is the net of a contest instance.
const modelFile = "model.pnml"

// Loaded is a net and what came with it.
type Loaded struct {
	*netfile.Document
	Format   string
	Formulas []FormulaFile
}

// FormulaFile is the text of an examination, as it was stored, or why it could not be read.
type FormulaFile struct {
	Exam, Member string
	Data         []byte
	Err          error
	// Later is set instead of Data for an examination that is no default. Such a file may be huge, and is seldom wanted.
	Later func(*budget.Budget) ([]byte, error)
}

// MemberError is a fault in one file of a folder or an archive.
type MemberError struct {
	Member string
	Err    error
}

func (e *MemberError) Error() string { return e.Member + ": " + e.Err.Error() }

func (e *MemberError) Unwrap() error { return e.Err }

// Read reads the net at path. A PNML file with several nets needs the id of one.
func Read(b *budget.Budget, path, netID string) (*Loaded, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return readFolder(b, path, netID)
	}
	return readFile(b, path, netID)
}

func readFile(b *budget.Budget, path, netID string) (loaded *Loaded, err error) {
	err = withFile(b, path, func(in *bufio.Reader) (err error) {
		if isTar(in) {
			loaded, err = readArchive(b, in, absolute(path), netID)
		} else {
			loaded, err = Net(b, in, path, netID)
		}
		return err
	})
	return loaded, err
}

// modelIn returns the name of the net in a contest folder, or "".
func modelIn(dir string) string {
	for _, name := range [...]string{modelFile, modelFile + ".gz"} {
		if _, err := os.Stat(filepath.Join(dir, name)); err == nil {
			return name
		}
	}
	return ""
}

func readFolder(b *budget.Budget, dir, netID string) (*Loaded, error) {
	model := modelIn(dir)
	if model == "" {
		return nil, errors.New("the folder has no " + modelFile + ": name one net in it")
	}
	loaded, err := readFile(b, filepath.Join(dir, model), netID)
	if err != nil {
		return nil, &MemberError{model, err}
	}
	dir = absolute(dir)
	loaded.addFormulas(b, func(name string) opener {
		path := filepath.Join(dir, name)
		if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
			return nil
		}
		return func(b *budget.Budget) ([]byte, error) { return File(b, path) }
	})
	return loaded, b.Err()
}

// absolute returns a path that stays good if the working folder changes.
func absolute(path string) string {
	if whole, err := filepath.Abs(path); err == nil {
		return whole
	}
	return path
}

// An opener reads one file.
type opener func(*budget.Budget) ([]byte, error)

// addFormulas takes for each examination the first file beside the net for which find has an opener.
func (l *Loaded) addFormulas(b *budget.Budget, find func(name string) opener) {
	for _, exam := range contest.WithFile() {
		for _, extension := range [...]string{".xml", ".xml.gz", ".txt", ".txt.gz"} {
			file := FormulaFile{Exam: exam, Member: exam + extension, Later: find(exam + extension)}
			if file.Later == nil {
				continue
			}
			if contest.Find(exam).Default {
				file.Data, file.Err = file.Later(b)
				file.Later = nil
			}
			l.Formulas = append(l.Formulas, file)
			break
		}
	}
}

// File returns the bytes of a file, unpacked if it is gzipped.
func File(b *budget.Budget, path string) (data []byte, err error) {
	err = withFile(b, path, func(in *bufio.Reader) (err error) {
		data, err = readAll(b, in, 0)
		return err
	})
	return data, err
}

// Net reads one net in any character set. Its name matters only if its content is in no known format.
func Net(b *budget.Budget, r io.Reader, name, netID string) (*Loaded, error) {
	decoded, err := charset.NewReader(r)
	if err != nil {
		return nil, err
	}
	// The head has room for a licence in a comment before the first keyword.
	in := bufio.NewReaderSize(decoded, 64<<10)
	head, err := in.Peek(in.Size())
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	format, err := recognise(head, name)
	if err != nil {
		return nil, err
	}
	document, err := format.read(b, in, netID)
	if err != nil {
		return nil, err
	}
	loaded := &Loaded{Document: document, Format: format.Name}
	if warning := decoded.Warning(); warning != "" {
		loaded.Warnings = append(loaded.Warnings, warning)
	}
	return loaded, nil
}

// Stem returns the name of a file without its folder and its extensions of format and packing.
func Stem(path string) string {
	name := filepath.Base(path)
	if strings.EqualFold(filepath.Ext(name), ".gz") {
		name = name[:len(name)-len(".gz")]
	}
	extension := filepath.Ext(name)
	if byExtension(name) != nil || slices.Contains([]string{".tgz", ".tar", ".xml", ".txt", ".ltl"}, strings.ToLower(extension)) {
		return strings.TrimSuffix(name, extension)
	}
	return name
}
