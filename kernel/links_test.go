package kernel

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"enpac/engine"
)

func TestLinksResolve(t *testing.T) {
	texts := pages(t)
	links := regexp.MustCompile(`(?:\]\(|<img src=")([^):#"\s]*)(?:#([^)]+))?[)"]`)
	punctuation := regexp.MustCompile(`[^\w -]`)
	hasHeading := func(text, anchor string) bool {
		for line := range strings.Lines(strings.ToLower(text)) {
			if line[0] == '#' && strings.ReplaceAll(strings.TrimSpace(punctuation.ReplaceAllString(line, "")), " ", "-") == anchor {
				return true
			}
		}
		return false
	}
	for page, text := range texts {
		for _, link := range links.FindAllStringSubmatch(text, -1) {
			target, anchor := page, link[2]
			if link[1] != "" {
				target = filepath.Join(filepath.Dir(page), link[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if anchor != "" && !hasHeading(texts[target], anchor) {
				t.Errorf("%s: %s has no heading %s", page, target, anchor)
			}
		}
	}
}

func TestTheIndexListsEveryPage(t *testing.T) {
	const index = "../docs/README.md"
	texts := pages(t)
	for path := range texts {
		name, inManual := strings.CutPrefix(path, "../docs/")
		if inManual && path != index && !strings.Contains(texts[index], "]("+name+")") {
			t.Errorf("%s does not link to %s", index, name)
		}
	}
}

func TestEverySettingIsDescribed(t *testing.T) {
	texts := pages(t)
	described := texts["../docs/commands.md"] + texts["../docs/internals/portfolio.md"]
	for _, setting := range engine.DefaultOptions().Settings() {
		if !strings.Contains(described, "`"+setting.Key+"`") {
			t.Errorf("neither commands.md nor internals/portfolio.md names %s", setting.Key)
		}
	}
}
