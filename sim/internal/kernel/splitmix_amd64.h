// SplitMix64 on four counters at once. It spoils Y4 and Y5.

DATA factors<>+0(SB)/8, $0xbf58476d1ce4e5b9
DATA factors<>+8(SB)/8, $0x00000000bf58476d
DATA factors<>+16(SB)/8, $0x94d049bb133111eb
DATA factors<>+24(SB)/8, $0x0000000094d049bb
GLOBL factors<>(SB), RODATA|NOPTR, $32

DATA steps<>+0(SB)/8, $0x9e3779b97f4a7c15 // 1 to 8 times the counter's increment
DATA steps<>+8(SB)/8, $0x3c6ef372fe94f82a
DATA steps<>+16(SB)/8, $0xdaa66d2c7ddf743f
DATA steps<>+24(SB)/8, $0x78dde6e5fd29f054
DATA steps<>+32(SB)/8, $0x1715609f7c746c69
DATA steps<>+40(SB)/8, $0xb54cda58fbbee87e
DATA steps<>+48(SB)/8, $0x538454127b096493
DATA steps<>+56(SB)/8, $0xf1bbcdcbfa53e0a8
GLOBL steps<>(SB), RODATA|NOPTR, $64

#define FACTORS_IN(a, b, c, d) \
	VPBROADCASTQ factors<>+0(SB), a  \
	VPBROADCASTQ factors<>+8(SB), b  \
	VPBROADCASTQ factors<>+16(SB), c \
	VPBROADCASTQ factors<>+24(SB), d
#define LOAD_FACTORS FACTORS_IN(Y8, Y9, Y10, Y11)

// AVX2 multiplies 32 bits by 32, so a product takes three.
#define SCRAMBLE(v, by) VPSRLQ $by, v, Y4; VPXOR Y4, v, v
#define MULTIPLY_IN(v, low, high, spare) \
	VPSHUFD  $0xb1, v, Y4   \
	VPMULUDQ low, Y4, Y4    \
	VPMULUDQ high, v, spare \
	VPMULUDQ low, v, v      \
	VPADDQ   spare, Y4, Y4  \
	VPSLLQ   $32, Y4, Y4    \
	VPADDQ   Y4, v, v
#define MULTIPLY(v, low, high) MULTIPLY_IN(v, low, high, Y5)
#define ROUND1(v) SCRAMBLE(v, 30); MULTIPLY(v, Y8, Y9)
#define ROUND2(v) SCRAMBLE(v, 27); MULTIPLY(v, Y10, Y11)
#define ROUND3(v) SCRAMBLE(v, 31)

// The whole of it on eight counters, with AVX-512. It spoils Z29.
#define LOAD_FACTORS512 VPBROADCASTQ factors<>+0(SB), Z30; VPBROADCASTQ factors<>+16(SB), Z31
#define SCRAMBLE512(from, by, to) VPSRLQ $by, from, Z29; VPXORQ Z29, from, to
#define MIX512(from, to) \
	SCRAMBLE512(from, 30, to) \
	VPMULLQ Z30, to, to       \
	SCRAMBLE512(to, 27, to)   \
	VPMULLQ Z31, to, to       \
	SCRAMBLE512(to, 31, to)
