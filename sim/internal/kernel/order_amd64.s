#include "textflag.h"
#include "splitmix_amd64.h"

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

// orderAVX2 equals sortKeys in order.go.
//
// func orderAVX2(c Counter, n int, keys *[Slots]int32)
TEXT ·orderAVX2(SB), NOSPLIT, $0-24
	VPBROADCASTQ c+0(FP), Y0
	VPBROADCASTQ steps<>+24(SB), Y4
	VPADDQ       steps<>(SB), Y0, Y0
	VPADDQ       Y4, Y0, Y1
	VPADDQ       Y4, Y1, Y2
	VPADDQ       Y4, Y2, Y3
	LOAD_FACTORS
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
