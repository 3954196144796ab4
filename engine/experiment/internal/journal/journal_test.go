package journal

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"enpac/engine/experiment/internal/record"
)

func fixture() []record.Record {
	return []record.Record{
		{Net: "mutex", Formula: "G !(a & b)", Preset: "dyn+drw", Repeat: 2, Verdict: "TRUE", Outcome: record.Solved, Seconds: 0.25},
		{Net: "mutex", Formula: "LTLFireability[3]", Preset: "ori", Verdict: "UNKNOWN", Outcome: record.Timeout, Reason: "out of time"},
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func encoded(t *testing.T, records ...record.Record) string {
	var text strings.Builder
	must(t, Write(&text, records))
	return text.String()
}

func fileWith(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "runs.jsonl")
	must(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func textOf(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	must(t, err)
	return string(text)
}

func TestEveryCutKeepsTheWholeLines(t *testing.T) {
	text := encoded(t, fixture()...)
	for cut := range len(text) + 1 {
		whole := strings.Count(text[:min(cut+1, len(text))], "\n")
		contents, err := Read("j", strings.NewReader(text[:cut]))
		if err != nil || !slices.Equal(contents.Records, fixture()[:whole]) || contents.Warnings != nil {
			t.Fatalf("cut at %d: %+v, %v", cut, contents, err)
		}
	}
}

func TestOpenMendsTheEnd(t *testing.T) {
	first, second := encoded(t, fixture()[0]), encoded(t, fixture()[1])
	for _, text := range []string{first, first + second[:3], first + second[:90], first + second[:90] + "\x00\x00", strings.TrimSpace(first)} {
		path := fileWith(t, text)
		j, _, err := Open(path)
		must(t, err)
		must(t, j.Append(fixture()[1:]))
		must(t, j.Close())
		if got := textOf(t, path); got != first+second {
			t.Errorf("after %q the journal is %q", text, got)
		}
	}
}

func TestDamagedLinesAreLeftOutWithAWarning(t *testing.T) {
	first, second := encoded(t, fixture()[0]), encoded(t, fixture()[1])
	contradiction := strings.Replace(first, `"TRUE"`, `"UNKNOWN"`, 1)
	contents, err := Read("j", strings.NewReader(first+"\r\nnoise\n"+contradiction+first[:40]+second))
	must(t, err)
	if !slices.Equal(contents.Records, fixture()) || !strings.Contains(contents.Warnings[0], "left out: 3; the first is line 3") {
		t.Errorf("read %+v", contents)
	}
}

func TestNoRunIsDroppedInSilence(t *testing.T) {
	text := encoded(t, fixture()...)
	if contents, err := Read("j", strings.NewReader(strings.ReplaceAll(text, "\n", "\r"))); err != nil || len(contents.Records) != 2 {
		t.Errorf("without line feeds: %+v, %v", contents, err)
	}
	edited := strings.TrimSpace(text) + ","
	if contents, err := Read("j", strings.NewReader(edited)); err != nil || contents.Warnings == nil || contents.whole != int64(len(edited)) {
		t.Errorf("an edited last line is taken for a torn one: %+v, %v", contents, err)
	}
}

func TestOtherFilesAreRefusedAndUntouched(t *testing.T) {
	for text, want := range map[string]string{
		"<pnml/>":              ":1: this is not a journal",
		"{\n \"cells\": []\n}": ":1: this is not a journal",
		`{"cells":[]}`:         `it has no "format"`,
		encoded(t, fixture()[0]) + `{"net":{},"format":3}`: ":2: a newer enpac wrote this journal, in format 3",
	} {
		path := fileWith(t, text)
		if _, _, err := Open(path); err == nil || !strings.Contains(err.Error(), want) || textOf(t, path) != text {
			t.Errorf("opening %q gives %v and leaves %q", text, err, textOf(t, path))
		}
	}
	if _, _, err := Open(t.TempDir()); err == nil || !strings.Contains(err.Error(), "plain file") {
		t.Errorf("opening a folder gives %v", err)
	}
}

func TestOneWriterAtATime(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", "runs.jsonl")
	first, _, err := Open(path)
	must(t, err)
	if _, _, err := Open(path); !errors.Is(err, ErrInUse) {
		t.Errorf("a second writer gets %v", err)
	}
	must(t, first.Close())
	second, _, err := Open(path)
	must(t, err)
	must(t, second.Close())
}

// fullDisk takes half of each write.
type fullDisk struct{ io.WriterAt }

func (d fullDisk) WriteAt(data []byte, offset int64) (int, error) {
	n, _ := d.WriterAt.WriteAt(data[:len(data)/2], offset)
	return n, syscall.ENOSPC
}

func TestAFullDiskLeavesTheJournalWhole(t *testing.T) {
	before := encoded(t, fixture()[0])
	path := fileWith(t, before)
	j, _, err := Open(path)
	must(t, err)
	j.out = fullDisk{j.file}
	if err := j.Append(fixture()[1:]); !errors.Is(err, syscall.ENOSPC) || textOf(t, path) != before {
		t.Errorf("Append gives %v and leaves %q", err, textOf(t, path))
	}
	j.out = j.file
	must(t, j.Append(fixture()[1:]))
	must(t, j.Close())
	if got := textOf(t, path); got != encoded(t, fixture()...) {
		t.Errorf("with room again, the journal is %q", got)
	}
}

func FuzzRead(f *testing.F) {
	f.Add([]byte(`{"format":1,"net":"n","formula":"f","preset":"p","verdict":"TRUE","outcome":"solved"}` + "\n" + `{"form`))
	f.Fuzz(func(t *testing.T, text []byte) {
		contents, err := Read("j", bytes.NewReader(text))
		if err != nil {
			return
		}
		mended, err := Read("j", bytes.NewReader(text[:contents.whole]))
		if err != nil || len(mended.Records) != len(contents.Records) {
			t.Errorf("mending leaves %d of %d records: %v", len(mended.Records), len(contents.Records), err)
		}
	})
}
