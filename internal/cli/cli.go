// Package cli has the commands. They only wire the other packages together.
package cli

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"

	"github.com/spf13/cobra"

	"telefonista/features"
	"telefonista/internal/settings/config"
	"telefonista/internal/storage"
	"telefonista/redisstate"
)

// defaultConfigFile is read if it exists and no other is named.
const defaultConfigFile = "/etc/telefonista/telefonista.yaml"

// addedServices is the key under which a command's context has them.
type addedServices struct{}

func addedTo(cmd *cobra.Command) []features.Service {
	added, _ := cmd.Context().Value(addedServices{}).([]features.Service)
	return added
}

// Main runs the command that the arguments name, with some services besides ours.
func Main(added []features.Service) {
	ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGINT, syscall.SIGTERM)
	err := Root().ExecuteContext(context.WithValue(ctx, addedServices{}, added))
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "telefonista:", err)
		os.Exit(1)
	}
}

// Root returns the tree of commands.
func Root() *cobra.Command {
	root := &cobra.Command{
		Use:           "telefonista",
		Short:         "Supplementary services by keypad codes, beside your PBX",
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.PersistentFlags().String("config", "", "the configuration `FILE` (default $"+config.FileVariable+", or "+defaultConfigFile+")")
	root.AddCommand(
		serveCommand(), labCommand(), dialplanCommand(), importCommand(), exportCommand(),
		explainCommand(), recordsCommand(), mcidCommand(), doctorCommand(), backupCommand(), restoreCommand(),
		tokenCommand(), accountCommand(), promptsCommand(), versionCommand(),
	)
	guideMistakes(root)
	return root
}

// runner is what cobra calls.
type runner = func(cmd *cobra.Command, args []string) error

// configured runs a command with the configuration.
func configured(run func(cmd *cobra.Command, args []string, c *config.Config) error) runner {
	return func(cmd *cobra.Command, args []string) error {
		file := cmp.Or(cmd.Flag("config").Value.String(), os.Getenv(config.FileVariable))
		if _, err := os.Stat(defaultConfigFile); file == "" && err == nil {
			file = defaultConfigFile
		}
		c, err := config.Load(file, os.Environ(), addedTo(cmd)...)
		if err != nil {
			return fmt.Errorf("configuration: %w", err)
		}
		return run(cmd, args, c)
	}
}

// installation is a configuration with its store.
type installation struct {
	*config.Config
	store *redisstate.Store
}

// connected runs a command with the configuration and a store that answers.
func connected(run func(cmd *cobra.Command, args []string, in installation) error) runner {
	return configured(func(cmd *cobra.Command, args []string, c *config.Config) error {
		store := redisstate.New(c.Redis.ForBulk())
		defer store.Close()
		if err := store.Ready(cmd.Context()); err != nil {
			return err
		}
		return run(cmd, args, installation{c, store})
	})
}

// version is set by the Makefile.
var version string

func versionCommand() *cobra.Command {
	return &cobra.Command{
		Use: "version", Short: "Print the version", Args: cobra.NoArgs,
		Run: func(cmd *cobra.Command, _ []string) {
			build, _ := debug.ReadBuildInfo()
			fmt.Fprintf(cmd.OutOrStdout(), "telefonista %s (%s, data format %d)\n", cmp.Or(version, build.Main.Version), build.GoVersion, storage.Format)
		},
	}
}
