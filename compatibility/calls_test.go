package compatibility

import (
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"

	"enpac/kernel"
)

// TestCalls repeats the calls in calls.txt, which use each command and flag of the release.
func TestCalls(t *testing.T) {
	calls := strings.Split(strings.ReplaceAll(read(t, "testdata", "calls.txt"), "\r", ""), "\n$ ")[1:]
	t.Chdir(copyOf(t, "files"))
	for _, call := range calls {
		command, released, _ := strings.Cut(call, "\n")
		words := csv.NewReader(strings.NewReader(command))
		words.Comma = ' '
		args, err := words.Read()
		check(t, err)
		var stdout, stderr strings.Builder
		status := 0
		if args[0] == "cat" {
			stdout.WriteString(read(t, args[1]))
		} else {
			status = kernel.Main(args[1:], &stdout, &stderr)
		}
		releasedStatus := 0
		released, exit, _ := strings.Cut(released, "exit status ")
		_, _ = fmt.Sscan(exit, &releasedStatus) // stays 0 if none is given
		if err := compareOutput(released, stdout.String()); err != nil || status != releasedStatus {
			t.Errorf("$ %s\n%s%sexit status %d, want %d; %v", command, &stdout, &stderr, status, releasedStatus, err)
		}
	}
}

// compareOutput returns an error if a program that read the released output could not read the current one.
func compareOutput(released, current string) error {
	if strings.HasPrefix(released, "{") {
		return compareJSON(released, current, func(field string) bool { return slices.Contains(resultFields, field) })
	}
	lines := strings.Split(current, "\n")
	for want := range strings.Lines(released) {
		want = strings.TrimSpace(want)
		at := slices.IndexFunc(lines, func(line string) bool {
			// Techniques may follow, and a CSV heading may have gained columns.
			return line == want || strings.HasPrefix(line, want+" ") || isSubsequence(strings.Split(want, ","), strings.Split(line, ","))
		})
		if at < 0 {
			return fmt.Errorf("the line %q is missing", want)
		}
		lines = lines[at+1:]
	}
	return nil
}

// resultFields are the JSON fields that have one right value. The others only keep their type.
var resultFields = []string{
	"id", "exam", "verdict", "limit", "complete", "edges", "dead_markings", "max_tokens_in_place", "max_tokens_in_marking",
	"format", "net", "formula", "preset", "repeat", "outcome", "timeout_seconds", "memory_limit_bytes",
}

// compareJSON compares two streams of JSON values. The fields for which exact is true must keep their values.
func compareJSON(released, current string, exact func(field string) bool) error {
	wanted, found := json.NewDecoder(strings.NewReader(released)), json.NewDecoder(strings.NewReader(current))
	for wanted.More() {
		var want, got any
		if err := errors.Join(wanted.Decode(&want), found.Decode(&got)); err != nil {
			return err
		}
		if err := compareValue("", want, got, exact); err != nil {
			return err
		}
	}
	if err := found.Decode(new(any)); !errors.Is(err, io.EOF) {
		return errors.New("there is more output than the release gave")
	}
	return nil
}

func compareValue(field string, want, got any, exact func(field string) bool) error {
	if reflect.TypeOf(want) != reflect.TypeOf(got) || exact(field) && !reflect.DeepEqual(want, got) {
		return fmt.Errorf("the field %q was %#v and is %#v", field, want, got)
	}
	var errs []error
	switch want := want.(type) {
	case map[string]any:
		for name, value := range want {
			errs = append(errs, compareValue(name, value, got.(map[string]any)[name], exact))
		}
	case []any:
		if got := got.([]any); len(want) > 0 && len(got) > 0 {
			errs = append(errs, compareValue(field, want[0], got[0], exact))
		}
	}
	return errors.Join(errs...)
}

func TestOnlyABreakIsReported(t *testing.T) {
	const object, line = `{"verdict":"TRUE","seconds":1,"run":{"prefix":["t"]}}`, "FORMULA f TRUE TECHNIQUES"
	for _, c := range []struct {
		released, current string
		broken            bool
	}{
		{object, `{"new":1,"verdict":"TRUE","seconds":2.5,"run":{"prefix":["u","v"]}}`, false},
		{object, strings.Replace(object, "TRUE", "FALSE", 1), true},
		{object, strings.Replace(object, "1", `"1"`, 1), true},
		{object, strings.Replace(object, "prefix", "stem", 1), true},
		{object, strings.Replace(object, `"t"`, "0", 1), true},
		{object, "", true},
		{line, line + " NEW", false},
		{line, "FORMULA f FALSE TECHNIQUES", true},
		{"net,verdict", "net,new,verdict", false},
		{"net,verdict", "net,result", true},
	} {
		if err := compareOutput(c.released, c.current); (err != nil) != c.broken {
			t.Errorf("%s after %s gives %v", c.current, c.released, err)
		}
	}
}
