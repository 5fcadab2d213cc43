#include "textflag.h"

#define HALF(at, sum) \
	VADDPD  at(DI)(AX*8), sum, sum \
	VMOVUPD at(SI)(AX*8), Y2       \
	VSUBPD  sum, Y2, Y2            \
	VMOVUPD Y2, at(DI)(AX*8)

// deductAVX2 equals deductGo in deduct.go, for eight columns at a time.
//
// func deductAVX2(table, x []float64, stride, columns int)
TEXT ·deductAVX2(SB), NOSPLIT, $0-64
	MOVQ table_base+0(FP), DI
	MOVQ table_len+8(FP), CX
	MOVQ x_base+24(FP), SI
	MOVQ stride+48(FP), BX
	MOVQ columns+56(FP), DX
	XORQ R8, R8

group:
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	MOVQ   R8, AX

rows:
	HALF(0, Y0)
	HALF(32, Y1)
	ADDQ BX, AX
	CMPQ AX, CX
	JL   rows

	ADDQ $8, R8
	CMPQ R8, DX
	JL   group
	VZEROUPPER
	RET
