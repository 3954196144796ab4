package experiment_test

import (
	"compress/gzip"
	"errors"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/htmlindex"

	"enpac/engine/experiment"
)

func encoded(t *testing.T, charset, text string) string {
	encoding, err := htmlindex.Get(charset)
	check(t, err)
	data, err := encoding.NewEncoder().String(text)
	check(t, err)
	return data
}

func TestAGzippedJournalIsReadWholeOrRefused(t *testing.T) {
	var packed strings.Builder
	packer := gzip.NewWriter(&packed)
	_, err := io.WriteString(packer, `{"format":1,"net":"n","formula":"f","preset":"ori","verdict":"TRUE","outcome":"solved"}`+"\n")
	check(t, errors.Join(err, packer.Close()))
	dir := t.TempDir()
	path := filepath.Join(dir, "runs.jsonl.gz")
	write(t, dir, "runs.jsonl.gz", packed.String())
	wantVerdicts(t, read(t, path), "n f ori TRUE")
	write(t, dir, "runs.jsonl.gz", packed.String()[:packed.Len()-9])
	_, err = experiment.Read(path)
	wantText(t, err, path+": ")
}

func TestACodePageIsNamedOrRefused(t *testing.T) {
	dir := t.TempDir()
	for charset, name := range map[string]string{"windows-1251": "Сеть", "gbk": "哲学家", "big5": "網路", "shift_jis": "ネット", "euc-kr": "철학자"} {
		for file, text := range map[string]string{
			"runs.csv":   "net,formula,preset,verdict,seconds\n" + name + ",f,ori,TRUE,1.5\n",
			"runs.jsonl": `{"format":1,"net":"` + name + `","formula":"f","preset":"ori","verdict":"TRUE","outcome":"solved"}` + "\n",
		} {
			write(t, dir, file, encoded(t, charset, text))
			_, err := experiment.Read(filepath.Join(dir, file))
			wantText(t, err, "save the file as UTF-8, or name its code page, as in charset=")
			report, err := experiment.ReadWith(filepath.Join(dir, file), experiment.ReadOptions{Charset: charset})
			check(t, err)
			if wantVerdicts(t, report, name+" f ori TRUE"); report.Warnings != nil {
				t.Errorf("%s in %s: %v", file, charset, report.Warnings)
			}
		}
		write(t, dir, "set.tsv", encoded(t, charset, name+".net\n"))
		for option, want := range map[string]string{"expect=runs.csv": "runs.csv:2: ", "nets=set.tsv": "set.tsv:1: ", "journal=runs.jsonl": "runs.jsonl:1: "} {
			_, err := experiment.Run(t.Context(), specIn(t, dir, "nets=example:mutex", option), nil)
			wantText(t, err, want)
			wantText(t, err, "save the file as UTF-8")
		}
	}
}

func TestAGuessedCodePageIsReportedWhereItMatters(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "runs.csv")
	write(t, dir, "runs.csv", encoded(t, "windows-1252", "net,formula,verdict,seconds\nGröße,f,TRUE,1\n"))
	wantVerdicts(t, read(t, path), "Größe f runs TRUE")
	wantText(t, read(t, path).Warnings, `was read as Windows-1252, as in "Größe"`)

	write(t, dir, "runs.csv", encoded(t, "windows-1251", "Опыты\nnet,formula,verdict,seconds,note\nn,f,TRUE,1,быстро\n"))
	if warnings := read(t, path).Warnings; warnings != nil {
		t.Errorf("text that is not used gives %v", warnings)
	}
	write(t, dir, "runs.csv", encoded(t, "windows-1251", "net,formula,verdict,seconds\nn,f,ИСТИНА,1\n"))
	_, err := experiment.Read(path)
	wantText(t, err, "the character set may be the cause")
	_, err = experiment.ReadWith(path, experiment.ReadOptions{Charset: "russian"})
	wantText(t, err, `"russian" is not known`)
	_, err = experiment.ReadWith(path, experiment.ReadOptions{Dates: "ymd"})
	wantText(t, err, "write dmy or mdy")
}

func TestAKnownVerdictWithAnotherSpellingIsUsedOrReported(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, "caf\u00e9.net", staying)
	write(t, dir, "known.csv", "net,formula,verdict\ncafe\u0301,G p,FALSE\nCAF\u00c9,F p,FALSE\n")
	report := run(t, specIn(t, dir, "nets=caf\u00e9.net", "formulas=G p,F p", "presets=ori", "expect=known.csv"))
	wantText(t, report.Conflicts, "[caf\u00e9, G p: TRUE by ori but FALSE by known.csv]")
	wantText(t, report.Warnings, "has a verdict on CAF\u00c9, F p, which was not checked")
}

func TestAJournalLineWithoutItsTimeIsReported(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, "j", `{"format":1,"net":"n","formula":"f","preset":"ori","verdict":"TRUE","outcome":"solved","seconds":null,"timings":3}`)
	wantText(t, read(t, filepath.Join(dir, "j")).Warnings, "a run has lost its seconds")
}
