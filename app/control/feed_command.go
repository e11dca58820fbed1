package control

import "tokentray/app/system/child"

// Command is what a [FeedCommand] runs, with no shell.
type Command struct {
	// Args is the program, and then its arguments.
	Args []string `json:"args"`
	// Folder is where it runs. A request may leave it out.
	Folder string `json:"folder,omitempty"`
}

// String is the command as a person is shown it.
func (c Command) String() string { return child.CommandLine(c.Args) }
