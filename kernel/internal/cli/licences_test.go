package cli

import (
	"flag"
	"maps"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"enpac/internal/testenv"
)

var update = flag.Bool("update", false, "write NOTICES.txt from the dependencies")

const noticesHeading = `enpac contains the fonts and libraries of others, under the licences below.

Portions of this software are copyright (c) The FreeType Project (www.freetype.org).
All rights reserved. They are used under the FreeType License.
`

var licenceName = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice|ofl)([-_.].*)?$`)

// furtherLicences are the files, by package, that are not named as licences or do not lie above it.
var furtherLicences = map[string]string{
	"github.com/golang/freetype/raster":        "licenses/ftl.txt",
	"golang.org/x/image/font/gofont/goregular": "font/gofont/ttfs/README",
}

func askGo(t *testing.T, system string, args ...string) string {
	t.Helper()
	cmd := exec.Command(testenv.Tool(t, "go"), args...)
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system)
	output, err := cmd.Output()
	if err != nil {
		testenv.Missing(t, "the modules for "+system+": go mod download")
	}
	return strings.TrimSpace(string(output))
}

// licencesAbove lists the licence files in a package's folder and above it, relative to its module's.
func licencesAbove(t *testing.T, moduleDir, folder string) (files []string) {
	t.Helper()
	entries, err := os.ReadDir(filepath.Join(moduleDir, folder))
	if err != nil {
		t.Fatal(err)
	}
	for _, entry := range entries {
		if licenceName.MatchString(entry.Name()) && !entry.IsDir() && filepath.Ext(entry.Name()) != ".go" {
			files = append(files, path.Join(folder, entry.Name()))
		}
	}
	if folder == "." {
		return files
	}
	return append(files, licencesAbove(t, moduleDir, path.Dir(folder))...)
}

// licenceFiles returns the path of each licence of what the program links on any system, by the name that the notices give it.
func licenceFiles(t *testing.T) map[string]string {
	t.Helper()
	const format = `{{if and .Module (not .Module.Main)}}{{.ImportPath}} {{.Module.Path}} {{.Module.Dir}}{{end}}`
	files := map[string]string{"Go's runtime and standard library": filepath.Join(askGo(t, "linux", "env", "GOROOT"), "LICENSE")}
	for _, system := range []string{"linux", "darwin", "windows"} {
		for line := range strings.Lines(askGo(t, system, "list", "-deps", "-f", format, "enpac")) {
			fields := strings.SplitN(strings.TrimSpace(line), " ", 3)
			importPath, module, moduleDir := fields[0], fields[1], fields[2]
			found := licencesAbove(t, moduleDir, path.Clean("."+strings.TrimPrefix(importPath, module)))
			if further, has := furtherLicences[importPath]; has {
				found = append(found, further)
			}
			if len(found) == 0 {
				t.Errorf("%s has no licence file: add it to furtherLicences, or do without the package", importPath)
			}
			for _, file := range found {
				files[module+"/"+file] = filepath.Join(moduleDir, file)
			}
		}
	}
	return files
}

func TestNoticesCoverEveryDependency(t *testing.T) {
	files := licenceFiles(t)
	var texts []string
	names := map[string][]string{}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		content, err := os.ReadFile(files[name])
		if err != nil {
			testenv.Missing(t, files[name])
		}
		text := strings.Trim(strings.ToValidUTF8(strings.ReplaceAll(string(content), "\r\n", "\n"), "?"), "\n")
		if names[text] == nil {
			texts = append(texts, text)
		}
		names[text] = append(names[text], name)
	}
	want, rule := noticesHeading, strings.Repeat("=", 78)
	for _, text := range texts {
		want += strings.Join([]string{"", rule, strings.Join(names[text], "\n"), rule, "", text, ""}, "\n")
	}
	if *update {
		write(t, "NOTICES.txt", want)
		return
	}
	if got := expect(t, 0, anything, "", "licences"); strings.ReplaceAll(got, "\r\n", "\n") != want {
		t.Error("NOTICES.txt does not match the dependencies: go test ./kernel/internal/cli -run Notices -update")
	}
}
