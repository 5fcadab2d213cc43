// Package kernel holds the random streams and the vector kernels of the engine.
// Each kernel has a pure Go twin that gives the same bits.
package kernel

// A Level is a set of CPU instructions.
type Level int

// The levels. Each gives the same results.
const (
	Portable Level = iota
	AVX2           // with FMA
)

func (l Level) String() string { return [...]string{"portable", "AVX2"}[l] }

// Lanes is the number of draws in one step of a Stream.
const Lanes = 8

// Pad rounds n up to a multiple of Lanes.
func Pad(n int) int { return (n + Lanes - 1) &^ (Lanes - 1) }
