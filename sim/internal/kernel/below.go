package kernel

// A Query asks how many of the first Keys, at most Slots, that Order would draw from a counter are below a Limit.
type Query struct {
	Counter     Counter
	Keys, Limit int32
}

// CountBelow adds the answer to each query to its count. It sorts nothing, and so takes a fraction of Order's time.
func CountBelow(level Level, counts []int32, queries []Query) {
	counts = counts[:len(queries)]
	switch {
	case level == Portable || len(queries) == 0:
		countBelowGo(counts, queries)
	case level == AVX2:
		countBelowAVX2(counts, queries)
	default:
		countBelowAVX512(counts, queries)
	}
}

// countBelowGo is the twin of the countBelow kernel.
func countBelowGo(counts []int32, queries []Query) {
	for i, q := range queries {
		var random uint64
		for k := range q.Keys {
			if random >>= 32; k%2 == 0 {
				random = q.Counter.Uint64()
			}
			counts[i] -= int32((int64(uint32(random)>>1) - int64(q.Limit)) >> 63)
		}
	}
}
