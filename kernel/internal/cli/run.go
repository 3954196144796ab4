package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"enpac/kernel/internal/atomicfile"
	"enpac/kernel/internal/ipynb"
	"enpac/kernel/internal/render"
	"enpac/kernel/internal/session"
)

// runOptions are the flags of enpac run.
type runOptions struct {
	outs           []string
	params         map[string]string
	check, noInput bool
}

func runCommand() *cobra.Command {
	var options runOptions
	var params []string
	cmd := &cobra.Command{
		Use:   "run NOTEBOOK",
		Short: "Execute a notebook without Jupyter",
		Long: `Execute a notebook without Jupyter, into .ipynb or self-contained .html.
Without --out, the outputs are printed as text and no file changes.
With --check, they are compared with those that the notebook has stored.`,
		Example: "  enpac run report.ipynb --param TIMEOUT=10s --out report.html\n  enpac run report.ipynb --check",
		Args:    needs("NOTEBOOK"),
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return []string{"ipynb"}, cobra.ShellCompDirectiveFilterFileExt
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			var err error
			if options.params, err = parseParams(params); err != nil {
				return err
			}
			for _, out := range options.outs {
				if !hasExtension(out, ".ipynb") && !hasExtension(out, ".html") {
					return usagef("--out %s: the name must end in .ipynb or .html", out)
				}
			}
			if options.noInput && !slices.ContainsFunc(options.outs, func(out string) bool { return hasExtension(out, ".html") }) {
				return usagef("--no-input shapes an HTML report: add --out FILE.html")
			}
			return runNotebook(cmd, args[0], options)
		},
	}
	cmd.Flags().StringArrayVarP(&options.outs, "out", "o", nil, "write the executed notebook to `FILE`, .ipynb or .html; may be repeated")
	cmd.Flags().BoolVar(&options.check, "check", false, "list the cells whose results differ from the stored ones, apart from times and memory, and exit 1 if any do")
	cmd.Flags().BoolVar(&options.noInput, "no-input", false, "leave the commands out of an HTML report")
	cmd.Flags().StringArrayVar(&params, "param", nil, "`NAME=VALUE`, which cells read as $NAME; may be repeated")
	return cmd
}

func hasExtension(path, extension string) bool {
	return strings.EqualFold(filepath.Ext(path), extension)
}

func parseParams(params []string) (map[string]string, error) {
	values, isName := map[string]string{}, regexp.MustCompile(`^[A-Za-z_]\w*$`).MatchString
	for _, param := range params {
		name, value, found := strings.Cut(param, "=")
		if !found || !isName(name) {
			return nil, usagef("--param %s: write NAME=VALUE, with a name of letters, digits and _", param)
		}
		values[name] = value
	}
	return values, nil
}

func runNotebook(cmd *cobra.Command, path string, options runOptions) error {
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	notebook, err := ipynb.Parse(path, data)
	if err != nil {
		return err
	}
	dir, err := filepath.Abs(filepath.Dir(path))
	if err != nil {
		return err
	}
	for _, out := range options.outs {
		if err := probe(out); err != nil {
			return err
		}
	}
	var stored []ipynb.CellText
	if options.check {
		if stored, options.params, err = storedRun(notebook, options.params); err != nil {
			return err
		}
	}

	status := newStatusLine(cmd.ErrOrStderr())
	run := ipynb.Run{Params: options.params, Environment: "show environment", Progress: func(cell, cells int, text string) {
		status.show(fmt.Sprintf("cell %d of %d  %s", cell, cells, text))
	}}
	if len(options.outs) == 0 && !options.check {
		run.Transcript = status.around(cmd.OutOrStdout())
	}
	failure := notebook.Execute(cmd.Context(), session.New(session.Config{Dir: dir, Params: options.params}), run)
	status.show("")
	if _, ran := errors.AsType[*ipynb.CellError](failure); failure != nil && !ran {
		return failure
	}
	if options.check && cmd.Context().Err() == nil {
		failure = errors.Join(failure, compareOutputs(cmd.OutOrStdout(), path, stored, notebook))
	}

	report := ipynb.Report{Dir: dir, NoInput: options.noInput, Warn: func(text string) {
		fmt.Fprintf(cmd.ErrOrStderr(), "enpac: warning: %s\n", render.Plain(text).Text)
	}}
	problems := []error{failure}
	for _, out := range options.outs {
		switch {
		case failure != nil && sameFile(out, path): // it would lose the outputs of the later cells, or those that differ
			problems = append(problems, fmt.Errorf("%s is left as it was", out))
		case hasExtension(out, ".html"):
			problems = append(problems, atomicfile.Write(out, func(w io.Writer) error { return notebook.WriteHTML(w, report) }))
		default:
			problems = append(problems, atomicfile.Write(out, notebook.WriteJSON))
		}
	}
	return errors.Join(problems...)
}

// probe finds out, before a night's work and without changing it, whether a file can be written.
func probe(path string) error {
	writable := errors.New("writable")
	if err := atomicfile.Write(path, func(io.Writer) error { return writable }); !errors.Is(err, writable) {
		return err
	}
	return nil
}
