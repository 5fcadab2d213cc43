#include "textflag.h"

#define ADD(i, sums) VMINPD (32*i)(SI), Y0, Y3; VADDPD Y3, sums, sums; VMOVUPD sums, (64+32*i)(DI)
#define EIGHT(i) ADD(2*i, Y1); ADD((2*i+1), Y2)
#define LAST(i, to) MOVL (4*i)(SI), AX; VMOVUPD (DX)(AX*8), to; VADDPD 32(DX)(AX*8), to, to

// totalsAVX2 equals totalsGo in totals.go.
//
// func totalsAVX2(dst []float64, stride int, x []float64, ends []int32, limit float64, scratch []float64)
TEXT ·totalsAVX2(SB), NOSPLIT, $0-112
	MOVQ         x_base+32(FP), SI
	MOVQ         x_len+40(FP), CX
	MOVQ         scratch_base+88(FP), DX
	VBROADCASTSD limit+80(FP), Y0
	VXORPD       Y1, Y1, Y1
	VXORPD       Y2, Y2, Y2
	VMOVUPD      Y1, (DX)
	VMOVUPD      Y2, 32(DX)
	MOVQ         DX, DI
	TESTQ        CX, CX
	JE           ends

claims:
	EIGHT(0); EIGHT(1); EIGHT(2); EIGHT(3)
	ADDQ $256, SI
	ADDQ $256, DI
	SUBQ $32, CX
	JG   claims

ends:
	MOVQ dst_base+0(FP), DI
	MOVQ stride+24(FP), BX
	SHLQ $3, BX
	MOVQ ends_base+56(FP), SI
	MOVQ ends_len+64(FP), CX
	LEAQ (BX)(BX*2), R8

cells:
	LAST(0, Y1); LAST(1, Y2); LAST(2, Y3); LAST(3, Y4)
	VHADDPD      Y2, Y1, Y1
	VHADDPD      Y4, Y3, Y3
	VEXTRACTF128 $1, Y1, X2
	VEXTRACTF128 $1, Y3, X4
	VADDPD       X2, X1, X1
	VADDPD       X4, X3, X3
	VMOVSD       X1, (DI)
	VMOVHPD      X1, (DI)(BX*1)
	VMOVSD       X3, (DI)(BX*2)
	VMOVHPD      X3, (DI)(R8*1)
	LEAQ         (DI)(BX*4), DI
	ADDQ         $16, SI
	SUBQ         $4, CX
	JG           cells
	VZEROUPPER
	RET
