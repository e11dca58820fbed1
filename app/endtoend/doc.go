// Package endtoend holds the tests that run the built executables, on Linux.
package endtoend
