package kernel

// A Counter is Steele, Lea and Flood's SplitMix64 generator. Any of its values
// can be had without the ones before, so a stream can be skipped for nothing.
type Counter uint64

const golden = 0x9e3779b97f4a7c15

func mix(z uint64) uint64 {
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// Uint64 returns the next value.
func (c *Counter) Uint64() uint64 {
	*c += golden
	return mix(uint64(*c))
}

// Float returns the next value as a number strictly between 0 and 1.
func (c *Counter) Float() float64 { return (float64(int64(c.Uint64()>>12)) + 0.5) * 0x1p-52 }

// Skip returns the counter n values on.
func (c Counter) Skip(n int) Counter { return c + Counter(n)*golden }

// Child returns an unrelated counter for each label.
func (c Counter) Child(label uint64) Counter {
	return Counter(mix(mix(uint64(c)+golden) + label*golden))
}

// A Stream is four xoshiro256+ generators (Blackman and Vigna, 2021). That variant
// is the cheapest without a multiplication, which AVX2 lacks for 64 bits. Its lowest
// three bits are weak; they move a draw's probability by less than 2^-29.
type Stream struct {
	state [4][4]uint64 // word by word
	// finer gives more bits to the few draws that need them.
	finer Counter
}

// Seed starts the stream from a key.
func (s *Stream) Seed(key Counter) {
	s.finer = key.Child(0)
	for word := range s.state {
		for lane := range s.state[word] {
			s.state[word][lane] = key.Uint64()
		}
	}
}
