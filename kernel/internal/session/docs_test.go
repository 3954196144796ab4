package session

import (
	"flag"
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "write the commands into docs/commands.md")

const (
	docsPath = "../../../docs/commands.md"
	marker   = "<!-- The rest is written from the command table by: go test ./kernel/internal/session -run Docs -update -->\n"
)

func reference(commands []*command) string {
	var text strings.Builder
	cell := strings.NewReplacer("|", `\|`).Replace
	for _, g := range commandGroups() {
		fmt.Fprintf(&text, "\n| %s | |\n| --- | --- |\n", g.aim)
		for _, c := range g.commands {
			fmt.Fprintf(&text, "| [`%s`](#%s) | %s |\n", c.name, strings.ReplaceAll(c.name, " ", "-"), cell(c.summary))
		}
	}
	described := map[string]bool{}
	for _, c := range commands {
		fmt.Fprintf(&text, "\n### %s\n\n`%s` %s.\n\n", c.name, c.usage(), c.summary)
		for _, paragraph := range c.details {
			text.WriteString(paragraph + "\n\n")
		}
		var rows, others []string
		for _, key := range c.keys {
			if row := fmt.Sprintf("| `%s` | %s |\n", key.Key, cell(describeKey(key))); described[row] {
				others = append(others, "`"+key.Key+"`")
			} else {
				rows, described[row] = append(rows, row), true
			}
		}
		if len(rows) > 0 {
			text.WriteString("| key | meaning |\n| --- | --- |\n" + strings.Join(rows, "") + "\n")
		}
		if len(others) > 0 {
			text.WriteString("It takes " + strings.Join(others, ", ") + ", as above.\n\n")
		}
		text.WriteString("```\n" + c.example + "\n```\n")
	}
	return text.String()
}

func readDocs(t *testing.T) (written, generated string) {
	t.Helper()
	docs, err := os.ReadFile(docsPath)
	if err != nil {
		t.Fatal(err)
	}
	written, generated, _ = strings.Cut(strings.ReplaceAll(string(docs), "\r\n", "\n"), marker)
	return written, generated
}

func TestDocsFollowTheTable(t *testing.T) {
	written, got := readDocs(t)
	want := reference(New(Config{}).allCommands())
	if *update {
		if err := os.WriteFile(docsPath, []byte(written+marker+want), 0o666); err != nil {
			t.Fatal(err)
		}
	} else if got != want {
		t.Errorf("%s is out of date: go test ./kernel/internal/session -run Docs -update", docsPath)
	}
}

func TestDocsGiveTheDefaults(t *testing.T) {
	written, _ := readDocs(t)
	rows := regexp.MustCompile("(?m)^\\| `(\\w+)` \\|.*\\| `(.*)` \\|$").FindAllStringSubmatch(written, -1)
	if len(rows) == 0 {
		t.Fatal("there is no table of settings")
	}
	for _, row := range rows {
		if setting, _ := findKey(New(Config{}).options.Settings(), row[1]); setting.Value != row[2] {
			t.Errorf("the default of %s is %q, not %q", row[1], setting.Value, row[2])
		}
	}
}

func TestEveryExampleRuns(t *testing.T) {
	runs := newNotebook(t, "compare nets=example:mutex formulas=exclusion,no_starvation journal=runs.jsonl").read("runs.jsonl")
	written, _ := readDocs(t)
	examples := namesOf(New(Config{}).allCommands(), func(c *command) string { return c.example })
	for i, part := range strings.Split(written, "```\n") {
		if i%2 == 1 {
			examples = append(examples, part)
		}
	}
	for _, example := range examples {
		n := newNotebook(t)
		n.write("runs.jsonl", runs)
		n.write("other.csv", otherTool)
		n.write("mutex.ltl", "G !(crit0 & crit1)\n")
		if n.run(example).text() == "" {
			t.Errorf("%s\nshows nothing", example)
		}
	}
}
