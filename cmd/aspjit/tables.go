package main

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/aspjit/aspjit"
)

// checkTableFiles refuses, before a search that may be long, a file for --csv that would replace an input or cannot be made.
func (j *job) checkTableFiles() error {
	taken := slices.Concat(j.settings.Files, j.settings.LazyFiles)
	for _, table := range j.settings.Tables {
		taken = append(taken, table.Name)
	}
	for _, out := range j.settings.TableFiles {
		if slices.ContainsFunc(taken, func(name string) bool { return identify(name) == identify(out.File) }) {
			return fileError(out.File, "--csv cannot write this file, because the run also reads it or writes another table to it")
		}
		taken = append(taken, out.File)
		if info, err := os.Stat(out.File); err == nil && info.IsDir() {
			return fileError(out.File, "--csv needs the name of a file, and this is a folder")
		}
		if info, err := os.Stat(filepath.Dir(out.File)); err != nil || !info.IsDir() {
			return fileError(out.File, "--csv cannot write this file, because its folder does not exist")
		}
	}
	return nil
}

// writeTableFiles writes the tables that --csv sends to files. One that fails does not keep the others from being written.
func (j *job) writeTableFiles(answer *aspjit.Answer) error {
	var errs []error
	for _, out := range j.settings.TableFiles {
		var text bytes.Buffer
		err := answer.WriteCSV(&text, out.Table.Name, out.Table.Columns...)
		if err == nil {
			err = os.WriteFile(out.File, text.Bytes(), 0o666)
		}
		if pathErr := (*fs.PathError)(nil); errors.As(err, &pathErr) {
			err = fileError(out.File, fmt.Sprintf("cannot write this file: %v", pathErr.Err))
		}
		errs = append(errs, err)
	}
	return errors.Join(errs...)
}

// noteUnwrittenTables warns that, for want of an answer, the files still hold what an earlier run left there.
func (j *job) noteUnwrittenTables() {
	for _, out := range j.settings.TableFiles {
		j.console.notice("there is no answer to write, so " + out.File + " is left as it was")
	}
}

func fileError(file, message string) error {
	return &aspjit.Error{Position: aspjit.Position{File: file}, Message: message}
}
