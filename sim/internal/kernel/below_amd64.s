#include "textflag.h"
#include "splitmix_amd64.h"

#define ALL(step) step(Y0); step(Y1); step(Y2); step(Y3)
#define HALVE(v) VPSRLD $1, v, v
#define BELOW(v, to) VPCMPGTD v, Y12, Y4; VMOVMSKPS Y4, to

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

	MOVL    8(SI), CX
	MOVQ    $1, BX
	SHLQ    CX, BX
	DECQ    BX
	ANDQ    BX, AX
	POPCNTQ AX, AX
	ADDL    AX, (DI)

	ADDQ $16, SI
	ADDQ $4, DI
	DECQ R8
	JZ   done
	CMPQ R10, 0(SI) // the same counter has the same keys
	JEQ  count
	JMP  draw

done:
	VZEROUPPER
	RET
