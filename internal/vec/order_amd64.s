#include "textflag.h"

DATA steps<>+0(SB)/8, $0x9e3779b97f4a7c15 // 1 to 4 times the counter's increment
DATA steps<>+8(SB)/8, $0x3c6ef372fe94f82a
DATA steps<>+16(SB)/8, $0xdaa66d2c7ddf743f
DATA steps<>+24(SB)/8, $0x78dde6e5fd29f054
GLOBL steps<>(SB), RODATA|NOPTR, $32

DATA factors<>+0(SB)/8, $0xbf58476d1ce4e5b9
DATA factors<>+8(SB)/8, $0x00000000bf58476d
DATA factors<>+16(SB)/8, $0x94d049bb133111eb
DATA factors<>+24(SB)/8, $0x0000000094d049bb
GLOBL factors<>(SB), RODATA|NOPTR, $32

// Read 4 (32 - n) bytes in, it has 0 for the first n keys and all ones for the others.
#define ONES(at) \
	DATA beyond<>+(at)(SB)/8, $-1    \
	DATA beyond<>+(at+8)(SB)/8, $-1  \
	DATA beyond<>+(at+16)(SB)/8, $-1 \
	DATA beyond<>+(at+24)(SB)/8, $-1
ONES(128)
ONES(160)
ONES(192)
ONES(224)
GLOBL beyond<>(SB), RODATA|NOPTR, $256

#define ALL(step) step(Y0); step(Y1); step(Y2); step(Y3)

// SplitMix64's rounds. AVX2 multiplies 32 bits by 32, so a product takes three.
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
#define KEYS(v, at) VPOR at(SI), v, v; VPSRLD $1, v, v

// XORn orders each key with the one whose place differs from its own by n, bitwise.
#define EXCHANGE(v, upper) VPMINSD Y4, v, Y5; VPMAXSD Y4, v, v; VPBLENDD $upper, v, Y5, v
#define REVERSE(v, to) VPSHUFD $0x1b, v, to; VPERM2I128 $1, to, to, to
#define XOR1(v) VPSHUFD $0xb1, v, Y4; EXCHANGE(v, 0xaa)
#define XOR2(v) VPSHUFD $0x4e, v, Y4; EXCHANGE(v, 0xcc)
#define XOR3(v) VPSHUFD $0x1b, v, Y4; EXCHANGE(v, 0xcc)
#define XOR4(v) VPERM2I128 $1, v, v, Y4; EXCHANGE(v, 0xf0)
#define XOR7(v) REVERSE(v, Y4); EXCHANGE(v, 0xf0)
#define ACROSS(a, b) VPMAXSD a, b, Y4; VPMINSD a, b, a; VMOVDQA Y4, b

// orderAVX2 equals orderGo in order.go.
//
// func orderAVX2(c Counter, n int, keys *[Slots]int32)
TEXT ·orderAVX2(SB), NOSPLIT, $0-24
	VPBROADCASTQ c+0(FP), Y0
	VPBROADCASTQ steps<>+24(SB), Y4
	VPADDQ       steps<>(SB), Y0, Y0
	VPADDQ       Y4, Y0, Y1
	VPADDQ       Y4, Y1, Y2
	VPADDQ       Y4, Y2, Y3
	VPBROADCASTQ factors<>+0(SB), Y8
	VPBROADCASTQ factors<>+8(SB), Y9
	VPBROADCASTQ factors<>+16(SB), Y10
	VPBROADCASTQ factors<>+24(SB), Y11
	ALL(ROUND1)
	ALL(ROUND2)
	ALL(ROUND3)
	MOVQ         n+8(FP), AX
	NEGQ         AX
	LEAQ         beyond<>+128(SB), SI
	LEAQ         (SI)(AX*4), SI
	KEYS(Y0, 0)
	KEYS(Y1, 32)
	KEYS(Y2, 64)
	KEYS(Y3, 96)

	// Runs of 2, 4 and 8.
	ALL(XOR1)
	ALL(XOR3)
	ALL(XOR1)
	ALL(XOR7)
	ALL(XOR2)
	ALL(XOR1)

	// Runs of 16.
	REVERSE(Y1, Y1)
	REVERSE(Y3, Y3)
	ACROSS(Y0, Y1)
	ACROSS(Y2, Y3)
	ALL(XOR4)
	ALL(XOR2)
	ALL(XOR1)

	// One run, whose upper half ends up in Y3 and then Y2.
	REVERSE(Y2, Y2)
	REVERSE(Y3, Y3)
	ACROSS(Y0, Y3)
	ACROSS(Y1, Y2)
	ACROSS(Y0, Y1)
	ACROSS(Y3, Y2)
	ALL(XOR4)
	ALL(XOR2)
	ALL(XOR1)

	MOVQ    keys+16(FP), DI
	VMOVDQU Y0, (DI)
	VMOVDQU Y1, 32(DI)
	VMOVDQU Y3, 64(DI)
	VMOVDQU Y2, 96(DI)
	VZEROUPPER
	RET
