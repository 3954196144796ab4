package read

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"enpac/engine/internal/budget"
	"enpac/engine/internal/read/charset"
)

// Resolve returns path as seen from dir.
func Resolve(dir, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(dir, path)
}

// Expand returns the nets that a path or a pattern stands for, in order. They are relative to dir if it is.
// A file that is named outright is taken as it is. From patterns and folders come only files that look like nets.
func Expand(b *budget.Budget, dir, pattern string) ([]string, error) {
	matches := []string{pattern}
	info, err := os.Stat(Resolve(dir, pattern))
	switch {
	case err == nil && !info.IsDir():
		return matches, nil
	case err != nil && !strings.ContainsAny(pattern, "*?["):
		return nil, withoutPath(err)
	case err != nil:
		if matches, err = glob(dir, pattern); err != nil {
			return nil, err
		}
	}
	var nets []string
	for _, match := range matches {
		if nets, err = appendNets(b, nets, dir, match, true); err != nil {
			return nil, err
		}
	}
	if len(nets) == 0 {
		return nil, errors.New("no net was found there")
	}
	return nets, nil
}

// glob keeps the characters of dir from being read as a pattern.
func glob(dir, pattern string) ([]string, error) {
	if dir == "" || filepath.IsAbs(pattern) {
		return filepath.Glob(pattern)
	}
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	matches, err := filepath.Glob(filepath.Join(strings.NewReplacer("[", "[[]", "*", "[*]", "?", "[?]").Replace(dir), pattern))
	for i := 0; i < len(matches) && err == nil; i++ {
		matches[i], err = filepath.Rel(dir, matches[i])
	}
	return matches, err
}

// appendNets walks a folder if it may descend. It follows no link to a mere folder, which could lead in a circle.
func appendNets(b *budget.Budget, nets []string, dir, path string, descend bool) ([]string, error) {
	full := Resolve(dir, path)
	info, err := os.Stat(full)
	switch {
	case b.Err() != nil:
		return nil, b.Err()
	case err != nil || !info.IsDir():
		if looksLikeNet(b, full) {
			nets = append(nets, path)
		}
		return nets, nil
	case modelIn(full) != "":
		return append(nets, path), nil
	case !descend:
		return nets, nil
	}
	entries, err := os.ReadDir(full)
	entries = slices.DeleteFunc(entries, func(e os.DirEntry) bool { return strings.HasPrefix(e.Name(), ".") })
	for i := 0; i < len(entries) && err == nil; i++ {
		nets, err = appendNets(b, nets, dir, filepath.Join(path, entries[i].Name()), entries[i].IsDir())
	}
	return nets, err
}

func looksLikeNet(b *budget.Budget, path string) bool {
	extension := filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
	if extension != ".xml" {
		return byExtension(path) != nil || extension == ".tgz" || extension == ".tar"
	}
	var head []byte
	err := withFile(b, path, func(in *bufio.Reader) error {
		decoded, err := charset.NewReader(in)
		if err == nil {
			head, err = io.ReadAll(io.LimitReader(decoded, 16<<10))
		}
		return err
	})
	// A file that cannot be read is kept, so that loading it says why.
	return err != nil || bytes.Contains(head, []byte("<pnml")) || bytes.Contains(head, []byte(":pnml "))
}
