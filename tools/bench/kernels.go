//go:build unix

package main

import (
	"fmt"
	"regexp"
	"strconv"
)

var kernelTiming = regexp.MustCompile(`(?m)^BenchmarkKernels/(\w+)/(portable|AVX2|AVX-512)\S*\s+\d+\s+([\d.]+) ns/op`)

// A kernel has its best time at each level, or 0 at one that the processor lacks.
type kernel struct {
	name                   string
	portable, avx2, avx512 float64
}

func (k *kernel) note(level string, nanoseconds float64) {
	best := &k.portable
	switch level {
	case "AVX2":
		best = &k.avx2
	case "AVX-512":
		best = &k.avx512
	}
	if *best == 0 || nanoseconds < *best {
		*best = nanoseconds
	}
}

// kernels times each that has an AVX-512 form at every level. Such a form must gain 15%.
func kernels() {
	var all []*kernel
	named := map[string]*kernel{}
	for range 2 * rounds {
		said := must(measure("go", "test", "./sim/internal/kernel", "-run", "^$", "-bench", "Kernels", "-benchtime", "20ms")).output
		for _, found := range kernelTiming.FindAllStringSubmatch(string(said), -1) {
			if named[found[1]] == nil {
				named[found[1]] = &kernel{name: found[1]}
				all = append(all, named[found[1]])
			}
			named[found[1]].note(found[2], must(strconv.ParseFloat(found[3], 64)))
		}
	}
	gain := func(slow, quick float64) string {
		if quick == 0 {
			return "not on this processor"
		}
		return fmt.Sprintf("%.2fx", slow/quick)
	}
	heading("Kernel", "AVX2 against its twin", "AVX-512 against AVX2")
	for _, k := range all {
		fmt.Printf("| `%s` | %s | %s |\n", k.name, gain(k.portable, k.avx2), gain(k.avx2, k.avx512))
	}
}
