#include "textflag.h"
#include "splitmix_amd64.h"

#define ALL(step) step(Y0); step(Y1); step(Y2); step(Y3)
#define HALVE(v) VPSRLD $1, v, v
#define BELOW(v, to) VPCMPGTD v, Y12, Y4; VMOVMSKPS Y4, to

// Adds to the count the bits of AX that stand for the query's keys, and goes on to the next.
#define TALLY \
	MOVL    8(SI), CX \
	MOVQ    $1, BX    \
	SHLQ    CX, BX    \
	DECQ    BX        \
	ANDQ    BX, AX    \
	POPCNTQ AX, AX    \
	ADDL    AX, (DI)  \
	ADDQ    $16, SI   \
	ADDQ    $4, DI    \
	DECQ    R8

// countBelowAVX2 equals countBelowGo in below.go, for at least one query.
//
// func countBelowAVX2(counts []int32, queries []Query)
TEXT ·countBelowAVX2(SB), NOSPLIT, $0-48
	MOVQ         counts_base+0(FP), DI
	MOVQ         queries_base+24(FP), SI
	MOVQ         queries_len+32(FP), R8
	VPBROADCASTQ steps<>+24(SB), Y13
	LOAD_FACTORS

draw:
	MOVQ         0(SI), R10
	VPBROADCASTQ 0(SI), Y0
	VPADDQ       steps<>(SB), Y0, Y0
	VPADDQ       Y13, Y0, Y1
	VPADDQ       Y13, Y1, Y2
	VPADDQ       Y13, Y2, Y3
	ALL(ROUND1)
	ALL(ROUND2)
	ALL(ROUND3)
	ALL(HALVE)

count:
	// A bit for each key that is below, from the lowest.
	VPBROADCASTD 12(SI), Y12
	BELOW(Y0, AX)
	BELOW(Y1, BX)
	BELOW(Y2, DX)
	BELOW(Y3, R9)
	SHLQ $8, BX
	SHLQ $16, DX
	SHLQ $24, R9
	ORQ  BX, AX
	ORQ  R9, DX
	ORQ  DX, AX

	TALLY
	JZ   done
	CMPQ R10, 0(SI) // the same counter has the same keys
	JEQ  count
	JMP  draw

done:
	VZEROUPPER
	RET

// countBelowAVX512 is the same. It draws the keys for every query, which costs less than a branch that is mispredicted.
//
// func countBelowAVX512(counts []int32, queries []Query)
TEXT ·countBelowAVX512(SB), NOSPLIT, $0-48
	MOVQ         counts_base+0(FP), DI
	MOVQ         queries_base+24(FP), SI
	MOVQ         queries_len+32(FP), R8
	VMOVDQU64    steps<>(SB), Z2
	VPADDQ.BCST  steps<>+56(SB), Z2, Z3
	LOAD_FACTORS512

query:
	VPADDQ.BCST  0(SI), Z2, Z0
	VPADDQ.BCST  0(SI), Z3, Z1
	MIX512(Z0, Z0)
	MIX512(Z1, Z1)
	HALVE(Z0)
	HALVE(Z1)
	VPBROADCASTD 12(SI), Z4
	VPCMPGTD     Z0, Z4, K1
	VPCMPGTD     Z1, Z4, K2
	KMOVW        K1, AX
	KMOVW        K2, BX
	SHLQ         $16, BX
	ORQ          BX, AX
	TALLY
	JNZ          query
	VZEROUPPER
	RET
