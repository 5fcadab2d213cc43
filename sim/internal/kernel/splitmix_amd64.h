// SplitMix64 on four counters at once. It spoils Y4 and Y5.

DATA factors<>+0(SB)/8, $0xbf58476d1ce4e5b9
DATA factors<>+8(SB)/8, $0x00000000bf58476d
DATA factors<>+16(SB)/8, $0x94d049bb133111eb
DATA factors<>+24(SB)/8, $0x0000000094d049bb
GLOBL factors<>(SB), RODATA|NOPTR, $32

DATA steps<>+0(SB)/8, $0x9e3779b97f4a7c15 // 1 to 4 times the counter's increment
DATA steps<>+8(SB)/8, $0x3c6ef372fe94f82a
DATA steps<>+16(SB)/8, $0xdaa66d2c7ddf743f
DATA steps<>+24(SB)/8, $0x78dde6e5fd29f054
GLOBL steps<>(SB), RODATA|NOPTR, $32

#define LOAD_FACTORS \
	VPBROADCASTQ factors<>+0(SB), Y8   \
	VPBROADCASTQ factors<>+8(SB), Y9   \
	VPBROADCASTQ factors<>+16(SB), Y10 \
	VPBROADCASTQ factors<>+24(SB), Y11

// AVX2 multiplies 32 bits by 32, so a product takes three.
#define SCRAMBLE(v, by) VPSRLQ $by, v, Y4; VPXOR Y4, v, v
#define MULTIPLY(v, low, high) \
	VPSHUFD  $0xb1, v, Y4 \
	VPMULUDQ low, Y4, Y4  \
	VPMULUDQ high, v, Y5  \
	VPMULUDQ low, v, v    \
	VPADDQ   Y5, Y4, Y4   \
	VPSLLQ   $32, Y4, Y4  \
	VPADDQ   Y4, v, v
#define ROUND1(v) SCRAMBLE(v, 30); MULTIPLY(v, Y8, Y9)
#define ROUND2(v) SCRAMBLE(v, 27); MULTIPLY(v, Y10, Y11)
#define ROUND3(v) SCRAMBLE(v, 31)
