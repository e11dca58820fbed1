package child

import (
	"io"
	"os"
	"os/exec"
	"sync"
	"time"
)

// outputPatience bounds the wait for the last output, since a process that is left running holds the pipe open.
const outputPatience = 500 * time.Millisecond

// pipeOutput copies both of cmd's streams to output until finish returns. What comes later is read and dropped,
// since a broken pipe would end a process that the program has left running.
func pipeOutput(cmd *exec.Cmd, output io.Writer) (finish func(), err error) {
	reader, writer, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	cmd.Stdout, cmd.Stderr = writer, writer
	gate, drained := &gate{output: output}, make(chan struct{})
	go func() {
		defer close(drained)
		defer reader.Close()
		_, _ = io.Copy(gate, reader) // The gate never fails, and a pipe only ends.
	}()
	return func() {
		writer.Close()
		select {
		case <-drained:
		case <-time.After(outputPatience):
		}
		gate.close()
	}, nil
}

// gate is a writer that passes on what it gets until it is closed.
type gate struct {
	mu     sync.Mutex
	output io.Writer
}

func (g *gate) Write(data []byte) (int, error) {
	g.mu.Lock()
	defer g.mu.Unlock()
	_, _ = g.output.Write(data) // A writer that fails must not hold the program up.
	return len(data), nil
}

func (g *gate) close() {
	g.mu.Lock()
	defer g.mu.Unlock()
	g.output = io.Discard
}
