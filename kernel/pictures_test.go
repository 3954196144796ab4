package kernel

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"

	"enpac/internal/testenv"
)

// receivePictures gives the user a notebook that someone else has run, with every kind of picture.
func receivePictures(u *user) {
	u.t.Helper()
	var cells []string
	for _, code := range []string{
		"load example:badmutex(${N:-2}) as lock  # a comment\nshow net",
		"check !deadlock\ncheck exclusion",
		"show trace",
		"next",
		"compare presets=ori,enpac\nplot scatter time",
		"load example:kanban\nshow graph",
	} {
		source, err := json.Marshal(code)
		cells = append(cells, `{"cell_type": "code", "metadata": {}, "execution_count": null, "outputs": [], "source": `+u.must(string(source), err)+`}`)
	}
	u.write("pictures.ipynb", `{"nbformat": 4, "nbformat_minor": 4, "cells": [`+strings.Join(cells, ",")+`],
		"metadata": {"kernelspec": {"name": "enpac", "display_name": "enpac", "language": "enpac"}}}`)
	u.run(u.download(), "run", "pictures.ipynb", "--out", "pictures.ipynb")
}

// The screenshots are kept by: go test ./kernel -run Chromium -artifacts
func TestUntrustedPicturesInChromium(t *testing.T) {
	python := python(t, "nbconvert")
	withServer(t, func(u *user) {
		receivePictures(u)
		u.run(python, "-m", "nbconvert", "--to", "html", "pictures.ipynb")
	}, "pictures.mjs", testenv.Tool(t, "chromium"), t.ArtifactDir())
}

func TestPicturesInLaTeXNeedNoInkscape(t *testing.T) {
	python := python(t, "nbconvert")
	u := newUser(t)
	t.Parallel()
	receivePictures(u)
	u.run("env", "PATH="+t.TempDir(), python, "-m", "nbconvert", "--to", "latex", "pictures.ipynb")
	files, _ := filepath.Glob(u.path("pictures_files", "*.png"))
	if len(files) != 4 {
		t.Errorf("the pictures are %q", files)
	}
	for _, file := range files {
		wantIn(t, u.read("pictures.tex"), "{pictures_files/"+filepath.Base(file)+"}")
		wantIn(t, u.read("pictures_files", filepath.Base(file)), "\x89PNG")
	}
}
