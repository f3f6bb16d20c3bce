package main

import (
	"errors"
	"io"

	"github.com/urfave/cli/v2"
)

// completionFlag makes urfave/cli list what may come next.
const completionFlag = "--generate-bash-completion"

const bashCompletion = `_aspjit() {
  local word=${COMP_WORDS[COMP_CWORD]} options
  if [[ $COMP_CWORD -eq 1 ]]; then
    options=$(aspjit ` + completionFlag + `)
  elif [[ $word == -* ]]; then
    options=$(aspjit "${COMP_WORDS[1]}" - ` + completionFlag + `)
  fi
  COMPREPLY=($(compgen -W "$options" -- "$word"))
}
complete -o default -F _aspjit aspjit
`

func (j *job) completion(c *cli.Context) error {
	var script string
	var err error
	switch c.Args().First() {
	case "bash":
		script = bashCompletion
	case "zsh":
		script = "autoload -U +X bashcompinit && bashcompinit\n" + bashCompletion
	case "fish":
		script, err = c.App.ToFishCompletion()
	default:
		err = errors.New("completion needs a shell: bash, zsh or fish")
	}
	if err == nil {
		_, err = io.WriteString(j.stdout, script)
	}
	return err
}
