package cli

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"
)

// The most that others may do with a file that we write.
const (
	private  fs.FileMode = 0o600
	ordinary fs.FileMode = 0o666
)

// outputFile is the file that the arguments name, or nothing for standard output.
func outputFile(args []string) string {
	if len(args) == 0 || args[0] == "-" {
		return ""
	}
	return args[0]
}

func output(cmd *cobra.Command, args []string, mode fs.FileMode, write func(io.Writer) error) error {
	name := outputFile(args)
	if name == "" {
		return write(cmd.OutOrStdout())
	} else if err := replaceFile(name, mode, write); err != nil {
		return fmt.Errorf("%s was not written: %w", name, err)
	}
	return nil
}

// replaceFile leaves the old file in place until the new one is whole and on
// the disk. The new one is open to nobody who could not read the old.
func replaceFile(name string, mode fs.FileMode, write func(io.Writer) error) error {
	if old, err := os.Stat(name); err == nil {
		if !old.Mode().IsRegular() {
			return errors.New("it is not a regular file; name no file to write to standard output")
		}
		mode &= old.Mode()
		if name, err = filepath.EvalSymlinks(name); err != nil {
			return err
		}
	}
	file, err := os.OpenFile(filepath.Join(filepath.Dir(name), ".telefonista-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	buffered := bufio.NewWriter(file)
	if err := errors.Join(write(buffered), buffered.Flush(), file.Sync(), file.Close()); err != nil {
		return err
	}
	return os.Rename(file.Name(), name)
}
