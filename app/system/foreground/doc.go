// Package foreground passes on the right to come to the front, which Windows gives to the process that the person
// has just used. That is the tray or a second launch, and never the window's own process.
package foreground
