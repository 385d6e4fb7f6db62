package cli

import (
	"log/slog"

	"github.com/spf13/cobra"

	"telefonista/internal/lab/labphones"
	"telefonista/internal/server"
	"telefonista/internal/settings/config"
	"telefonista/internal/web/admin"
)

func serveCommand() *cobra.Command {
	return &cobra.Command{
		Use: "serve", Short: "Attach to the PBX and serve its calls", Args: cobra.NoArgs,
		RunE: configured(func(cmd *cobra.Command, _ []string, c *config.Config) error {
			options := &slog.HandlerOptions{Level: c.Log.Level}
			var handler slog.Handler = slog.NewTextHandler(cmd.ErrOrStderr(), options)
			if c.Log.JSON {
				handler = slog.NewJSONHandler(cmd.ErrOrStderr(), options)
			}
			var labPhones admin.LabPhones
			if rack := labphones.New(c.Lab); rack != nil {
				defer rack.Unplug()
				labPhones = rack
			}
			slog.SetDefault(slog.New(handler)) // for added services, and their faults
			return server.Run(cmd.Context(), c, labPhones, slog.Default())
		}),
	}
}
