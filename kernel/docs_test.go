package kernel

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// pages returns the text of the README and of each page of the manual, by path.
func pages(t *testing.T) map[string]string {
	t.Helper()
	paths := []string{"../README.md"}
	for _, pattern := range []string{"../docs/*.md", "../docs/internals/*.md"} {
		found, err := filepath.Glob(pattern)
		if err != nil || len(found) == 0 {
			t.Fatalf("nothing matches %s: %v", pattern, err)
		}
		paths = append(paths, found...)
	}
	texts := map[string]string{}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		texts[path] = strings.ReplaceAll(string(text), "\r\n", "\n")
	}
	return texts
}

// eachPageWith gives a new user the blocks in that language, for each page that has some.
func eachPageWith(t *testing.T, language string, try func(t *testing.T, u *user, blocks []string)) {
	t.Helper()
	fenced, found := regexp.MustCompile("(?s)```"+language+"\n(.*?)\n```"), false
	for path, text := range pages(t) {
		var blocks []string
		for _, match := range fenced.FindAllStringSubmatch(text, -1) {
			blocks = append(blocks, match[1])
		}
		if blocks == nil {
			continue
		}
		found = true
		t.Run(filepath.Base(path), func(t *testing.T) {
			u := newUser(t)
			t.Parallel()
			u.env = append(u.env, "PATH="+filepath.Dir(u.download())+":"+u.must(filepath.Abs(".."))+":"+os.Getenv("PATH"))
			try(t, u, blocks)
		})
	}
	if !found {
		t.Fatalf("no page has an example in %s", language)
	}
}

// TestShellExamples runs each console block. A line that starts with $ is a
// command, and those below it are its output, where ... stands for any text.
func TestShellExamples(t *testing.T) {
	eachPageWith(t, "console", func(t *testing.T, u *user, blocks []string) {
		for _, example := range strings.Split("\n"+strings.Join(blocks, "\n"), "\n$ ")[1:] {
			command, shown, _ := strings.Cut(example, "\n")
			pattern := "(?s)^" + strings.ReplaceAll(regexp.QuoteMeta(shown), `\.\.\.`, ".*") + "$"
			if got := u.run("sh", "-c", command); !regexp.MustCompile(pattern).MatchString(strings.TrimSuffix(got, "\n")) {
				t.Errorf("$ %s\n%s\nbut the page shows\n%s", command, got, shown)
			}
		}
	})
}

// TestNotebookExamples runs each enpac block as a notebook of one cell, and looks for the files that it saves.
func TestNotebookExamples(t *testing.T) {
	saves := regexp.MustCompile(`(?m)^save (?:\w+ )?(\S+)$`)
	eachPageWith(t, "enpac", func(t *testing.T, u *user, blocks []string) {
		for _, block := range blocks {
			source, err := json.Marshal(block)
			u.write("example.ipynb", `{"nbformat": 4, "nbformat_minor": 4, "metadata": {}, "cells": [
				{"cell_type": "code", "metadata": {}, "execution_count": null, "outputs": [], "source": `+u.must(string(source), err)+`}]}`)
			if u.run("sh", "-c", "enpac run example.ipynb") == "" {
				t.Errorf("%s\nshows nothing", block)
			}
			for _, saved := range saves.FindAllStringSubmatch(block, -1) {
				if u.read(saved[1]) == "" {
					t.Errorf("%s is empty", saved[1])
				}
			}
		}
	})
}
