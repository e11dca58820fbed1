// Command emptygo is the baseline for a command's start-up: a Go program that links net/http and does nothing.
package main

import (
	"net/http"
	"os"
)

func main() {
	if len(os.Args) > 1 {
		if response, err := http.Get(os.Args[1]); err == nil {
			response.Body.Close()
		}
	}
}
