#include "go_asm.h"
#include "textflag.h"
#include "splitmix_amd64.h"

// The even places of a register, and then the odd ones.
DATA apart<>+0(SB)/8, $0x0e0c0a0806040200
DATA apart<>+8(SB)/8, $0x0f0d0b0907050301
GLOBL apart<>(SB), RODATA|NOPTR, $16

// Z0 to Z15 each hold two keys of every column: those of one value of its counter. So a column
// is two runs of 16, in the even and the odd places, which are sorted apart and then merged.
#define FOURS(step) step(Z0, Z1, Z2, Z3); step(Z4, Z5, Z6, Z7); step(Z8, Z9, Z10, Z11); step(Z12, Z13, Z14, Z15)
#define EIGHTS(step) step(Z0, Z1, Z2, Z3, Z4, Z5, Z6, Z7); step(Z8, Z9, Z10, Z11, Z12, Z13, Z14, Z15)

// Z16 has the counters, and Z18 counts the claims left for each place. Z19 is 2, and Z20 the largest key.
#define DRAW(v) \
	VPADDQ    Z17, Z16, Z16  \
	MIX512(Z16, Z21)         \
	VPCMPGTD  Z22, Z18, K1   \
	VPSUBD    Z19, Z18, Z18  \
	VMOVDQA64 Z20, v         \
	VPSRLD    $1, Z21, K1, v

#define ORDER(a, b) VPMINSD a, b, Z21; VPMAXSD a, b, b; VMOVDQA64 Z21, a
#define ORDER2(a, b, c, d) ORDER(a, b); ORDER(c, d)
#define ORDER4(a, b, c, d, e, f, g, h) ORDER2(a, b, c, d); ORDER2(e, f, g, h)

// Batcher's odd-even merge sort.
#define SORT4(a, b, c, d) DRAW(a); DRAW(b); DRAW(c); DRAW(d); ORDER4(a, b, c, d, a, c, b, d); ORDER(b, c)
#define MERGE8(a, b, c, d, e, f, g, h) ORDER4(a, e, b, f, c, g, d, h); ORDER4(c, e, d, f, b, c, d, e); ORDER(f, g)

// Takes keys i and 15 - i of both runs, and leaves the lesser 16 in the even places. Each run then rises and falls.
#define SPLIT(a, b) \
	VPSHUFD   $0xb1, b, Z21     \
	VPMAXSD   Z21, a, b         \
	VPMINSD   Z21, a, Z21       \
	VMOVDQA64 Z21, a            \
	VPSHUFD   $0xb1, b, K2, a   \
	VPSHUFD   $0xb1, Z21, K3, b

// The last steps of a bitonic merge, and the rows that come of them.
#define CLEAN8(a, b, c, d, e, f, g, h) ORDER4(a, e, b, f, c, g, d, h)
#define ROWS(v, at) VPERMD v, Z16, Z0; VMOVDQU Y0, at(DI); VEXTRACTI64X4 $1, Z0, (512+at)(DI)
#define CLEAN4(a, b, c, d) ORDER4(a, c, b, d, a, b, c, d); ROWS(a, 0); ROWS(b, 32); ROWS(c, 64); ROWS(d, 96); ADDQ $128, DI

// sortColumnsAVX512 equals sortColumnsGo in columns.go, for Slots rows.
//
// func sortColumnsAVX512(q *Columns)
TEXT ·sortColumnsAVX512(SB), NOSPLIT, $0-8
	MOVQ         q+0(FP), DX
	MOVQ         Columns_Keys(DX), DI
	VMOVDQU64    Columns_clocks(DX), Z16
	VPBROADCASTQ steps<>(SB), Z17
	LOAD_FACTORS512
	MOVL         $0xaaaa, AX
	KMOVW        AX, K2
	KNOTW        K2, K3
	VPTERNLOGD   $0xff, Z20, Z20, Z20
	VPMOVZXDQ    Columns_Counts(DX), Z18
	VPSHUFD      $0xa0, Z18, Z18
	VPADDD       Z20, Z18, K2, Z18
	VPSRLD       $31, Z20, Z19
	VPADDD       Z19, Z19, Z19
	VPSRLD       $1, Z20, Z20
	VPXORD       Z22, Z22, Z22

	FOURS(SORT4)
	EIGHTS(MERGE8)
	MERGE8(Z0, Z2, Z4, Z6, Z8, Z10, Z12, Z14)
	MERGE8(Z1, Z3, Z5, Z7, Z9, Z11, Z13, Z15)
	ORDER4(Z1, Z2, Z3, Z4, Z5, Z6, Z7, Z8)
	ORDER2(Z9, Z10, Z11, Z12)
	ORDER(Z13, Z14)

	SPLIT(Z0, Z15); SPLIT(Z1, Z14); SPLIT(Z2, Z13); SPLIT(Z3, Z12)
	SPLIT(Z4, Z11); SPLIT(Z5, Z10); SPLIT(Z6, Z9); SPLIT(Z7, Z8)
	CLEAN8(Z0, Z1, Z2, Z3, Z8, Z9, Z10, Z11)
	CLEAN8(Z4, Z5, Z6, Z7, Z12, Z13, Z14, Z15)
	EIGHTS(CLEAN8)
	VPMOVZXBD apart<>(SB), Z16
	FOURS(CLEAN4)
	VZEROUPPER
	RET
