package kernel

// Largest returns the largest x that is at most a limit, or 0 if that is more.
func Largest(level Level, x []float64, limit float64) float64 {
	whole := len(x) &^ 7
	if level == Portable || whole == 0 {
		return largestGo(x, limit)
	}
	return max(largestAVX2(x[:whole], limit), largestGo(x[whole:], limit))
}

// largestGo is the twin of the largest kernel.
func largestGo(x []float64, limit float64) (most float64) {
	for _, v := range x {
		if v > most && v <= limit {
			most = v
		}
	}
	return most
}
