package cli

import (
	_ "embed"
	"io"

	"github.com/spf13/cobra"
)

// notices is also a file of the release archives. A test keeps it in step with the dependencies.
//
//go:embed NOTICES.txt
var notices string

func licencesCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "licences",
		Aliases: []string{"licenses"},
		Short:   "Print the licences of the fonts and libraries in this program",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, err := io.WriteString(cmd.OutOrStdout(), notices)
			return err
		},
	}
}
