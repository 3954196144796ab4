package cli

import (
	"strings"

	"github.com/spf13/cobra"
)

// fairFlag is --fair. Each use adds to the assumptions.
type fairFlag struct{ clauses []string }

func (f *fairFlag) register(cmd *cobra.Command) {
	cmd.Flags().Var(f, "fair", "assume fairness, as in 'weak all' or 'strong {t, u}'; off drops a file's marks; may be repeated")
	completeWith(cmd, "fair", func() []string { return []string{"weak all", "strong all", "weak units", "strong units", "off"} })
}

// String is the text for engine.Options.Fairness.
func (f *fairFlag) String() string { return strings.Join(f.clauses, "; ") }

func (f *fairFlag) Type() string { return "ASSUMPTIONS" }

func (f *fairFlag) Set(value string) error {
	if strings.TrimSpace(value) == "" {
		return usagef("write weak WHAT, strong WHAT or off")
	}
	f.clauses = append(f.clauses, value)
	return nil
}
