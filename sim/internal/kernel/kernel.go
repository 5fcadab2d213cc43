// Package kernel holds the random streams and the vector kernels of the engine.
// Each kernel has a pure Go twin that gives the same bits.
package kernel

// A Level is a set of CPU instructions.
type Level int

// The levels. Each gives the same results.
const (
	Portable Level = iota
	AVX2           // with FMA
	AVX512         // F, DQ and VL, for the kernels that gain by it; the others stay AVX2
)

func (l Level) String() string { return [...]string{"portable", "AVX2", "AVX-512"}[l] }

// Lanes is the number of draws in one step of a Stream.
const Lanes = 8

// Pad rounds n up to a multiple of Lanes.
func Pad(n int) int { return (n + Lanes - 1) &^ (Lanes - 1) }
