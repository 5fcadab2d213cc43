#include "textflag.h"

// deductAVX2 equals deductGo in deduct.go.
//
// func deductAVX2(dst, x, excess []float64, stride int)
TEXT ·deductAVX2(SB), NOSPLIT, $0-80
	MOVQ   dst_base+0(FP), DI
	MOVQ   dst_len+8(FP), CX
	MOVQ   x_base+24(FP), SI
	MOVQ   excess_base+48(FP), DX
	MOVQ   stride+72(FP), BX
	VXORPD Y2, Y2, Y2
	XORQ   R8, R8

columns:
	VXORPD Y0, Y0, Y0
	MOVQ   R8, AX

rows:
	VADDPD  (DX)(AX*8), Y0, Y0
	VMOVUPD Y2, (DX)(AX*8)
	VMOVUPD (SI)(AX*8), Y1
	VSUBPD  Y0, Y1, Y1
	VMOVUPD Y1, (DI)(AX*8)
	ADDQ    BX, AX
	CMPQ    AX, CX
	JL      rows

	ADDQ $4, R8
	CMPQ R8, BX
	JL   columns
	VZEROUPPER
	RET
