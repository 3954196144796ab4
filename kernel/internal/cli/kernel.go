package cli

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"enpac/kernel/internal/jupyter"
	"enpac/kernel/internal/session"
)

func kernelCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "kernel FILE",
		Short: "Be the kernel; Jupyter calls this with a connection file",
		// Clients such as jupyter run pass their own arguments on, after the file.
		Args: func(cmd *cobra.Command, args []string) error { return needs("FILE")(cmd, args[:min(len(args), 1)]) },
		RunE: func(cmd *cobra.Command, args []string) error {
			// To a kernel, Ctrl-C means the running cell and not the program.
			interrupts := make(chan os.Signal, 1)
			signal.Notify(interrupts, os.Interrupt)
			ctx, stop := signal.NotifyContext(context.WithoutCancel(cmd.Context()), syscall.SIGTERM, syscall.SIGHUP)
			defer stop()
			ctx, cancel := jupyter.WhileLauncherLives(ctx)
			defer cancel()
			// Nor does a log that nobody reads any more end it.
			signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)

			connection, err := jupyter.ReadConnection(args[0])
			if err != nil {
				return err
			}
			dir, err := os.Getwd() // Jupyter starts a kernel in its notebook's folder
			if err != nil {
				return err
			}
			kernel, err := jupyter.Listen(connection, session.New(session.Config{Dir: dir}), cmd.ErrOrStderr())
			if err != nil {
				return err
			}
			go func() {
				for range interrupts {
					kernel.Interrupt()
				}
			}()
			kernel.Serve(ctx)
			return nil
		},
	}
	cmd.Flags().SetInterspersed(false)
	return cmd
}
